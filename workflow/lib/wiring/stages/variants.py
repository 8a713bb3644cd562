"""The variants of the target ``sensitivity``: the study's settings, each with one change."""

from collections.abc import Iterable, Mapping
from typing import Any

from wiring.settings import Settings, merged

_JUDGED_C = (1e6, 1.0, 0.005)
_ONLY_FOR = {
    "sources": "pdb",
    "near_duplicate_share": "pdb",
    "unresolved": "pdb",
    "simulation": "simulated",
}


class Variants:
    """Those that apply to the corpus. A variant is known by its folder; the main run's is ""."""

    CHAIN_KEYS = tuple(_ONLY_FOR)

    def __init__(self, config: Settings) -> None:
        self._main = {**config, "split_seed": config["seed"], "prior": "moments"}
        cheaper = {
            "starts": min(config["starts"], config["sensitivity"]["starts"]),
            "c_values": [c for c in config["c_values"] if c in _JUDGED_C] or config["c_values"],
        }
        self.changes: dict[str, Settings] = {
            name: change
            for name, change in config["sensitivity"]["variants"].items()
            if change is not None and self._applies(change)
        }
        self._settings = {"": self._main} | {
            f"sensitivity/{name}/": merged(self._main | cheaper, change)
            for name, change in self.changes.items()
        }
        self.folders = list(self._settings)

    def settings(self, folder: str) -> Settings:
        return self._settings[folder]

    def owner(self, folder: str, keys: Iterable[str]) -> str:
        """The variant's folder if it changes one of these settings, else the main run's."""
        return folder if any(self._settings[folder][k] != self._main[k] for k in keys) else ""

    def _applies(self, change: Mapping[str, Any]) -> bool:
        """An empty change stays: it shows what the smaller number of starts does."""
        corpus = self._main["corpus"]
        if any(_ONLY_FOR.get(key, corpus) != corpus for key in change):
            return False
        if change.keys() & {"min_helix", "min_strand"} and self._main["labels"] not in (
            "three",
            "six",
        ):
            return False
        return not change or merged(self._main, change) != self._main
