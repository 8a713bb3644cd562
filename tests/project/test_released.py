"""What was written against, or pickled by, commit 3bffdc4 still works."""

import dataclasses
import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import hmmseg
from hmmseg.moved import MOVED
from hmmseg.study.digest import PACKAGE

HERE = Path(__file__).parent


def test_every_released_module_has_its_functions_and_classes():
    released = map(str.split, (HERE / "released_names.txt").read_text().splitlines())
    modules = [(path, import_module(path), names) for path, *names in released]
    lost = [
        f"{path}.{n}" for path, module, names in modules for n in names if not hasattr(module, n)
    ]
    assert lost == []


def test_each_row_of_the_table_leads_to_the_very_object():
    def find(name):
        module, _, member = name.partition(":")
        return getattr(import_module(module), member) if member else import_module(module)

    for old, new in MOVED.items():
        assert find(old) is find(new)


def test_an_old_path_works_as_a_programs_first_import():
    program = (
        "import hmmseg.corpora.formats.bed; from hmmseg.corpora import records; "
        "print(hmmseg.corpora.formats.bed.__name__, records.Record is hmmseg.Record)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == ["hmmseg.formats.bed", "True"]


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("hmmseg.corpora.nothing")
    assert not hasattr(import_module("hmmseg.corpora.intervals"), "nothing")


def test_a_pickled_model_record_and_result_load():
    model, record, result = pickle.loads((HERE / "released.pickle").read_bytes())
    assert isinstance(record, hmmseg.Record)
    assert record == ("x", "aaaabbbb", "PPPPQQQQ")
    assert isinstance(result, hmmseg.Segmentation)
    again = model.segment("aaaaaabbbbbb", starts=4)
    assert (result.path, result.log_joint) == (again.path, pytest.approx(again.log_joint))
    assert repr(result)


def test_the_options_of_reading_are_still_a_dataclass():
    options = import_module("hmmseg.corpora.reading").ReadOptions("labels.bed", skip_bad=True)
    changed = dataclasses.replace(options, window=5)
    assert (changed.label_file, changed.skip_bad, changed.window) == ("labels.bed", True, 5)


def test_no_folder_of_the_library_is_crowded():
    sizes = {
        init.parent: len([*init.parent.glob("[!_]*.py")]) for init in PACKAGE.rglob("__init__.py")
    }
    assert {folder: size for folder, size in sizes.items() if size > 15} == {}
