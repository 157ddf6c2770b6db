"""The folders depend on each other in one direction only, as docs/internals/architecture.md lists them."""

import pathlib
import re

import support
from structure import INCLUDE, header_path, sources

LAYERS = ["src/base", "src/task", "src/read", "src/query", "src/analysis", "src/sat", "src/ddnnf",
          "src/search", "src/portfolio", "src/space", "src/explain", "src/command", "tui",
          "src/cli"]
# A library is known to one layer, so that it can be replaced there.
LIBRARY_HOMES = {"cryptominisat5/": "src/sat", "curses.h": "tui", "readline/": "src/cli"}


def layer_of(path: str) -> int | None:
    return next((i for i, layer in enumerate(LAYERS) if path.startswith(layer + "/")), None)


def violations(root: pathlib.Path) -> list[str]:
    found = []
    for name, text in sources(root).items():
        layer = layer_of(name)
        if layer is None:
            found.append(f"{name} is in no layer")
            continue
        for quote, header in INCLUDE.findall(text):
            if quote == "<":
                allowed = all(home == LAYERS[layer] for library, home in LIBRARY_HOMES.items()
                              if library in header)
            else:
                target = layer_of(header_path(header))
                allowed = header == "config.h" or (target is not None and target <= layer
                                                   and ".." not in header)
            if not allowed:
                found.append(f"{name} includes {header}")
    return found


class Layers(support.TestCase):
    def test_a_folder_includes_only_from_those_before_it(self):
        self.assertEqual(violations(support.SOURCE), [])

    def test_the_check_finds_each_kind_of_violation(self):
        self.write("src/read/a.c", '#include "base/text.h"\n#include "sat/engine.h"\n'
                                   '#include "base/../cli/watch.h"\n#include <curses.h>\n')
        self.write("src/stray/b.h", "")
        self.assertEqual(violations(self.folder), [
            "src/read/a.c includes sat/engine.h", "src/read/a.c includes base/../cli/watch.h",
            "src/read/a.c includes curses.h", "src/stray/b.h is in no layer"])

    def test_the_architecture_page_lists_the_same_order(self):
        page = (support.SOURCE / "docs" / "internals" / "architecture.md").read_text(encoding="utf-8")
        self.assertEqual(re.findall(r"^\| `(src/\w+|tui)/` \|", page, re.MULTILINE), LAYERS)
