"""The package outside the checkout, and the pins."""

import os
import re
import runpy
import shutil
import subprocess
import sys
import sysconfig

import pytest
import yaml

import hmmseg
from lifelike import lifelike_genome


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_command_fits_segments_and_finds_genes(root, tmp_path, proteins, source):
    project, environment = tmp_path / "project", tmp_path / "environment"
    shutil.copytree(root / "workflow/lib", project / "workflow/lib")
    for name in "pyproject.toml", "README.md", "LICENSE", ".gitignore":
        shutil.copy(root / name, project)

    def run(*command, folder=tmp_path):
        clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        return subprocess.check_output(command, cwd=folder, env=clean, text=True)

    pip, offline = (
        [sys.executable, "-m", "pip", "-q"],
        ["--no-deps", "--no-index", "--no-build-isolation"],
    )
    if source == "wheel":
        run(*pip, "wheel", *offline, project)
        (package,) = tmp_path.glob("*.whl")
    else:
        author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for command in ["init", "-q"], ["add", "."], [*author, "commit", "-qm", "All"]:
            run("git", *command, folder=project)
        package = f"git+{project.as_uri()}"

    # The new environment borrows the dependencies, but not this checkout's hmmseg.
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    run(environment / "bin/python", *pip[1:], "install", "--ignore-installed", *offline, package)
    shutil.rmtree(project)
    (metadata,) = packages.glob("hmmseg-*/METADATA")
    assert not re.search(r"^Requires-Dist: snakemake[^;]*$", metadata.read_text(), re.MULTILINE)
    assert run(
        environment / "bin/python", "-c", "import hmmseg; print(hmmseg.__file__)"
    ).startswith(str(packages))

    hmmseg.write(tmp_path / "train.tsv", proteins[:100])
    (tmp_path / "in.fasta").write_text(">x\nMKVLAAGIV\n")
    run(environment / "bin/hmmseg", "fit", "train.tsv", "-o", "model.json")
    output = run(environment / "bin/hmmseg", "segment", "model.json", "in.fasta")
    assert (
        output.splitlines()[1].split("\t")[1]
        == hmmseg.load(tmp_path / "model.json").segment("MKVLAAGIV").path
    )

    (tmp_path / "genome.fa").write_text(f">chr\n{lifelike_genome(1)[0]}\n")
    found = run(environment / "bin/hmmseg", "genes", "genome.fa", "--proteins", "genes.faa")
    assert found == hmmseg.find_genes(tmp_path / "genome.fa").text()
    assert found.count("\tCDS\t") == (tmp_path / "genes.faa").read_text().count(">") > 25


def test_conda_has_the_same_pins(root):
    pins = (root / "envs/requirements.txt").read_text().splitlines()
    assert all("==" in pin and "://" not in pin for pin in pins)
    conda = yaml.safe_load((root / "envs/environment.yaml").read_text())
    assert conda["dependencies"][-1] == {"pip": pins}


@pytest.mark.parametrize("version", [(3, 10), (3, 14)])
def test_an_unsupported_python_is_refused_at_once(root, monkeypatch, version):
    main = runpy.run_path(str(root / "envs/run"))["main"]
    monkeypatch.setitem(main.__globals__, "make_current", pytest.fail)
    monkeypatch.setattr(sys, "version_info", (*version, 0))
    with pytest.raises(SystemExit, match=r"need 3\.11 to 3\.13"):
        main(["true"])


def test_every_rule_checks_its_own_record(root):
    text = "".join(path.read_text() for path in root.glob("workflow/rules/*.smk"))
    rules = re.findall(r"use rule \w+ as (\w+)", text)
    assert len(rules) > 40
    assert re.findall(r'record=checked\("(\w+)"\)', text) == rules


def test_nothing_assigns_to_snakemake(root):
    files = [root / "Snakefile", *root.glob("workflow/rules/**/*.smk")]
    text = "".join(path.read_text() for path in [*files, *root.glob("workflow/lib/wiring/**/*.py")])
    assert not re.search(r"setattr|\b(workflow|snakemake|Workflow|pathvars)\.[\w.]+ *=[^=]", text)
    assert not re.search(r"\bDAG\b|sys\.modules|\b(workflow|rules?)\.(\w+\.)*(_|dag\b)", text)
    assert set(re.findall(r"(?:from|import) snakemake\.(\w+)", text)) <= {"exceptions", "io"}
