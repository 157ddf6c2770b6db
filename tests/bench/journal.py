"""Raw results: one TSV line for each run, written as soon as the run ends."""

import csv
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from suite import Task, read_table

COLUMNS = ("task", "factor", "horizon", "variant", "status", "seconds", "peak_mib", "answer")


@dataclass(frozen=True)
class Result:
    status: str  # solved, time, memory or error
    seconds: float
    peak_mib: float
    answer: str  # for an error, its message

    @property
    def solved(self) -> bool:
        return self.status == "solved"


class Journal:
    """The results of one part. A run that it already holds is not made again."""

    def __init__(self, path: Path, keep: bool, may_run: bool) -> None:
        self.path = path
        self.may_run = may_run
        self.lock = threading.Lock()
        self.results: dict[tuple[str, ...], Result] = {}
        if path.exists() and not keep:
            path.replace(path.with_suffix(".previous.tsv"))
        if path.exists():
            for row in read_table(path):
                self.results[row["task"], row["factor"], row["variant"]] = Result(
                    row["status"], float(row["seconds"]), float(row["peak_mib"]), row["answer"]
                )
        elif may_run:
            self.append(COLUMNS)

    def append(self, fields: tuple[str, ...]) -> None:
        with self.lock, self.path.open("a", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter="\t", lineterminator="\n").writerow(fields)

    def result(self, task: Task, variant: str, run: Callable[[], Result]) -> Result | None:
        """None if it is not on record and nothing may be run."""
        key = (task.name, task.factor, variant)
        if key not in self.results and self.may_run:
            result = run()
            # As it will be read back, so that a report from the record is the same.
            self.results[key] = replace(
                result, seconds=round(result.seconds, 4), peak_mib=round(result.peak_mib)
            )
            figures = (f"{result.seconds:.4f}", f"{result.peak_mib:.0f}", result.answer)
            fields = (task.name, task.factor, str(task.horizon), variant, result.status, *figures)
            self.append(fields)
            sys.stderr.write(" ".join(fields) + "\n")
        return self.results.get(key)
