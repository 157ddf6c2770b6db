"""Timed facets and their significance on the Beluga tasks, beside PlanPilot's published times."""

from harness import Harness, Question
from markdown import figure, seconds_or_status, table
from suite import Task, beluga_tasks

FACETS = Question(("facets --timed",), lambda answers: str(answers[0]["facet_count"]))
SIGNIFICANCE = Question(("significance --timed",), FACETS.summarise)


def attempt(harness: Harness, task: Task) -> tuple[bool, list[object]]:
    facets = harness.ask(task, FACETS, "--threads 1")
    solved = harness.is_right(task, facets)
    significance = harness.ask(task, SIGNIFICANCE, "--threads 1") if solved else None
    harness.check_agreement(task, [facets, significance])
    return solved, [
        task.problem_file.stem,
        task.horizon,
        facets.answer if facets and solved else "-",
        seconds_or_status(facets),
        figure(task.published.get("facets")),
        seconds_or_status(significance),
        figure(task.published.get("significance")),
    ]


def run(harness: Harness) -> list[str]:
    tasks = beluga_tasks(harness.settings.tasks)
    attempts = harness.each(lambda task: attempt(harness, task), tasks)
    header = [
        "Task",
        "Horizon",
        "Facets",
        "Facets s",
        "PlanPilot s",
        "Significance s",
        "PlanPilot s",
    ]
    return [
        f"Timed facets listed for {sum(solved for solved, _ in attempts)} of {len(tasks)} tasks; "
        f"PlanPilot's published run lists {sum('facets' in task.published for task in tasks)}.",
        table(header, [row for _, row in attempts]),
    ]
