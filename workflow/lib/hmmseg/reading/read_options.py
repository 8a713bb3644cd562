"""Each option of reading, declared once: the keywords, flags and workflow's settings follow."""

from typing import Annotated, NamedTuple

from hmmseg.errors import InputError, whole_number
from hmmseg.io.files import FilePath
from hmmseg.limits import MAX_LENGTH
from hmmseg.options import LABEL_SCHEMES
from hmmseg.reading.known_formats import FORMATS, LABEL_FORMATS

# Who has an option. Each has those of the ones before it too.
SEQUENCES, LABELS, TRAINING, LIBRARY = range(4)
_RUN = "a shorter {} becomes coil, with the labels three or six"
_SHARED = "the feature that each state stands for; files read with one dict share their states"


class About(NamedTuple):
    """``value`` stands for the value in the help: N is a count, and a switch has none."""

    text: str
    value: str | None = "NAME"
    users: int = SEQUENCES
    choices: tuple[str, ...] = ()


def _one_of(whose: str, formats: tuple[str, ...], users: int) -> About:
    text = f"the format of the {whose}: {', '.join(formats)} (default: told from the content)"
    return About(text, "FORMAT", users, formats)


class Declarations:
    """The fields of ``ReadOptions``. It is no dataclass, as that import would slow ``--help``."""

    label_file: Annotated[
        FilePath | None,
        About("the labels, as FASTA or an annotation; one for each input", "FILE", LABELS),
    ] = None
    id_column: Annotated[str | None, About("a table's column of ids")] = None
    sequence_column: Annotated[str | None, About("a table's column of sequences")] = None
    label_column: Annotated[str | None, About("a table's column of labels", users=LABELS)] = None
    format: Annotated[str | None, _one_of("input", FORMATS, SEQUENCES)] = None
    encoding: Annotated[str | None, About("a legacy code page other than Windows-1252")] = None
    keep_case: Annotated[bool, About("a and A are different symbols", None, TRAINING)] = False
    skip_bad: Annotated[bool, About("leave out bad records, and count them", None)] = False
    min_helix: Annotated[int, About(_RUN.format("helix"), "N", LABELS)] = 1
    min_strand: Annotated[int, About(_RUN.format("strand"), "N", LABELS)] = 1
    missing_label: Annotated[str | None, About("the label for 'not known'", "C", LABELS)] = None
    window: Annotated[int | None, About("cut longer records to this length", "N", LABELS)] = None
    state_names: Annotated[dict[str, str] | None, About(_SHARED, users=LIBRARY)] = None
    dssp_cysteines: Annotated[bool, About("scattered lower case in a protein is C", None)] = False
    literal: Annotated[bool, About("every character is a symbol, however unlikely", None)] = False
    alphabet: Annotated[str | None, About("symbols that raise no doubt", users=LIBRARY)] = None
    label_format: Annotated[str | None, _one_of("label file", LABEL_FORMATS, LABELS)] = None

    def check(self, scheme: str | None) -> None:
        """Refuse values that make no sense, alone or with this scheme of labels."""
        if scheme not in (None, *LABEL_SCHEMES):
            raise InputError(f"labels must be one of {', '.join(LABEL_SCHEMES)}, not {scheme!r}")
        for name, about in OPTIONS.items():
            if about.choices and (value := getattr(self, name)) not in (None, *about.choices):
                raise InputError(f"{name} must be one of {', '.join(about.choices)}, not {value!r}")
        for name, least in [("min_helix", self.min_helix), ("min_strand", self.min_strand)]:
            if whole_number(name, least, 1, MAX_LENGTH) > 1 and scheme in ("as-is", "genes"):
                raise InputError(
                    f"{name} (--{name.replace('_', '-')}) applies to protein structure: it needs "
                    f"the labels three or six (--labels), not {scheme}"
                )
        if self.window is not None:
            whole_number("window", self.window, 1, MAX_LENGTH)

    @property
    def case_matters(self) -> bool:
        """A model takes a letter in either case, unless it has lower-case symbols of its own."""
        return self.keep_case and (self.alphabet is None or self.alphabet != self.alphabet.upper())

    @property
    def columns(self) -> tuple[str | None, str | None, str | None]:
        return self.id_column, self.sequence_column, self.label_column


OPTIONS: dict[str, About] = {n: t.__metadata__[0] for n, t in Declarations.__annotations__.items()}
