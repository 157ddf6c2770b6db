"""Runs one program under limits, and measures its wall time and peak memory."""

import contextlib
import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass

MIB = 1 << 20


@dataclass(frozen=True)
class Limits:
    seconds: float
    mebibytes: int


@dataclass(frozen=True)
class Finished:
    exit_status: int
    seconds: float
    # Of the largest process. Linux counts from the fork, so it is never below the harness's own.
    peak_mib: float
    stdout: str
    stderr: str


def kill_group(leader: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


def run_limited(argv: list[str], limits: Limits, cap_address_space: bool) -> Finished:
    """Runs in a scratch folder, since some planners leave files where they are started.

    The clock covers start-up to exit. Output goes to files and the wait blocks, so that no polling
    interval is added to a run of a few milliseconds.
    """
    with (
        tempfile.TemporaryDirectory() as scratch,
        tempfile.TemporaryFile("w+", errors="replace") as stdout,
        tempfile.TemporaryFile("w+", errors="replace") as stderr,
    ):
        start = time.perf_counter()
        process = subprocess.Popen(
            argv,
            cwd=scratch,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            start_new_session=True,
        )
        if cap_address_space:
            resource.prlimit(process.pid, resource.RLIMIT_AS, (limits.mebibytes * MIB,) * 2)
        watchdog = threading.Timer(limits.seconds + 1, kill_group, [process.pid])
        watchdog.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        finally:
            watchdog.cancel()
            kill_group(process.pid)
        process.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        return Finished(
            process.returncode, seconds, usage.ru_maxrss / 1024, stdout.read(), stderr.read()
        )
