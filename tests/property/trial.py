"""Plays a script to planscope under each engine, and turns a wrong answer into a reproduction."""

import json
import os
import re
import shlex
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random

import support
from cases import Case

ENGINES = ("sat", "ddnnf", "auto")
EITHER_ENGINE = ("exists", "status", "brave", "cautious", "never", "facets", "next")


@dataclass(frozen=True)
class Exchange:
    command: str
    check: Callable[[support.Answer], None]  # raises AssertionError
    edits: bool = False  # later answers depend on it
    refused: bool = False


def expect(what: str, got: object, wanted: object) -> None:
    assert got == wanted, f"{what} is {got!r}, but should be {wanted!r}"


def expect_set(what: str, got, required, allowed=None) -> None:
    """Everything required is there, once, and nothing that is not allowed."""
    missing = set(required) - set(got)
    extra = set(got) - set(required if allowed is None else allowed)
    assert (
        not missing and not extra
    ), f"{what} lacks {sorted(missing)} and has {sorted(extra)} extra"
    expect(f"the size of {what}", len(got), len(set(got)))


def with_keys(**wanted: object) -> Callable[[support.Answer], None]:
    def check(answer: support.Answer) -> None:
        for key, value in wanted.items():
            expect(key, answer.get(key), value)

    return check


def fault_in(exchange: Exchange, answer: support.Answer, engine: str) -> str | None:
    try:
        expect("ok", answer["ok"], not exchange.refused)
        if engine != "auto" and answer["command"] in EITHER_ENGINE and not answer.get("all"):
            expect("engine", answer["engine"], engine)
        exchange.check(answer)
    except (AssertionError, KeyError) as error:
        return f"`{exchange.command}`: {error!r}\nanswer: {json.dumps(answer)[:1500]}"
    return None


@dataclass
class Trial:
    folder: Path
    arguments: list[str]
    engine: str
    eager: bool  # the compiler uses at once the techniques that it keeps for hard tasks

    def first_fault(self, script: list[Exchange]) -> tuple[int, str] | None:
        environment = os.environ | {"PLANSCOPE_EAGER": "1"} if self.eager else None
        text = "".join(exchange.command + "\n" for exchange in script)
        run = support.run(*self.arguments, input=text, cwd=self.folder, env=environment)
        # Where an action and a predicate share a name, a prefix tells them apart.
        answers = re.sub(r'"(op|fact):\(', '"(', run.stdout).splitlines()
        for index, (exchange, line) in enumerate(zip(script, answers)):
            if fault := fault_in(exchange, json.loads(line), self.engine):
                return index, fault
        if len(answers) != len(script) or run.returncode not in (0, 1):
            ending = (
                f"exit status {run.returncode} after {len(answers)} answers\n{run.stderr[-3000:]}"
            )
            return min(len(answers), len(script) - 1), ending
        return None

    def shrunk(self, script: list[Exchange], fault: str) -> tuple[list[Exchange], str]:
        """Leaves out each question that the failure of the last command does not depend on."""
        for index in reversed(range(len(script) - 1)):
            shorter = script[:index] + script[index + 1 :]
            if not script[index].edits and (found := self.first_fault(shorter)):
                if found[0] == len(shorter) - 1:
                    script, fault = shorter, found[1]
        return script, fault

    def reproduction(self, case: Case, script: list[Exchange]) -> str:
        files = "".join(f"cat > {name} <<'END'\n{text}END\n" for name, text in case.files.items())
        program = "PLANSCOPE_EAGER=1 " * self.eager + shlex.join(["planscope", *self.arguments])
        return f"{files}{program} <<'END'\n" + "".join(e.command + "\n" for e in script) + "END"


def play(
    folder: Path, seed: int, case: Case, horizon: str, script: list[Exchange], engines=ENGINES
):
    """Threads and eagerness alternate between the engines, from a start that the seed chooses."""
    files = case.write(folder)
    start = Random(seed).randrange(4)
    for turn, engine in enumerate(engines, start):
        options = [
            "--json",
            "--keep-going",
            "--engine",
            engine,
            "--threads",
            str(1 + turn // 2 % 2),
        ]
        trial = Trial(folder, [*options, "-H", horizon, *files], engine, eager=turn % 2 == 0)
        if found := trial.first_fault(script):
            script, fault = trial.shrunk(script[: found[0] + 1], found[1])
            raise AssertionError(
                f"{fault}\n\nRun this test with PROPERTY_SEED={seed} PROPERTY_TASKS=1, or:\n\n"
                + trial.reproduction(case, script)
            )
