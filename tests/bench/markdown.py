"""Tables and figures as they appear in the report."""

from collections.abc import Iterable, Sequence
from statistics import geometric_mean, median

from journal import Result


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The first column is text and the others are aligned as figures."""
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def figure(value: float | None) -> str:
    """Three significant digits, and never an exponent for a large value."""
    if value is None:
        return "-"
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def seconds_or_status(result: Result | None) -> str:
    if result is None:
        return "not run"
    return figure(result.seconds) if result.solved else result.status


def ratio_summary(what: str, ratios: Sequence[float]) -> str:
    if not ratios:
        return f"{what}: no task to compare on."
    return (
        f"{what}, over {len(ratios)} tasks: median {figure(median(ratios))}, geometric mean "
        f"{figure(geometric_mean(ratios))}, from {figure(min(ratios))} to {figure(max(ratios))}."
    )
