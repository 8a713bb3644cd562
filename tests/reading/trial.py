"""Random clean files over 28 alphabets, and what becomes of each. As a script: the whole trial."""

import random
import string
import sys
import tempfile
import warnings
from collections import Counter
from importlib import import_module
from pathlib import Path

import specimens
from specimens import AMINO_ACIDS

import hmmseg

# Each is the symbols, and the states that may label them.
STRUCTURE = ["HEC", "HGIEBTSC", "123456", "ioM", "01", "HE-", "MS", "DO"]
ISLANDS = ["01", "+-", "EI", "CN", "BI", "(.)", "HL"]
OWN = ["FL", "01", "12", "abc", "xy", "PQ", "123456"]
ALPHABETS = [
    *((symbols, STRUCTURE) for symbols in [AMINO_ACIDS, AMINO_ACIDS + "X", AMINO_ACIDS + "BUXZ"]),
    *((symbols, STRUCTURE) for symbols in [AMINO_ACIDS.lower(), "GPAS", "EKQ", "HP"]),
    *((symbols, ISLANDS) for symbols in ["ACGT", "ACGU", "ACGTN", "acgt", "ACGTacgt", "AT", "RY"]),
    *((symbols, OWN) for symbols in ["01", "012", "123456", string.digits, "0123456789ABCDEF"]),
    *((symbols, OWN) for symbols in ["AB", "abc", "HT", "UDS", "+-", "+-=0", "αβγδ"]),
    *((symbols, OWN) for symbols in [string.ascii_uppercase, string.ascii_lowercase]),
]
REPEATS = ["GPP", "E", "Q", "EAAAK", "GGGGS", "H", "PTTT", "GA", "SR", "KE", "LE", "C"]


def runs(chance, states, length):
    text = ""
    while len(text) < length:
        text += chance.choice(states) * chance.randint(2, 12)
    return text[:length]


def draw(seed):
    """The text of a file, its records, and what kind of file it is."""
    chance = random.Random(seed)
    symbols, schemes = ALPHABETS[seed % len(ALPHABETS)]
    states, width = chance.choice([None, chance.choice(schemes)]), chance.choice([50, 60, 70, 80])
    lengths = [2 * width, 4 * width, width, *(chance.randint(10, 300) for _ in range(3))]
    records = []
    for number in range(chance.choice([1, 1, 2, 3, 8])):
        sequence = "".join(chance.choices(symbols, k=(length := chance.choice(lengths))))
        if symbols == AMINO_ACIDS and not states and chance.random() < 0.7:
            sequence = (sequence[: length // 2] + chance.choice(REPEATS) * length)[:length]
        records.append((f"s{number}", sequence, states and runs(chance, states, length)))
    layout, text = chance.choice(
        [
            ("table", specimens.table(records, chance.choice("\t,"))),
            ("unwrapped", specimens.fasta(records)),
            ("wrapped", specimens.fasta(records, width)),
            ("interleaved", specimens.fasta(records, width, interleaved=True)),
        ]
    )
    return (
        text,
        [(name, s.upper() if s.isascii() else s, labels) for name, s, labels in records],
        (symbols, states, layout),
    )


def outcomes(seed, path):
    """For each way of reading: right or misread, each with or without a warning; or refused."""
    reader = import_module(hmmseg.read.__module__)
    text, records, _ = draw(seed)
    path.write_text(text, "utf-8")
    ways = {"read": records, "read_sequences": [(name, s, None) for name, s, _ in records]}
    for way, wanted in (ways | ({"read_chains": records} if records[0][2] else {})).items():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = "right" if getattr(reader, way)(path) == wanted else "misread"
                yield way, result + (", with a warning" if caught else "")
            except hmmseg.InputError:
                yield way, "refused"


if __name__ == "__main__":
    counts = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(int(sys.argv[1])):
            for way, outcome in outcomes(seed, Path(folder, "in")):
                counts[way, outcome] += 1
                if outcome in sys.argv[2:]:
                    print(seed, way, outcome, *draw(seed)[2], [len(r[1]) for r in draw(seed)[1]])
    for (way, outcome), count in sorted(counts.items()):
        print(f"{way}\t{outcome}\t{count}")
