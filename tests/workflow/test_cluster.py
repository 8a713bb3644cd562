"""The Slurm profile, on a real Slurm."""

import os
import re
import shutil
from types import SimpleNamespace

import pytest

from checkouts import differing
from wiring.sizes import needs, shard_needs


def test_slurm_gives_the_same_bytes_as_a_local_run(finished, fresh, shared):
    if os.geteuid() != 0 or not all(map(shutil.which, ["slurmctld", "munged", "ip"])):
        pytest.skip("needs root, and Slurm, munge and iproute2 installed")
    polling = "--seconds-between-status-checks=1", "--slurm-init-seconds-before-status-checks=1"
    profile = "--profile", "config/profiles/slurm"
    jobs = fresh.run(*profile, *polling, wrapper=[shared / "with-slurm"], shard_size=3)
    assert re.search("array", jobs.log, re.IGNORECASE)
    assert len(re.findall("submitted with SLURM jobid", jobs.log)) >= 5
    assert not differing(fresh.files(), finished.files())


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
