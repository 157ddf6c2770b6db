"""Two correct models with time, in which tests plant mistakes."""

import support

# Two robots fetch samples from a store that is open from 1 to 8, and share one scanner.
LAB = ("""(define (domain lab) (:requirements :typing :durative-actions :timed-initial-literals :numeric-fluents)
  (:types robot room sample)
  (:predicates (at ?r - robot ?p - room) (door ?a ?b - room) (lies ?s - sample ?p - room)
               (holds ?r - robot ?s - sample) (hand-free ?r - robot) (open ?p - room)
               (scanner ?p - room) (scanner-free) (scanned ?s - sample))
  (:functions (distance ?a ?b - room))
  (:durative-action move :parameters (?r - robot ?a ?b - room)
    :duration (= ?duration (distance ?a ?b))
    :condition (and (at start (at ?r ?a)) (at start (door ?a ?b)))
    :effect (and (at start (not (at ?r ?a))) (at end (at ?r ?b))))
  (:durative-action pick :parameters (?r - robot ?s - sample ?p - room)
    :duration (= ?duration 2)
    :condition (and (over all (at ?r ?p)) (over all (open ?p)) (at start (lies ?s ?p)) (at start (hand-free ?r)))
    :effect (and (at start (not (lies ?s ?p))) (at start (not (hand-free ?r))) (at end (holds ?r ?s))))
  (:durative-action scan :parameters (?r - robot ?s - sample ?p - room)
    :duration (= ?duration 3)
    :condition (and (over all (at ?r ?p)) (at start (scanner ?p)) (at start (scanner-free)) (at start (holds ?r ?s)))
    :effect (and (at start (not (scanner-free))) (at end (scanner-free)) (at start (not (holds ?r ?s)))
                 (at end (hand-free ?r)) (at end (scanned ?s)))))
""", """(define (problem two) (:domain lab)
  (:objects r1 r2 - robot hall store lab - room blood soil - sample)
  (:init (at r1 hall) (at r2 hall) (hand-free r1) (hand-free r2) (scanner lab) (scanner-free)
    (door hall store) (door store hall) (door store lab) (door lab store)
    (= (distance hall store) 4) (= (distance store hall) 4) (= (distance store lab) 5) (= (distance lab store) 5)
    (lies blood store) (lies soil store)
    (at 1 (open store))
    (at 8 (not (open store))))
  (:goal (and (scanned blood) (scanned soil))))
""")

# The light can be switched on again and again, but goes out in between.
STAIRS = ("""(define (domain stairs) (:requirements :durative-actions)
  (:predicates (lit) (down) (up))
  (:durative-action light :duration (= ?duration 10)
    :condition (and) :effect (and (at start (lit)) (at end (not (lit)))))
  (:durative-action climb :duration (= ?duration 4)
    :condition (and (at start (down)) (over all (lit))) :effect (and (at start (not (down))) (at end (up)))))
""", "(define (problem night) (:domain stairs) (:init (down)) (:goal (up)))\n")

EARLY_ARRIVAL = ("(at end (at ?r ?b))", "(at start (at ?r ?b))")
LATE_RESOURCE = ("(at start (not (lies ?s ?p)))", "(at end (not (lies ?s ?p)))")


class TestCase(support.TestCase):
    def planted(self, model: tuple[str, str], *changes: tuple[str, str]) -> tuple:
        """The model's files, with each old text, which is there once, replaced by the new."""
        for old, new in changes:
            self.assertEqual(sum(text.count(old) for text in model), 1, old)
            model = tuple(text.replace(old, new) for text in model)
        return self.task(*model)


def plan_text(schedule: list[dict]) -> str:
    return "".join(f"{row['time']}: {row['operator']} [{row['duration']}]\n" for row in schedule)
