"""The guide's examples run, and every link leads somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from hmmseg.io.tsv import read_rows


def examples(root, language):
    guide = (root / "docs/how-to/segment-sequences.md").read_text()
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", guide, re.M | re.S))


@pytest.mark.slow
def test_the_protein_example(root, checkout):
    commands = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    script = ["bash", "-e", "-c", examples(root, "sh")]
    subprocess.run(script, cwd=checkout.folder, env=os.environ | {"PATH": commands}, check=True)
    for paths in checkout.folder / "paths.tsv", checkout.results / "segmented/proteins.tsv":
        assert [len(row["path"]) for row in read_rows(paths)] == [28, 15]
    assert len(read_rows(checkout.folder / "probabilities.tsv")) == 28 + 15
    assert read_rows(checkout.folder / "scores.tsv")[-1]["method"] == "constant"


def test_the_dna_example(root, tmp_path):
    script = [sys.executable, "-c", examples(root, "python")]
    printed = subprocess.check_output(script, cwd=tmp_path, text=True)
    assert int(printed.split("%")[0]) > 90
    assert re.fullmatch("F+L{15,}", printed.split()[-1])


def test_links_lead_somewhere(root):
    pages = [root / "README.md", *root.glob("docs/**/*.md"), *root.glob("[cd]*/**/README.md")]
    for page in pages:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings], (
                    page.name
                )
