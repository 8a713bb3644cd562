"""The config: what the user may write, and what is refused."""

import re

import pytest
import yaml

from hmmseg import InputError
from wiring.settings import load_settings, overrides_in
from wiring.sizes import shard_names

pytestmark = pytest.mark.filterwarnings("ignore::hmmseg.InputWarning")


@pytest.fixture
def defaults(root):
    return root / "config/config.yaml"


def test_text_from_the_command_line_gets_its_type(defaults):
    overrides = {
        "c_values": ["1e6", "0.5"],
        "shard_size": "3",
        "splits": {"longest": "null", "similar": {"min_length": "9"}},
        "corpus": 2024,
        "seed": 2**64 - 1,
    }
    settings = load_settings(defaults, overrides)
    assert (settings["c_values"], settings["shard_size"], settings["corpus"]) == (
        [1e6, 0.5],
        3,
        "2024",
    )
    assert (settings["splits"]["longest"], settings["seed"]) == (None, 2**64 - 1)
    assert settings["splits"]["similar"] == {
        "min_length": 9,
        "max_length": 220,
        "typical_length": 200,
    }
    assert load_settings(defaults, {"c_values": 1})["c_values"] == [1]
    assert load_settings(defaults, {"c_values": "1, 0.5"})["c_values"] == [1, 0.5]


@pytest.mark.parametrize("name", ["1.10", "007", "1e3", "1_000", "True", "a #b", "a: b", "[a]"])
def test_a_name_stays_as_it_was_written(defaults, name):
    arguments = [f"name={name}", "algorithms={chain: 010}"]
    settings = load_settings(defaults, overrides_in([], arguments, {}))
    assert (settings["name"], settings["algorithms"]["chain"]) == (name, "010")


def test_so_does_one_in_a_config_file(defaults, tmp_path):
    file = tmp_path / "c.yaml"
    file.write_text(
        "name: 1.10\nalgorithms: {chain: 010}\n"
        "sensitivity: {variants: {a: &a {starts: 3}, 2.50: {<<: *a}}}"
    )
    settings = load_settings(defaults, overrides_in([file], [], {}))
    assert (settings["name"], settings["algorithms"]["chain"]) == ("1.10", "010")
    assert settings["sensitivity"]["variants"]["2.50"] == {"starts": 3}
    assert load_settings(defaults, overrides_in([file], ["name='3.0'"], {}))["name"] == "3.0"


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"strats": 5}, r"no setting 'strats' \(did you mean 'starts'"),
        ({"splits": {"similar": {"min_lenght": 5}}}, "'splits.similar.min_lenght'"),
        ({"starts": 0}, "starts: 0 is less"),
        ({"starts": 2.5}, "starts: 2.5"),
        ({"starts": True}, "starts: True"),
        ({"c_values": [1, 1.0]}, "c_values: .*non-unique"),
        ({"c_values": ["nan"]}, "c_values"),
        ({"em_tolerance": "0,01"}, "em_tolerance: '0,01'"),
        ({"reading": {"id_column": "acc"}}, "set sequences_reading"),
        ({"shard_size": "some"}, "shard_size"),
        ({"labels": "seven"}, "labels: 'seven'"),
        ({"algorithms": {"cases": {"1a": [["n", "2m"]]}}}, "cases.1a: '2m'"),
    ],
)
def test_a_bad_setting_is_named(defaults, overrides, words):
    with pytest.raises(InputError, match=words):
        load_settings(defaults, overrides)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_config_reads_however_it_was_saved(defaults, tmp_path, encoding):
    text = "# café\n" + defaults.read_text().replace("chain: null", "chain: 010")
    (tmp_path / "c.yaml").write_text(text, encoding, newline="\r\n")
    assert load_settings(tmp_path / "c.yaml", {}) == load_settings(
        defaults, {"algorithms": {"chain": "010"}}
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("seed: 0\nseed: 1", "'seed' is set twice"),
        ("", "'seed' is missing"),
        ("seed: [", "not valid YAML"),
    ],
)
def test_a_damaged_config_is_refused(defaults, tmp_path, line, words):
    (tmp_path / "c.yaml").write_text(defaults.read_text().replace("seed: 0", line))
    with pytest.raises(InputError, match=words):
        load_settings(tmp_path / "c.yaml", {})


def test_an_unreadable_config_is_named_once(tmp_path):
    (tmp_path / "c.yaml").touch()
    with pytest.raises(InputError, match="empty") as refusal:
        load_settings(tmp_path / "c.yaml", {})
    assert str(refusal.value).count("c.yaml") == 1


def test_every_setting_is_documented(root):
    schema = (root / "workflow/schemas/config.schema.yaml").read_text()
    manual = " ".join(re.findall(r"`[^`\n]+`", (root / "config/README.md").read_text()))

    def names(node):
        for name, inner in node.get("properties", {}).items():
            yield from (name, *names(inner))

    assert {n for n in names(yaml.safe_load(schema)) if not re.search(rf"\b{n}\b", manual)} == set()


def test_the_number_of_shards():
    runs = {"em": {"method": "em", "starts": 1000}}
    assert shard_names(3, 600, runs, 1) == ["1-of-3", "2-of-3", "3-of-3"]
    assert shard_names(3, 600, runs, "auto") == ["1-of-1"]
    assert len(shard_names(3, 10**9, runs, "auto")) == 3
