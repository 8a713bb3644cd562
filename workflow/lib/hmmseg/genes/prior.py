"""What the gene finder has learned from annotated genomes, and the file that keeps it."""

import io
import json
import zipfile
import zlib
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError, located
from hmmseg.genes.finder.adaptation import FEATURES, ROUNDS, Shared
from hmmseg.genes.finder.features import FIRST_FEATURES
from hmmseg.genes.finder.graph import GAPS
from hmmseg.genes.finder.network import Network
from hmmseg.genes.finder.tables import Profiles
from hmmseg.genes.kernels import motifs, proteins, starts
from hmmseg.genes.kernels.network import BLOCK
from hmmseg.io.files import FilePath, display_name, replacing

FORMAT = "hmmseg gene prior"
FORMAT_VERSION = 1  # rises whenever a table or a feature changes its meaning
SHIPPED = Path(__file__).with_name("prior.npz")
_MOST_BYTES = 1 << 30


@dataclass(frozen=True, eq=False)
class Prior:
    """Everything that ``call_genes`` knows before it sees a sequence.

    Attributes:
        names: The training genomes.
        credit: Whose data they are.
        profiles: The tables of each of those genomes.
        shared: The tables that they have in common.
        first: The weights of the first pass.
        rounds: Those of each round of adaptation.
        short: Those of the only round for a short sequence.
        unadapted: The weights of the one round that follows the first pass if nothing is adapted.
    """

    names: tuple[str, ...]
    credit: str
    profiles: Profiles
    shared: Shared
    first: Network
    rounds: tuple[Network, ...]
    short: Network
    unadapted: Network

    def arrays(self) -> dict[str, Array]:
        """All numbers, under the names that they have in the file."""
        parts: dict[str, Any] = {"profiles": self.profiles, "shared": self.shared}
        parts |= {"first": self.first, "short": self.short, "unadapted": self.unadapted}
        parts |= {f"round{number}": network for number, network in enumerate(self.rounds, 1)}
        return {
            f"{name}.{field.name}": getattr(part, field.name)
            for name, part in parts.items()
            for field in fields(part)
        }


def save_prior(prior: Prior, path: FilePath) -> None:
    """Write a prior as a NumPy archive (``.npz``). The same prior gives the same bytes.

    Args:
        prior: What to save.
        path: Where. The file appears whole or not at all.

    Raises:
        InputError: If the file cannot be written.
    """
    header = {"format": FORMAT, "format_version": FORMAT_VERSION, "credit": prior.credit}
    members = {"header.json": json.dumps({**header, "genomes": prior.names}, indent=1).encode()}
    for name, array in prior.arrays().items():
        np.save(buffer := io.BytesIO(), array, allow_pickle=False)
        members[f"{name}.npy"] = buffer.getvalue()
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    with replacing(path, compress=False) as file:
        file.write(packed.getvalue())


def load_prior(path: FilePath | None = None) -> Prior:
    """Read a prior. No code in the file is ever run.

    Args:
        path: A file that ``save_prior`` wrote. By default, the prior in the package.

    Returns:
        The prior.

    Raises:
        InputError: If the file is missing, damaged, no prior, or of another format version.
    """
    if path is None:
        return _shipped()
    with located(display_name(path)):
        try:
            with zipfile.ZipFile(path) as archive:
                return _read(archive)
        except InputError:
            raise
        except OSError as error:
            raise InputError(f"cannot be read as a gene prior: {error.strerror or error}") from None
        except _DAMAGE as error:
            raise InputError(f"not a gene prior, or damaged ({error})") from None


_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    ValueError,
    RuntimeError,
    MemoryError,
)


@cache
def _shipped() -> Prior:
    return load_prior(SHIPPED)


def _read(archive: zipfile.ZipFile) -> Prior:
    if sum(member.file_size for member in archive.infolist()) > _MOST_BYTES:
        raise InputError("not a gene prior: it unpacks to more than 1 GiB")
    header = json.loads(archive.read("header.json"))
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise InputError(f'not a gene prior: its header lacks "format": "{FORMAT}"')
    if (version := header.get("format_version")) != FORMAT_VERSION:
        raise InputError(
            f"its format version is {version!r}, but this hmmseg reads {FORMAT_VERSION}; "
            "build the prior again with this hmmseg"
        )
    names, credit = header["genomes"], header["credit"]
    if not (
        isinstance(names, list) and names and all(isinstance(n, str) for n in [*names, credit])
    ):
        raise InputError("the prior is damaged: its genomes and credit must be text")

    def array(name: str, *shape: int, positive: bool = False) -> Array:
        """The kernels check no bounds, so every shape is checked here; 0 is whole blocks."""
        found = np.load(io.BytesIO(archive.read(f"{name}.npy")), allow_pickle=False)
        kind = np.float16 if name.startswith("profiles") else np.float32
        if not isinstance(found, np.ndarray) or found.dtype != kind or found.ndim != len(shape):
            raise InputError(f"the prior is damaged: {name} is of the wrong type")
        sizes = zip(found.shape, shape, strict=True)
        if not all(
            size == wanted if wanted else size % BLOCK == 0 < size for size, wanted in sizes
        ):
            raise InputError(f"the prior is damaged: {name} has the shape {found.shape}")
        single = found.astype(np.float32)
        if not np.isfinite(single).all() or (positive and single.min() <= 0):
            raise InputError(f"the prior is damaged: {name} holds an impossible number")
        return np.ascontiguousarray(found)

    def network(name: str, features: int = FEATURES) -> Network:
        limits, gaps = array(f"{name}.limits", 2, features), array(f"{name}.gaps", GAPS + 1)
        return Network(limits, array(f"{name}.layers", features + 2, 0), gaps)

    genomes, acids = len(names), len(proteins.ACIDS) + 1
    profiles = Profiles(
        array("profiles.pairs", genomes, 2, 64, 64, positive=True),
        array("profiles.starts", genomes, 2, starts.SLOTS, starts.VALUES, positive=True),
        array("profiles.motifs", genomes, motifs.TABLE, positive=True),
    )
    shared = Shared(
        array("shared.acid_pairs", len(proteins.LAGS), acids, acids),
        array("shared.termini", 2, proteins.TERMINUS, acids),
        array("shared.gaps", GAPS, positive=True),
    )
    rounds = tuple(network(f"round{number}") for number in range(1, ROUNDS + 1))
    networks = network("first", FIRST_FEATURES), rounds, network("short"), network("unadapted")
    return Prior(tuple(names), credit, profiles, shared, *networks)
