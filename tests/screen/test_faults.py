"""Work that does not end, and processes that do."""

import os
import shlex
import signal

import support
from navigating import ScreenTest


class TooLargeToCompile(ScreenTest):
    def navigate_by_sat(self, terminal):
        terminal.see("at least", "▸(pass l18 l19)", "require leaves")
        terminal.press("f")
        terminal.see("route !(pass l18 l19)", "at least", "facets ↓ from", " count")
        terminal.press("2")
        terminal.see("▸best (leave)")
        terminal.press("Enter")
        terminal.see("This is a plan")
        terminal.press("5")
        terminal.see("One plan so far", "(leave)")

    def test_escape_stops_compiling_and_sat_goes_on(self):
        terminal = self.open(*self.lamps())
        terminal.see("require leaves", "at least", "Esc stops")
        terminal.press("Escape")
        terminal.see("counting stopped", without="Esc stops")
        self.navigate_by_sat(terminal)
        terminal.press("c")
        terminal.see("Esc stops", without="counting stopped")
        terminal.press("C-c")
        terminal.see("counting stopped", "route !(pass l18 l19)", without="Esc stops")
        terminal.type(":horizon 2\r")
        terminal.see("horizon 2", "3 plans", without="at least")
        self.quit(terminal)

    def test_keys_do_not_wait_for_a_command(self):
        terminal = self.open(*self.lamps())
        terminal.see("require leaves")
        terminal.type(":count\rj")
        terminal.see("▸(pass l19 l20)", "+(on l20)", "Esc stops")
        self.quit(terminal)

    def test_out_of_memory(self):
        if support.sanitized():
            self.skipTest("a sanitizer's own memory counts towards the limit")
        terminal = self.open(*self.lamps(), "--memory-limit", "100M")
        terminal.see("too large to count")
        self.navigate_by_sat(terminal)
        self.quit(terminal)


