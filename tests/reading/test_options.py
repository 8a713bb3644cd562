"""An option of reading is declared once, and a format is one row."""

import pytest

import hmmseg
from hmmseg.cli.parser import build_parser
from hmmseg.reading.known_formats import MARKED
from hmmseg.reading.read_options import LIBRARY, OPTIONS
from hmmseg.study.digest import PACKAGE, dependencies
from wiring.settings import load_settings


def test_each_option_is_a_keyword_a_flag_and_in_the_manual(root):
    flags = vars(build_parser().parse_args(["fit", "a"]))
    manual = (root / "docs/reference/formats.md").read_text()
    for name, about in OPTIONS.items():
        assert f"``{name}``: {about.text}" in hmmseg.read.__doc__
        assert (name in flags) == (about.users != LIBRARY)
        assert f"`{name}`" in manual or about.users == LIBRARY


def test_the_workflow_takes_the_options_with_their_types(root):
    def load(**given):
        return load_settings(root / "config/config.yaml", {"corpus": "own.tsv", **given})

    given = {"window": "50", "literal": "yes", "format": "dssp"}
    wanted = {"window": 50, "literal": True, "format": "dssp"}
    assert load(reading=given)["reading"] == wanted
    assert load(sequences_reading=given)["sequences_reading"] == wanted
    with pytest.raises(hmmseg.InputError, match=r"no setting 'sequences_reading\.label_file'"):
        load(sequences_reading={"label_file": "a"})


def test_an_edit_of_any_format_outdates_the_steps_that_read():
    reached = {file.stem for file in dependencies([PACKAGE / "reading/reader.py"])}
    assert {form.module.split(".")[-1] for form in MARKED.values()} <= reached
