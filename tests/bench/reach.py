"""How many tasks of a fixed sample, hard ones included, get each kind of answer on one thread."""

import re
from functools import partial
from statistics import geometric_mean, mean, median

from harness import COUNT, LANDMARKS_AND_FACETS, Answer, Harness, Question, judge
from journal import Result
from markdown import figure, table
from process import run_limited
from suite import Task, by_domain

PER_DOMAIN = 3
ONE_THREAD = "--threads 1"
TIGHT, LOOSE = "1.0", "1.5"  # at the first, the horizon is the best known plan's length

PLAN = Question(("plan",), lambda answers: str(len(answers[0]["plan"])), with_horizon=False)
NAVIGATE = Question(("count", "facets", "shares", "significance", "sample 1"), COUNT.summarise)


def sample(harness: Harness, factor: str) -> list[Task]:
    """Evenly spaced through each domain's list, which has the easiest first."""
    return [
        tasks[len(tasks) * (2 * index + 1) // (2 * PER_DOMAIN)]
        for tasks in by_domain(harness.counting_tasks([factor])).values()
        for index in range(PER_DOMAIN)
    ]


def solved(results: list[Result | None]) -> list[Result]:
    return [result for result in results if result and result.solved]


def ask_each(harness: Harness, tasks: list[Task], question: Question) -> list[Result | None]:
    return harness.each(lambda task: harness.ask(task, question, ONE_THREAD), tasks)


def median_seconds(results: list[Result | None]) -> str:
    times = [result.seconds for result in solved(results)]
    return figure(median(times) if times else None)


def half_time(harness: Harness) -> str:
    """What a question with --so-far is given, which leaves time to read the task."""
    return f"{harness.settings.limits.seconds / 2:g}"


def run_lama(harness: Harness, task: Task) -> Result:
    settings = harness.settings
    arguments = ["--alias", "lama-first", str(task.domain_file), str(task.problem_file)]
    run = run_limited(settings.peers["LAMA"] + arguments, settings.limits, True)
    length = re.search(r"Plan length: (\d+)", run.stdout)
    return judge(run, settings.limits, length[1] if length else None)


def best_length(harness: Harness, task: Task) -> Result | None:
    """The answer is the best length found, or "" if there is none, and then the proved bound."""
    question = Question(
        (f"horizon --so-far {half_time(harness)}",),
        lambda answers: "{} {}".format(
            answers[0].get("shortest_at_most", ""), answers[0]["shortest_at_least"]
        ),
        with_horizon=False,
    )
    result = harness.ask(task, question, ONE_THREAD)
    if not result or not result.solved:
        return None
    at_most, at_least = result.answer.split(" ")
    if int(at_least) > task.horizon:
        harness.fault(task, f"no plan under {at_least} steps is claimed, but one is known")
    return Result("solved", result.seconds, result.peak_mib, at_most) if at_most else None


def length_ratio(tasks: list[Task], results: list[Result | None]) -> str:
    ratios = [
        max(1, int(result.answer)) / max(1, task.horizon)
        for task, result in zip(tasks, results)
        if result and result.solved
    ]
    return f"{geometric_mean(ratios):.2f}" if ratios else "-"


def run_plans(harness: Harness) -> list[str]:
    tasks = sample(harness, TIGHT)
    first = ask_each(harness, tasks, PLAN)
    best = harness.each(
        lambda pair: best_length(harness, pair[0]) if solved([pair[1]]) else None,
        list(zip(tasks, first)),
    )
    rows = [
        ["`plan`", len(solved(first)), median_seconds(first), length_ratio(tasks, first)],
        [f"`horizon --so-far {half_time(harness)}`", len(solved(best)), "", length_ratio(tasks, best)],
    ]
    if "LAMA" in harness.settings.peers:
        lama = harness.each(
            lambda task: harness.journal.result(task, "LAMA", partial(run_lama, harness, task)),
            tasks,
        )
        rows.append(
            ["LAMA's first plan", len(solved(lama)), median_seconds(lama), length_ratio(tasks, lama)]
        )
    return [
        "No horizon is given. The last column is a geometric mean over the plans that were found.",
        table(["", f"Plans found, of {len(tasks)}", "Median s", "Length over the best known"], rows),
    ]


def run_facets(harness: Harness) -> list[str]:
    tasks = sample(harness, LOOSE)
    results = ask_each(harness, tasks, LANDMARKS_AND_FACETS)
    row = ["`landmarks` and `facets`", len(solved(results)), median_seconds(results)]
    return [table([f"At factor {LOOSE}", f"Whole answers, of {len(tasks)}", "Median s"], [row])]


def settled_share(answers: list[Answer]) -> str:
    info, facets = answers
    return repr(1 - len(facets["undecided"]) / max(1, info["operators"]))


def run_settled(harness: Harness) -> list[str]:
    tasks = sample(harness, LOOSE)
    command = f"facets --so-far {half_time(harness)}"
    results = ask_each(harness, tasks, Question(("info", command), settled_share))
    shares = [float(result.answer) if result and result.solved else 0 for result in results]
    header = [f"At factor {LOOSE}", "Operators decided, mean share", f"All decided, of {len(tasks)}"]
    return [table(header, [[f"`{command}`", f"{mean(shares or [0]):.0%}", shares.count(1)]])]


def run_navigate(harness: Harness) -> list[str]:
    def right_ones(tasks: list[Task], question: Question) -> list[Task]:
        results = ask_each(harness, tasks, question)
        return [task for task, result in zip(tasks, results) if harness.is_right(task, result)]

    rows = []
    out_of_reach: set[str] = set()
    for factor in sorted(harness.settings.factors, key=float):
        tasks = sample(harness, factor)
        counted = right_ones([task for task in tasks if task.name not in out_of_reach], COUNT)
        rows.append([factor, len(tasks), len(counted), len(right_ones(counted, NAVIGATE))])
        out_of_reach |= {task.name for task in tasks if task not in counted}
    return [
        f"To navigate is to answer `{'`, `'.join(NAVIGATE.commands)}` in one run. A task that is "
        "not counted is tried no further.",
        table(["Factor", "Tasks", "Counted", "Navigated"], rows),
    ]
