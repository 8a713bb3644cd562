"""Run Snakemake once for each line of standard input, importing it only once.

Its imports take two seconds, which is most of what a test's run costs. Each run is a forked
process of its own, and nothing of the project is loaded before the fork.
"""

import gc
import json
import os
import signal
import sys

import snakemake.cli

TIMEOUT_SECONDS = 600

snakemake.cli.get_argument_parser()  # this imports the plugins
gc.freeze()
for line in sys.stdin:
    arguments, folder, environment, output = json.loads(line)
    if child := os.fork():
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
        continue
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(output, os.O_WRONLY | os.O_APPEND), 1)
    os.dup2(1, 2)
    signal.alarm(TIMEOUT_SECONDS)
    sys.argv = ["snakemake", *arguments]
    sys.exit(snakemake.cli.main())
