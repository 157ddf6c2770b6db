"""What the tests of the planscope binary share.

    class Counting(support.TestCase):
        def test_talk(self):
            self.assertEqual(support.answer("count", "--example", "talk", "-H", "4")["count"], "2")

Arguments may be strings, numbers or paths. Keyword options go to `subprocess`.
"""

from __future__ import annotations

import json
import os
import pathlib
import queue
import subprocess
import tempfile
import threading
import unittest
from collections.abc import Iterable
from typing import Any

Answer = dict[str, Any]

SOURCE = pathlib.Path(__file__).resolve().parent.parent
DATA = SOURCE / "data"
BINARY = os.path.abspath(os.environ.get("PLANSCOPE", SOURCE / "build" / "planscope"))
# Only ends a test that hangs; no test may depend on how fast the machine is.
PATIENCE = float(os.environ.get("PLANSCOPE_TEST_PATIENCE", 120))


def sanitized() -> bool:
    """Whether the binary runs under a sanitizer, which changes its memory use."""
    binary = pathlib.Path(BINARY).read_bytes()
    return b"__asan_init" in binary or b"__tsan_init" in binary


def command_line(arguments: Iterable[object]) -> list[str]:
    return [BINARY, *map(str, arguments)]


def commands(*lines: str) -> list[str]:
    """The options that run these commands."""
    return [word for line in lines for word in ("-c", line)]


def run(*arguments: object, **options: Any) -> subprocess.CompletedProcess[str]:
    """Runs the binary to its end, whatever its exit status. `input=` is piped to it."""
    defaults: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                                "encoding": "utf-8", "errors": "replace", "timeout": PATIENCE}
    if "input" not in options:
        defaults["stdin"] = subprocess.DEVNULL
    return subprocess.run(command_line(arguments), check=False, **(defaults | options))


def output(*arguments: object, status: int = 0, **options: Any) -> str:
    """The standard output of a run that must end with this exit status."""
    result = run(*arguments, **options)
    if result.returncode != status:
        raise AssertionError(f"exit status {result.returncode}, not {status}, from {arguments}\n"
                             f"{result.stdout[-2000:]}{result.stderr[-4000:]}")
    return result.stdout


def answers(lines: Iterable[str], *arguments: object, **options: Any) -> list[Answer]:
    """The JSON answers to the commands. `status=` is the exit status expected."""
    text = output("--json", *commands(*lines), *arguments, **options)
    return [json.loads(line) for line in text.split("\n") if line]


def answer(lines: str | Iterable[str], *arguments: object, **options: Any) -> Answer:
    """The JSON answer to one command, or to the last of several."""
    return answers([lines] if isinstance(lines, str) else lines, *arguments, **options)[-1]


# A task in which a wrong step lets a value grow past its limit.
BOXES = ("""(define (domain boxes) (:predicates (atop ?a ?b) (down ?a) (free ?a) (held ?a) (idle))
  (:action lift :parameters (?a ?b) :precondition (and (idle) (free ?a) (atop ?a ?b))
    :effect (and (held ?a) (free ?b) (not (idle)) (not (free ?a)) (not (atop ?a ?b))))
  (:action place :parameters (?a ?b) :precondition (and (held ?a) (free ?b))
    :effect (and (idle) (free ?a) (atop ?a ?b) (not (held ?a)) (not (free ?b))))
  (:action take :parameters (?a) :precondition (and (idle) (free ?a) (down ?a))
    :effect (and (held ?a) (not (idle)) (not (free ?a)) (not (down ?a))))
  (:action drop :parameters (?a) :precondition (held ?a)
    :effect (and (idle) (free ?a) (down ?a) (not (held ?a)))))""",
         """(define (problem attic) (:domain boxes) (:objects red blue tan)
  (:init (idle) (free red) (atop red blue) (down blue) (free tan) (down tan))
  (:goal (and (atop red blue) (atop blue tan))))""")

VANS = ("""(define (domain vans) (:types van parcel - thing place)
  (:predicates (at ?t - thing ?p - place) (carries ?v - van ?c - parcel) (road ?a ?b - place))
  (:action drive :parameters (?v - van ?a ?b - place) :precondition (and (at ?v ?a) (road ?a ?b))
    :effect (and (at ?v ?b) (not (at ?v ?a))))
  (:action load :parameters (?c - parcel ?v - van ?p - place) :precondition (and (at ?v ?p) (at ?c ?p))
    :effect (and (carries ?v ?c) (not (at ?c ?p))))
  (:action unload :parameters (?c - parcel ?v - van ?p - place)
    :precondition (and (at ?v ?p) (carries ?v ?c)) :effect (and (at ?c ?p) (not (carries ?v ?c)))))""",
        """(define (problem errand) (:domain vans) (:objects van - van mug jar2 jar10 - parcel shop home - place)
  (:init (at van shop) (at mug shop) (at jar2 shop) (at jar10 home) (road shop home) (road home shop))
  (:goal (and (at mug home) (at jar2 home) (at jar10 home))))""")

SQUARING = ("""(define (domain d) (:predicates (done)) (:functions (x))
  (:action square :effect (assign (x) (* (x) (x)))) (:action inc :effect (increase (x) 1))
  (:action finish :precondition (= (x) 4) :effect (done)))""",
            "(define (problem p) (:domain d) (:init (= (x) 3)) (:goal (done)))")


class Conversation:
    """`planscope --json --keep-going` held open on a pipe. Use it in a `with` statement."""

    def __init__(self, *arguments: object, **options: Any) -> None:
        self._errors = tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace")
        self.process = subprocess.Popen(command_line(("--json", "--keep-going", *arguments)),
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        stderr=self._errors, encoding="utf-8", **options)
        self._lines: queue.Queue[str] = queue.Queue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self) -> None:
        for line in self.process.stdout:
            self._lines.put(line)
        self._lines.put("")

    def send(self, command: str) -> None:
        try:
            self.process.stdin.write(command + "\n")
            self.process.stdin.flush()
        except BrokenPipeError:
            raise AssertionError(f"planscope ended with {self.process.wait()}\n{self.stderr()}") from None

    def receive(self, timeout: float = PATIENCE) -> Answer:
        """The next answer. Raises queue.Empty if none comes in time."""
        line = self._lines.get(timeout=timeout)
        if not line:
            raise AssertionError(f"planscope ended with {self.process.wait()}\n{self.stderr()}")
        return json.loads(line)

    def ask(self, command: str) -> Answer:
        self.send(command)
        return self.receive()

    def stderr(self) -> str:
        size = os.fstat(self._errors.fileno()).st_size
        return os.pread(self._errors.fileno(), size, 0).decode(errors="replace")

    def close(self) -> int:
        """Ends the input and returns the exit status."""
        self.process.stdin.close()
        return self.process.wait(PATIENCE)

    def __enter__(self) -> Conversation:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None and self.close() not in (0, 1, 2, 3):
                raise AssertionError(f"exit status {self.process.returncode}\n{self.stderr()}")
        finally:
            self.process.kill()
            self.process.wait()
            self._reader.join()
            self.process.stdout.close()
            self._errors.close()


class TestCase(unittest.TestCase):
    """Gives each test an empty `folder` of its own."""

    maxDiff = None

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="planscope-")
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name: str, content: str | bytes) -> pathlib.Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def task(self, domain: str, problem: str) -> tuple[pathlib.Path, pathlib.Path]:
        """Writes a task, and returns its two files."""
        return self.write("domain.pddl", domain), self.write("problem.pddl", problem)
