"""A cactus plot as SVG: how many tasks each tool solves within a given time."""

import math
from html import escape

PANEL_WIDTH, PANEL_HEIGHT = 420, 330
LEFT, RIGHT, TOP, BOTTOM = 50, 400, 35, 280
FIRST_DECADE, LAST_DECADE = -3, math.log10(1800)
TIME_TICKS = {0.001: "1 ms", 0.01: "10 ms", 0.1: "0.1 s", 1: "1 s", 10: "10 s", 100: "100 s"}
TIME_TICKS[1800] = "1800 s"
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")  # told apart with any colour vision

Curves = dict[str, list[float]]  # for each tool, its seconds on the tasks that it solved


def x_of(seconds: float) -> float:
    decade = min(math.log10(max(seconds, 10**FIRST_DECADE)), LAST_DECADE)
    return LEFT + (RIGHT - LEFT) * (decade - FIRST_DECADE) / (LAST_DECADE - FIRST_DECADE)


def y_of(tasks: int, top: int) -> float:
    return BOTTOM - (BOTTOM - TOP) * tasks / top


def label(x: float, y: float, text: str, anchor: str, colour: str = "#222") -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(text)}</text>'


def axes(title: str, top: int, step: int) -> list[str]:
    middle = (LEFT + RIGHT) / 2
    parts = [label(middle, 20, title, "middle"), label(middle, 318, "time per task", "middle")]
    for seconds, text in TIME_TICKS.items():
        parts.append(f'<path d="M{x_of(seconds):.1f} {TOP}V{BOTTOM}" stroke="#ddd"/>')
        parts.append(label(x_of(seconds), BOTTOM + 17, text, "middle"))
    for tasks in range(0, top + 1, step):
        parts.append(f'<path d="M{LEFT} {y_of(tasks, top):.1f}H{RIGHT}" stroke="#ddd"/>')
        parts.append(label(LEFT - 6, y_of(tasks, top) + 4, str(tasks), "end"))
    return parts


def panel(title: str, curves: Curves) -> str:
    most = max(1, *map(len, curves.values()))
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, most) if most <= 6 * step)
    top = math.ceil(most / step) * step
    parts = axes(title, top, step)
    for row, ((tool, times), colour) in enumerate(zip(curves.items(), COLOURS)):
        stairs = "".join(
            f"H{x_of(seconds):.1f}V{y_of(solved, top):.1f}"
            for solved, seconds in enumerate(sorted(times), 1)
        )
        start = f"M{x_of(min(times, default=0)):.1f} {BOTTOM}"
        parts.append(f'<path d="{start}{stairs}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(
            label(LEFT + 6, TOP + 16 * (row + 1), f"{tool}: {len(times)}", "start", colour)
        )
    return "\n".join(parts)


def cactus_plot(panels: dict[str, Curves]) -> str:
    """Two panels to a row."""
    width = PANEL_WIDTH * min(len(panels), 2)
    height = PANEL_HEIGHT * math.ceil(len(panels) / 2)
    groups = "".join(
        f'<g transform="translate({index % 2 * PANEL_WIDTH} {index // 2 * PANEL_HEIGHT})">\n'
        f"{panel(title, curves)}\n</g>\n"
        for index, (title, curves) in enumerate(panels.items())
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">\n'
        f'<rect width="100%" height="100%" fill="#fff"/>\n{groups}</svg>\n'
    )
