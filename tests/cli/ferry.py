"""One small task, which the tests of the readers spell and break in many ways."""

import support

DOMAIN = """\
(define (domain ferry)
  (:requirements :strips :typing)
  (:types bank beast)
  (:constants east - bank)
  (:predicates (moored ?b - bank) (faces ?a ?b - bank) (free)
               (on ?x - beast ?b - bank) (aboard ?x - beast))
  (:action row
    :parameters (?a ?b - bank)
    :precondition (and (moored ?a) (faces ?a ?b))
    :effect (and (not (moored ?a)) (moored ?b)))
  (:action board
    :parameters (?x - beast ?b - bank)
    :precondition (and (moored ?b) (on ?x ?b) (free))
    :effect (and (not (on ?x ?b)) (not (free)) (aboard ?x)))
  (:action land
    :parameters (?x - beast ?b - bank)
    :precondition (and (moored ?b) (aboard ?x))
    :effect (and (not (aboard ?x)) (on ?x ?b) (free))))
"""

PROBLEM = """\
(define (problem crossing)
  (:domain ferry)
  (:objects west - bank goat wolf - beast)
  (:init (moored east) (free) (on goat east) (on wolf east)
         (faces east west) (faces west east))
  (:goal (and (on goat west) (on wolf west))))
"""

# Either beast may go first.
PLANS = sorted(
    [f"(board {a} east)", "(row east west)", f"(land {a} west)", "(row west east)",
     f"(board {b} east)", "(row east west)", f"(land {b} west)"]
    for a, b in (("goat", "wolf"), ("wolf", "goat"))
)


class TestCase(support.TestCase):
    def edited(self, *edits):
        """The two files, after each (old, new) replacement."""
        domain, problem = DOMAIN, PROBLEM
        for old, new in edits:
            self.assertIn(old, domain + problem)
            domain, problem = domain.replace(old, new), problem.replace(old, new)
        return self.task(domain, problem)

    def refusal(self, *files, status=2):
        """The message, with file names that are relative to the test's folder."""
        result = support.run("-H", 0, "-c", "info", *(file.name for file in files), cwd=self.folder)
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stderr
