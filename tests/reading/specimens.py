"""Writers of the formats that hmmseg only reads, for records of the tests' own making."""

from itertools import groupby

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
_NAMES = "ALA CYS ASP GLU PHE GLY HIS ILE LYS LEU MET ASN PRO GLN ARG SER THR VAL TRP TYR MSE"
NAMES = dict(zip(AMINO_ACIDS + "X", _NAMES.split(), strict=True))
_TYPES = {"H": "HELX_RH_AL_P", "G": "HELX_RH_3T_P", "E": "STRN", "B": "STRN", "T": "TURN_TY1_P"}


def wrapped(text, width):
    return [text[at : at + width] for at in range(0, len(text), width)]


def lines(*rows):
    return "".join(f"{row}\n" for row in rows)


def fasta(records, width=10**6, interleaved=False, label_width=None):
    """A record is an id and any number of tracks; None is left out."""
    text = ""
    for name, sequence, *others in records:
        tracks = [wrapped(sequence, width)]
        tracks += [wrapped(track, label_width or width) for track in others if track]
        groups = zip(*tracks, strict=True) if interleaved else tracks
        text += lines(f">{name}", *(line for group in groups for line in group))
    return text


def table(records, separator="\t"):
    header = ["id", "sequence", "labels"][: 3 if records[0][2] else 2]
    return lines(*(separator.join(filter(None, row)) for row in [header, *records]))


def rcsb(records, width=25):
    parts = [
        (f"{name}:{part}", text)
        for name, sequence, labels in records
        for part, text in [("sequence", sequence), ("secstr", labels.replace("C", " "))]
    ]
    return fasta(parts, width)


def fastq(records):
    qualities = "@>+I#;5"
    return "".join(
        lines(f"@{name} run 1", sequence, "+", (qualities * len(sequence))[at:][: len(sequence)])
        for at, (name, sequence, _) in enumerate(records)
    )


def genbank(records, features=()):
    text = ""
    for name, sequence, _ in records:
        locus = f"LOCUS       {name:16} {len(sequence):11} bp    DNA     linear   BCT 01-JAN-2020"
        rows = (
            f"{60 * row + 1:9} {' '.join(wrapped(line.lower(), 10))}"
            for row, line in enumerate(wrapped(sequence, 60))
        )
        text += lines(locus, "DEFINITION  Made up.", "FEATURES             Location/Qualifiers")
        text += lines(*(f"     {kind:16}{place}" for kind, place in features))
        text += lines("ORIGIN", *rows, "//")
    return text


def dssp(records):
    """An entry for each record, whose id is CODE:CHAIN."""
    text = ""
    for name, sequence, labels in records:
        code, chain = name.split(":")
        short = chain if len(chain) == 1 else ">"
        text += lines(
            "==== Secondary Structure Definition by the program DSSP ====",
            f"{'HEADER    MADE UP':62}{code}",
            f"{len(sequence):5}  1  0  0  0 TOTAL NUMBER OF RESIDUES, NUMBER OF CHAINS",
            "  #  RESIDUE AA STRUCTURE BP1 BP2  ACC     CHAIN AUTHCHAIN  NUMBER",
            *(
                f"{n:5}{n:5} {short} {residue}  {label}        0   0  100{'Z':>10}{chain:>10}{n:8}"
                for n, (residue, label) in enumerate(
                    zip(sequence, labels.replace("C", " "), strict=True), 1
                )
            ),
        )
    return text


def loop(category, tags, rows):
    head = [f"_{category}.{tag}" for tag in tags.split()]
    return lines("loop_", *head, *(" ".join(map(str, row)) for row in rows), "#") if rows else ""


def mmcif(records, summary=False, gap_before=None):
    """A block for each record. From residue ``gap_before`` on, the chain lies far away."""
    text = ""
    for name, sequence, labels in records:
        code, chain = name.split(":")
        places = list(enumerate(zip(sequence, labels, strict=True), 1))
        runs = [(label, list(run)) for label, run in groupby(places, lambda place: place[1][1])]
        ranges = [(_TYPES[s], "Z", run[0][0], "Z", run[-1][0]) for s, run in runs if s != "C"]
        ends = "beg_label_asym_id beg_label_seq_id end_label_asym_id end_label_seq_id"
        atoms = [
            ("Z", n, NAMES[residue], chain, atom, 3 * n + x + 9 * (n >= (gap_before or 1e9)), 0, 0)
            for n, (residue, _) in places
            for atom, x in [("N", 0), ("CA", 1), ("C", 2), ("O", 2)]
        ]
        place = "label_asym_id label_seq_id label_comp_id"
        codes = [("Z", n, NAMES[residue], s.replace("C", ".")) for n, (residue, s) in places]
        text += lines(f"data_{code}", "#", f"_entry.id {code}", "#")
        text += loop("struct_conf", f"conf_type_id {ends}", ranges)
        text += loop(
            "atom_site",
            f"{place} auth_asym_id label_atom_id Cartn_x Cartn_y Cartn_z",
            [*atoms, ("Y", ".", "HOH", chain, "O", 0, 0, 0)],
        )
        text += loop("dssp_struct_summary", f"{place} secondary_structure", codes * summary)
    return text
