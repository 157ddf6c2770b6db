"""planscope against itself on a sample: two threads against one, and `auto` against each engine."""

from harness import COUNT, LANDMARKS_AND_FACETS, Harness, Question
from journal import Result
from markdown import ratio_summary, seconds_or_status, table
from suite import Task

NOISE_SECONDS = 0.1  # a ratio of two shorter runs measures start-up


def compare(
    harness: Harness, tasks: list[Task], question: Question, variants: list[str]
) -> tuple[str, list[list[Result]]]:
    """A table of times, and the results of the tasks on which every variant was run."""
    rows = []
    complete = []
    for task in tasks:
        results = [harness.ask(task, question, options) for options in variants]
        harness.check_agreement(task, results)
        rows.append([task.name, task.horizon, *map(seconds_or_status, results)])
        if all(results):
            complete.append([result for result in results if result])
    return table(["Task", "Horizon", *(f"`{options}`" for options in variants)], rows), complete


def run_threads(harness: Harness) -> list[str]:
    # Tasks that some peer solved, and none quickly, are long enough to measure and mostly in reach.
    tasks = harness.sample(lambda task: min(task.published.values(), default=0) > 5)
    sections = []
    for question in (COUNT, LANDMARKS_AND_FACETS):
        times, results = compare(harness, tasks, question, ["--threads 1", "--threads 2"])
        gains = [
            one.seconds / two.seconds
            for one, two in results
            if one.solved and two.solved and max(one.seconds, two.seconds) > NOISE_SECONDS
        ]
        summary = ratio_summary(f"Gain from two threads, on runs over {NOISE_SECONDS} s", gains)
        sections += [f"### Seconds for `{'`, `'.join(question.commands)}`", times, summary]
    return sections


def run_engines(harness: Harness) -> list[str]:
    variants = [f"--engine {engine} --threads 1" for engine in ("sat", "ddnnf", "auto")]
    variants.append("--engine auto")
    tasks = harness.sample(lambda task: bool(task.published))
    times, results = compare(harness, tasks, LANDMARKS_AND_FACETS, variants)
    sections = ["Seconds for `landmarks` and `facets`.", times]
    for column in (2, 3):
        pairs = [
            (row[column], min(result.seconds for result in row[:2] if result.solved))
            for row in results
            if row[0].solved or row[1].solved
        ]
        ratios = [auto.seconds / best for auto, best in pairs if auto.solved]
        sections.append(
            ratio_summary(f"Time of `{variants[column]}` over the better engine's", ratios)
            + f" It misses {len(pairs) - len(ratios)} that one of them solves."
        )
    return sections
