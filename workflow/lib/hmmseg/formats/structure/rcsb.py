"""RCSB's ss.txt and ss_dis.txt: FASTA-like, with blanks for coil."""

import re
from collections.abc import Iterator, Sequence

from hmmseg.formats.fasta import Block
from hmmseg.records.record import Entry
from hmmseg.records.structure import COIL

_PARTS = ("sequence", "secstr", "disorder")


def is_rcsb(found: Sequence[Block]) -> bool:
    return any(":" in block.header and _split(block)[1] == "secstr" for block in found)


def parse_rcsb(found: Sequence[Block]) -> Iterator[Entry]:
    chains: list[dict[str, Block]] = []
    previous = None
    for block in found:
        name, part = _split(block)
        if name != previous or part in chains[-1]:
            chains.append({})
        chains[-1][part], previous = block, name
    trimmed = _lost_trailing_blanks(chains) and _kept_other_blanks(chains)
    for parts in chains:
        yield _entry(parts, trimmed)


def _split(block: Block) -> tuple[str, str]:
    name, _, part = block.id.rpartition(":")
    return (name, part.lower()) if part.lower() in _PARTS else (block.id, "")


def _lost_trailing_blanks(chains: Sequence[dict[str, Block]]) -> bool:
    """Whether an editor trimmed the lines. DSSP ends a chain in coil, so then all fall short."""
    whole = [parts for parts in chains if "sequence" in parts and "secstr" in parts]
    lines = [line for parts in whole for line in parts["secstr"].body]
    short = [len("".join(p["secstr"].body)) < len(_letters(p["sequence"])) for p in whole]
    return sum(short) > max(1, len(short) // 2) and not any(line.endswith(" ") for line in lines)


def _kept_other_blanks(chains: Sequence[dict[str, Block]]) -> bool:
    """DSSP begins a chain in coil too, and leaves runs of blanks between its codes."""
    bodies = [parts["secstr"].body for parts in chains if "secstr" in parts]
    coded = [body for body in bodies if "".join(body).strip()]
    text = "\n".join(line for body in coded for line in body)
    leading = 2 * sum(map(_begins_in_coil, coded)) > len(coded)
    inner = re.search(r"\S +\S", text) or not re.search(r"(\S)(?!\1)\S", text)
    return leading and bool(inner) and "  " in text and "\t" not in text


def _begins_in_coil(body: Sequence[str]) -> bool:
    return not "".join(body[:1])[:1].strip()


def _entry(parts: dict[str, Block], trimmed: bool) -> Entry:
    first = next(iter(parts.values()))
    name = _split(first)[0]
    for part in _PARTS[:2]:
        if part not in parts:
            return Entry(first.line, name, fault=f"it has no :{part} part: is the file cut short?")
    sequence, labels = _letters(parts["sequence"]), "".join(parts["secstr"].body)
    if "disorder" in parts and len(_letters(parts["disorder"])) != len(sequence):
        fault = "its :disorder part has another length than its sequence: is the file cut short?"
        return Entry(first.line, name, fault=fault)
    if len(labels) != len(sequence):
        body = parts["secstr"].body
        may_pad = trimmed and _begins_in_coil(body)
        labels = _line_by_line(parts["sequence"].body, body, may_pad) or labels
    if len(labels) != len(sequence):
        sizes = f"{len(sequence):,} symbols but {len(labels):,} labels"
        fault = f"{sizes}: were blanks, which mean coil, removed, or is the file cut short?"
        return Entry(first.line, name, fault=fault)
    return Entry(first.line, name, sequence, "".join(COIL if c.isspace() else c for c in labels))


def _line_by_line(sequence: list[str], labels: list[str], trimmed: bool) -> str | None:
    """The labels, each line fitted to its line of residues by adding or dropping end blanks."""
    widths = [len(line.strip().rstrip("*")) for line in sequence if line.strip()]
    if len(labels) < len(widths):
        return None
    fitted = []
    for width, line in zip(widths + [0] * (len(labels) - len(widths)), labels, strict=True):
        if len(line.rstrip()) > width or (len(line) < width and not trimmed):
            return None
        fitted.append(line.rstrip().ljust(width))
    return "".join(fitted)


def _letters(block: Block) -> str:
    return "".join("".join(block.body).split()).removesuffix("*")
