"""Output is whole, or the command fails. The shell sets up each case, as it does for users."""

import csv
import gzip
import os
import signal
import subprocess
import sys
import threading
import time

import pytest

import hmmseg
from hmmseg.cli.main import main
from hmmseg.io.files import replacing, write_text
from hmmseg.io.tsv import read_rows, write_rows

FIT = "hmmseg fit train.tsv"
both_bufferings = pytest.mark.parametrize("unbuffered", ["", "1"])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, proteins, protein_model, root):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(root / "workflow/lib"))
    hmmseg.write("train.tsv", proteins[:50])
    protein_model.save("model.json")
    (tmp_path / "log").write_text("precious\n")
    return tmp_path


def shell(line, unbuffered="", **settings):
    script = f'hmmseg() {{ "$0" -m hmmseg "$@"; }}; {line}'
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    command = ["bash", "-c", script, sys.executable]
    return subprocess.run(command, env=environment, stderr=subprocess.PIPE, text=True, **settings)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def assert_fails(done, words):
    assert (done.returncode, done.stderr.count("\n")) == (1, 1), done.stderr
    assert words in done.stderr


@pytest.mark.parametrize(
    ("output", "unbuffered"),
    [(">> log", "1"), (">> log", ""), ("-o log", ""), ("-o /dev/fd/3 3>> log", "")],
)
def test_a_size_limit_fails_the_command_and_leaves_nothing_cut(folder, output, unbuffered):
    before = contents(folder)
    # Python would leave its byte code cut short, for later imports to fail on.
    limited = f"export PYTHONDONTWRITEBYTECODE=1; ulimit -f 1; {FIT} {output}"
    assert_fails(shell(limited, unbuffered), "File too large")
    assert contents(folder) == before


@both_bufferings
@pytest.mark.parametrize("line", [f"{FIT} > /dev/full", "hmmseg --help > /dev/full"])
def test_a_full_device_is_one_line(line, unbuffered):
    assert_fails(shell(line, unbuffered), "standard output: cannot be written: No space left")


@both_bufferings
def test_a_closed_pipe_fails_quietly(unbuffered):
    reading, writing = os.pipe()
    os.close(reading)
    done = shell(FIT, unbuffered, stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, "")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{FIT} >&-", "standard output: cannot be written: it is closed"),
        (f"{FIT} -o /dev/fd/3", "that descriptor is not open"),
        (f"{FIT} -o /dev/fd/3 3< log", "/dev/fd/3: cannot be written"),
        (f"{FIT} -o /dev/full", "No space left"),
        ("hmmseg fit - <&-", "standard input: cannot be read"),
    ],
)
def test_a_stream_that_cannot_serve_is_one_line(folder, line, words):
    before = contents(folder)
    assert_fails(shell(line), words)
    assert contents(folder) == before


@pytest.mark.parametrize("name", ["/dev/fd/{}", "/proc/self/fd/{}", "link"])
def test_a_descriptor_is_written_where_it_stands(folder, name):
    for mode, start in ("a", "precious\n"), ("w", ""):
        with open("log", mode, buffering=1) as log:
            os.symlink(f"/dev/fd/{log.fileno()}", "link")
            log.write("before\n")
            write_text(name.format(log.fileno()), "output\n")
            log.write("after\n")
        os.unlink("link")
        assert (folder / "log").read_text() == f"{start}before\noutput\nafter\n"


@pytest.mark.parametrize("output", ["/dev/stdout >> log", "/proc/$$/fd/3"])
def test_the_command_appends_to_a_descriptor(folder, output):
    assert shell(f"exec 3>> log; {FIT} -o {output}").returncode == 0
    assert main(["fit", "train.tsv", "-o", "new.json"]) == 0
    assert (folder / "log").read_text() == "precious\n" + (folder / "new.json").read_text()


def test_a_slow_pipe_that_does_not_block_gets_everything():
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    text, received = "0123456789" * 100_000, []
    with open(reading) as pipe:
        reader = threading.Thread(target=lambda: received.append(pipe.read()))
        reader.start()
        write_text(f"/dev/fd/{writing}", text)
        os.close(writing)
        reader.join()
    assert received == [text]


def test_a_failure_midway_sends_nothing_to_a_descriptor(folder):
    with open("log", "a") as log, pytest.raises(ZeroDivisionError):  # noqa: PT012, SIM117
        with replacing(f"/dev/fd/{log.fileno()}") as file:
            file.write(b"half")
            raise ZeroDivisionError
    assert (folder / "log").read_text() == "precious\n"


