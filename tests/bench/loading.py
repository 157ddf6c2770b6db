#!/usr/bin/env python3
"""Measures the CPU time and peak memory of loading generated tasks, and of answers on them,
each at two sizes.

    tests/bench/loading.py build/planscope
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise

Family = Callable[[int], Iterator[str]]


def pddl(domain: str, objects: int, init: Iterable[str], goal: str = "(and)") -> Iterator[str]:
    yield f"(define (domain d) (:requirements :adl :derived-predicates) {domain})\n"
    yield "(define (problem p) (:domain d) (:objects\n"
    yield from (f"o{number}\n" for number in range(objects))
    yield ") (:init\n"
    yield from init
    yield f") (:goal {goal}))\n"


def ring(places: int) -> Iterator[str]:
    return (f"(road o{place} o{(place + 1) % places})\n" for place in range(places))


def trucks(scale: int) -> Iterator[str]:
    def init() -> Iterator[str]:
        yield from ring(1000)
        yield from (f"(at o{truck} o0)\n" for truck in range(100 * scale))

    return pddl("""(:predicates (at ?t ?p) (road ?p ?q))
        (:action drive :parameters (?t ?p ?q) :precondition (and (at ?t ?p) (road ?p ?q))
         :effect (and (not (at ?t ?p)) (at ?t ?q)))""", 1000, init())


def power(scale: int) -> Iterator[str]:
    def init() -> Iterator[str]:
        yield from ring(20000 * scale)
        yield "(on o0)\n"

    return pddl("""(:predicates (on ?p) (live ?p) (road ?p ?q))
        (:derived (live ?q) (or (on ?q) (exists (?p) (and (road ?p ?q) (live ?p)))))
        (:action pass :parameters (?p) :precondition (live ?p)
         :effect (forall (?q) (when (and (road ?p ?q) (on ?p)) (and (on ?q) (not (on ?p))))))""",
                20000 * scale, init())


def ground(scale: int) -> Iterator[str]:
    count = 20000 * scale
    yield "(define (domain d) (:predicates\n"
    yield from (f"(p{number})\n" for number in range(count + 1))
    yield ")\n"
    for number in reversed(range(count)):
        yield (f"(:action a{number} :precondition (p{number})"
               f" :effect (and (not (p{number})) (p{number + 1})))\n")
    yield ") (define (problem p) (:domain d) (:init (p0)) (:goal (and)))\n"


def sas(scale: int) -> Iterator[str]:
    count = 20000 * scale
    yield "begin_version\n3\nend_version\nbegin_metric\n0\nend_metric\n"
    yield f"1\nbegin_variable\nv\n-1\n{count}\n"
    yield from (f"Atom at(o{number})\n" for number in range(count))
    yield f"end_variable\n0\nbegin_state\n0\nend_state\nbegin_goal\n0\nend_goal\n{count}\n"
    for number in range(count):
        yield (f"begin_operator\nleave o{number}\n0\n1\n0 0 {number} {(number + 1) % count}\n"
               "1\nend_operator\n")
    yield "0\n"


def roads(places: int, links: Iterable[tuple[int, int]]) -> Iterator[str]:
    """From the first place to the last."""
    init = chain(["(at o0)\n"], (f"(road o{start} o{end})\n" for start, end in links))
    return pddl("""(:predicates (at ?p) (road ?p ?q))
        (:action go :parameters (?p ?q) :precondition (and (at ?p) (road ?p ?q))
         :effect (and (not (at ?p)) (at ?q)))""", places, init, f"(at o{places - 1})")


def fan(places: int) -> Iterator[str]:
    return roads(places + 2, (link for place in range(1, places + 1)
                              for link in ((0, place), (place, places + 1))))


def single_road(steps: int) -> Iterator[str]:
    return roads(steps + 1, pairwise(range(steps + 1)))


def one_schema(actions: int) -> Iterator[str]:
    return pddl("""(:predicates (done) (chosen ?x))
        (:action choose :parameters (?x) :precondition (not (done))
         :effect (and (done) (chosen ?x)))""", actions, [], "(done)")


def many_schemas(actions: int) -> Iterator[str]:
    facts = "".join(f"(chosen{number})\n" for number in range(actions))
    schemas = "".join(f"(:action choose{number} :precondition (ready)"
                      f" :effect (and (not (ready)) (done) (chosen{number})))\n"
                      for number in range(actions))
    return pddl(f"(:predicates (ready) (done) {facts}) {schemas}", 0, ["(ready)"], "(done)")


FAMILIES: dict[str, Family] = {
    "STRIPS: trucks on a ring road": trucks,
    "ADL with a recursive rule": power,
    "PDDL that is already ground": ground,
    "`.sas`": sas,
}


# The family, its smaller size N, the command, and the key of its answer.
JOBS: dict[str, tuple[Family, int, str, str]] = {
    "Roads from the start to N places, and from each to the goal": (fan, 5000, "count", "count"),
    "N one-step actions of one schema": (one_schema, 5000, "count", "count"),
    "N one-step actions, each a schema": (many_schemas, 5000, "count", "count"),
    "A single road of N steps": (single_road, 900, "step --forced", "route"),
}


def measure(binary: str, lines: Iterator[str], key: str, *arguments: str) -> tuple[int, str]:
    """The answer's number or the length of its list, and what it took."""
    with tempfile.NamedTemporaryFile("w") as task:
        task.writelines(lines)
        task.flush()
        command = [binary, "--json", "--quiet", *arguments, task.name]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            answer = json.loads(process.stdout.read() if process.stdout else b"")[key]
            usage = os.wait4(process.pid, 0)[2]
    seconds = usage.ru_utime + usage.ru_stime
    return (len(answer) if isinstance(answer, list) else int(answer),
            f"{seconds:.2f} s, {usage.ru_maxrss // 1024} MiB")


def print_row(name: str, results: list[tuple[int, str]]) -> None:
    print(f"| {name} |", *(f"{size:,} | {cost} |" for size, cost in results), flush=True)


def main(binary: str) -> None:
    rule = "| --- | ---: | ---: | ---: | ---: |"
    print(f"| Task | Operators | Loading | Operators | Loading |\n{rule}")
    for name, family in FAMILIES.items():
        print_row(name, [measure(binary, family(scale), "operators", "-H", "0", "-c", "info")
                         for scale in (1, 10)])
    print(f"\n| Task and command | N | Answer | N | Answer |\n{rule}")
    for name, (family, size, command, key) in JOBS.items():
        results = [measure(binary, family(size * scale), key, "--threads", "1", "-c", command)
                   for scale in (1, 10)]
        if [answer for answer, _ in results] != [size, 10 * size]:
            sys.exit(f"{name}: the answer is not N: {results}")
        print_row(f"{name}: `{command}`", results)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
