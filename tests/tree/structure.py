"""What the source's text says about its structure. Run on a tree, it prints what is amiss there."""

import pathlib
import re
import sys
from collections import defaultdict

INCLUDE = re.compile(r'^\s*#\s*include\s*(["<])(.*?)[">]', re.MULTILINE)
COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'""",
                               re.DOTALL)
# `typedef struct Name Name;` only declares; `struct Name {` defines.
TYPE_DEFINITION = re.compile(r"""^\}\ (\w+);
                               | ^(?:typedef\ )?struct\ (\w+)\ \{
                               | ^typedef\ (?!struct\ \w+\ \w+;)[^;\n]*?
                                 (?:\b(\w+)(?:\[\w*\])?;|\(\*(\w+)\)\(|\b(?![A-Z]{2})([A-Z]\w*)\()
                             """, re.MULTILINE | re.VERBOSE)


def sources(root: pathlib.Path) -> dict[str, str]:
    """The text of each source file, by its path from the root."""
    return {file.relative_to(root).as_posix(): file.read_text(encoding="utf-8")
            for file in sorted([*root.glob("src/**/*"), *root.glob("tui/**/*")])
            if file.suffix in (".c", ".h", ".cpp")}


def header_path(header: str) -> str:
    return header if header.startswith("tui/") else "src/" + header


def types_defined_twice(root: pathlib.Path) -> dict[str, list[str]]:
    homes = defaultdict(set)
    for name, text in sources(root).items():
        for groups in TYPE_DEFINITION.findall(COMMENT_OR_STRING.sub("", text)):
            homes["".join(groups)].add(name)
    return {kind: sorted(names) for kind, names in homes.items() if len(names) > 1}


def include_circles(root: pathlib.Path) -> list[list[str]]:
    """The sets of modules (x.c with x.h) that include each other, directly or not."""
    uses = defaultdict(set)
    for name, text in sources(root).items():
        uses[name.rpartition(".")[0]] |= {header_path(header).rpartition(".")[0]
                                          for quote, header in INCLUDE.findall(text) if quote == '"'}

    def reached_from(module: str) -> set[str]:
        reached, waiting = {module}, [module]
        while waiting:
            new = uses.get(waiting.pop(), set()) - reached
            reached |= new
            waiting += new
        return reached

    reach = {module: reached_from(module) for module in uses}
    circles = {tuple(sorted(other for other in reached if module in reach.get(other, ())))
               for module, reached in reach.items()}
    return sorted(list(circle) for circle in circles if len(circle) > 1)


if __name__ == "__main__":
    tree = pathlib.Path(sys.argv[1])
    for kind, names in sorted(types_defined_twice(tree).items()):
        print(f"{kind} is defined in", *names)
    for circle in include_circles(tree):
        print("include circle:", *circle)
