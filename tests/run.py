#!/usr/bin/env python3
"""Runs the cmocka programs and the Python tests (tests/*/test_*.py) side by side.

A test is named like `unit/test_sat` or `cli/test_batch.Scripts.test_comments`, and is run if its
name contains any of the words given. `make check ONLY='WORD...'` builds first and then calls this.
"""

from __future__ import annotations

import argparse
import dataclasses
import importlib.util
import multiprocessing
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import time
import traceback
import unittest
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from functools import partial

TESTS = pathlib.Path(__file__).resolve().parent
PROGRAM_SECONDS = 900
# Distinct from planscope's own statuses, so that no test takes a sanitizer's report for a refusal.
SANITIZER_OPTIONS = "exitcode=99:halt_on_error=1:allocator_may_return_null=1"


@dataclasses.dataclass
class Outcome:
    passed: int = 0
    failed: int = 0
    skipped: int = 0
    report: str = ""


Job = tuple[str, Callable[[], Outcome]]
jobs: list[Job] = []  # the workers are forked, and inherit it


def run_program(path: pathlib.Path) -> Outcome:
    try:
        run = subprocess.run([path], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT, errors="replace", timeout=PROGRAM_SECONDS,
                             check=False)
    except (OSError, subprocess.TimeoutExpired) as error:
        return Outcome(failed=1, report=str(error))
    started, passed = (len(re.findall(rf"^\[ +{mark} +\]", run.stdout, re.MULTILINE))
                       for mark in ("RUN", "OK"))
    if run.returncode == 0 and started:
        return Outcome(passed=passed, skipped=started - passed)
    return Outcome(passed=passed, failed=max(1, started - passed),
                   report=f"{run.stdout}exit status {run.returncode}")


def run_cases(cases: list[unittest.TestCase]) -> Outcome:
    result = unittest.TestResult()
    unittest.TestSuite(cases).run(result)
    faults = result.errors + result.failures
    failed = len({getattr(case, "test_case", case).id() for case, _ in faults})
    skipped = len(result.skipped)
    return Outcome(max(0, result.testsRun - failed - skipped), failed, skipped,
                   "".join(f"{case}\n{trace}" for case, trace in faults))


def python_jobs(path: pathlib.Path, wanted: Callable[[str], bool]) -> Iterator[Job]:
    """A job for each test, or for each class whose tests share a set-up."""
    name = f"{path.parent.name}/{path.stem}"
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    spec = importlib.util.spec_from_file_location(name, path)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except Exception:  # a file that does not load is a failed test
        if wanted(name):
            yield name, partial(Outcome, failed=1, report=traceback.format_exc())
        return
    for suite in unittest.defaultTestLoader.loadTestsFromModule(module):
        cases = [case for case in suite if wanted(case.id())]
        if cases and cases[0].setUpClass.__func__ is not unittest.TestCase.setUpClass.__func__:
            yield cases[0].id().rpartition(".")[0], partial(run_cases, cases)
        else:
            yield from ((case.id(), partial(run_cases, [case])) for case in cases)


def run_job(index: int) -> tuple[str, Outcome, float]:
    name, job = jobs[index]
    start = time.monotonic()
    return name, job(), time.monotonic() - start


def run_jobs(at_once: int, verbose: bool) -> Outcome:
    total = Outcome()
    with ProcessPoolExecutor(at_once, multiprocessing.get_context("fork")) as pool:
        for done in as_completed([pool.submit(run_job, index) for index in range(len(jobs))]):
            name, outcome, seconds = done.result()
            total.passed += outcome.passed
            total.failed += outcome.failed
            total.skipped += outcome.skipped
            if outcome.failed:
                print(f"FAIL {name}\n{outcome.report}\n", flush=True)
            elif verbose or outcome.skipped:
                print(f"{'ok  ' if outcome.passed else 'skip'} {name} ({seconds:.1f} s)",
                      flush=True)
    return total


def set_environment(build: pathlib.Path, state: str) -> None:
    os.environ.setdefault("PLANSCOPE", str(build / "planscope"))
    os.environ["PLANSCOPE_DATA"] = str(TESTS.parent / "data")
    os.environ["srcdir"] = str(TESTS.parent)
    os.environ["XDG_STATE_HOME"] = state
    os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
    for sanitizer in ("ASAN", "UBSAN", "TSAN"):
        os.environ.setdefault(f"{sanitizer}_OPTIONS", SANITIZER_OPTIONS)
    sys.dont_write_bytecode = True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", metavar="WORD")
    parser.add_argument("--build", type=pathlib.Path, default=TESTS.parent / "build")
    parser.add_argument("--programs", help="the cmocka programs (default: those that are built)")
    parser.add_argument("-j", "--jobs", type=int, default=2, help="tests to run at once")
    parser.add_argument("-v", "--verbose", action="store_true", help="name and time every test")
    arguments = parser.parse_args()
    build = arguments.build.resolve()

    words_met: set[str] = set()

    def wanted(name: str) -> bool:
        met = {word for word in arguments.words if word in name}
        words_met.update(met)
        return bool(met) or not arguments.words

    if arguments.programs is None:
        programs = sorted(path for path in build.glob("tests/unit/test_*") if not path.suffix)
    else:
        programs = [build / path for path in arguments.programs.split()]
    with tempfile.TemporaryDirectory(prefix="planscope-state-") as state:
        set_environment(build, state)
        for path in programs:
            if wanted(name := f"{path.parent.name}/{path.name}"):
                jobs.append((name, partial(run_program, path)))
        for path in sorted(TESTS.glob("*/test_*.py"), reverse=True):
            jobs.extend(python_jobs(path, wanted))
        total = run_jobs(arguments.jobs, arguments.verbose)
    for word in set(arguments.words) - words_met:
        print(f"FAIL no test has '{word}' in its name")
        total.failed += 1
    if total.skipped:
        print(f"{total.skipped} skipped")
    print(f"{total.passed} passed, {total.failed} failed")
    return 1 if total.failed or not total.passed else 0


if __name__ == "__main__":
    sys.exit(main())
