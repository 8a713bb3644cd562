"""Digests of Python code that ignore comments, docstrings and layout.

They tell the workflow which steps an edit outdates.
"""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_DOCUMENTED = ast.Module, ast.ClassDef, ast.FunctionDef


def code_digest(files: Iterable[Path]) -> str:
    """Digest the files, and every hmmseg module that they import at any depth."""
    digests = sorted(_parse(file)[0] for file in dependencies(files))
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:16]


def dependencies(files: Iterable[Path]) -> set[Path]:
    """The files and the hmmseg modules that they reach.

    A package's ``__init__`` counts only where a name is taken from it, not for merely
    lying on the way to a module.
    """
    found: set[Path] = set()
    waiting = [file.resolve() for file in files]
    while waiting:
        file = waiting.pop()
        if file not in found:
            found.add(file)
            waiting.extend(_parse(file)[1])
    return found


@cache
def _parse(file: Path) -> tuple[str, tuple[Path, ...]]:
    tree = ast.parse(file.read_bytes())
    imported: list[Path] = []
    for node in ast.walk(tree):
        if isinstance(node, (ast.Import, ast.ImportFrom, ast.Constant)):
            imported.extend(_imported_files(node))
        elif isinstance(node, _DOCUMENTED) and ast.get_docstring(node, clean=False) is not None:
            del node.body[0]
    return hashlib.sha256(ast.dump(tree).encode()).hexdigest(), tuple(imported)


def _imported_files(node: ast.AST) -> Iterator[Path]:
    # Relative imports need no case: the linter bans them.
    if isinstance(node, ast.Import):
        files = [_module_file(alias.name) for alias in node.names]
    elif isinstance(node, ast.ImportFrom) and node.module:
        parent = node.module
        files = [_module_file(f"{parent}.{a.name}") or _module_file(parent) for a in node.names]
    elif isinstance(node, ast.Constant) and str(node.value).startswith("hmmseg."):
        files = [_module_file(str(node.value).partition(":")[0])]  # a table names it, to load later
    else:
        return
    yield from filter(None, files)


def _module_file(name: str) -> Path | None:
    if name.partition(".")[0] not in (PACKAGE.name, "wiring"):  # which some scripts import
        return None
    base = PACKAGE.parent.joinpath(*name.split("."))
    return next((f for f in (base / "__init__.py", base.with_suffix(".py")) if f.is_file()), None)
