"""Makespans on the temporal tasks of wide.tsv, beside POPF's."""

import statistics

from harness import Answer, Harness, Question
from markdown import table
from suite import Task, read_table


def makespan_and_proof(answers: list[Answer]) -> str:
    """Such as `27 proved`, or an empty text where no plan was found."""
    answer = answers[0]
    return f"{answer.get('makespan') or ''}{' proved' if answer.get('plans') else ''}"


QUESTIONS = [
    Question((command,), makespan_and_proof, with_horizon=False)
    for command in ("plan", "fastest --so-far 5")
]


def run(harness: Harness) -> list[str]:
    folder = harness.settings.tasks
    rows = [row for row in read_table(folder / "wide.tsv") if row["kind"] == "temporal"]

    def ask(row: dict[str, str]) -> list[str]:
        name = row["problem_file"]
        task = Task(name, folder / row["domain_file"], folder / name, 0, "any", "", {})
        results = [harness.ask(task, question, "--threads 1") for question in QUESTIONS]
        return [result.answer if result and result.solved else "" for result in results]

    answers = harness.each(ask, rows)
    names = [f"`{question.commands[0]}`" for question in QUESTIONS]
    summary = []
    for name, column in zip(names, zip(*answers)):
        ratios = [
            float(answer.split()[0]) / float(row["makespan"])
            for answer, row in zip(column, rows)
            if answer and row["makespan"]
        ]
        mean = f"{statistics.geometric_mean(ratios):.2f}" if ratios else ""
        summary.append([name, sum(map(bool, column)), sum("proved" in a for a in column), mean])
    return [
        table(["", f"plans, of {len(rows)}", "proved fastest", "makespan over POPF's"], summary),
        table(
            ["task", "POPF", *names],
            [[row["problem_file"], row["makespan"], *ours] for row, ours in zip(rows, answers)],
        ),
    ]