class Ending(ScreenTest):
    def leave_a_route(self, number):
        terminal = self.example("island")
        terminal.press("r")
        terminal.see("Required (board-ship)")
        self.signal(number)
        terminal.see(f"exit {128 + number}.")
        return terminal

    def test_recovery_after_a_kill(self):
        self.leave_a_route(signal.SIGKILL)
        self.quit(self.example("talk"))
        declined = self.open("--example", "island")
        declined.see("You left a route on this task")
        declined.press("n")
        declined.see("no choice made yet", "▸(board-ship)")
        self.quit(declined)
        resumed = self.open("--example", "island")
        resumed.see("You left a route on this task")
        resumed.press("y")
        resumed.see("route (board-ship)", "Resumed.")
        resumed.type(":reset\r")
        resumed.see("no choice made yet")
        self.quit(resumed)
        self.quit(self.example("island"))

    def test_recovery_tells_what_an_edit_has_cost_the_route(self):
        domain = """(define (domain d) (:predicates (done))
                      (:action %s :effect (done)) (:action run :effect (done)))"""
        problem = "(define (problem p) (:domain d) (:init) (:goal (done)))"
        terminal = self.open(*self.task(domain % "crawl", problem))
        terminal.see("▸(crawl)", "require leaves")
        terminal.press("f")
        terminal.see("Forbade (crawl)")
        self.quit(terminal)
        terminal = self.open(*self.task(domain % "walk", problem))
        terminal.see("You left a route")
        terminal.press("y")
        terminal.see("changed", "a1 forbid (crawl)", "route none in force 1 set aside")

    def test_recovery_keeps_a_horizon_that_was_given(self):
        terminal = self.example("talk")
        terminal.press("r")
        terminal.see("Required (get-ready)")
        self.quit(terminal)
        for horizon, outcome in ((3, ("Not done", "horizon 4\n1 plan")), (6, ("horizon 6\n1 plan",))):
            terminal = self.open("--example", "talk", "-H", horizon)
            terminal.see("horizon 4\nrequire (get-ready)", f"tries the horizon {horizon}")
            terminal.press("y")
            terminal.see("route (get-ready)", *outcome)
            terminal.press("Escape")
            self.quit(terminal)

    def left_routes(self):
        return sorted((self.folder / "state/planscope").glob("*.route"))

    def test_each_run_keeps_its_own_route(self):
        first = self.example("talk")
        first.press("r")
        first.see("Required (get-ready)")
        second = self.example("talk")  # which is not offered the route of a live run
        second.type("f:reset\r:max-cost 3\r:step wake-up\r")
        second.see("route (wake-up)@1")
        self.quit(first)
        self.quit(second)
        third = self.open("--example", "talk")
        third.see("(1 of 2)", "horizon 4\nmax-cost 3\nstep (wake-up)")
        third.press("o")
        third.see("(2 of 2)", "require (get-ready)", without="max-cost")
        third.type("y:reset\r")
        third.see("Done: reset")
        self.quit(third)
        fourth = self.open("--example", "talk")
        fourth.see("step (wake-up)", without="1 of")
        fourth.press("D")
        fourth.see("Discarded", "▸(get-ready)")
        self.assertEqual(self.left_routes(), [])

    def test_left_routes_do_not_pile_up_and_may_name_no_run(self):
        terminal = self.example("talk", "--seed", 7, "--keep-noops")
        terminal.press("r")
        terminal.see("Required (get-ready)")
        self.quit(terminal)
        [left] = self.left_routes()
        task = left.name.split("-")[0]
        for number in range(18):
            left.with_name(f"{task}-{number:x}.route").write_text(left.read_text())
        os.utime(left, (0, 0))
        latest = left.with_name(f"{task}.route")
        latest.write_text(left.read_text().replace("\nend", "\nrequire ready" * 30 + "\naside forbid gone\nend"))
        os.utime(latest, (latest.stat().st_mtime + 9,) * 2)
        terminal = self.open("--example", "talk")
        terminal.see("(1 of 20)", "discards route 20", "keep-noops yes\nseed 7", "more lines")
        terminal.type("J" * 12)
        terminal.see("forbid gone set aside")
        terminal.press("n")
        terminal.see("▸(get-ready)")
        self.assertEqual((len(self.left_routes()), left.exists()), (19, False))

    def test_a_route_that_cannot_be_kept_is_reported(self):
        self.write("state", "a file where the folder should be")
        terminal = self.example("talk", size=(200, 24))
        terminal.press("r")
        terminal.see("route (get-ready)", "not being kept for recovery")

    def assert_rescued(self, terminal, file, keys, cause):
        terminal.see("require leaves")
        terminal.press("r")
        terminal.see("Required (get-ready)")
        terminal.type(f":load {file}\r{keys}")
        self.assert_restored(terminal, 3)
        [left] = self.left_routes()
        self.assertRegex(self.errors(), f"{cause}.*\n.*--resume {left}\n")
        self.open("--example", "talk").see("You left a route", "require (get-ready)")

    def test_memory_that_cannot_be_had_ends_the_run_and_keeps_the_route(self):
        if support.sanitized():
            self.skipTest("sanitizers reserve terabytes of addresses")
        os.truncate(self.write("huge", ""), 250 << 20)
        self.assert_rescued(self.open("--example", "talk", before="ulimit -v 240000"), "huge", "",
                            "no more memory")

    def test_quitting_does_not_wait_for_ever(self):
        os.mkfifo(self.folder / "silent")
        self.assert_rescued(self.open("--example", "talk"), "silent", "q", "could not be stopped")

    def test_signals_restore_the_terminal(self):
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGABRT):
            with self.subTest(number.name):
                terminal = self.example("talk", environment={"TERM": "xterm-256color"})
                terminal.press("m")
                terminal.see("The mouse is on")
                self.signal(number)
                self.assert_restored(terminal, 128 + number)

    def test_suspend_and_continue(self):
        terminal = self.start("PS1='ready> ' sh -i")
        terminal.see("ready>")
        terminal.type(shlex.join(support.command_line(["--example", "talk"])) + "\r")
        terminal.see("require leaves")
        terminal.press("C-z")
        terminal.see("Stopped", without="require leaves")
        self.assertFalse(terminal.flag("alternate_on"))
        terminal.type("echo $((6 * 7)); fg\r")
        terminal.see("require leaves")
        terminal.press("r")
        terminal.see("One plan is left")
        terminal.press("q")
        terminal.see("ready> echo $((6 * 7)); fg\n42")

    def test_padding_is_not_printed(self):
        terminal = self.example("talk", environment={"TERM": "vt100"})
        self.signal(signal.SIGTERM)
        self.assertNotIn("$<", terminal.see(f"exit {128 + signal.SIGTERM}."))

    def test_a_missing_file_is_reported_on_the_restored_terminal(self):
        self.assert_restored(self.open("nowhere.pddl"), 2)
        self.assertIn("nowhere.pddl", self.errors())
