"""The benchmark harness, on a tasks folder of its own."""

import re
import shutil
import subprocess
import sys
import unittest
from xml.etree import ElementTree

import support

COUNTS = "domain_file problem_file factor horizon count kstar_s symk_s planalyst_s"
BELUGA = "problem_file horizon timed_facets planpilot_facets_s planpilot_significance_s"
FERRY = """
(define (domain ferry)
  (:types bank car)
  (:predicates (moored ?b - bank) (parked ?c - car ?b - bank) (aboard ?c - car) (full))
  (:action sail :parameters (?from ?to - bank)
    :precondition (moored ?from) :effect (and (not (moored ?from)) (moored ?to)))
  (:action board :parameters (?c - car ?b - bank)
    :precondition (and (moored ?b) (parked ?c ?b) (not (full)))
    :effect (and (aboard ?c) (full) (not (parked ?c ?b))))
  (:action land :parameters (?c - car ?b - bank)
    :precondition (and (moored ?b) (aboard ?c))
    :effect (and (parked ?c ?b) (not (full)) (not (aboard ?c)))))
"""
TWO_CARS = """
(define (problem two) (:domain ferry) (:objects east west - bank red blue - car)
  (:init (moored east) (parked red east) (parked blue east))
  (:goal (and (parked red west) (parked blue west))))
"""
# Either car may go first, and they differ in 4 steps: 8 timed operators, each with and without.
HORIZON, PLANS, TIMED_FACETS = 7, 2, 16


def tsv(header: str, rows: list[list]) -> str:
    return "".join("\t".join(map(str, row)) + "\n" for row in [header.split(), *rows])


