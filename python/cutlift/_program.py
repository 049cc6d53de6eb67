"""Finds and runs the `cutlift` program."""

import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import IO

import _cutlift_program
from cutlift._errors import CutLiftError, InputError

BAD_INPUT = 2


def find() -> str:
    """The wheel's own program, or else the one on PATH."""
    found = _cutlift_program.PATH if Path(_cutlift_program.PATH).exists() else shutil.which("cutlift")
    if found is None:
        raise CutLiftError("The program `cutlift` is neither in this package nor on PATH. Install CutLift's wheel.")
    return found


def run(arguments: list[str], verbose: bool) -> bytes:
    """The program's output. The first Ctrl-C asks it for what it has so far, and a second one ends it."""
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            [find(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )
        log: list[str] = []
        with process:
            try:
                _wait(process, output, log, verbose)
            finally:
                process.kill()
        if process.returncode == 0 or (process.returncode == -signal.SIGTERM and _has_answered(output)):
            output.seek(0)
            return output.read()
    message = log[-1].strip().removeprefix("cutlift: ") if log else f"cutlift ended with code {process.returncode}."
    raise (InputError if process.returncode == BAD_INPUT else CutLiftError)(message)


def _wait(process: "subprocess.Popen[str]", output: IO[bytes], log: list[str], verbose: bool) -> None:
    assert process.stderr is not None
    try:
        _follow(process.stderr, log, verbose)
        process.wait()
    except KeyboardInterrupt:
        # A terminal signals the program too, but a notebook may not. It takes two signals within a second as one.
        if sys.platform != "win32":
            process.send_signal(signal.SIGTERM)
        _follow(process.stderr, log, verbose)
        if process.wait() != 0 and not _has_answered(output):
            raise


def _has_answered(output: IO[bytes]) -> bool:
    """Our signal may kill a program that had just printed its result for the terminal's signal."""
    output.seek(0)
    return output.read().rstrip().endswith(b"}")


def _follow(lines: IO[str], log: list[str], verbose: bool) -> None:
    """Prints through Python, which is what a notebook shows."""
    for line in lines:
        log[:] = [line]
        if verbose:
            print(line, end="", flush=True)
