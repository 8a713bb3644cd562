"""The Slurm profile, on a real Slurm."""

import os
import re
import shutil
import subprocess
from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from snakemake_interface_executor_plugins.utils import format_cli_value

from checkouts import differing
from hmmseg import InputError
from hmmseg.io.tsv import read_rows
from wiring.cluster import refuse_what_a_shell_would_change
from wiring.sizes import needs, shard_needs

PROFILE = "config/profiles/slurm"
POLLING = "--seconds-between-status-checks=1", "--slurm-init-seconds-before-status-checks=1"


@pytest.fixture
def slurm(shared):
    if os.geteuid() != 0 or not all(map(shutil.which, ["slurmctld", "munged", "ip"])):
        pytest.skip("needs root, and Slurm, munge and iproute2 installed")
    return [shared / "with-slurm"]


def spy_on_sbatch(checkout):
    """Note each call, and let the first group of shards fail."""
    spy = checkout.folder / "bin/sbatch"
    spy.parent.mkdir()
    spy.write_text(
        f"""#!/bin/bash
script=$(cat)
echo "$*" $script >> "$0.calls"
[[ $script == *segment_own_shard* ]] && mkdir "$0.failed" 2>/dev/null && script=$'#!/bin/sh\\nfalse'
exec {shutil.which("sbatch")} "$@" <<< "$script"
"""
    )
    spy.chmod(0o755)
    checkout.environment["PATH"] = f"{spy.parent}:{checkout.environment['PATH']}"
    return spy.with_suffix(".calls")


def submissions(jobs):
    return len(re.findall("submitted with SLURM jobid", jobs.listing))


@pytest.mark.slow
def test_slurm_gives_the_same_bytes_as_a_local_run(finished, fresh, slurm):
    jobs = fresh.run("--profile", PROFILE, *POLLING, wrapper=slurm, shard_size=3)
    assert submissions(jobs) >= 5
    assert not differing(fresh.files(), finished.files())


@pytest.mark.slow
def test_more_jobs_than_may_run_at_once_in_another_directory(fresh, slurm, protein_model, proteins):
    # The profile's limits, scaled down: 14 shards are 5 groups, of which 2 may be queued.
    fresh.edit(f"{PROFILE}/config.yaml", "jobs: 200", "jobs: 2")
    fresh.edit(f"{PROFILE}/config.yaml", "small_jobs: 20", "small_jobs: 3")
    sequences, model = fresh.folder / "many.fa", fresh.folder / "model.json"
    sequences.write_text("".join(f">{chain.id}\n{chain.sequence}\n" for chain in proteins[:14]))
    protein_model.save(model)
    own = {"sequences": sequences, "model": model}
    there = "segment", "--directory", "on slurm", "--profile", PROFILE, *POLLING
    calls = spy_on_sbatch(fresh)
    jobs = fresh.run(*there, wrapper=slurm, shard_size=1, **own)
    assert submissions(jobs) == 1 + 5 + 1
    # A group asks for the time of all its shards and the memory of one, and for twice on retry.
    requests = [
        (int(re.search(r" -t (\d+)", call)[1]) / shards, int(re.search(r"--mem (\d+)", call)[1]))
        for call in calls.read_text().splitlines()
        if (shards := call.count("segment_own_shard:"))
    ]
    (minutes, memory), *_, retried = sorted(requests)
    assert sorted(requests)[:-1] == [(minutes, memory)] * 5
    assert (minutes, memory // 100) == (3, 7)
    assert retried == (2 * minutes, 2 * memory)
    fresh.run("segment", **own)
    paths = "results/simulated/segmented/many.tsv"
    assert (fresh.folder / "on slurm" / paths).read_bytes() == (fresh.folder / paths).read_bytes()


@pytest.mark.slow
def test_a_site_without_sacct_a_dollar_and_more_memory(fresh, slurm, protein_model):
    name = "my $HOME `date`"
    (fresh.folder / f"{name}.fa").write_text(">a\nMKVLAAGIV\n")
    protein_model.save(fresh.folder / "model.json")
    calls = spy_on_sbatch(fresh)
    calls.with_suffix(".failed").mkdir()
    for folder in filter(os.path.isdir, os.get_exec_path(fresh.environment)):
        for program in set(os.listdir(folder)) - {*os.listdir(calls.parent), "sacct", "sacctmgr"}:
            (calls.parent / program).symlink_to(f"{folder}/{program}")
    fresh.environment["PATH"] = str(calls.parent)
    more = "--set-resources", "segment_shard:mem_mb=1234"
    own = {"sequences": f"{name}.fa", "model": "model.json"}
    fresh.run("segment", "--profile", PROFILE, *POLLING, *more, wrapper=slurm, **own)
    (row,) = read_rows(fresh.results / f"segmented/{name}.tsv")
    assert row["path"] == protein_model.segment("MKVLAAGIV", starts=9).path
    assert "--mem 1234 " in calls.read_text().splitlines()[-1]


@pytest.mark.parametrize(
    ("text", "as_script", "refused"),
    [
        ("corpus=a $b `c`.tsv", True, False),
        ("corpus=a $b.tsv", False, True),
        ("corpus=it's.tsv", False, False),
        ("corpus=it's $b.tsv", True, True),
        ('corpus=it\'s "b".tsv', True, True),
        ("corpus=a\\b.tsv", True, True),
    ],
)
def test_text_reaches_a_job_unchanged_or_is_refused(text, as_script, refused):
    with pytest.raises(InputError, match="shell would change") if refused else nullcontext():
        refuse_what_a_shell_would_change([text], as_script)
    if not refused:
        command = f"printf %s {format_cli_value(text, quote=True)}"
        assert subprocess.check_output(command, shell=True, text=True) == text


def test_a_shards_job_does_not_read_the_users_file(checkout):
    (checkout.folder / "q.fa").write_text(">a\nMKV\n>b\nLAAG\n")
    checkout.run("results/simulated/segmented/q.parts/sequences.tsv", sequences="q.fa")
    hook = "lambda e, a: e == 'open' and [print('opens', a[0], file=f) for f in streams]"
    spy = f"import sys; streams = sys.stdout, sys.stderr; sys.addaudithook({hook})"
    (checkout.folder / "sitecustomize.py").write_text(spy)
    checkout.environment["PYTHONPATH"] = str(checkout.folder)
    job = "--target-jobs", "segment_own_shard:shard=1,shards=2", "--mode=remote"
    done = checkout.attempt(*job, "--allowed-rules", "segment_own_shard", sequences="q.fa")
    assert done.returncode == 0, done.stdout[-3000:]
    assert "q.parts/sequences.tsv" in done.stdout
    assert not re.search(r"^opens .*q\.fa$", done.stdout, re.M)


def test_resources_grow_with_the_input_and_on_retry():
    runs = {"em": {"method": "em", "starts": 1000}}
    wildcards, small, large = (SimpleNamespace(shards="2", size_mb=size) for size in (0, 1, 50))
    for resources in needs(), shard_needs(lambda _: runs):
        for resource in resources.values():
            assert resource(wildcards, small, 2) == 2 * resource(wildcards, small, 1)
        assert resources["mem_mb"](wildcards, large, 1) > resources["mem_mb"](wildcards, small, 1)
    assert resources["runtime"](wildcards, large, 1) > 10 * resources["runtime"](
        wildcards, small, 1
    )
