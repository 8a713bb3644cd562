"""The settings of the gene study, which has a config file of its own."""

import math
from typing import Any

import jsonschema
import yaml

from hmmseg.errors import InputError, located
from hmmseg.io.files import read_text
from wiring import ROOT

WHOLE = "whole"
_FILE = "config/genes.yaml"


class GeneStudy:
    def __init__(self) -> None:
        text = read_text(ROOT / _FILE)
        schema = yaml.safe_load((ROOT / "workflow/schemas/genes.schema.yaml").read_bytes())
        with located(_FILE):
            try:
                self.settings: dict[str, Any] = yaml.safe_load(text)
                jsonschema.Draft202012Validator(schema).validate(self.settings)
            except yaml.YAMLError as error:
                raise InputError(f"not valid YAML: {' '.join(str(error).split())}") from None
            except jsonschema.ValidationError as error:
                raise InputError(f"{error.json_path.removeprefix('$.')}: {error.message}") from None
        self.genomes: dict[str, Any] = self.settings["genomes"]
        self.sizes = [*map(str, sorted(self.settings["pieces"])), WHOLE]
        self.checksums = {
            genome[kind]["file"]: genome[kind]["sha256"]
            for genome in self.genomes.values()
            for kind in ("sequences", "annotation")
        }

    def url(self, file: str) -> str:
        return f"{self.settings['base']}/{file.split('.')[0]}/{file}"

    def raw(self, genome: str, kind: str) -> str:
        return f"data/raw/{self.genomes[genome][kind]['file']}"

    def cut(self, size: str) -> dict[str, int] | None:
        """None for the whole genome."""
        if size == WHOLE:
            return None
        return {"length": int(size), "most": self.settings["pieces"][int(size)]}

    def shards(self, size: str, shard_size: int | str) -> list[str]:
        """One, which takes seconds, unless the user sets the number of sequences in a shard."""
        cut = self.cut(size)
        count = math.ceil(cut["most"] / shard_size) if cut and isinstance(shard_size, int) else 1
        return [f"{shard}-of-{count}" for shard in range(1, count + 1)]
