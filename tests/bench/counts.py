"""Coverage: how many tasks are counted within the limits, beside the published peers."""

from dataclasses import dataclass
from statistics import median

from cactus import Curves, cactus_plot
from harness import COUNT, Harness
from journal import Result
from markdown import figure, ratio_summary, seconds_or_status, table
from suite import PUBLISHED_PEERS, Task, by_domain

MUST_SOLVE_SECONDS = 10  # no task that Planalyst solved this fast should be missed
SPEED_UP_SECONDS = 5  # below this its start-up would dominate the comparison


@dataclass(frozen=True)
class Attempt:
    task: Task
    result: Result | None  # None if it was not run
    seconds: float | None  # None unless it was counted correctly


def must_solve(task: Task) -> bool:
    return task.published.get("Planalyst", float("inf")) <= MUST_SOLVE_SECONDS


def attempt_domain(harness: Harness, tasks: list[Task]) -> list[Attempt]:
    """After too many failures in a row it tries only the tasks that should never be missed."""
    attempts = []
    failures = 0
    for task in tasks:
        given_up = 0 < harness.settings.patience <= failures
        result = None
        if must_solve(task) or not given_up:
            result = harness.ask(task, COUNT, "--threads 1")
        seconds = result.seconds if result and harness.is_right(task, result) else None
        if result and not given_up:
            failures = failures + 1 if seconds is None else 0
        attempts.append(Attempt(task, result, seconds))
    return attempts


def coverage_row(name: str, attempts: list[Attempt]) -> list[object]:
    solved = [a.result for a in attempts if a.result and a.seconds is not None]
    times = [result.seconds for result in solved]
    return [
        name,
        len(attempts),
        len(solved),
        *(sum(peer in a.task.published for a in attempts) for peer in PUBLISHED_PEERS),
        sum(bool(a.task.published) for a in attempts),
        figure(median(times) if times else None),
        figure(max(times, default=None)),
        figure(max((result.peak_mib for result in solved), default=None)),
    ]


def coverage_table(domains: list[list[Attempt]]) -> str:
    header = ["Domain", "Tasks", "planscope", *PUBLISHED_PEERS, "Any peer"]
    rows = [coverage_row(attempts[0].task.domain, attempts) for attempts in domains]
    rows.append(coverage_row("**all**", [a for attempts in domains for a in attempts]))
    return table([*header, "Median s", "Slowest s", "Peak MiB"], rows)


def missed_tasks(attempts: list[Attempt]) -> str:
    rows = [
        [a.task.name, a.task.horizon, a.task.published["Planalyst"], seconds_or_status(a.result)]
        for a in attempts
        if must_solve(a.task) and a.seconds is None
    ]
    line = f"Missed, though Planalyst solved them within {MUST_SOLVE_SECONDS} s: {len(rows)}."
    if not rows:
        return line
    return line + "\n\n" + table(["Task", "Horizon", "Planalyst s", "planscope"], rows)


def speed_up(attempts: list[Attempt]) -> str:
    ratios = [
        a.task.published["Planalyst"] / a.seconds
        for a in attempts
        if a.seconds and a.task.published.get("Planalyst", 0) > SPEED_UP_SECONDS
    ]
    return ratio_summary(f"Speed-up where Planalyst takes over {SPEED_UP_SECONDS} s", ratios)


def curves(attempts: list[Attempt]) -> Curves:
    published = {
        peer: [a.task.published[peer] for a in attempts if peer in a.task.published]
        for peer in PUBLISHED_PEERS
    }
    return {"planscope": [a.seconds for a in attempts if a.seconds is not None], **published}


def run(harness: Harness) -> list[str]:
    sections = [
        "The peers' figures are the published ones, with 1800 s for each task. Times and memory "
        "are planscope's, on the tasks that it solved; a peak never reads below the harness's own "
        "size of about 30 MiB."
    ]
    panels = {}
    everything: list[Attempt] = []
    selected = harness.counting_tasks()
    for factor in harness.settings.factors:
        groups = by_domain([task for task in selected if task.factor == factor]).values()
        domains = harness.each(lambda tasks: attempt_domain(harness, tasks), groups)
        attempts = [attempt for domain in domains for attempt in domain]
        if any(attempt.result for attempt in attempts):
            sections += [f"### Factor {factor}", coverage_table(domains), speed_up(attempts)]
            panels[f"Tasks counted at factor {factor}"] = curves(attempts)
            everything += attempts
    if not everything:
        return ["No task was run."]
    (harness.settings.out / "cactus.svg").write_text(cactus_plot(panels), encoding="utf-8")
    confirmed = sum(a.seconds is not None and bool(a.task.known) for a in everything)
    return [
        *sections,
        "### All factors",
        f"Counts that equal a known count: {confirmed}.",
        speed_up(everything),
        missed_tasks(everything),
        "![Tasks counted within a given time](cactus.svg)",
    ]
