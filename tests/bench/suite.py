"""The task lists of the tasks folder, with their known answers and published times."""

import csv
import random
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

PUBLISHED_PEERS = {"Planalyst": "planalyst_s", "K*": "kstar_s", "SymK": "symk_s"}


@dataclass(frozen=True)
class Task:
    name: str  # the problem file, relative to the tasks folder
    domain_file: Path
    problem_file: Path
    horizon: int
    factor: str  # of the best known plan length
    known: str  # the right answer, or "" where nobody has one
    published: dict[str, float]  # seconds, for the tools that solved it

    @property
    def domain(self) -> str:
        return self.name.split("/")[0]


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def times(row: dict[str, str], columns: dict[str, str]) -> dict[str, float]:
    return {tool: float(row[column]) for tool, column in columns.items() if row[column]}


def counting_tasks(folder: Path) -> list[Task]:
    """The rows of counts.tsv, which lists the easiest first within a domain."""
    return [
        Task(
            row["problem_file"],
            folder / row["domain_file"],
            folder / row["problem_file"],
            int(row["horizon"]),
            row["factor"],
            row["count"],
            times(row, PUBLISHED_PEERS),
        )
        for row in read_table(folder / "counts.tsv")
    ]


def beluga_tasks(folder: Path) -> list[Task]:
    """The rows of beluga.tsv; the known answer is the number of timed facets."""
    columns = {"facets": "planpilot_facets_s", "significance": "planpilot_significance_s"}
    return [
        Task(
            row["problem_file"],
            (folder / row["problem_file"]).with_name("domain.pddl"),
            folder / row["problem_file"],
            int(row["horizon"]),
            "1.0",
            row["timed_facets"],
            times(row, columns),
        )
        for row in read_table(folder / "beluga.tsv")
    ]


def by_domain(tasks: list[Task]) -> dict[str, list[Task]]:
    domains: dict[str, list[Task]] = {}
    for task in tasks:
        domains.setdefault(task.domain, []).append(task)
    return domains


def spread_sample(tasks: list[Task], size: int, seed: int) -> list[Task]:
    """A random sample that takes from each domain in turn, so that no large domain dominates."""
    generator = random.Random(seed)
    domains = [generator.sample(members, len(members)) for members in by_domain(tasks).values()]
    generator.shuffle(domains)
    return [task for turn in zip_longest(*domains) for task in turn if task][:size]
