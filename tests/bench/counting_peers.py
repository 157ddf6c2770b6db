"""Installed plan counters, run side by side with planscope on a sample."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from harness import COUNT, Harness, judge
from journal import Result
from markdown import ratio_summary, seconds_or_status, table
from process import run_limited
from suite import Task

KSTAR_SYMMETRIES = (
    "sym=structural_symmetries(time_bound=0,search_symmetries=oss,"
    "stabilize_initial_state=false,keep_operator_symmetries=true)"
)


@dataclass(frozen=True)
class Peer:
    arguments: Callable[[Task], list[str]]
    count_pattern: str


def planalyst_arguments(task: Task) -> list[str]:
    files = ["--domain", str(task.domain_file), "--instance", str(task.problem_file)]
    return [*files, "--horizon", str(task.horizon), "--method", "ddnnf-compiler"]


def kstar_arguments(task: Task) -> list[str]:
    """The configuration of the published comparison: orbit search with LM-cut.

    K* bounds plans by a factor of the optimal cost, which gives the horizon where the best known
    plan is optimal and every action costs 1.
    """
    return [
        *(str(task.domain_file), str(task.problem_file)),
        *("--translate-options", "--keep-unimportant-variables"),
        *("--search-options", "--symmetries", KSTAR_SYMMETRIES),
        *("--search", f"kstar(lmcut(), symmetries=sym, q={task.factor}, dump_plans=false)"),
    ]


PEERS = {
    "Planalyst": Peer(planalyst_arguments, r"Number of plans: (\d+)"),
    "K*": Peer(kstar_arguments, r"(?:Number of|Found) plans: (\d+)"),
}


def run_peer(harness: Harness, name: str, task: Task) -> Result:
    settings = harness.settings
    run = run_limited(settings.peers[name] + PEERS[name].arguments(task), settings.limits, True)
    counts = re.findall(PEERS[name].count_pattern, run.stderr + run.stdout)
    return judge(run, settings.limits, counts[-1] if counts and run.exit_status == 0 else None)


def run(harness: Harness) -> list[str]:
    names = [name for name in PEERS if name in harness.settings.peers]
    if not names:
        return ["No peer's command was given."]
    rows = []
    ratios: dict[str, list[float]] = {name: [] for name in names}
    for task in harness.sample(lambda task: bool(task.published)):
        ours = harness.ask(task, COUNT, "--threads 1")
        theirs = [
            harness.journal.result(task, name, partial(run_peer, harness, name, task))
            for name in names
        ]
        harness.check_agreement(task, [ours, *theirs])
        rows.append([task.name, task.horizon, *map(seconds_or_status, [ours, *theirs])])
        for name, result in zip(names, theirs):
            if ours and ours.solved and result and result.solved:
                ratios[name].append(result.seconds / ours.seconds)
    return [
        "Seconds to count, from the PDDL files.",
        table(["Task", "Horizon", "planscope", *names], rows),
        *(ratio_summary(f"Time of {name} over planscope's", ratios[name]) for name in names),
    ]
