"""What the screen tests share: a test case that opens the navigator, and generated tasks."""

from __future__ import annotations

import os
import re
import shlex

import support
from terminal import Terminal


class ScreenTest(support.TestCase):
    def start(self, script: str, **options) -> Terminal:
        terminal = Terminal(self.folder, script, **options)
        self.addCleanup(terminal.close)
        return terminal

    def open(self, *arguments: object, before: str = ":", **options) -> Terminal:
        """Runs the binary. When it ends, the shell says how, and whether the modes are back."""
        command = shlex.join(["sh", "-c", 'echo $$ >pid; exec "$@" 2>errors', "sh",
                              *support.command_line(arguments)])
        return self.start(f"trap : INT QUIT; ulimit -c 0; {before}; modes=$(stty -g); {command}; "
                          'status=$?; [ "$modes" = "$(stty -g)" ] && echo "modes restored"; '
                          'echo "exit $status."', **options)

    def example(self, name: str, *arguments: object, **options) -> Terminal:
        """Opens an example that has facets, and waits until all on the screen is known."""
        terminal = self.open("--example", name, *arguments, **options)
        terminal.see("require leaves", without="? ?")
        return terminal

    def errors(self) -> str:
        return (self.folder / "errors").read_text(errors="replace")

    def signal(self, number: int) -> None:
        os.kill(int((self.folder / "pid").read_text()), number)

    def assert_restored(self, terminal: Terminal, status: int) -> None:
        screen = terminal.until(lambda text: bool(re.search(r"exit \d+\.", text)), "the end")
        self.assertIn(f"modes restored\nexit {status}.", screen, self.errors())
        self.assertFalse(terminal.flag("alternate_on") or terminal.flag("mouse_any_flag"))
        self.assertTrue(terminal.flag("cursor_flag"))

    def quit(self, terminal: Terminal) -> None:
        """A sanitizer's report shows here, on stderr and in the status."""
        terminal.press("q")
        self.assert_restored(terminal, 0)
        self.assertEqual(self.errors(), "")

    def assert_screen(self, terminal: Terminal, expected: str) -> None:
        """Waits for exactly this screen, given with a | before each line."""
        lines = [line.strip()[1:] for line in expected.strip().split("\n")]
        text = "\n".join(lines) + "\n"
        terminal.until(lambda screen: screen == text, text)

    def lamps(self) -> tuple[object, ...]:
        """A task that is easy for SAT, with far too many states to compile, and no symmetry."""
        count = 48
        return (*self.task(
            """(define (domain lamps) (:predicates (on ?l) (next ?a ?b) (done))
                 (:action pass :parameters (?a ?b) :precondition (next ?a ?b)
                   :effect (and (on ?b) (not (on ?a))))
                 (:action leave :effect (done)))""",
            f"""(define (problem row) (:domain lamps)
                  (:objects {" ".join(f"l{i}" for i in range(count))})
                  (:init {" ".join(f"(next l{i} l{i + 1})" for i in range(count - 1))})
                  (:goal (and (done) {" ".join(f"(not (on l{i}))" for i in range(count - 1))})))"""),
                "-H", 30)
