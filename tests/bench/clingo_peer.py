"""The SAT engine against clingo's brave and cautious modes, on a sample.

Every doubt goes clingo's way. It is handed the ground task and its mutex groups for free, and is
given the better of its times with and without the groups, while planscope starts from PDDL.
"""

import json
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness import LANDMARKS_AND_FACETS, Harness, digest, judge
from journal import Result
from markdown import ratio_summary, seconds_or_status, table
from process import run_limited
from strips import GroundTask, ground
from suite import Task

ENCODING = Path(__file__).resolve().with_name("sequential.lp")
EXIT_EXHAUSTED = (20, 30)


def compatible_pairs(task: GroundTask) -> dict[str, set[str]]:
    """For each reachable fact, those that h^2 cannot rule out beside it."""
    beside = {fact: set(task.init) for fact in task.init}
    growing = True
    while growing:
        growing = False
        for action in task.actions.values():
            before = set(beside).intersection(*(beside.get(fact, ()) for fact in action.pre))
            if not action.pre <= before:
                continue
            after = (before - action.delete) | action.add
            for fact in action.add:
                beside.setdefault(fact, set())
            for fact in action.add:
                for other in after - beside[fact]:
                    beside[fact].add(other)
                    beside[other].add(fact)
                    growing = True
    return beside


def mutex_groups(task: GroundTask) -> Iterator[list[str]]:
    """Greedy cliques that between them cover every mutex pair."""
    beside = compatible_pairs(task)
    mutex = {fact: set(beside) - others for fact, others in beside.items()}
    uncovered = {fact: set(others) for fact, others in mutex.items()}
    for fact in sorted(mutex):
        while uncovered[fact]:
            group = [fact]
            candidates = mutex[fact]
            while candidates:
                group.append(min(candidates & uncovered[fact] or candidates))
                candidates = candidates & mutex[group[-1]]
            for member in group:
                uncovered[member].difference_update(group)
            yield group


def without_static_facts(task: GroundTask) -> GroundTask:
    mentioned = task.goal.union(
        task.goal_not, *(a.pre | a.pre_not | a.add | a.delete for a in task.actions.values())
    )
    return GroundTask(task.actions, task.init & mentioned, task.goal, task.goal_not)


def task_facts(task: GroundTask) -> Iterator[str]:
    for role, facts in (("init", task.init), ("goal", task.goal), ("goal_not", task.goal_not)):
        yield from (f'{role}("{fact}").' for fact in sorted(facts))
    for name, action in task.actions.items():
        yield f'action("{name}").'
        roles = {"pre": action.pre, "pre_not": action.pre_not, "add": action.add}
        for role, facts in {**roles, "del": action.delete - action.add}.items():
            yield from (f'{role}("{name}", "{fact}").' for fact in sorted(facts))
    for number, group in enumerate(mutex_groups(task)):
        yield from (f'member({number}, "{fact}").' for fact in group)


def consequences(output: str) -> str:
    brave, cautious = (
        {atom.split('"')[1] for witness in call.get("Witnesses", []) for atom in witness["Value"]}
        for call in json.loads(output)["Call"]
    )
    return digest(cautious, brave - cautious)


def run_clingo(harness: Harness, task: Task) -> Result:
    clingo, limits = harness.settings.peers["clingo"], harness.settings.limits
    ground_task = without_static_facts(ground(clingo, task.domain_file, task.problem_file))
    results = []
    with tempfile.NamedTemporaryFile("w", suffix=".lp") as facts:
        print("\n".join(task_facts(ground_task)), file=facts, flush=True)
        for groups in (1, 0):
            constants = ["-c", f"horizon={task.horizon}", "-c", f"groups={groups}"]
            argv = [*clingo, "--outf=2", "--quiet=1", *constants, str(ENCODING), facts.name]
            run = run_limited(argv, limits, True)
            answer = consequences(run.stdout) if run.exit_status in EXIT_EXHAUSTED else None
            results.append(judge(run, limits, answer))
    harness.check_agreement(task, results)
    return min(results, key=lambda result: (not result.solved, result.seconds))


def run(harness: Harness) -> list[str]:
    if "clingo" not in harness.settings.peers:
        return ["clingo's command was not given."]
    rows = []
    pairs = []
    # Planalyst's quick tasks are those in reach of a sequential encoding.
    for task in harness.sample(lambda task: task.published.get("Planalyst", float("inf")) <= 60):
        ours = harness.ask(task, LANDMARKS_AND_FACETS, "--engine sat --threads 1")
        theirs = harness.journal.result(task, "clingo", partial(run_clingo, harness, task))
        harness.check_agreement(task, [ours, theirs])
        rows.append([task.name, task.horizon, seconds_or_status(ours), seconds_or_status(theirs)])
        if ours and theirs:
            pairs.append((ours, theirs))
    ratios = [a.seconds / b.seconds for a, b in pairs if a.solved and b.solved]
    return [
        "Seconds for landmarks and facets.",
        table(["Task", "Horizon", "`--engine sat`", "clingo"], rows),
        f"planscope solves {sum(a.solved for a, _ in pairs)} of {len(pairs)}, "
        f"and clingo {sum(b.solved for _, b in pairs)}.",
        ratio_summary("planscope's time over clingo's, where both solve", ratios),
    ]
