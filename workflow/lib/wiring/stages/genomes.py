"""The two studies of the target genes, each with a config file of its own."""

import http.client
import math
import os
import urllib.error
import urllib.request
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import jsonschema
import yaml

from hmmseg.errors import InputError, located
from hmmseg.io.files import read_text
from hmmseg.study.finder.catalogue import PHAGE, TEST, read_catalogue
from wiring import ROOT

WHOLE = "whole"
RAW = "data/raw"
_PATIENCE_SECONDS = 20


def _load(name: str) -> dict[str, Any]:
    text = read_text(ROOT / f"config/{name}.yaml")
    schema = yaml.safe_load((ROOT / f"workflow/schemas/{name}.schema.yaml").read_bytes())
    with located(f"config/{name}.yaml"):
        try:
            settings = yaml.safe_load(text)
            jsonschema.Draft202012Validator(schema).validate(settings)
        except yaml.YAMLError as error:
            raise InputError(f"not valid YAML: {' '.join(str(error).split())}") from None
        except jsonschema.ValidationError as error:
            raise InputError(f"{error.json_path.removeprefix('$.')}: {error.message}") from None
    return dict(settings)


class FinderStudy:
    """The gene finder beside Pyrodigal. ``sources`` has each file's checksum and address."""

    def __init__(self) -> None:
        self.settings = _load("gene-finder")
        self.genomes = read_catalogue(os.path.relpath(ROOT / self.settings["genomes"]))
        self.sources = {
            source["file"]: source
            for genome in self.genomes.values()
            for source in genome["files"].values()
        }

    @cached_property
    def trials(self) -> dict[str, dict[str, Any]]:
        """For each, the role of its genomes, and the arguments of ``choose_pieces`` as ``cut``."""
        trials: dict[str, dict[str, Any]] = {"genomes": {"role": TEST, "cut": {}, "verified": True}}
        trials["with_plasmids"] = {"role": TEST, "cut": {"all_records": True}}
        for length, most in sorted(self.settings["contigs"].items()):
            trials[f"contigs_{length}"] = {"role": TEST, "cut": {"length": length, "most": most}}
        return trials | ({"phages": {"role": PHAGE, "cut": {}}} if self.having(PHAGE) else {})

    def having(self, *roles: str) -> dict[str, Any]:
        return {name: genome for name, genome in self.genomes.items() if genome["role"] in roles}

    def raw(self, *roles: str) -> list[str]:
        genomes = self.having(*roles).values()
        return [f"{RAW}/{source['file']}" for g in genomes for source in g["files"].values()]


class PathStudy:
    """Genes from the paths of ``fit`` and ``segment``. ``sources`` is as in ``FinderStudy``."""

    def __init__(self) -> None:
        self.settings = _load("genes")
        self.genomes: dict[str, Any] = self.settings["genomes"]
        self.sizes = [*map(str, sorted(self.settings["pieces"])), WHOLE]
        self.sources = {
            source["file"]: source | {"url": self._url(source["file"])}
            for genome in self.genomes.values()
            for source in (genome["sequences"], genome["annotation"])
        }

    def _url(self, file: str) -> str:
        return f"{self.settings['base']}/{file.split('.')[0]}/{file}"

    def raw(self, genome: str, kind: str) -> str:
        return f"{RAW}/{self.genomes[genome][kind]['file']}"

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


def lacking(studies: Mapping[str, Iterable[str]], mirror: str | None) -> list[str]:
    """The studies whose files a mirror lacks, provided that it has those of another."""

    def is_served(files: list[str]) -> bool:
        wanted = [file for file in files if not os.path.exists(f"{RAW}/{file}")]
        return not (mirror and wanted) or any(_has(mirror, wanted[at]) for at in (0, -1))

    absent = [name for name, files in studies.items() if not is_served(list(files))]
    return absent if len(absent) < len(studies) else []


def _has(mirror: str, file: str) -> bool:
    """In doubt it has, so that the download is tried and says what is wrong."""
    if "://" not in mirror:
        return os.path.exists(os.path.expanduser(f"{mirror}/{file}"))
    try:
        urllib.request.urlopen(f"{mirror.rstrip('/')}/{file}", timeout=_PATIENCE_SECONDS).close()
    except urllib.error.HTTPError as error:
        return error.code not in (403, 404)
    except (OSError, ValueError, http.client.HTTPException) as error:
        return not isinstance(getattr(error, "reason", None), FileNotFoundError)
    return True
