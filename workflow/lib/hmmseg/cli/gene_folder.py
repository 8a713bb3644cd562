"""The folder of hmmseg genes --output-dir. Its table says which of its files are hmmseg's."""

import fcntl
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from hmmseg.errors import InputError
from hmmseg.genes.file_names import distinct_stems, marked_stem, stem
from hmmseg.genes.summary import Summary
from hmmseg.io.files import STANDARD_STREAM, check_output, refuse_overwriting
from hmmseg.io.tsv import read_rows, write_rows

_COLUMNS = ("genome", "file", *Summary().row(), "error", "outputs")
Row = dict[str, object]


class GeneFolder:
    """Names the outputs of some inputs, and keeps their rows beside those of earlier runs.

    Raises:
        InputError: If an output would replace an input, or a file that hmmseg did not write.
    """

    def __init__(
        self, path: str, sources: Sequence[str], formats: Sequence[str], inputs: Sequence[str]
    ) -> None:
        self._path, self.table = Path(path), Path(path, "summary.tsv")
        try:
            os.makedirs(path, exist_ok=True)
        except OSError as error:
            raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from None
        check_output(self.table, inputs)
        self._files = [s if s == STANDARD_STREAM else os.path.abspath(s) for s in sources]
        with self._rows() as rows:
            self._names = _names(self._files, rows)
            self.outputs = [{f: self._path / f"{n}.{f}" for f in formats} for n in self._names]
            refuse_overwriting([path for each in self.outputs for path in each.values()], inputs)
            # Entered before they are written, so that an interrupted run can be repeated.
            for name, file, outputs in zip(self._names, self._files, self.outputs, strict=True):
                ours = str(rows.get(_legible(name), {}).get("outputs", "")).split()
                for format, output in outputs.items():
                    if format not in ours and os.path.lexists(output):
                        raise InputError(
                            f"{output} exists, and hmmseg did not write it; choose another "
                            "--output-dir, or move the file"
                        )
                row = {"genome": name, "file": file, "warnings": "", "error": "not finished"}
                rows[_legible(name)] = {
                    **row,
                    "outputs": " ".join(dict.fromkeys([*ours, *formats])),
                }

    def record(self, results: Sequence[Mapping[str, object]]) -> None:
        """Put each input's figures, or its error, into the table."""
        with self._rows() as rows:
            for name, result in zip(self._names, results, strict=True):
                row = rows.setdefault(_legible(name), {"genome": name})
                planned = str(row.get("outputs", "")).split()
                written = [f for f in planned if (self._path / f"{name}.{f}").exists()]
                row.update(result, outputs=" ".join(written))

    @contextmanager
    def _rows(self) -> Iterator[dict[str, Row]]:
        """The table by genome, to be changed. Other commands may share the folder."""
        folder = os.open(self._path, os.O_RDONLY)
        try:
            with suppress(OSError):  # some shared file systems have no locks
                fcntl.flock(folder, fcntl.LOCK_EX)
            rows = {str(row["genome"]): row for row in self._earlier()}
            yield rows
            legible = [
                {
                    key: _legible(cell) if isinstance(cell, str) else cell
                    for key, cell in row.items()
                }
                for row in rows.values()
            ]
            write_rows(self.table, legible, _COLUMNS)
        finally:
            os.close(folder)

    def _earlier(self) -> list[Row]:
        if not os.path.lexists(self.table):
            return []
        with suppress(InputError):
            if (rows := read_rows(self.table)) and tuple(rows[0]) == _COLUMNS:
                return [dict(row) for row in rows]
        raise InputError(
            f"{self.table} exists, and is not as hmmseg writes it; choose another --output-dir, "
            "or move the file"
        )


def _names(files: Sequence[str], rows: Mapping[str, Row]) -> list[str]:
    """An input keeps the name that it had, and takes none that another input has."""
    owners = {name.casefold(): row["file"] for name, row in rows.items()}

    def name(file: str, usual: str) -> str:
        had = (n for n in (stem(file), marked_stem(file)) if owner(n) == _legible(file))
        return next(had, usual if owner(usual) is None else marked_stem(file))

    def owner(name: str) -> object:
        return owners.get(_legible(name).casefold())

    return list(map(name, files, distinct_stems(files)))


def _legible(text: str) -> str:
    """A file's name need not be UTF-8."""
    return os.fsencode(text).decode(errors="backslashreplace")
