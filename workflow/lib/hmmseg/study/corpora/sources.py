"""The three public files of the ``pdb`` corpus, pinned by commit and checksum."""

from typing import NamedTuple


class Source(NamedTuple):
    url: str
    sha256: str
    credit: str
    collection: str = ""  # its name in the settings


_GITHUB = "https://raw.githubusercontent.com"
_FLIP = f"{_GITHUB}/J-SNACKKB/FLIP/62cace8735f5610e2743cf06ce0f944b37fffaa6"
_BAMBOO = f"{_GITHUB}/cran/bamboo/9e1f55005909473b5a33a614437ec57fa55f652b/data"
_BAMBOO_CREDIT = "bamboo (Li, Dahl, Vannucci, Joo and Tsai, 2014): ASTRAL domains. GPL-3"

SOURCES = {
    "splits.zip": Source(
        f"{_FLIP}/splits/secondary_structure/splits.zip",
        "2e9bbbfd18a055bcac7edd4e059a6bf4bb35ca3ad8f8fa4fc3106422652a4726",
        "FLIP (Dallago et al.): NetSurfP-2.0 chains (Klausen et al.) with DSSP labels. AFL-3.0",
        "flip",
    ),
    "bamboo.training.RData": Source(
        f"{_BAMBOO}/bamboo.training.RData",
        "b6d4bbb718fe49103d4501d1b8916b17cb10ed3bfa08b3890a691f22a923e013",
        _BAMBOO_CREDIT,
        "bamboo",
    ),
    "bamboo.validation.astral30.RData": Source(
        f"{_BAMBOO}/bamboo.validation.astral30.RData",
        "70f9fe9c27f8a52dcd2fd1b12b1e851e2b48c8b33d06355a803e2fa955ad0cec",
        _BAMBOO_CREDIT,
        "bamboo",
    ),
}
