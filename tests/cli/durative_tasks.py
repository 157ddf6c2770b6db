"""Small tasks with time, written in a line or two."""

import support


def durative(name: str, duration: object, condition: str, effect: str) -> str:
    bounds = duration if str(duration).startswith("(") else f"(= ?duration {duration})"
    return f"(:durative-action {name} :duration {bounds} :condition (and {condition}) :effect (and {effect}))"


class TestCase(support.TestCase):
    def files(self, actions: str, init: str = "", goal: str = "(done)", more: str = "") -> tuple:
        return self.task(f"(define (domain d) (:predicates (p) (q) (done)) (:functions (x)) {actions})",
                         f"(define (problem p) (:domain d) (:init {init}) (:goal {goal}) {more})")

    def plans(self, *arguments: object) -> list[str]:
        return [" ".join(plan) for plan in support.answer("plans all", *arguments)["plans"]]
