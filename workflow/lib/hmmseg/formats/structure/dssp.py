"""Classic DSSP output. Each unbroken stretch of a chain becomes a record of its own."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from hmmseg.errors import InputError
from hmmseg.records.record import Entry
from hmmseg.records.structure import COIL, DSSP_CODES

_BANNER = re.compile(r"[=* ]{0,8}secondary structure definition by the program dssp", re.IGNORECASE)
_COLUMN_TITLES = re.compile(r"\s*#\s+RESIDUE\s+AA\s+STRUCTURE", re.IGNORECASE)
_RESIDUE_TOTAL = re.compile(r"\s*(\d{1,9}) .*TOTAL NUMBER OF RESIDUES", re.IGNORECASE)
_RESIDUE_LINE = re.compile(r"( {0,4}[0-9]{1,5})(?<=^.{5}).{6}. [A-Za-z!]")
_CHAIN, _RESIDUE, _STRUCTURE = 11, 13, 16
_TOO_LONG = ">"  # in the chain's column; its name is then at the end of the line
_PDB_CODE = slice(62, 66)
_Line = tuple[int, str]


class Names:
    """Ids: CODE:A for a chain, CODE:A.2 after a break, and CODE#2:A if a file repeats a code."""

    def __init__(self) -> None:
        self._entries: Counter[str] = Counter()
        self._stretches: Counter[str] = Counter()
        self._entry = ""

    def begin_entry(self, code: str) -> None:
        self._entries[code] += 1
        self._entry = f"{code}#{self._entries[code]}".removesuffix("#1")

    def of_stretch(self, chain: str) -> str:
        name = f"{self._entry}:{chain}".rstrip(": ")
        self._stretches[name] += 1
        return f"{name}.{self._stretches[name]}".removesuffix(".1")


def is_dssp(lines: Sequence[str]) -> bool:
    return any(
        (_BANNER.search(line[:200]) and not line.startswith(">")) or _COLUMN_TITLES.match(line)
        for line in lines[:100]
    )


def parse_dssp(lines: Sequence[str], default_name: str) -> Iterator[Entry]:
    names = Names()
    for head, titles, body in _entries(lines):
        codes = [line[_PDB_CODE].strip() for _, line in head if line.startswith("HEADER")]
        names.begin_entry(next(filter(None, codes), default_name))
        entries = [
            _entry(names.of_stretch(chain), chain, own) for chain, own in _stretches(body, titles)
        ]
        totals = (_RESIDUE_TOTAL.match(line) for _, line in head)
        declared = next((int(total[1]) for total in totals if total), 0)
        found = sum(len(entry.sequence) for entry in entries)
        if found < declared and not any(entry.fault for entry in entries):
            last = entries.pop() if entries else Entry(head[0][0], names.of_stretch(""))
            fault = f"the file holds {found} of its {declared} residues: is it cut short?"
            entries.append(last._replace(fault=fault))
        yield from entries


def _entries(lines: Sequence[str]) -> Iterator[tuple[list[_Line], str, list[_Line]]]:
    """The header, the column titles and the residue lines of each of the files that were joined."""
    head: list[_Line] = []
    body: list[_Line] = []
    titles, has_banner = "", False
    for number, line in enumerate(lines, 1):
        banner, has_titles = _BANNER.search(line), _COLUMN_TITLES.match(line)
        if titles and (banner or has_titles):
            if banner and line[: banner.start()].strip():  # joined without a line end
                body.append((number, line[: banner.start()]))
            yield head, titles, body
            head, titles, body, has_banner = [], "", [], False
        if banner and has_banner:
            break
        has_banner = has_banner or bool(banner)
        if has_titles:
            titles = line
        elif line.strip():
            (body if titles else head).append((number, line))
    if not titles:
        start = f"line {head[0][0]}: " if head else ""
        raise InputError(f"{start}the DSSP file has no '#  RESIDUE' line: is it cut short?")
    yield head, titles, body


def _stretches(body: Sequence[_Line], titles: str) -> list[tuple[str, list[_Line]]]:
    stretches: list[tuple[str, list[_Line]]] = []
    broken = True
    for number, line in body:
        if line[_RESIDUE : _RESIDUE + 1] == "!":
            broken = True
            continue
        chain = _chain(line, titles)
        if broken or (chain and chain != stretches[-1][0]):
            stretches.append((chain, []))
        stretches[-1][1].append((number, line))
        broken = False
    return stretches


def _chain(line: str, titles: str) -> str:
    chain = line[_CHAIN : _CHAIN + 1]
    columns = list(re.finditer(r"\b(AUTH)?CHAIN\b", titles)) if chain == _TOO_LONG else []
    if not columns:
        return chain
    end = columns[-1].end()
    name = (line[:end] if titles[end:].strip() else line).split()[-1]
    return name if name.isalnum() else chain


def _entry(name: str, chain: str, stretch: list[_Line]) -> Entry:
    first_line = stretch[0][0]
    if fault := _fault(chain, stretch):
        return Entry(first_line, name, fault=fault)
    # Lower-case letters name the two cysteines of each disulphide bridge.
    sequence = re.sub("[a-z]", "C", "".join(line[_RESIDUE] for _, line in stretch))
    labels = "".join(line[_STRUCTURE : _STRUCTURE + 1].strip() or COIL for _, line in stretch)
    return Entry(first_line, name, sequence, labels)


def _fault(chain: str, stretch: list[_Line]) -> str | None:
    full_lines = len(stretch[0][1].rstrip()) > _STRUCTURE + 10
    previous = None
    for number, line in stretch:
        residue = _RESIDUE_LINE.match(line)
        if not residue or (full_lines and len(line) <= _STRUCTURE):
            return (
                f"line {number} is not a whole DSSP residue line: is the file cut short, "
                "or were blanks removed?"
            )
        if (
            line[_STRUCTURE - 1 : _STRUCTURE].strip()
            or not set(line[_STRUCTURE:][:1]) <= DSSP_CODES
        ):
            causes = "were blanks removed, or was the letter case changed?"
            return f"line {number} has no DSSP code in column {_STRUCTURE + 1}: {causes}"
        serial = int(residue[1])
        if previous is not None and serial != (previous + 1) % 100_000:
            return f"line {number} is residue {serial}, after {previous}: were lines lost?"
        previous = serial
    if chain == _TOO_LONG:
        return "its chain's name is too long for its column, and no CHAIN column gives it"
    return None
