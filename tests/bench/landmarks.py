"""Fact landmarks of any length on the sample, against those of Fast Downward's relaxations."""

import re
from dataclasses import dataclass, replace
from functools import partial

from harness import Answer, Harness, Question, judge
from journal import Journal, Result
from markdown import table
from process import run_limited
from reach import ONE_THREAD, TIGHT, half_time, sample
from suite import Task, by_domain

FACTORIES = {"lm_rhw": "lm_rhw(verbosity=debug)", "lm_hm": "lm_hm(m=1, verbosity=debug)"}
PEER_SECONDS = 120
# A node of its graph that is one literal, and is not drawn in bold as true at the start.
LITERAL = re.compile(r'^ *lm\d+ \[label="(Negated)?Atom ([^"|&(]+)\(([^"|&]*)\)"(?!, style=bold)', re.M)
SEPARATOR = ";"


@dataclass(frozen=True)
class Comparison:
    state: str  # of our answer: whole, part, no plan found, or no answer
    ours: set[str]
    theirs: set[str]
    negations: int  # theirs that say a fact must turn false, which no listing of ours ranges over
    peer_finished: bool


def run_factory(harness: Harness, task: Task, factory: str) -> Result:
    """The bound ends the search as soon as the graph is printed."""
    limits = replace(harness.settings.limits, seconds=PEER_SECONDS)
    search = f"eager_greedy([landmark_sum({factory})], bound=0)"
    arguments = [str(task.domain_file), str(task.problem_file), "--search", search]
    run = run_limited(harness.settings.peers["LAMA"] + arguments, limits, True)
    literals = [
        f"{'!' if negated else ''}({' '.join([name, *objects.replace(',', ' ').split()])})"
        for negated, name, objects in LITERAL.findall(run.stdout)
    ]
    return judge(run, limits, SEPARATOR.join(literals) if "Landmark graph end" in run.stdout else None)


def facts_in(listing: list[str]) -> list[str]:
    return [fact.removeprefix("fact:") for fact in listing]


def summarise(theirs: set[str], answers: list[Answer]) -> str:
    """The state of the answer and its facts. One of theirs that it refutes has a `!` in front."""
    (answer,) = answers
    state = "whole" if answer["finished"] else "part" if "any_plan" in answer else "no plan found"
    refuted = theirs.difference(facts_in(answer["atoms"] + answer["undecided"]))
    return SEPARATOR.join([state, *facts_in(answer["atoms"]), *(f"!{fact}" for fact in sorted(refuted))])


def peer_answers(harness: Harness, peer: Journal, task: Task) -> list[str]:
    """Up to the first failure, which is mostly the translator's and would only be repeated."""
    answers = []
    for name, factory in FACTORIES.items():
        result = peer.result(task, name, partial(run_factory, harness, task, factory))
        if not result or not result.solved:
            break
        answers.append(result.answer)
    return answers


def compare(harness: Harness, peer: Journal, task: Task) -> Comparison:
    answers = peer_answers(harness, peer, task)
    literals = {literal for answer in answers for literal in answer.split(SEPARATOR) if literal}
    theirs = {literal for literal in literals if not literal.startswith("!")}
    command = f"landmarks --any-length --facts --so-far {half_time(harness)}"
    result = harness.ask(task, Question((command,), partial(summarise, theirs), False), ONE_THREAD)
    state, *listed = result.answer.split(SEPARATOR) if result and result.solved else ["no answer"]
    for fact in listed:
        if fact.startswith("!"):
            harness.fault(task, f"{fact[1:]} is said to be no landmark, but Fast Downward has it")
    ours = {fact for fact in listed if not fact.startswith("!")}
    return Comparison(state, ours, theirs, len(literals - theirs), len(answers) == len(FACTORIES))


def row(name: str, comparisons: list[Comparison]) -> list[object]:
    return [
        name,
        len(comparisons),
        sum(each.state == "whole" for each in comparisons),
        sum(len(each.theirs) for each in comparisons),
        sum(len(each.theirs - each.ours) for each in comparisons),
        sum(len(each.ours - each.theirs) for each in comparisons if each.peer_finished),
    ]


def run(harness: Harness) -> list[str]:
    if "LAMA" not in harness.settings.peers:
        return ["Give Fast Downward with `--lama`."]
    tasks = sample(harness, TIGHT)
    # Its answers do not depend on planscope, so they are always kept.
    peer = Journal(harness.settings.out / "landmarks-peer.tsv", True, harness.journal.may_run)
    results = harness.each(partial(compare, harness, peer), tasks)
    of_task = dict(zip((task.name for task in tasks), results))
    rows = [
        row(domain, [of_task[task.name] for task in members])
        for domain, members in by_domain(tasks).items()
    ]
    misses = [
        f"{name} ({len(each.theirs - each.ours)}: {each.state})"
        for name, each in of_task.items()
        if each.theirs - each.ours
    ]
    unfinished = [name for name, each in of_task.items() if not each.peer_finished]
    return [
        f"`landmarks --any-length --facts --so-far {half_time(harness)}` against the single facts, false at "
        "the start, that `lm_rhw` or `lm_hm(m=1)` finds.",
        table(["Domain", "Tasks", "Whole", "Theirs", "Missed", "More"], [*rows, row("**all**", results)]),
        f"Tasks with a miss: {', '.join(misses) or 'none'}.",
        f"Tasks with more: {sum(each.peer_finished and bool(each.ours - each.theirs) for each in results)}.",
        f"Their negated facts, which are not compared: {sum(each.negations for each in results)}.",
        f"Tasks on which Fast Downward did not end, and whose surplus is left out: "
        f"{', '.join(unfinished) or 'none'}.",
    ]
