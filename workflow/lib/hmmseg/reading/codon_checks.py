"""What the bases say about an annotation's genes: whether they fit, and two habits to mend."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from hmmseg.records.features import FORWARD, NO_STRAND, REVERSE, Feature

_STOPS = ("TAA", "TAG", "TGA")
_STARTS = ("ATG", "GTG", "TTG", "CTG", "ATT", "ATC", "ATA")
_COMPLEMENT = str.maketrans("ACGT", "TGCA")
_ENOUGH = 5  # genes; one codon in 20 is a stop by chance


def codon(gene: Feature, bases: str, offset: int) -> str:
    """The three bases from ``offset`` along the gene, which may lie beyond it or the origin."""
    found = ""
    for at in range(offset, offset + 3):
        for start, end, strand in gene.parts:  # noqa: B007
            if (at := at - (end - start)) < 0:
                break
        position = start - at - 1 if strand == REVERSE else end + at
        base = bases[position % len(bases)].upper().replace("U", "T")
        found += base.translate(_COMPLEMENT) if strand == REVERSE else base
    return found


def has_stop(gene: Feature, bases: str, beyond: bool = False) -> bool:
    """Whether its last codon is a stop, or else the one ``beyond`` that."""
    return codon(gene, bases, gene.length - (0 if beyond else 3)) in _STOPS


def _have_an_end(genes: Iterable[Feature]) -> list[Feature]:
    whole = (g for g in genes if not (g.flaw or g.lacks_stop) and g.length >= 6)
    return [gene for gene in whole if all(part.strand != NO_STRAND for part in gene.parts)]


def fit_beyond_chance(genes: Iterable[Feature], bases: str) -> bool:
    """Whether so many genes end in a stop codon that this must be their sequence."""
    some = _have_an_end(genes)[:200]
    ending = sum(has_stop(gene, bases) or has_stop(gene, bases, True) for gene in some)
    return ending >= max(_ENOUGH, 0.9 * len(some))


def with_true_phases(
    genes: Sequence[Feature], sequences: Mapping[str, str]
) -> tuple[list[Feature], str | None]:
    """RAST and others write the frame of the start where the phase belongs."""
    phased = [gene for gene in _have_an_end(genes) if gene.phase]
    wrong = {
        gene
        for gene in phased
        if gene.length % 3 == 0
        and any(has_stop(gene, sequences[gene.record], beyond) for beyond in (False, True))
    }
    if 2 * len(wrong) <= len(phased):
        wrong = {g for g in wrong if not g.lacks_start and has_stop(g, sequences[g.record])}
    else:  # then no phase in the file can be trusted
        wrong = {gene for gene in genes if gene.phase and not gene.flaw}

    def mended(gene: Feature) -> Feature:
        if gene.lacks_start and gene.lacks_stop:
            return gene._replace(flaw="with no end to tell their phase from")
        return gene._replace(phase=gene.length % 3 if gene.lacks_start else 0)

    note = (
        f"the phase of {len(wrong):,} coding sequences contradicts their stop codons, and was "
        "ignored (some programs write the frame there)"
    )
    return [mended(gene) if gene in wrong else gene for gene in genes], note if wrong else None


def with_stop_codons(
    genes: Sequence[Feature], sequences: Mapping[str, str]
) -> tuple[list[Feature], str | None]:
    """Some files end each CDS before its stop codon. A gene may then pass the sequence's end."""
    whole = [gene for gene in _have_an_end(genes) if (gene.length - gene.phase) % 3 == 0]
    lacking = [gene for gene in whole if not has_stop(gene, sequences[gene.record])]
    # Where nearly all lack one, a last TGA or TAG is a sense codon of another genetic code.
    suspects = whole if len(lacking) > 0.9 * len(whole) else lacking
    short = {gene for gene in suspects if has_stop(gene, sequences[gene.record], beyond=True)}
    if 2 * len(short) <= len(suspects) or len(short) < min(2, len(whole)):
        return list(genes), None

    def longer(gene: Feature) -> Feature:
        *others, (start, end, strand) = gene.parts
        start, end = (start, end + 3) if strand == FORWARD else (start - 3, end)
        lap = len(sequences[gene.record]) if start < 0 else 0
        return gene._replace(
            parts=(*others, gene.parts[-1]._replace(start=start + lap, end=end + lap))
        )

    note = f"{len(short):,} coding sequences end just before a stop codon, which was added to each"
    return [longer(gene) if gene in short else gene for gene in genes], note


def doubts_about(genes: Sequence[Feature], sequences: Mapping[str, str]) -> Iterator[str]:
    """Of all the genes, or else of one sequence's, many lack a start or a stop codon."""
    counts: dict[str, Counter[str]] = {}
    for gene in _have_an_end(genes):
        bases = sequences[gene.record]
        first, last = codon(gene, bases, 0), codon(gene, bases, gene.length - 3)
        if not (gene.lacks_start or gene.phase or (first + last).strip("ACGT")):
            found = counts.setdefault(f" on {gene.record[:80]!r}", Counter())
            found.update(genes=1, start=first not in _STARTS, stop=last not in _STOPS)
    for place, count in [("", sum(counts.values(), Counter[str]())), *counts.items()]:
        bad, total = max(count["start"], count["stop"]), count["genes"]
        if bad > max(_ENOUGH, total / 2) if place else bad > max(1, total / 10) or bad == total > 0:
            yield (
                f"of {count['genes']:,} whole genes{place}, {count['stop']:,} end in no stop codon "
                f"and {count['start']:,} begin with no start codon: is this the annotation of "
                "this very sequence, from the same origin and on the same strand?"
            )
            return
