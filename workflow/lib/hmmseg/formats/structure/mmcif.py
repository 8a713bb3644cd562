"""The mmCIF that DSSP 4 writes, by gemmi. It gives the records of the classic format.

The codes come from DSSP's table of residues, or else from its ranges in ``_struct_conf``.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from hmmseg.errors import InputError
from hmmseg.formats.structure.dssp import Names
from hmmseg.records.record import Entry
from hmmseg.records.structure import COIL

_CODES = {
    "HELX_RH_AL_P": "H",
    "HELX_RH_3T_P": "G",
    "HELX_RH_PI_P": "I",
    "HELX_LH_PP_P": "P",
    "STRN": "E",
    "TURN_TY1_P": "T",
    "BEND": "S",
    "OTHER": COIL,
}
_BACKBONE = ("N", "CA", "C", "O")
_LONGEST_BOND = 2.5  # Å from C to the next N; beyond it DSSP breaks the chain
_Place = tuple[str, int]  # label_asym_id and label_seq_id


class _Residue(NamedTuple):
    name: str
    chain: str  # as the authors call it
    atoms: dict[str, list[float]]


def is_mmcif(lines: Sequence[str]) -> bool:
    head = [line.strip() for line in lines[:200] if line.strip() and not line.startswith("#")]
    start = next((at for at, line in enumerate(head[:5]) if _begins_block(line)), None)
    return start is not None and any(s.startswith(("_", "loop_")) for s in head[start:][1:2])


def _begins_block(line: str) -> bool:
    return line[:5].lower() == "data_"


def parse_mmcif(lines: Sequence[str], default_name: str) -> Iterator[Entry]:
    from gemmi import cif  # slow to import

    starts = [at for at, line in enumerate(lines) if _begins_block(line)]
    if not starts:
        raise InputError("not mmCIF: no line begins with data_")
    names = Names()
    # Block by block, as files that were joined may repeat a name.
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        try:
            block = cif.read_string("\n".join([*lines[start:end], ""]))[0]
        except (ValueError, RuntimeError) as error:
            where = re.match(r"\w+:(\d+)\S*\s*(.*)", str(error))
            line, cause = (start + int(where[1]), where[2]) if where else (start + 1, str(error))
            raise InputError(
                f"line {line}: not valid mmCIF ({cause[:200]}): is the file cut short?"
            ) from None
        names.begin_entry(
            next(iter(_rows(block, "_entry.", "id")), [block.name])[0] or default_name
        )
        try:
            stretches = list(_stretches(block))
        except InputError as error:
            yield Entry(start + 1, block.name, fault=str(error))
            continue
        for chain, sequence, labels in stretches:
            yield Entry(start + 1, names.of_stretch(chain), sequence, labels)


def _rows(block: Any, category: str, *tags: str) -> list[list[str]]:
    """Empty text stands for '.', '?', and an optional tag (?tag) that is absent."""
    from gemmi import cif

    return [
        [cif.as_string(row[at]) if row.has(at) else "" for at in range(len(tags))]
        for row in block.find(category, list(tags))
    ]


def _place(chain: str, number: str) -> _Place:
    if not re.fullmatch(r"-?[0-9]{1,9}", number):
        raise InputError(f"{number[:20]!r} stands where chain {chain} needs a residue's number")
    return chain, int(number)


def _stretches(block: Any) -> Iterator[tuple[str, str, str]]:
    """The chain, residues and codes of each unbroken stretch."""
    known = _with_coordinates(block) or _without_coordinates(block)
    tags = "label_asym_id", "label_seq_id", "label_comp_id", "secondary_structure"
    codes = {}
    for chain, number, name, code in _rows(block, "_dssp_struct_summary.", *tags):
        codes[_place(chain, number)] = code.strip() or COIL
        known.setdefault(_place(chain, number), _Residue(name, chain, {}))
    codes = codes or _codes_of_ranges(block, known)
    for (declared,) in _rows(block, "_dssp_statistics.", "nr_of_residues"):
        if declared.isdecimal() and len(codes) < float(declared):
            raise InputError(f"it holds {len(codes)} of its {declared} residues: is it cut short?")
    stretches: list[list[_Place]] = []
    for place in codes:
        if not stretches or not _bonded(stretches[-1][-1], place, known):
            stretches.append([])
        stretches[-1].append(place)
    for places in stretches:
        sequence = "".join(_letter(known[place].name) for place in places)
        yield known[places[0]].chain, sequence, "".join(codes[place] for place in places)


def _with_coordinates(block: Any) -> dict[_Place, _Residue]:
    """As for DSSP: the residues of the first model that have a whole backbone."""
    tags = ["label_asym_id", "label_seq_id", "label_comp_id", "?auth_asym_id", "?label_atom_id"]
    tags += ["?pdbx_PDB_model_num", "?Cartn_x", "?Cartn_y", "?Cartn_z"]
    found: dict[_Place, _Residue] = {}
    rows = _rows(block, "_atom_site.", *tags)
    for chain, number, name, author, atom, model, *position in rows:
        if number and model == rows[0][5]:
            residue = found.setdefault(_place(chain, number), _Residue(name, author or chain, {}))
            if atom in _BACKBONE and atom not in residue.atoms:
                try:
                    residue.atoms[atom] = [float(x or "nan") for x in position]
                except ValueError:
                    raise InputError(
                        f"residue {chain} {number} has unreadable coordinates"
                    ) from None
    whole = {place: r for place, r in found.items() if len(r.atoms) == len(_BACKBONE)}
    return whole or {place: r for place, r in found.items() if "CA" in r.atoms}


def _without_coordinates(block: Any) -> dict[_Place, _Residue]:
    tags = "asym_id", "seq_id", "mon_id", "auth_seq_num", "?pdb_strand_id"
    return {
        _place(chain, number): _Residue(name, author or chain, {})
        for chain, number, name, observed, author in _rows(block, "_pdbx_poly_seq_scheme.", *tags)
        if observed
    }


def _codes_of_ranges(block: Any, known: dict[_Place, _Residue]) -> dict[_Place, str]:
    ends = [f"{end}_label_{what}_id" for end in ("beg", "end") for what in ("asym", "seq")]
    ranges = _rows(block, "_struct_conf.", "conf_type_id", *ends)
    if any(kind.islower() for kind, *_ in ranges):
        raise InputError("its codes are in lower case: was the file's letter case changed?")
    if not ranges or any(kind not in _CODES for kind, *_ in ranges):
        whose = "by DSSP, only its authors' helices and sheets" if ranges else "in it"
        raise InputError(
            f"this is mmCIF without secondary structure {whose}; run DSSP (mkdssp) on it"
        )
    order = {place: at for at, place in enumerate(known)}
    codes = [COIL] * len(order)
    for kind, *given in ranges:
        places = _place(*given[:2]), _place(*given[2:])
        if absent := [place for place in places if place not in order]:
            raise InputError(
                "a range of _struct_conf ends at residue {} {}, which has no coordinates: "
                "is the file cut short?".format(*absent[0])
            )
        first, last = (order[place] for place in places)
        # DSSP gives a strand and a lone bridge one type, and a strand has at least two residues.
        code = "B" if kind == "STRN" and first == last else _CODES[kind]
        codes[first : last + 1] = code * (last + 1 - first)
    return dict(zip(known, codes, strict=True))


def _bonded(before: _Place, after: _Place, known: dict[_Place, _Residue]) -> bool:
    carbon, nitrogen = known[before].atoms.get("C"), known[after].atoms.get("N")
    apart = carbon and nitrogen and math.dist(carbon, nitrogen) > _LONGEST_BOND
    return after == (before[0], before[1] + 1) and not apart


def _letter(name: str) -> str:
    """Like the classic format, X for any but the standard amino acids."""
    from gemmi import find_tabulated_residue

    residue = find_tabulated_residue(name)
    standard = residue is not None and residue.is_amino_acid() and residue.is_standard()
    return residue.one_letter_code.upper() if standard else "X"
