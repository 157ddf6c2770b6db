#!/usr/bin/env python3
"""Measures the CPU time and peak memory of loading generated tasks, each at two sizes.

    tests/bench/loading.py build/planscope
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator

Family = Callable[[int], Iterator[str]]


def pddl(domain: str, objects: int, init: Iterator[str]) -> Iterator[str]:
    yield f"(define (domain d) (:requirements :adl :derived-predicates) {domain})\n"
    yield "(define (problem p) (:domain d) (:objects\n"
    yield from (f"o{number}\n" for number in range(objects))
    yield ") (:init\n"
    yield from init
    yield ") (:goal (and)))\n"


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


FAMILIES: dict[str, Family] = {
    "STRIPS: trucks on a ring road": trucks,
    "ADL with a recursive rule": power,
    "PDDL that is already ground": ground,
    "`.sas`": sas,
}


def measure(binary: str, lines: Iterator[str]) -> str:
    with tempfile.NamedTemporaryFile("w") as task:
        task.writelines(lines)
        task.flush()
        command = [binary, "--json", "-H", "0", "-c", "info", task.name]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            info = json.loads(process.stdout.read() if process.stdout else b"")
            usage = os.wait4(process.pid, 0)[2]
    seconds = usage.ru_utime + usage.ru_stime
    return f"{info['operators']:,} | {seconds:.2f} s, {usage.ru_maxrss // 1024} MiB"


def main(binary: str) -> None:
    print("| Task | Operators | Loading | Operators | Loading |\n| --- | ---: | ---: | ---: | ---: |")
    for name, family in FAMILIES.items():
        print(f"| {name} | {measure(binary, family(1))} | {measure(binary, family(10))} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