class Benchmark(support.TestCase):
    def set_tasks(self, *counts: object) -> None:
        """A task for each count, which the list gives as its known answer."""
        self.write("ferry/domain.pddl", FERRY)
        rows = []
        for index, count in enumerate(counts):
            self.write(f"ferry/p{index}.pddl", TWO_CARS)
            rows.append(
                ["ferry/domain.pddl", f"ferry/p{index}.pddl", "1.0", HORIZON, count, 9, "", 20]
            )
        self.write("counts.tsv", tsv(COUNTS, rows))
        self.write("beluga.tsv", tsv(BELUGA, [["ferry/p0.pddl", HORIZON, TIMED_FACETS, 5, ""]]))

    def bench(self, *arguments: object, status: int = 0, binary: object = support.BINARY) -> str:
        options = ["--out", self.folder / "out", "--factors", "1.0", "--seconds", support.PATIENCE]
        argv = [support.SOURCE / "tests/bench/run", self.folder, "--binary", binary, *options]
        run = subprocess.run(
            [sys.executable, *map(str, argv + list(arguments))], capture_output=True, text=True
        )
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run.stdout

    def runs_on_record(self) -> int:
        return len((self.folder / "out/counts.tsv").read_text().splitlines()) - 1

    def test_counts_are_reported_beside_the_peers_and_again_from_the_record(self):
        self.set_tasks(PLANS, "")
        report = self.bench()
        self.assertIn("| ferry | 2 | 2 | 2 | 2 | 0 | 2 |", report)
        self.assertIn("Counts that equal a known count: 1.", report)
        self.assertIn("takes over 5 s, over 2 tasks", report)
        self.assertIn(
            "planscope: 2", ElementTree.parse(self.folder / "out/cactus.svg").getroot().itertext()
        )
        self.assertEqual(self.bench("--report", binary="absent"), report)

    def test_resuming_runs_only_what_is_new(self):
        self.set_tasks(PLANS)
        self.bench()
        self.set_tasks(PLANS, PLANS)
        self.assertIn("| ferry | 2 | 2 |", self.bench("--resume"))
        self.assertEqual(self.runs_on_record(), 2)

    def test_wrong_counts_fail_and_three_in_a_row_end_the_domain(self):
        self.set_tasks(5, 5, PLANS, 5, 5, 5, PLANS)
        report = self.bench(status=1)
        self.assertIn(f"ferry/p0.pddl at horizon 7: answered {PLANS}, but 5 is known", report)
        self.assertIn("| ferry | 7 | 1 |", report)
        self.assertEqual(self.runs_on_record(), 6)

    def test_a_run_over_the_limit_is_not_solved(self):
        self.set_tasks(PLANS)
        self.assertIn("| ferry | 1 | 0 |", self.bench("--seconds", "0.000001"))

    def test_the_other_parts_run(self):
        self.set_tasks(PLANS)
        report = self.bench("beluga", "latency", "threads", "engines", "--least-seconds", 0)
        self.assertIn("Timed facets listed for 1 of 1 tasks", report)
        self.assertIn("over the best engine's, on runs over 0 s, over 1 tasks", report)
        self.assertRegex(report, r"`--engine search --threads 1`(?s:.*)The worst ratio is \d")
        self.assertRegex(report, r"(?s)Seconds for `count`.*\| ferry/p0.pddl \| 7 \| [\d.]+ \| [\d.]+ \|")
        self.assertIn("\tsolved\t", (self.folder / "out/latency.tsv").read_text())

    def test_quick_runs_are_not_compared(self):
        self.set_tasks(PLANS)
        report = self.bench("threads", "engines", "--least-seconds", support.PATIENCE)
        self.assertEqual(report.count("no task to compare on"), 3)

    def test_the_sample_is_measured_beside_lama(self):
        self.set_tasks(*[PLANS] * 6)
        rows = (self.folder / "counts.tsv").read_text().splitlines(keepends=True)
        loose = [row.replace("\t1.0\t", "\t1.5\t") for row in rows[1:]]
        self.write("counts.tsv", "".join(rows + loose))
        report = self.bench("plans", "facets", "settled", "navigate",
                            "--lama", "echo Plan length: 14 steps")
        for row in (r"`plan` \| 3 ", r"`horizon --so-far \S+ \| 3 \|  \| 1.00",
                    r"LAMA's first plan \| 3 \| \S+ \| 2.00", r"`facets` \| 3 ", r"100% \| 3 ",
                    r"1.0 \| 3 \| 3 \| 3 "):
            self.assertRegex(report, row)
        record = (self.folder / "out/facets.tsv").read_text()
        self.assertEqual(re.findall(r"ferry/(p\d)", record), ["p1", "p3", "p5"])

    def landmarks(self, *labels: str, status: int = 0) -> str:
        """Against a peer that prints a graph with these nodes."""
        self.set_tasks(PLANS)
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        self.write("graph", "".join(f"  lm0 [label={label}];\n" for label in labels) + "Landmark graph end.\n")
        return self.bench("landmarks", "--lama", f"sh -c 'cat {self.folder}/graph'", status=status)

    def test_landmarks_are_compared_with_the_single_new_facts_of_a_peer(self):
        report = self.landmarks('"Atom parked(red, west)", style=filled', '"Atom full()"', '"NegatedAtom moored(east)"',
                                '"Atom moored(east)", style=bold', '"Atom aboard(red) | Atom aboard(blue)"')
        # The sample has the one task three times. It has six fact landmarks.
        self.assertIn("| ferry | 3 | 3 | 6 | 0 | 12 |", report)
        self.assertIn("which are not compared: 3.", report)
        report = self.landmarks('"Atom aboard(green)"', status=1)
        self.assertIn("Tasks with a miss: ferry/p0.pddl (1: whole).", report)
        self.assertIn("(aboard green) is said to be no landmark", report)

    def test_a_peer_that_disagrees_is_reported(self):
        self.set_tasks(PLANS)
        peers = ["--planalyst", "echo Number of plans: 2", "--kstar", "echo Found plans: 3"]
        self.assertIn("the answers differ: 2, 3", self.bench("peers", *peers, status=1))

    @unittest.skipUnless(shutil.which("clingo"), "clingo is not installed")
    def test_clingo_agrees(self):
        self.set_tasks(PLANS)
        self.assertIn("planscope solves 1 of 1, and clingo 1.", self.bench("clingo"))
