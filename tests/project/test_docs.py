"""The examples in the docs run, the reference is current, and every link leads somewhere."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import matplotlib.image
import pytest

import hmmseg
from hmmseg.io.tsv import read_rows

GUIDE = "docs/how-to/segment-sequences.md"


def examples(page, language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S))


def run_commands(page, folder):
    commands = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    script = ["bash", "-e", "-c", examples(page, "sh")]
    environment = os.environ | {"PATH": commands}
    return subprocess.check_output(script, cwd=folder, env=environment, text=True)


@pytest.mark.slow
def test_the_tutorial_prints_what_it_says_and_ends_in_a_picture(root, tmp_path):
    page = root / "docs/tutorial.md"
    shown = examples(page, "text")
    assert "sem" in shown
    assert run_commands(page, tmp_path).endswith(shown)
    assert matplotlib.image.imread(tmp_path / "results/tutorial/paths.png").std() > 0.1


@pytest.mark.slow
def test_the_protein_example(root, checkout):
    run_commands(root / GUIDE, checkout.folder)
    for paths in checkout.folder / "paths.tsv", checkout.results / "segmented/proteins.tsv":
        assert [len(row["path"]) for row in read_rows(paths)] == [28, 15]
    assert len(read_rows(checkout.folder / "probabilities.tsv")) == 28 + 15
    assert read_rows(checkout.folder / "scores.tsv")[-1]["method"] == "constant"


def test_the_dna_example(root, tmp_path):
    script = [sys.executable, "-c", examples(root / GUIDE, "python")]
    printed = subprocess.check_output(script, cwd=tmp_path, text=True)
    assert int(printed.split("%")[0]) > 90
    assert re.fullmatch("F+L{15,}", printed.split()[-1])


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="argparse lays out its help differently")
def test_the_generated_reference_is_current(root, tmp_path):
    subprocess.run([sys.executable, root / "scripts/docs/write_reference.py", tmp_path], check=True)
    for name in "library.md", "command.md":
        assert (tmp_path / name).read_text() == (root / "docs/reference" / name).read_text()


def test_each_public_function_says_what_it_takes_returns_and_raises():
    public = [getattr(hmmseg, name) for name in hmmseg.__all__]
    methods = [value for name, value in vars(hmmseg.Model).items() if not name.startswith("_")]
    lacking = []
    for function in filter(inspect.isfunction, public + methods):
        signature, text = inspect.signature(function), inspect.getdoc(function)
        wanted = [*(signature.parameters.keys() - {"self"}), "Raises"]
        wanted += ["Returns"] * (signature.return_annotation is not None)
        named = re.findall(r"\w+", " ".join(re.findall(r"^ *([\w*, ]+):", text, re.M)))
        lacking += [f"{function.__name__}: {word}" for word in wanted if word not in named]
    assert lacking == []


def test_links_lead_somewhere(root):
    pages = [root / "README.md", *root.glob("docs/**/*.md"), *root.glob("[cd]*/**/README.md")]
    broken = []
    for page in pages:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text().lower(), re.M)
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
