"""Keeps the names of earlier releases importable, so that old programs and pickles still work.

moved.tsv has a row for each module that has moved, and one for each name that has left a module,
as ``module:name`` under that module's present path. An old path gives the very module, no copy.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

_ROWS = Path(__file__).with_suffix(".tsv").read_text("ascii").splitlines()[1:]
MOVED = {f"hmmseg.{old}": f"hmmseg.{new}" for old, new in map(str.split, _ROWS)}
_FORMER_PACKAGES = {old.rpartition(".")[0] for old in MOVED if ":" not in old}
_LOST_A_NAME = {old.partition(":")[0] for old in MOVED if ":" in old}


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, _Alias(name, MOVED[name]))
        if name not in _LOST_A_NAME and name not in _FORMER_PACKAGES:
            return None
        others = (finder for finder in sys.meta_path if not isinstance(finder, _Finder))
        spec = next(filter(None, (finder.find_spec(name, path) for finder in others)), None)
        if spec and spec.origin and name in _LOST_A_NAME:
            spec.loader = _Forwarding(name, spec.origin)
        return spec or ModuleSpec(name, None, is_package=True)


class _Alias(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        sys.modules[self.name] = import_module(self.path)


class _Forwarding(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = self._follow
        super().exec_module(module)

    def _follow(self, name: str) -> Any:
        if f"{self.name}:{name}" not in MOVED:
            raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
        home, new_name = MOVED[f"{self.name}:{name}"].split(":")
        return getattr(import_module(home), new_name)


def keep_old_names() -> None:
    sys.meta_path.insert(0, _Finder())
