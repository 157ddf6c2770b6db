"""The prompt, typed at through a pseudo-terminal."""

import hard_tasks
import support
from pseudo_terminal import Terminal

PROMPT = r"planscope( \[\d+\])?> "
UP, CTRL_C, CTRL_D = "\x1b[A", "\x03", "\x04"


class Prompt(support.TestCase):
    def open(self, *arguments: object, **environment: str) -> Terminal:
        terminal = Terminal(support.command_line(["--repl", *arguments]), cwd=self.folder,
                            env={"XDG_STATE_HOME": str(self.folder / "state")} | environment)
        self.addCleanup(terminal.__exit__)
        terminal.expect(PROMPT)
        return terminal

    def enter(self, terminal: Terminal, keys: str) -> str:
        terminal.send(keys + "\n")
        terminal.expect("\n")
        return terminal.expect(PROMPT)

    def leave(self, terminal: Terminal) -> None:
        terminal.send(CTRL_D)
        self.assertEqual(terminal.process.wait(support.PATIENCE), 0)

    def test_a_change_of_route_is_reported(self):
        terminal = self.open("--example", "talk")
        self.enter(terminal, "count")
        report = self.enter(terminal, "require (get-ready)")
        self.assertRegex(report, r"(?is)plans\D+2\D+1.*facets\D+2\D+0.*landmark.*\(get-ready\)")
        self.assertTrue(report.endswith("planscope [1]> "))
        self.leave(terminal)

    def test_failures_end_nothing(self):
        terminal = self.open("--example", "talk")
        self.assertIn("did you mean 'count'", self.enter(terminal, "cuont"))
        self.assertIn("would leave no plan", self.enter(terminal, "require (sleep)"))
        self.assertIn("2 plans", self.enter(terminal, "count"))
        self.leave(terminal)

    def test_commands_atoms_and_files_are_completed(self):
        terminal = self.open("--example", "island")
        self.enter(terminal, "requ\t(take fli\t")
        self.assertIn("(take flint cave)", self.enter(terminal, "route"))
        self.enter(terminal, "save escape.route")
        self.enter(terminal, "reset")
        self.assertIn("(take flint cave)", self.enter(terminal, "load esc\t"))
        terminal.send("forbid (walk beach \t")
        terminal.expect(r"\(walk beach jungle\) +\(walk beach wreck\)")
        terminal.expect(r"> forbid \(walk beach ")

    def test_history_outlasts_the_process(self):
        terminal = self.open("--example", "talk")
        self.enter(terminal, "status (sleep)")
        self.enter(terminal, "status (sleep)")
        self.leave(terminal)
        self.assertEqual((self.folder / "state/planscope/history").read_text(), "status (sleep)\n")
        self.assertIn("never", self.enter(self.open("--example", "talk"), UP))

    def test_the_state_folder_is_private(self):
        self.leave(self.open("--example", "talk"))
        self.assertEqual((self.folder / "state/planscope").stat().st_mode & 0o777, 0o700)

    def test_it_asks_before_replacing_what_it_did_not_write(self):
        terminal = self.open("--example", "talk", "-c", "finish")
        for command, name in (("save a", "a"), ("write b", "b"), ("export dot c", "c"),
                              ("export d4 d", "d.names"), ("plans 1 --out e", "e/sas_plan.1")):
            path = self.write(name, "precious\n")
            for reply in ("n\n", "\n", CTRL_C, "y\n"):
                self.assertEqual(path.read_text(), "precious\n", command)
                terminal.send(command + "\n")
                terminal.expect(r"Replace it\? \(y/n\) ")
                terminal.send(reply)
                terminal.expect(PROMPT)
            self.assertNotIn("precious", path.read_text())
            self.assertNotIn("Replace", self.enter(terminal, command))
        self.write("a", "edited since\n")
        terminal.send("save a\n")
        terminal.expect("a exists already. Replace it")

    def test_ctrl_c_drops_the_line_being_typed(self):
        terminal = self.open("--example", "talk")
        terminal.send("nonsense")
        terminal.expect("nonsense")
        terminal.send(CTRL_C)
        terminal.expect(PROMPT)
        self.assertIn("never", self.enter(terminal, "status (sleep)"))

    def test_ctrl_c_leaves_nothing_pending(self):
        # Each ends in a state of Readline: search, argument, prefix, history, paste, motion.
        emacs = ["\x12res", "\x1bpres", "\x1b3", "\x18", "\x1b", "ab\x1d", UP * 9,
                 "\x1b[200~res", "\x1bp\x1b[200~res", "\x12\x1b[200~res", "\x1b[200~reset\x1b[201~"]
        vi = ["\x1b/res", "\x1bk", "ab\x1b3", "ab\x1bd", "ab\x1br", "ab\x1bf"]
        # Readline 8.2 leaks the undo list of any non-incremental search that is given up.
        leaks = f"suppressions={self.write('leaks', 'leak:libreadline')}:print_suppressions=0"
        for mode, beginnings in (("emacs", emacs), ("vi", vi)):
            inputrc = self.write("inputrc", f"set editing-mode {mode}\n")
            terminal = self.open("--example", "talk", INPUTRC=str(inputrc), LSAN_OPTIONS=leaks)
            self.enter(terminal, "reset")
            self.enter(terminal, "require (get-ready)")
            for keys in beginnings:
                with self.subTest(mode=mode, keys=keys):
                    terminal.send(keys)
                    terminal.wait_until_read()
                    terminal.send(CTRL_C)
                    terminal.expect(r"\n[^\n]*" + PROMPT)
                    self.assertRegex(self.enter(terminal, "count"), r"(?s)\b1 plan.*planscope \[1\]> $")
            self.leave(terminal)

    def test_long_work_shows_progress_and_stops_on_ctrl_c(self):
        terminal = self.open("-H", 40, "-c", "forbid (press-7)", *self.task(*hard_tasks.lamps()))
        terminal.send("count\n")
        terminal.expect(r"\[\d+ s\] compiling")
        terminal.send(CTRL_C)
        terminal.expect("not finished: cancelled\r\nplanscope: stopped at: compiling")
        terminal.expect(PROMPT)
        self.assertIn("(press-7)", self.enter(terminal, "route"))
        self.leave(terminal)

    def test_piped_lines_can_be_run_as_if_typed(self):
        output = support.output("--repl", "-e", "talk", input="dance\nstatus (sleep)\n")
        self.assertIn("never", output)
