"""Plans, cheapest plans and their number on the tasks of wide.tsv, beside the peers' results."""

from dataclasses import dataclass
from functools import partial

from harness import COUNT, Harness, Question
from journal import Result
from markdown import table
from suite import Task, read_table

PLAN = Question(("plan",), lambda answers: str(answers[0]["plan"] is not None), with_horizon=False)
CHEAPEST = Question(
    ("cheapest",), lambda answers: (answers[0]["costs"] or ["none"])[0], with_horizon=False
)
COUNT_CHEAPEST = Question(COUNT.commands, COUNT.summarise, with_horizon=False)


@dataclass(frozen=True)
class Trial:
    kinds: tuple[str, ...]
    question: Question
    options: str = ""
    peer_seconds: str = ""  # the column with the peer's time


TRIALS = [
    Trial(("numeric",), PLAN, peer_seconds="plan_s"),
    Trial(("costs", "adl"), PLAN, peer_seconds="plan_s"),
    Trial(("costs", "adl"), CHEAPEST, peer_seconds="cheapest_s"),
    Trial(("costs", "adl"), COUNT_CHEAPEST, "--max-cost +0"),
]


def known_answer(row: dict[str, str], question: Question) -> str:
    return {PLAN: "True" if row["plan_s"] else "", CHEAPEST: row["cheapest"]}.get(question, "")


def is_solved(harness: Harness, trial: Trial, row: dict[str, str]) -> bool:
    folder, name = harness.settings.tasks, row["problem_file"]
    known = known_answer(row, trial.question)
    task = Task(name, folder / row["domain_file"], folder / name, 0, "any", known, {})
    options = ["--threads", "1", *trial.options.split()]

    def ask() -> Result:
        result = harness.run_planscope(task, trial.question, options)
        # With free loops the cheapest plans have no number.
        is_endless = "round in a loop" in result.answer
        return Result("endless", result.seconds, 0, "") if is_endless else result

    result = harness.journal.result(task, " ".join([*trial.question.commands, *options]), ask)
    if result and result.status == "error":
        harness.fault(task, result.answer)
    return harness.is_right(task, result)


def run(harness: Harness) -> list[str]:
    rows, lines = read_table(harness.settings.tasks / "wide.tsv"), []
    for trial in TRIALS:
        chosen = [row for row in rows if row["kind"] in trial.kinds]
        solved = sum(harness.each(partial(is_solved, harness, trial), chosen))
        peer = sum(bool(row.get(trial.peer_seconds)) for row in chosen) or ""
        question = f"{trial.options} {trial.question.commands[0]}".strip()
        lines.append([f"`{question}`", " and ".join(trial.kinds), len(chosen), solved, peer])
    return [table(["Question", "Kind", "Tasks", "planscope", "Peer"], lines)]
