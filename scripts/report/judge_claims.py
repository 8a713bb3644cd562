from pathlib import Path

from hmmseg.io.tsv import write_rows
from hmmseg.study.dataframes import read_cases
from hmmseg.study.paper.claims import judge, judge_comparison
from hmmseg.study.paper.sensitivity import MAIN, Changes, read_variants, standing
from hmmseg.study.table import Table, save_tables


def main(
    goodness: list[Path],
    counts: list[Path],
    concentrations: list[Path],
    cases: list[Path],
    captions: list[Path],
    table_index: Path,
    verdicts: Path,
    changes: Changes,
    data: str,
) -> None:
    frames = [read_variants(files, changes) for files in (goodness, counts, concentrations)]
    results = {name: [f[f.variant == name] for f in frames] for name in [MAIN, *changes]}
    sums, constants, priors = results.pop(MAIN)
    by_variant = {name: judge_comparison(*found) for name, found in results.items()}
    claims = judge(sums, constants, priors, read_cases(cases))
    write_rows(
        verdicts,
        [
            {
                "variant": name,
                "claim": claim.claim,
                "verdict": claim.verdict,
                "figure": claim.figure,
            }
            for name, found in {MAIN: claims, **by_variant}.items()
            for claim in found
        ],
    )
    rows = [
        {name.capitalize(): text for name, text in claim._asdict().items()}
        | standing(claim, by_variant)
        for claim in claims
    ]
    save_tables(
        [Table("claims", "claims", "The paper's claims", rows)], table_index, captions, data
    )
