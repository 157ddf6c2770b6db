"""Every example in the README and in docs/ is run.

In a `console` block a line that starts with `$ ` is a shell command, and may go on after a
backslash or in a here-document. The lines after it are what it prints, on stdout and stderr; `...`
alone stands for any lines. A `python` block must run without error. The blocks of one page run in
order, in one empty folder that has a copy of data/.
"""

import os
import pathlib
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator

import support

MANUAL = [support.SOURCE / "CHANGELOG.md", support.SOURCE / "CONTRIBUTING.md", *sorted(support.SOURCE.glob("docs/*.md"))]
INTERNALS = sorted(support.SOURCE.glob("docs/internals/*.md"))
PAGES = [support.SOURCE / "README.md", *MANUAL, *INTERNALS]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"""^\$\ ((?:[^\n]*\\\n)*
                               (?:[^\n]*<<\ ?'?(\w+)'?[^\n]*\n.*?^\2\n|[^\n]*\n))""",
                     re.MULTILINE | re.DOTALL | re.VERBOSE)


def exchanges(block: str) -> Iterator[tuple[str, str]]:
    """Each command of a console block, with the output shown for it."""
    before, *parts = COMMAND.split(block)
    if before.strip():
        raise AssertionError(f"a console block must open with a command:\n{block}")
    return zip(parts[0::3], parts[2::3])


def fits(shown: str, printed: str) -> bool:
    def lines(text: str) -> list[str]:
        text = re.sub(r'"engine":"sat"', '"engine":"ddnnf"', text)  # either may win the race
        return [line.rstrip() + "\n" for line in text.rstrip().splitlines()]

    pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line)
                      for line in lines(shown))
    return re.fullmatch(pattern, "".join(lines(printed))) is not None


class Examples(support.TestCase):
    def execute(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        environment = os.environ | {"PATH": f"{self.folder}/.bin:{os.environ['PATH']}",
                                    "PLANSCOPE_DATA": "data", "LC_ALL": "C.UTF-8"}
        result = subprocess.run(arguments, cwd=self.folder, env=environment, check=False,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, encoding="utf-8",
                                timeout=support.PATIENCE)
        # On a slow machine progress is logged.
        result.stdout = re.sub(r"(?m)^planscope: \[\d+ s\] .*\n", "", result.stdout)
        return result

    def check_console(self, block: str) -> None:
        status = 0
        for command, shown in exchanges(block):
            result = self.execute("bash", "-c", f"(exit {status}); {command}")
            status = result.returncode
            with self.subTest(command=command):
                self.assertIn(status, range(4), result.stdout)
                if status and shown.strip() in ("", "..."):
                    self.fail(f"exit status {status}, of which the page shows nothing")
                self.assertTrue(fits(shown, result.stdout),
                                f"\nThe page shows:\n{shown}\nIt prints:\n{result.stdout}")

    def check_page(self, page: pathlib.Path) -> None:
        shutil.copytree(support.DATA, self.folder / "data", copy_function=shutil.copyfile)
        for folder in [self.folder / "data", *self.folder.glob("data/**/")]:
            folder.chmod(0o755)  # the source tree may be read-only
        (self.folder / ".bin").mkdir()
        (self.folder / ".bin" / "planscope").symlink_to(support.BINARY)
        for language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
            if language == "console":
                self.check_console(block)
            else:
                result = self.execute(sys.executable, "-c", block)
                self.assertEqual(result.returncode, 0, result.stdout)


for each in PAGES:
    if BLOCK.search(each.read_text(encoding="utf-8")):
        setattr(Examples, f"test_{each.stem.lower()}", lambda self, page=each: self.check_page(page))


class Pages(support.TestCase):
    def test_output_is_compared_line_by_line(self):
        self.assertTrue(fits("a\n...\nd\n", "a\nb\nc\nd\n"))
        self.assertFalse(fits("a\n...\nd\n", "a\nb\ncd\n"))
        self.assertFalse(fits("a\n", "a\nb\n"))

    def test_a_command_may_span_lines(self):
        block = "$ a \\\n  b\nout\n$ cat <<'EOF' >f\n$ x\nEOF\n$ c\n"
        self.assertEqual(list(exchanges(block)),
                         [("a \\\n  b\n", "out\n"), ("cat <<'EOF' >f\n$ x\nEOF\n", ""), ("c\n", "")])

    def test_no_example_escapes_the_test(self):
        for page in PAGES:
            rest = BLOCK.sub("", page.read_text(encoding="utf-8"))
            self.assertNotRegex(rest, r"(?m)^\s*\$ planscope", page.name)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text("utf-8")):
                with self.subTest(page=page.name, target=target):
                    self.assertTrue((page.parent / target).exists())

    def test_every_page_is_listed(self):
        for index, pages in (("README.md", MANUAL), ("CONTRIBUTING.md", INTERNALS)):
            text = (support.SOURCE / index).read_text(encoding="utf-8")
            self.assertEqual([page.name for page in pages if f"({page.relative_to(support.SOURCE)})" not in text], [])
