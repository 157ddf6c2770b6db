"""What every part of the benchmark shares: settings, running planscope, and noting faults."""

import hashlib
import json
import re
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from journal import Journal, Result
from process import Finished, Limits, run_limited
from suite import Task, counting_tasks, spread_sample

Item = TypeVar("Item")
Value = TypeVar("Value")
Answer = dict[str, Any]

EXIT_LIMIT = 3


@dataclass(frozen=True)
class Settings:
    binary: Path
    tasks: Path
    out: Path
    factors: list[str]
    domains: list[str]
    limits: Limits
    jobs: int
    patience: int
    sample: int
    seed: int
    least_seconds: float
    peers: dict[str, list[str]]  # the commands of those that were given


@dataclass(frozen=True)
class Question:
    """Commands for planscope, and how their answers become one text that can be compared."""

    commands: tuple[str, ...]
    summarise: Callable[[list[Answer]], str]
    with_horizon: bool = True


def digest(*listings: Iterable[str]) -> str:
    """The sizes of some sets of atoms, and a hash of their content."""
    ordered = [sorted(listing) for listing in listings]
    sizes = "/".join(str(len(listing)) for listing in ordered)
    return f"{sizes}#{hashlib.sha256(repr(ordered).encode()).hexdigest()[:12]}"


COUNT = Question(("count",), lambda answers: str(answers[0]["count"]))
LANDMARKS_AND_FACETS = Question(
    ("landmarks", "facets"), lambda answers: digest(*(answer["atoms"] for answer in answers))
)


def judge(run: Finished, limits: Limits, answer: str | None) -> Result:
    """An answer counts only if it came within both limits."""
    output = run.stderr + run.stdout
    if run.seconds > limits.seconds:
        status, answer = "time", ""
    elif run.peak_mib > limits.mebibytes:
        status, answer = "memory", ""
    elif answer is not None:
        status = "solved"
    elif re.search("memory|bad_alloc", output[-2000:], re.IGNORECASE):
        status, answer = "memory", ""
    else:
        status, answer = (
            "error",
            f"exit status {run.exit_status}: {' '.join(output.split())[-200:]}",
        )
    return Result(status, run.seconds, run.peak_mib, answer)


@dataclass
class Harness:
    settings: Settings
    journal: Journal
    faults: list[str] = field(default_factory=list)  # wrong answers and crashes

    def counting_tasks(self, factors: list[str] | None = None) -> list[Task]:
        settings = self.settings
        return [
            task
            for task in counting_tasks(settings.tasks)
            if task.factor in (factors or settings.factors) and task.domain in settings.domains
        ]

    def sample(self, eligible: Callable[[Task], bool]) -> list[Task]:
        tasks = [task for task in self.counting_tasks() if eligible(task)]
        return spread_sample(tasks, self.settings.sample, self.settings.seed)

    def each(self, work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
        if self.settings.jobs == 1:  # in the main thread, where Ctrl-C ends the run at once
            return [work(item) for item in items]
        with ThreadPoolExecutor(self.settings.jobs) as pool:
            return list(pool.map(work, items))

    def command_line(self, task: Task, options: list[str], with_horizon: bool = True) -> list[str]:
        limits = self.settings.limits
        return [
            str(self.settings.binary),
            *(("--horizon", str(task.horizon)) if with_horizon else ()),
            *("--json", *options),
            *("--time-limit", f"{limits.seconds:g}", "--memory-limit", f"{limits.mebibytes}M"),
            *(str(task.domain_file), str(task.problem_file)),
        ]

    def run_planscope(self, task: Task, question: Question, options: list[str]) -> Result:
        commands = [word for command in question.commands for word in ("-c", command)]
        limits = self.settings.limits
        argv = self.command_line(task, options + commands, question.with_horizon)
        run = run_limited(argv, limits, False)
        answer = None
        if run.exit_status == 0:
            answer = question.summarise([json.loads(line) for line in run.stdout.splitlines()])
        result = judge(run, limits, answer)
        if run.exit_status == EXIT_LIMIT and result.status == "error":
            status = "time" if "time" in run.stdout + run.stderr else "memory"
            return Result(status, run.seconds, run.peak_mib, "")
        return result

    def ask(self, task: Task, question: Question, options: str) -> Result | None:
        variant = f"{'; '.join(question.commands)} [{options}]"
        result = self.journal.result(
            task, variant, lambda: self.run_planscope(task, question, options.split())
        )
        if result and result.status == "error":
            self.fault(task, f"{variant} failed with {result.answer}")
        return result

    def fault(self, task: Task, what: str) -> None:
        self.faults.append(f"{task.name} at horizon {task.horizon}: {what}")

    def is_right(self, task: Task, result: Result | None) -> bool:
        """Whether the task was solved, and with the known answer if there is one."""
        if result is None or not result.solved:
            return False
        if task.known and result.answer != task.known:
            self.fault(task, f"answered {result.answer}, but {task.known} is known")
            return False
        return True

    def check_agreement(self, task: Task, results: Iterable[Result | None]) -> None:
        answers = {result.answer for result in results if result and result.solved}
        if len(answers) > 1:
            self.fault(task, f"the answers differ: {', '.join(sorted(answers))}")
