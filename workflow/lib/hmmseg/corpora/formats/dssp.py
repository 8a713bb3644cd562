"""Classic DSSP output. Each unbroken stretch of a chain becomes a record of its own."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from hmmseg.corpora.records import Entry
from hmmseg.corpora.states import COIL
from hmmseg.errors import InputError

_BANNER = "secondary structure definition by the program dssp"
_COLUMN_TITLES = re.compile(r"\s*#\s+RESIDUE\s+AA\s+STRUCTURE", re.IGNORECASE)
_RESIDUE_TOTAL = re.compile(r"\s*(\d{1,9}) .*TOTAL NUMBER OF RESIDUES", re.IGNORECASE)
_RESIDUE_LINE = re.compile(r"[ \d]{4}\d.{6}. [A-Za-z!]")
_CHAIN, _RESIDUE, _STRUCTURE = 11, 13, 16
_PDB_CODE = slice(62, 66)


def is_dssp(lines: Sequence[str]) -> bool:
    return any(_BANNER in line[:200].lower() or _COLUMN_TITLES.match(line) for line in lines[:100])


def parse_dssp(lines: Sequence[str], default_name: str) -> Iterator[Entry]:
    titles = next((index for index, line in enumerate(lines) if _COLUMN_TITLES.match(line)), None)
    if titles is None:
        raise InputError("the DSSP file has no '#  RESIDUE' line: is it cut short?")
    codes = [line[_PDB_CODE].strip() for line in lines[:titles] if line.startswith("HEADER")]
    name = next(filter(None, codes), default_name)
    entries = list(_stretches(lines, titles + 1, name))
    declared = next((int(m[1]) for m in map(_RESIDUE_TOTAL.match, lines[:titles]) if m), 0)
    found = sum(len(entry.sequence) for entry in entries)
    if entries and found < declared and not any(entry.fault for entry in entries):
        fault = f"the file holds {found} of its {declared} residues: is it cut short?"
        entries[-1] = entries[-1]._replace(fault=fault)
    yield from entries


def _stretches(lines: Sequence[str], start: int, name: str) -> Iterator[Entry]:
    stretches: list[list[tuple[int, str]]] = []
    chain = None
    for number, line in enumerate(lines[start:], start + 1):
        if not line.strip():
            continue
        if line[_RESIDUE : _RESIDUE + 1] == "!":
            chain = None
            continue
        if not stretches or (len(line) > _CHAIN and line[_CHAIN] != chain):
            stretches.append([])
            chain = line[_CHAIN : _CHAIN + 1]
        stretches[-1].append((number, line))

    seen: Counter[str] = Counter()
    for stretch in stretches:
        first_line, first = stretch[0]
        chain_name = f"{name}:{first[_CHAIN : _CHAIN + 1]}".rstrip(": ")
        seen[chain_name] += 1
        suffix = f".{seen[chain_name]}" if seen[chain_name] > 1 else ""
        yield _entry(first_line, chain_name + suffix, stretch)


def _entry(first_line: int, name: str, stretch: list[tuple[int, str]]) -> Entry:
    full_lines = len(stretch[0][1].rstrip()) > _STRUCTURE + 10
    for number, line in stretch:
        if not _RESIDUE_LINE.match(line) or (full_lines and len(line) <= _STRUCTURE):
            fault = f"line {number} is not a whole DSSP residue line: is the file cut short?"
            return Entry(first_line, name, fault=fault)
    # Lower-case letters name the two cysteines of each disulphide bridge.
    sequence = re.sub("[a-z]", "C", "".join(line[_RESIDUE] for _, line in stretch))
    labels = "".join(line[_STRUCTURE : _STRUCTURE + 1].strip() or COIL for _, line in stretch)
    return Entry(first_line, name, sequence, labels)
