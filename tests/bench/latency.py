"""How long a user waits once the graph is compiled, at two sizes of graph."""

import json
import random
import subprocess
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import median

from harness import Answer, Harness, Question
from journal import Result
from markdown import figure, seconds_or_status, table
from suite import Task, by_domain

TARGET_EDGES = (100_000, 1_000_000)
TOLERANCE = 2  # a graph stands for a target if it is within this factor of it
ROUTE_CHANGES = 6
# A very loose horizon, much symmetry, many steps to spare, and many edges.
CHOSEN = {
    "depot/p02.pddl": 75,
    "pipesworld-notankage/p09-net1-b14-g6.pddl": 19,
    "miconic/s7-0.pddl": 34,
    "freecell/probfreecell-3-3.pddl": 18,
}
COMPILE = "sample 1"  # needs the whole graph, and leaves no answer to be reused
EDGES = Question((COMPILE, "info"), lambda answers: str(answers[1]["edges"]))

Ask = Callable[[str], Answer]


class Refused(Exception):
    """A command did not give an answer."""


def seconds_for(ask: Ask, *commands: str) -> float:
    start = time.perf_counter()
    for command in commands:
        ask(command)
    return time.perf_counter() - start


def route_changes(seed: int, ask: Ask) -> list[float]:
    """Requires or forbids random facets, up to three deep, each with the answers a screen shows."""
    generator = random.Random(seed)
    times = []
    for change in range(ROUTE_CHANGES):
        if change % 3 == 0 or not ask("facets")["atoms"]:
            ask("reset")
        facets = ask("facets")["atoms"]
        query = generator.choice(facets) if facets else "length >= 1"
        verb = "forbid" if facets and change % 2 else "require"
        times.append(seconds_for(ask, f"{verb} {query}", "count", "landmarks", "facets"))
    return times


def significance(ask: Ask) -> list[float]:
    return [seconds_for(ask, "significance")]


def prices(ask: Ask) -> list[float]:
    return [seconds_for(ask, "prices")]


def next_steps(seed: int, ask: Ask) -> list[float]:
    """Prices the next steps at even intervals along a random plan, from its start on."""
    plan = ask(f"sample 1 --seed {seed}")["plans"][0]
    times, taken = [], 0
    for stop in sorted({len(plan) * part // ROUTE_CHANGES for part in range(ROUTE_CHANGES)}):
        if stop > taken:
            ask("step " + " ".join(plan[taken:stop]))
        taken = stop
        times.append(seconds_for(ask, "next --all"))
    return times


def converse(
    harness: Harness, task: Task, options: str, script: Callable[[Ask], list[float]]
) -> Result:
    """The slowest of the script's times, with their median as the answer.

    planscope's time limit covers the whole conversation.
    """
    with subprocess.Popen(
        harness.command_line(task, options.split()),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        encoding="utf-8",
    ) as process:

        def ask(command: str) -> Answer:
            assert process.stdin and process.stdout
            print(command, file=process.stdin, flush=True)
            answer: Answer = json.loads(process.stdout.readline() or "{}")
            if not answer.get("ok"):
                raise Refused(f"{command}: {answer.get('error', 'no answer')}")
            return answer

        try:
            ask(COMPILE)
            times = script(ask)
        except Refused as refusal:
            return Result("time" if "time limit" in str(refusal) else "error", 0, 0, str(refusal))
    return Result("solved", max(times), 0, f"{median(times):.4f}")


def graph_sizes(harness: Harness, tasks: list[Task]) -> list[tuple[Task, int]]:
    """Goes up one domain's list at each factor until the graphs are too large."""
    sizes = []
    for factor in harness.settings.factors:
        for task in (task for task in tasks if task.factor == factor and task.known):
            result = harness.ask(task, EDGES, "--engine ddnnf")
            if not result or not result.solved or int(result.answer) > TOLERANCE * TARGET_EDGES[-1]:
                break
            sizes.append((task, int(result.answer)))
    return sizes


def typical(result: Result | None) -> str:
    return figure(float(result.answer) if result and result.solved else None)


def latency_row(harness: Harness, task: Task, edges: int, options: str = "") -> list[object]:
    scripts = {
        "route changes": partial(route_changes, harness.settings.seed),
        "significance": significance,
        "prices": prices,
        "next steps": partial(next_steps, harness.settings.seed),
    }
    changes, whole_table, priced, steps = results = [
        harness.journal.result(
            task, f"{name} {options}".strip(), partial(converse, harness, task, options, script)
        )
        for name, script in scripts.items()
    ]
    for result in results:
        if result and result.status == "error":
            harness.fault(task, result.answer)
    times = [typical(changes), *map(seconds_or_status, (changes, whole_table, priced))]
    times += [typical(steps), seconds_or_status(steps)]
    return [task.name, task.horizon, f"{edges:,}", *times]


def run(harness: Harness) -> list[str]:
    tasks = harness.counting_tasks()
    domains = harness.each(partial(graph_sizes, harness), by_domain(tasks).values())
    header = ["Task", "Horizon", "Edges", "Route change, median s", "Slowest s", "Significance s"]
    header += ["Prices s", "`next --all`, median s", "Slowest s"]
    sections = ["A route change is `require` or `forbid`, then `count`, `landmarks` and `facets`."]
    for target in TARGET_EDGES:
        rows = []
        for sizes in domains:
            near = [size for size in sizes if target / TOLERANCE <= size[1] <= target * TOLERANCE]
            if near:
                nearest = min(near, key=lambda size: abs(size[1] - target))
                rows.append(latency_row(harness, *nearest))
        sections += [f"### Each domain's graph nearest to {target:,} edges", table(header, rows)]
    by_name = {task.name: task for task in tasks}
    chosen = [
        replace(by_name[name], horizon=horizon, factor="chosen")
        for name, horizon in CHOSEN.items()
        if name in by_name
    ]
    compiled = [(task, harness.ask(task, EDGES, "--engine ddnnf")) for task in chosen]
    for options in ("--threads 1", "--threads 2"):
        rows = [
            latency_row(harness, task, int(size.answer), options)
            for task, size in compiled
            if size and size.solved
        ]
        sections += [f"### Chosen tasks, with `{options}`", table(header, rows)]
    return sections
