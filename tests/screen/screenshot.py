#!/usr/bin/env python3
"""Regenerates the README's screenshot from the real program.

    tests/screen/screenshot.py build/planscope docs/screenshot.svg
"""

from __future__ import annotations

import argparse
import dataclasses
import html
import itertools
import pathlib
import re
import shlex
import sys
import tempfile
import unicodedata
from collections.abc import Iterator

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent))
from terminal import Terminal

CELL_WIDTH, CELL_HEIGHT, FONT_SIZE, MARGIN = 9, 19, 15, 12
FONTS = "'DejaVu Sans Mono',Menlo,Consolas,monospace"
DARK, LIGHT = ("#dcdfe4", "#16191f"), ("#1c1c1c", "#ffffff")  # text and background
BASIC = ["#000000", "#cd3131", "#0d9c5c", "#b5a000", "#2458b8", "#bc3fbc", "#1198b0", "#e5e5e5"]
# Drawn as shapes, so that they join up in any font: left, top, width and height in cells; opacity.
SHAPES = {"█": (0, 0, 1, 1, 1), "▓": (0, 0, 1, 1, 0.75), "▒": (0, 0, 1, 1, 0.5),
          "░": (0, 0, 1, 1, 0.25), "─": (0, 0.5, 1, 0.05, 1), "━": (0, 0.4, 1, 0.2, 1),
          "│": (0.45, 0, 0.1, 1, 1), "┃": (0.35, 0, 0.3, 1, 1)}


@dataclasses.dataclass(frozen=True)
class Look:
    front: str | None = None
    back: str | None = None
    bold: bool = False
    faint: bool = False
    reverse: bool = False


def palette(number: int) -> str:
    if number < 16:
        return BASIC[number % 8]
    if number >= 232:
        return "#" + f"{8 + 10 * (number - 232):02x}" * 3
    levels = [(number - 16) // divisor % 6 for divisor in (36, 6, 1)]
    return "#" + "".join(f"{level and 55 + 40 * level:02x}" for level in levels)


def restyled(look: Look, parameters: str) -> Look:
    """The look after an SGR sequence."""
    switches: dict[int, dict[str, object]] = {
        0: dataclasses.asdict(Look()), 1: {"bold": True}, 2: {"faint": True}, 7: {"reverse": True},
        22: {"bold": False, "faint": False}, 27: {"reverse": False}, 39: {"front": None},
        49: {"back": None}}
    codes = iter(int(code or 0) for code in parameters.split(";"))
    for code in codes:
        change = switches.get(code, {})
        if not change and 30 <= code <= 48:
            number = list(itertools.islice(codes, 2))[1] if code % 10 == 8 else code % 10
            change = {"front" if code < 40 else "back": palette(number)}
        look = dataclasses.replace(look, **change)
    return look


def cells(capture: str) -> Iterator[tuple[int, int, str, Look]]:
    """The row, column, character and look of each cell in the output of `capture-pane -e`."""
    row = column = 0
    look = Look()
    for match in re.finditer(r"\x1b\[([\d;]*)m|(.)", capture, re.DOTALL):
        if match[2] is None:
            look = restyled(look, match[1])
        elif match[2] == "\n":
            row, column = row + 1, 0
        else:
            yield row, column, match[2], look
            column += 2 if unicodedata.east_asian_width(match[2]) in "WF" else 1


def rectangle(left: float, top: float, width: float, height: float, fill: str,
              opacity: float = 1) -> str:
    return (f'<rect x="{left * CELL_WIDTH:g}" y="{top * CELL_HEIGHT:g}" '
            f'width="{width * CELL_WIDTH:g}" height="{height * CELL_HEIGHT:g}" fill="{fill}"'
            + (f' opacity="{opacity:g}"/>' if opacity < 1 else "/>"))


def svg(capture: str, size: tuple[int, int], theme: tuple[str, str] = DARK) -> str:
    backgrounds, marks = [], []
    runs = itertools.groupby(cells(capture), lambda cell: (cell[0], cell[3], SHAPES.get(cell[2])))
    for (row, look, shape), members in runs:
        run = list(members)
        front, back = look.front or theme[0], look.back or theme[1]
        if look.reverse:
            front, back = back, front
        column, opacity = run[0][1], 0.6 if look.faint else 1
        if back != theme[1]:
            backgrounds.append(rectangle(column, row, len(run), 1, back))
        if shape:
            marks.append(rectangle(column + shape[0], row + shape[1], len(run) - 1 + shape[2],
                                   shape[3], front, opacity * shape[4]))
            continue
        words = "".join(f'<tspan x="{at * CELL_WIDTH}">{html.escape(character)}</tspan>'
                        for _, at, character, _ in run if character != " ")
        if words:
            style = ' font-weight="bold"' * look.bold + f' opacity="{opacity}"' * look.faint
            marks.append(f'<text y="{row * CELL_HEIGHT + 14}" fill="{front}"{style}>{words}</text>')
    width, height = size[0] * CELL_WIDTH + 2 * MARGIN, size[1] * CELL_HEIGHT + 2 * MARGIN
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="{FONT_SIZE}">',
        f'<rect width="{width}" height="{height}" rx="8" fill="{theme[1]}"/>',
        f'<g transform="translate({MARGIN} {MARGIN})" shape-rendering="crispEdges">',
        *backgrounds, *marks, "</g>", "</svg>", ""])


def take(binary: pathlib.Path) -> str:
    size = (136, 28)
    with tempfile.TemporaryDirectory() as folder:
        script = shlex.join([str(binary.resolve()), "--example", "island"])
        terminal = Terminal(pathlib.Path(folder), script, size)
        try:
            terminal.see("require leaves", without="? ?")
            terminal.type(":forbid (dive)\r")
            terminal.see("!(dive)", "↓ from", "require leaves", without="? ?")
            terminal.press(*"sssss")
            terminal.see("↓without", "▸(build-raft)", "with it 11 steps", "forbid leaves", without="Esc stops")
            return svg(terminal.text(colours=True), size)
        finally:
            terminal.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n", maxsplit=1)[0])
    parser.add_argument("binary", type=pathlib.Path)
    parser.add_argument("output", type=pathlib.Path)
    arguments = parser.parse_args()
    arguments.output.write_text(take(arguments.binary), encoding="utf-8")


if __name__ == "__main__":
    main()
