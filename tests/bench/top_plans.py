"""K* side by side with planscope: the cheapest plans of tasks with costs, and unordered plans."""

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from counting_peers import KSTAR_SYMMETRIES
from harness import Harness, Question, judge
from journal import Result
from markdown import ratio_summary, seconds_or_status, table
from process import run_limited
from suite import Task, by_domain, read_table

TOP = 1000
CHEAPEST = Question((f"cheapest {TOP}",), lambda answers: str(len(answers[0]["costs"])))
UNORDERED = Question(("count --unordered",), lambda answers: str(answers[0]["count"]))
STUBBORN_SETS = (
    "limited_pruning(pruning=atom_centric_stubborn_sets("
    "use_sibling_shortcut=true, atom_selection_strategy=quick_skip))"
)


@dataclass(frozen=True)
class Pair:
    task: Task
    ours: Result | None
    theirs: Result | None


def tasks_with_costs(folder: Path) -> list[Task]:
    """They have no horizon."""
    files = [
        (row["problem_file"], row["domain_file"])
        for row in read_table(folder / "wide.tsv")
        if row["kind"] == "costs"
    ]
    return [Task(name, folder / domain, folder / name, 0, "any", "", {}) for name, domain in files]


def run_kstar(harness: Harness, task: Task, goal: str, most: int | None) -> Result:
    """Orbit search with LM-cut, as its documentation advises. It may find more than is asked."""
    settings = harness.settings
    arguments = [
        *(str(task.domain_file), str(task.problem_file)),
        *("--translate-options", "--keep-unimportant-variables"),
        *("--search-options", "--symmetries", KSTAR_SYMMETRIES),
        *("--search", f"kstar(lmcut(), symmetries=sym, {goal}, dump_plans=false)"),
    ]
    run = run_limited(settings.peers["K*"] + arguments, settings.limits, True)
    if re.search("does not support|unsupported", run.stdout + run.stderr):
        return Result("error", run.seconds, run.peak_mib, "it cannot take this task")
    counts = [int(count) for count in re.findall(r"Found plans: (\d+)", run.stdout)]
    solved = counts and run.exit_status == 0
    return judge(run, settings.limits, str(min(counts[-1], most or counts[-1])) if solved else None)


def compare(harness: Harness, task: Task, question: Question) -> Pair:
    if question is CHEAPEST:
        ours = harness.ask(task, question, "--threads 1 --horizon auto")
        peer = partial(run_kstar, harness, task, f"k={TOP}", TOP)
    else:
        ours = harness.ask(task, question, "--threads 1")
        goal = f"q={task.factor}, find_unordered_plans=true, pruning={STUBBORN_SETS}"
        peer = partial(run_kstar, harness, task, goal, None)
    theirs = harness.journal.result(task, "K*", peer)
    harness.check_agreement(task, [ours, theirs])
    return Pair(task, ours, theirs)


def cheapest_pairs(harness: Harness) -> list[Pair]:
    """A domain ends with the first task that K* does not solve."""
    pairs = []
    for tasks in by_domain(tasks_with_costs(harness.settings.tasks)).values():
        for task in tasks[: harness.settings.sample]:
            pairs.append(compare(harness, task, CHEAPEST))
            if not (pairs[-1].theirs and pairs[-1].theirs.solved):
                break
    return pairs


def report(title: str, pairs: list[Pair], limit: float) -> list[str]:
    """A run that reaches a limit counts as the time limit, unless both do."""
    ratios = []
    for pair in pairs:
        results = [r for r in (pair.theirs, pair.ours) if r and r.status != "error"]
        if len(results) == 2 and any(result.solved for result in results):
            theirs, ours = (result.seconds if result.solved else limit for result in results)
            ratios += [theirs / ours] * (theirs > 1)
    rows = [
        [p.task.name, p.task.horizon or "-", *map(seconds_or_status, (p.ours, p.theirs))]
        for p in pairs
    ]
    return [
        f"Seconds {title}, from the PDDL files.",
        table(["Task", "Horizon", "planscope", "K*"], rows),
        ratio_summary("Time of K* over planscope's where K* takes over a second", ratios),
    ]


def run(harness: Harness) -> list[str]:
    if "K*" not in harness.settings.peers:
        return ["K*'s command was not given."]
    limit = harness.settings.limits.seconds
    # Its bound is a factor of the optimal cost, which is the horizon where its counts are published.
    sample = harness.sample(lambda task: "K*" in task.published)
    unordered = [compare(harness, task, UNORDERED) for task in sample]
    return [
        *report(f"for the {TOP} cheapest plans", cheapest_pairs(harness), limit),
        *report("to count the unordered plans", unordered, limit),
        "A run that reached a limit counts as the time limit; tasks where both did are left out.",
    ]
