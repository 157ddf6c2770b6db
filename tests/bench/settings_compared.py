"""planscope against itself on slow tasks: two threads against one, and `auto` against each engine."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from harness import COUNT, LANDMARKS_AND_FACETS, Harness, Question
from journal import Result
from markdown import figure, ratio_summary, seconds_or_status, table
from suite import Task, by_domain

ENGINES = ("sat", "ddnnf", "search")
ONE_THREAD = "--threads 1"
SLOW_TASKS_PER_LIST = 2


def slow_tasks(harness: Harness, question: Question) -> list[Task]:
    """From domains and factors in random order, the easiest tasks that take long on one thread."""
    settings = harness.settings
    lists = [
        tasks
        for factor in settings.factors
        for tasks in by_domain(harness.counting_tasks([factor])).values()
    ]
    Random(settings.seed).shuffle(lists)

    def slow_ones(tasks: list[Task]) -> Iterator[Task]:
        for task in tasks:
            result = harness.ask(task, question, ONE_THREAD)
            if result and result.seconds > settings.least_seconds:
                yield task
            if not (result and result.solved):
                return

    slow = (task for tasks in lists for task in islice(slow_ones(tasks), SLOW_TASKS_PER_LIST))
    return list(islice(slow, settings.sample))


def on_slow_runs(harness: Harness) -> str:
    return f"on runs over {harness.settings.least_seconds:g} s"


def compare(
    harness: Harness, tasks: list[Task], question: Question, variants: list[str]
) -> tuple[str, list[list[Result]]]:
    """A table of times, and the results of the tasks on which every variant was run."""
    rows = []
    complete = []
    for task in tasks:
        results = [harness.ask(task, question, options) for options in variants]
        harness.check_agreement(task, results)
        rows.append([task.name, task.horizon, *map(seconds_or_status, results)])
        if all(results):
            complete.append([result for result in results if result])
    return table(["Task", "Horizon", *(f"`{options}`" for options in variants)], rows), complete


def run_threads(harness: Harness) -> list[str]:
    sections = []
    for question in (COUNT, LANDMARKS_AND_FACETS):
        tasks = slow_tasks(harness, question)
        times, results = compare(harness, tasks, question, [ONE_THREAD, "--threads 2"])
        gains = [one.seconds / two.seconds for one, two in results if one.solved and two.solved]
        summary = ratio_summary(f"Gain from two threads, {on_slow_runs(harness)}", gains)
        sections += [f"### Seconds for `{'`, `'.join(question.commands)}`", times, summary]
    return sections


def run_engines(harness: Harness) -> list[str]:
    variants = [*(f"--engine {engine} {ONE_THREAD}" for engine in ENGINES), ONE_THREAD]
    tasks = slow_tasks(harness, LANDMARKS_AND_FACETS)
    times, results = compare(harness, tasks, LANDMARKS_AND_FACETS, variants)
    pairs = [
        (auto, min(result.seconds for result in alone if result.solved))
        for *alone, auto in results
        if any(result.solved for result in alone)
    ]
    ratios = [auto.seconds / best for auto, best in pairs]
    missed = sum(not auto.solved for auto, _ in pairs)
    return [
        "Seconds for `landmarks` and `facets`; the last column is `auto`.",
        times,
        ratio_summary(f"Time of `auto` over the best engine's, {on_slow_runs(harness)}", ratios),
        f"The worst ratio is {figure(max(ratios, default=None))}. `auto` misses {missed} that one "
        "engine solves alone; each counts with the time that it had.",
    ]