@pytest.mark.parametrize(
    "arguments",
    [
        "segment model.json - -o train.tsv < train.tsv",
        "segment - train.tsv -o model.json < model.json",
        "fit /dev/stdin -o train.tsv < train.tsv",
        "fit - -o /dev/stdin < train.tsv",
        "fit train.tsv >> train.tsv",
        "fit train.tsv -o soft",
        "fit soft -o hard",
        "fit /dev/fd/3 -o /dev/fd/4 3< soft 4>> hard",
        "fit train.tsv --label-file log -o log",
    ],
)
def test_no_output_is_an_input(folder, arguments):
    os.symlink("train.tsv", "soft")
    os.link("train.tsv", "hard")
    before = contents(folder)
    assert_fails(shell(f"hmmseg {arguments}"), "would replace an input")
    assert contents(folder) == before


@pytest.mark.parametrize("command", ["segment --method viterbi", "posterior --starts 8"])
def test_csv_holds_the_cells_of_the_tsv(folder, command):
    (folder / "in.fa").write_text('>=1+1\nMKVL\n>a,"b"\nMKV\n')
    for name in "o.tsv", "o.csv", "o.CSV.gz":
        assert main([*command.split(), "model.json", "in.fa", "-o", name]) == 0
    text = (folder / "o.csv").read_text()
    rows = list(csv.reader(text.splitlines()))
    assert rows == list(csv.reader((folder / "o.tsv").read_text().splitlines(), delimiter="\t"))
    assert {row[0] for row in rows} == {"id", "'=1+1", 'a,"b"'}
    assert gzip.decompress((folder / "o.CSV.gz").read_bytes()).decode() == text
    assert read_rows("o.csv") == read_rows("o.tsv")


def test_a_table_of_tabs_reads_back_under_any_name():
    rows = [{"id": "a,b", "path": "HH"}]
    write_rows("o.csv", rows, delimiter="\t")
    assert read_rows("o.csv") == rows


# A command whose work is replaced by a call that, like a kernel, never returns to Python.
STUCK = """
import ctypes, signal, sys, threading
import hmmseg.cli.commands.fit
from hmmseg.cli.main import main
from hmmseg.io.files import replacing

def run(chosen):
    lock, c = ctypes.create_string_buffer(128), ctypes.CDLL(None)
    c.pthread_mutex_lock(lock)
    threading.Thread(target=c.pthread_mutex_lock, args=[lock]).start()
    with replacing(chosen.output) as file:
        file.write(b"half")
        print("stuck", flush=True)
        c.pthread_mutex_lock(lock)

hmmseg.cli.commands.fit.run = run
sys.exit(main())
"""


def started(*arguments, interrupt=signal.SIG_DFL, **variables):
    return subprocess.Popen(
        [sys.executable, *arguments],
        env=os.environ | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, interrupt),
    )


def assert_ends(job, number, cause):
    try:
        job.send_signal(number)
        assert job.communicate(timeout=30)[1] == f"hmmseg: error: {cause}; nothing was written\n"
        assert job.returncode == 128 + number
    finally:
        job.kill()


@pytest.mark.parametrize(
    ("number", "cause"), [(signal.SIGINT, "interrupted"), (signal.SIGTERM, "terminated")]
)
def test_a_signal_ends_a_command_that_is_outside_python(folder, number, cause):
    before = contents(folder)
    job = started("-c", STUCK, "fit", "train.tsv", "-o", "log")
    assert job.stdout.readline() == "stuck\n"
    assert_ends(job, number, cause)
    assert contents(folder) == before


def test_an_ignored_interrupt_stays_ignored():
    job = started("-c", STUCK, "fit", "train.tsv", "-o", "log", interrupt=signal.SIG_IGN)
    assert job.stdout.readline() == "stuck\n"
    job.send_signal(signal.SIGINT)
    assert_ends(job, signal.SIGTERM, "terminated")


@pytest.mark.slow
def test_an_interrupt_while_compiling_leaves_a_cache_that_works(folder, tmp_path_factory):
    cache = tmp_path_factory.mktemp("cache")
    command = [
        "-m",
        "hmmseg",
        "segment",
        "model.json",
        "train.tsv",
        "--method",
        "viterbi",
        "--threads",
        "2",
        "-o",
        "log",
    ]
    job = started(*command, NUMBA_CACHE_DIR=str(cache))
    while job.poll() is None and not any(cache.rglob("lock")):
        time.sleep(0.01)
    assert_ends(job, signal.SIGINT, "interrupted")
    assert (folder / "log").read_text() == "precious\n"
    assert started(*command, NUMBA_CACHE_DIR=str(cache)).wait() == 0
    assert len(read_rows("log")) == 50
