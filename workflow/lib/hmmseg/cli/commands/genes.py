"""hmmseg genes."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hmmseg.cli.gene_folder import GeneFolder
from hmmseg.cli.messages import progress, say
from hmmseg.errors import InputError
from hmmseg.formats.called_genes.table import GeneTable
from hmmseg.genes.annotating import annotate_together, in_order
from hmmseg.genes.file_names import (
    FOLDER_FORMATS,
    format_called,
    format_for,
    genome_files,
)
from hmmseg.genes.settings import GeneSettings
from hmmseg.genes.summary import Summary
from hmmseg.io.file_names import check_name
from hmmseg.io.files import STANDARD_STREAM, display_name, refuse_overwriting
from hmmseg.kernels.simd.cache import announcing_compilation

_COMPILING = "compiling for this computer, which is needed only once and takes some seconds"
_SINGLE_OUTPUTS = ("output", "proteins", "nucleotides", "plot")


def run(chosen: Namespace) -> int:
    sources = genome_files(chosen.data)
    settings = GeneSettings(
        *(chosen.meta, chosen.code, chosen.circular, chosen.closed, chosen.min_gene),
        *(chosen.prefix, chosen.prior, chosen.threads),
        *(chosen.skip_bad, chosen.format, chosen.encoding),
        tagged=len(sources) > 1,
    )
    if (chosen.id or chosen.region) and not chosen.plot:
        raise InputError("--id and --region say what --plot is to draw; give --plot FILE too")
    inputs = [*sources, *filter(None, [chosen.prior])]
    with announcing_compilation(lambda: chosen.quiet or say("note", _COMPILING)):
        if chosen.output_dir is None:
            return _into_files(chosen, sources, inputs, settings)
        return _into_folder(chosen, sources, inputs, settings)


def _into_files(
    chosen: Namespace, sources: Sequence[str], inputs: Sequence[str], settings: GeneSettings
) -> int:
    outputs = _named_outputs(chosen)
    paths = [*(path for _, path in outputs), *filter(None, [chosen.plot])]
    refuse_overwriting(paths, inputs)
    picture = None
    if chosen.plot:
        from hmmseg.plots.gene_map import GeneMap  # Matplotlib is slow to import

        picture = GeneMap(Path(chosen.plot), chosen.id, chosen.region)
    with progress("bases", None, chosen.quiet or not (chosen.meta or sources[1:])) as advance:

        def watch(table: GeneTable) -> None:
            advance(int(table.lengths.sum()))
            if picture:
                picture.consider(table)

        finish = picture.draw if picture else None
        summaries = annotate_together(sources, outputs, settings, watch, finish)
    seen: dict[bytes, str] = {}
    for source, summary in zip(sources, summaries, strict=True):
        _tell(source, summary, seen, chosen.quiet)
    return 0


def _named_outputs(chosen: Namespace) -> list[tuple[str, str]]:
    outputs = []
    for format, path, kinds in [
        ("faa", chosen.proteins, ("proteins", "fasta")),
        ("ffn", chosen.nucleotides, ("nucleotides", "fasta")),
    ]:
        if path is not None:
            check_name(path, *kinds)
            outputs.append((format, path))
    if chosen.output is None and any(path == STANDARD_STREAM for _, path in outputs):
        return outputs
    path = STANDARD_STREAM if chosen.output is None else chosen.output
    return [*outputs, (format_for(path, chosen.output_format), path)]


def _into_folder(
    chosen: Namespace, sources: Sequence[str], inputs: Sequence[str], settings: GeneSettings
) -> int:
    for flag in _SINGLE_OUTPUTS:
        if vars(chosen)[flag] is not None:
            raise InputError(
                f"--{flag} names one file, and --output-dir names the files itself; it writes "
                "genes, proteins and nucleotides, or what --output-format lists"
            )
    asked = chosen.output_format.split(",") if chosen.output_format else FOLDER_FORMATS
    formats = list(map(format_called, asked))
    side_by_side = 1 if settings.meta else min(settings.threads, len(sources))
    each = replace(
        settings, prior=settings.loaded_prior(), threads=settings.threads // side_by_side
    )
    folder = GeneFolder(chosen.output_dir, sources, formats, inputs)

    def watch(batch: GeneTable) -> None:
        advance(int(batch.lengths.sum()) if settings.meta else 0)

    def attempt(number: int) -> Summary | InputError:
        try:
            files = list(folder.outputs[number].items())
            return annotate_together([sources[number]], files, each, watch)[0]
        except InputError as error:
            return error
        except MemoryError:
            return InputError(f"{display_name(sources[number])}: out of memory")

    rows, seen = list[dict[str, object]](), dict[bytes, str]()
    unit, total = ("bases", None) if settings.meta else ("files", len(sources))
    with progress(unit, total, chosen.quiet) as advance:
        results = in_order(attempt, range(len(sources)), side_by_side, ahead=len(sources))
        for source, result in zip(sources, results, strict=True):
            if isinstance(result, InputError):
                say("error", result)
                rows.append({"error": str(result)})
            else:
                _tell(source, result, seen, chosen.quiet)
                rows.append(result.row() | {"error": ""})
            advance(0 if settings.meta else 1)
    folder.record(rows)
    if failed := sum(bool(row["error"]) for row in rows):
        return say("error", f"{failed:,} of {len(rows):,} files failed; see {folder.table}", 1)
    return 0


def _tell(source: str, summary: Summary, seen: dict[bytes, str], quiet: bool) -> None:
    """``seen`` has the input that each first gene's id came from."""
    name = display_name(source)
    if summary.first_id and (twin := seen.setdefault(summary.first_id, name)) != name:
        summary.remarks.append(f"it repeats sequences of {twin}, so their genes share ids")
    if not quiet:
        say(name, summary)
    for message in summary.warnings:
        say("warning", message if message.startswith(name) else f"{name}: {message}")
