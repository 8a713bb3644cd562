"""A user's methods and splits: the settings, the function, the table, and each way to be wrong."""

import runpy
import sys

import pytest

import hmmseg
from hmmseg import InputError
from hmmseg.evaluation.goodness import goodness_of_paths
from hmmseg.reading.paths import read_paths
from hmmseg.records.record import Chain
from hmmseg.study.extra_methods import from_function, from_table, path_rows
from wiring.settings import load_settings
from wiring.stages.extras import modules_beside, typed_options

SMALL = hmmseg.Model("ab", "01", [0.5, 0.5], [[3, 1], [0, 2]], [[1, 4], [2, 2]])
SEQUENCES = {"first": "ab", "second": "aba"}


@pytest.fixture(autouse=True)
def own_process(monkeypatch):
    """A job that loads a user's file has a process to itself, and leaves these changed."""
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", sys.dont_write_bytecode)


@pytest.fixture
def run(tmp_path):
    def rows(source, **options):
        (tmp_path / "mine.py").write_text(source)
        find = from_function(tmp_path / "mine.py", "f", SMALL, options)
        return list(path_rows("mine", find, SMALL, SEQUENCES))

    return rows


def test_a_function_gets_its_options_afresh_and_may_import_its_neighbours(run, tmp_path):
    (tmp_path / "neighbour_of_mine.py").write_text("STATE = '1'\n")
    source = (
        "from neighbour_of_mine import STATE\n"
        "def f(model, x, firsts):\n    return firsts.pop() + STATE * (len(x) - 1)\n"
    )
    rows = run(source, firsts=["1", "0"])
    assert [row["path"] for row in rows] == ["01", "011"]
    assert rows[1]["log_joint"] == SMALL.log_joint("aba", "011")
    assert not (tmp_path / "__pycache__").exists()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("'0' * 2 * (1 // (3 - len(x)))", r"'second': f raised ZeroDivisionError.*mine.py, line 3"),
        ("sys.exit(0)", "'first': f raised SystemExit"),
        ("'00'", "'second': .*length 2"),
        ("'0' + 'x' * (len(x) - 1)", "'first': .*'x'"),
        ("None", "'first': .*NoneType"),
    ],
)
def test_a_faulty_function_is_named_with_the_record(run, body, words):
    with pytest.raises(InputError, match=f"^method 'mine', record {words}"):
        run(f"import sys\ndef f(model, x):\n    return {body}\n")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("def f(:", "raised SyntaxError"),
        ("import absent_module", "line 1"),
        ("f = 1", "no function"),
    ],
)
def test_a_file_that_does_not_load(run, source, words):
    with pytest.raises(InputError, match=words):
        run(source)


def test_an_impossible_path_is_no_error_and_scores_0(run):
    first, _ = run("def f(model, x):\n    return '1' + '0' * (len(x) - 1)\n")
    assert first["log_joint"] == float("-inf")
    assert goodness_of_paths(SMALL, Chain("x", "ab", "10"), [first["path"]], [1])[0, 1] == 0


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id\tpath\nfirst\t01\nsecond\t001\nother\t9\n", "utf-8"),
        ("Path,note,ID\r\n001,é,second\r\n\r\n01,,first\r\n01,again,first", "utf-16"),
        ('"","id","path"\n"1","first","01"\n"2","second","001"\n', "utf-8-sig"),
    ],
)
def test_a_table_however_it_was_saved(tmp_path, text, encoding):
    (tmp_path / "t").write_bytes(text.encode(encoding))
    rows = path_rows("theirs", from_table(tmp_path / "t"), SMALL, SEQUENCES)
    assert [row["path"] for row in rows] == ["01", "001"]


def test_a_table_that_lacks_a_record(tmp_path):
    (tmp_path / "t").write_text("id\tpath\nfirst\t01\n")
    with pytest.raises(InputError, match=r"method 'theirs', record 'second': .* has no path"):
        list(path_rows("theirs", from_table(tmp_path / "t"), SMALL, SEQUENCES))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id\tstates\na\t01\n", "needs the columns id and path"),
        ("name\tpath\na\t01\n", "no column 'id'"),
        ("id\tpath\na\t01\na\t00\n", "line 3, record 'a': it has another path"),
        ("id\tpath\na\t01\nb\n", "line 3, record 'b'"),
    ],
)
def test_a_faulty_table(tmp_path, text, words):
    (tmp_path / "t.tsv").write_text(text)
    with pytest.raises(InputError, match=f"t.tsv: .*{words}"):
        read_paths(tmp_path / "t.tsv")


def test_options_from_the_command_line_get_their_types():
    given = {"a": "5", "b": ["1e-3", "False"], "c": {"d": "null", "e": "no"}, "f": "1_0", "g": 2.5}
    typed = {"a": 5, "b": [0.001, False], "c": {"d": None, "e": "no"}, "f": "1_0", "g": 2.5}
    assert repr(typed_options(given)) == repr(typed)


def test_the_modules_that_a_file_imports_are_found(tmp_path):
    (tmp_path / "pack").mkdir()
    files = {"mine.py": "import numpy, one", "one.py": "import mine\nfrom pack.deep import x"}
    for name, text in (
        files | dict.fromkeys(["pack/__init__.py", "pack/deep.py", "no.py"], "")
    ).items():
        (tmp_path / name).write_text(text)
    wanted = {str(tmp_path / name) for name in ("one.py", "pack/__init__.py", "pack/deep.py")}
    assert set(modules_beside(str(tmp_path / "mine.py"))) == wanted


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"splits": {"Tables": {}}}, "'Tables' is in use"),
        ({"splits": {"corpus.tsv": {}}}, "is in use"),
        ({"splits": {"../up": {}}}, "cannot be a name"),
        ({"splits": {"a$b": {}}}, "cannot be a name"),
        ({"splits": {"short": {"max_lenght": 5}}}, "did you mean 'max_length'"),
        ({"splits": dict.fromkeys(["similar", "arbitrary", "longest"])}, "at least one"),
        ({"extra_methods": {"sem": {"paths": "a"}}}, "'sem' is in use"),
        ({"extra_methods": {"target": {"paths": "a"}}}, "'target' is in use"),
        ({"extra_methods": {"frequentist": {"paths": "a"}}}, "is in use"),
        ({"extra_methods": {"m": {}}}, "either a function or paths"),
        ({"extra_methods": {"m": {"paths": "a", "function": "a.py:f"}}}, "either"),
        ({"extra_methods": {"m": {"paths": "a", "options": {"x": 1}}}}, "options are for"),
        ({"extra_methods": {"m": {"function": "a.py"}}}, "such as my_methods.py:icm"),
    ],
)
def test_a_bad_addition_is_refused(root, overrides, words):
    with pytest.raises(InputError, match=words):
        load_settings(root / "config/config.yaml", overrides)


def test_the_example_ends_where_no_single_position_improves(root, protein_model, proteins):
    sequence = proteins[0].sequence[:40]
    icm = runpy.run_path(str(root / "examples/icm.py"))["icm"]
    path = icm(protein_model, sequence, rounds=100)
    neighbours = [path[:at] + state + path[at + 1 :] for at in range(40) for state in "123456"]
    best = max(protein_model.log_joint(sequence, other) for other in neighbours)
    assert best == protein_model.log_joint(sequence, path)
    assert best >= protein_model.segment(sequence, "viterbi").log_joint
