"""Random records, in each format, damaged as people damage them: never other records in silence."""

import random
import re
import warnings

import pytest
import specimens
from specimens import AMINO_ACIDS, lines, wrapped

import hmmseg
from hmmseg.reading.reader import read_sequences

ROUNDS = 4


def runs(chance, states, length, longest=9):
    labels = ""
    while len(labels) < length:
        labels += chance.choice(states) * chance.randint(2, longest)
    return labels[:length]


def draw(chance, letters, states, first):
    records = []
    for number in range(first, first + chance.randint(1, 4)):
        length = chance.choice([40, 60, 120, chance.randint(30, 150)])
        labels = states and runs(chance, states, length)
        if states and "C" in states:  # as DSSP has it: coil at both ends
            labels = f"CCHHHH{labels[6:-1]}C"
            labels = re.sub("(?<!E)E(?!E)", "C", labels)
        records.append((f"{number}ABC:A", "".join(chance.choices(letters, k=length)), labels))
    return records


PROTEIN, DNA = (AMINO_ACIDS, "HEC"), ("ACGT", None)
FORMATS = {
    "fasta of protein": ((AMINO_ACIDS, None), lambda r: specimens.fasta(r, 60)),
    "fasta of DNA": (DNA, lambda r: specimens.fasta(r, 60)),
    "labelled": (PROTEIN, specimens.fasta),
    "labelled with eight codes": ((AMINO_ACIDS, "HECGTC"), specimens.fasta),
    "labelled with topology": ((AMINO_ACIDS, "ioM"), specimens.fasta),
    "labelled with digits": ((AMINO_ACIDS, "01"), specimens.fasta),
    "labelled DNA": (("ACGT", "+-"), specimens.fasta),
    "labelled exons": (("ACGT", "EI"), specimens.fasta),
    "stacked": (PROTEIN, lambda r: specimens.fasta(r, 20)),
    "stacked at two widths": (PROTEIN, lambda r: specimens.fasta(r, 25, label_width=60)),
    "interleaved": (PROTEIN, lambda r: specimens.fasta(r, 20, interleaved=True)),
    "interleaved DNA": (("ACGT", "01"), lambda r: specimens.fasta(r, 20, interleaved=True)),
    "tsv": (PROTEIN, specimens.table),
    "csv without labels": (DNA, lambda r: specimens.table(r, ",")),
    "rcsb": (PROTEIN, specimens.rcsb),
    "dssp": (PROTEIN, specimens.dssp),
    "mmcif": (PROTEIN, specimens.mmcif),
    "fastq": (DNA, specimens.fastq),
    "genbank": (DNA, specimens.genbank),
}


def by_line(change):
    return lambda a, b, *_: lines(*map(change, (a + b).splitlines()))


def wrap(a, b, chance, _):
    width = chance.choice([20, 30, 50, 60, 80])
    return lines(*(s for line in (a + b).splitlines() for s in wrapped(line, width) or [""]))


def reflow(a, b, chance, _):
    """As a tool does that takes every line of a record for sequence."""
    width = chance.choice([60, 70, 10**6])
    return re.sub(
        r"(?m)(?:^[^>\n].*\n)+",
        lambda body: lines(*wrapped(body[0].replace("\n", ""), width)) if a[0] == ">" else body[0],
        a + b,
    )


def add_track(signs):
    def damage(a, b, chance, lengths):
        def extended(record):
            return record[0] + lines(runs(chance, signs, lengths[record[1]]))

        return re.sub(r"(?m)^[>@](\w+:A).*\n(?:[^>@\n].*\n)+", extended, a + b)

    return damage


def number_lines(a, b, *_):
    return re.sub(r"(?m)^[A-Z]{10,}$", lambda line: f"{line[0]} {len(line[0])}", a + b)


DAMAGE = {
    "none": lambda a, b, *_: a + b,
    "joined without a line end": lambda a, b, *_: a[:-1] + b,
    "trailing blanks stripped": by_line(str.rstrip),
    "outer blanks stripped": by_line(str.strip),
    "all blanks removed": by_line(lambda s: s if s[:1] in ">@" else s.replace(" ", "")),
    "blanks squeezed": by_line(lambda s: re.sub(" +", " ", s).rstrip()),
    "blanks added": by_line(lambda s: s + " "),
    "empty lines added": by_line(lambda s: s + "\n"),
    "wrapped": wrap,
    "reflowed": reflow,
    "confidence added": add_track("0123456789"),
    "burial added": add_track("be"),
    "mask added": add_track("-X"),
    "lines numbered": number_lines,
    "comments added": lambda a, b, *_: re.sub(r"(?m)^>.*\n", r"\g<0>;checked\n", a + b),
}


def outcome(read, path):
    """The records, or None if there was an error or a warning."""
    with warnings.catch_warnings(action="error", category=hmmseg.InputWarning):
        try:
            return read(path)
        except (hmmseg.InputError, hmmseg.InputWarning):
            return None


@pytest.mark.parametrize("format", FORMATS)
def test_damage_never_gives_other_records_in_silence(tmp_path, format):
    (letters, states), write = FORMATS[format]
    path, wrong = tmp_path / "in", {}
    for damage, apply in DAMAGE.items():
        chance = random.Random(f"{format} {damage}")
        for _ in range(ROUNDS):
            first, second = (draw(chance, letters, states, number) for number in (1, 5))
            records = first + second
            lengths = {name: len(sequence) for name, sequence, _ in records}
            path.write_text(apply(write(first), write(second), chance, lengths))
            if "added" in damage and not states:  # one further track is a line of labels
                read, records = read_sequences, [(name, s, None) for name, s, _ in records]
            else:
                read = hmmseg.read
            found = outcome(read, path)
            if found != records and (found is not None or damage == "none"):
                wrong[damage] = path.read_text()
    assert not wrong


SAVINGS = {
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-32": lambda text: text.encode("utf-32"),
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank rows": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "lower case": lambda text: text.lower().encode(),
    "upper case": lambda text: text.upper().encode(),
}


@pytest.mark.parametrize("format", FORMATS)
def test_another_way_of_saving_gives_the_same_records_or_a_refusal(tmp_path, format):
    (letters, states), write = FORMATS[format]
    chance, refused = random.Random(format), set()
    for records in draw(chance, letters, states, 1), draw(chance, letters, states, 1)[:1]:
        for saving, save in SAVINGS.items():
            (tmp_path / "in").write_bytes(save(write(records)))
            try:
                found = hmmseg.read(tmp_path / "in")
            except hmmseg.InputError:
                refused.add(saving)
                continue
            fold = str.upper if "case" in saving else str  # ids and labels keep their case
            assert fold(repr([*map(tuple, found)])) == fold(repr(records)), saving
    assert refused <= {"lower case", "upper case"}
