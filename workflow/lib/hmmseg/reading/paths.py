"""A table of paths that another program made."""

from hmmseg.errors import InputError, located
from hmmseg.formats.table import ColumnNames, find_header, parse_table
from hmmseg.io.files import FilePath, display_name, read_text

_COLUMNS = ColumnNames(id="id", sequence="path")


def read_paths(file: FilePath) -> dict[str, str]:
    """Read the columns ``id`` and ``path`` of a table, and ignore any others.

    Args:
        file: TSV, CSV or another table with a header, in any encoding and compressed or not.

    Returns:
        The path of each id. Whether it suits its sequence is for the caller to check.

    Raises:
        InputError: A column is missing, a row is damaged, or an id has two different paths.
    """
    lines = read_text(file).split("\n")
    paths: dict[str, str] = {}
    with located(display_name(file)):
        if find_header(lines, _COLUMNS) is None:
            first = next(line for line in lines if line.strip())
            raise InputError(f"it needs the columns id and path, but begins {first[:60]!r}")
        for entry in parse_table(lines, _COLUMNS, need_labels=False):
            place, path = f"line {entry.line}, record {entry.id!r}", entry.sequence.strip()
            if entry.fault:
                raise InputError(f"{place}: {entry.fault}")
            if paths.setdefault(entry.id, path) != path:
                raise InputError(f"{place}: it has another path above; keep one method's rows")
    return paths
