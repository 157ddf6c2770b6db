"""Choosing a task among files, following their changes, and not losing any."""

import shlex
import stat

from navigating import ScreenTest

DOMAIN = """(define (domain d) (:predicates (done))
              (:action %s :effect (done)) (:action run :effect (done)))"""
PROBLEM = "; (define (domain no))\n(define (problem %s) (:domain %s) (:init) (:goal (done)))"


class Choosing(ScreenTest):
    def setUp(self):
        super().setUp()
        self.write("set/rules.pddl", DOMAIN % "crawl")
        for name in ("p10", "p2", "more/p1"):
            self.write(f"set/{name}.pddl", PROBLEM % (name.replace("/", "-"), "d"))
        self.write("set/other.pddl", PROBLEM % ("stranger", "e"))

    def test_a_folder_offers_its_problems(self):
        terminal = self.open("set")
        terminal.find(r"^.(\S+\.pddl) ", ["more/p1.pddl", "other.pddl", "p2.pddl", "p10.pddl"])
        terminal.type("/10\r")
        terminal.see("planscope p10 · d", "▸(crawl)")
        self.quit(terminal)

    def test_a_domain_offers_its_own_problems(self):
        terminal = self.open("set/rules.pddl")
        terminal.find(r"^.(\S+\.pddl) ", ["more/p1.pddl", "p2.pddl", "p10.pddl"])
        terminal.press("Enter")
        terminal.see("planscope more-p1 · d", "▸(crawl)")
        self.quit(terminal)

    def test_a_domain_of_one_problem_offers_no_other(self):
        for name in ("p2", "p10"):
            self.write(f"set/{name}-domain.pddl", DOMAIN % "crawl")
        self.open("set/p2-domain.pddl").find(r"^.(\S+\.pddl) ", ["more/p1.pddl", "p2.pddl"])

    def test_a_folder_without_problems(self):
        self.write("empty/notes.txt", "")
        self.assert_restored(self.open("empty"), 2)
        self.assertIn("empty: found no problem", self.errors())

    def test_the_start_menu_has_local_and_recent_tasks(self):
        self.write("domain.pddl", DOMAIN % "walk")
        for number in range(1, 9):
            self.write(f"q{number}.pddl", PROBLEM % (f"local{number}", "d"))
        terminal = self.open()
        terminal.see("Here q1.pddl local1 · d", "2 more…", without="Recent")
        terminal.type("/more\r")
        terminal.see("Which problem?")
        terminal.type("/q8\r")
        terminal.see("planscope local8", "▸(run)")
        self.quit(terminal)
        self.assertEqual(stat.S_IMODE((self.folder / "state/planscope").stat().st_mode), 0o700)
        terminal = self.open()
        terminal.see("▸Recent", "q8.pddl local8 · d")
        terminal.press("Enter")
        terminal.see("planscope local8", "▸(run)")
        self.quit(terminal)


class Changes(ScreenTest):
    def test_a_changed_file_is_reloaded(self):
        terminal = self.open(self.task(DOMAIN % "crawl", PROBLEM % ("p", "d"))[1])
        terminal.see("▸(crawl)")
        self.write("domain.pddl", DOMAIN % "climb")
        terminal.see("Reloaded")
        terminal.press("Escape")
        terminal.see("▸(climb)")
        self.write("domain.pddl", DOMAIN % "climb :effect (dome)) (:action hop")
        terminal.see("domain.pddl:2:", "The old task is kept", "e edit")
        self.write("domain.pddl", DOMAIN % "climb")
        terminal.see("▸(climb)")
        terminal.press("3", "R")
        terminal.see("The files have not changed.")
        self.quit(terminal)

    def test_entries_are_set_aside_while_they_do_not_fit(self):
        terminal = self.open(self.task(DOMAIN % "crawl", PROBLEM % ("p", "d"))[1])
        terminal.see("▸(crawl)")
        terminal.type(":require run\r:forbid crawl\r")
        terminal.see("route (run) › !(crawl)")
        for mended in (True, False):
            self.write("domain.pddl", DOMAIN % "crwal")
            terminal.see("route (run) 1 set aside", "Reloaded", "a1 forbid (crawl)")
            if mended:
                self.write("domain.pddl", DOMAIN % "crawl")
                terminal.see("route (run) › !(crawl)", "Back in the route", without="set aside")
        terminal.press("7", "j")
        terminal.see("▸ a1 forbid (crawl) set aside", "Set aside: ")
        terminal.press("d")
        terminal.see("Dropped forbid (crawl)", "1 require (run)", without="set aside")
        terminal.press("Escape")
        self.quit(terminal)

    def test_a_task_opens_on_its_errors(self):
        files = self.task(DOMAIN.replace("run :effect (done)", "run :effect (dome)") % "crawl",
                          PROBLEM % ("p", "d"))
        self.write("editor", 'echo "$@" >called; sed s/dome/done/ "$2" >new; mv new "$2"')
        terminal = self.open(*files, environment={"EDITOR": "sh editor"})
        terminal.see("The task cannot be read", "'dome'", "e edit R reload q quit")
        terminal.press("e")
        terminal.see("▸(crawl)", "2 plans")
        self.assertEqual((self.folder / "called").read_text(), f"+2 {files[0]}\n")
        self.quit(terminal)

    def edit_with(self, editor: str, script: str):
        """Presses `e` on the reason why a task has no plan."""
        self.task("(define (domain d) (:predicates (key) (done)) (:action run :precondition (key) :effect (done)))",
                  PROBLEM % ("p", "d"))
        self.write(shlex.split(editor)[0], f"#!/bin/sh\n{script}\n").chmod(0o755)
        terminal = self.open("problem.pddl", "-H", 1, environment={"EDITOR": editor})
        terminal.see("0 plans")
        terminal.press("6")
        terminal.see("▸no plan")
        terminal.press("e")
        return terminal

    def test_editors_that_return_at_once_get_the_line_in_their_own_way(self):
        for editor, arguments in (("'./VS Code/code' -r", r"-r --goto \S+\.pddl:\d"), ("./subl", r"\S+\.pddl:\d"),
                                  ("./kate", r"--line \d \S+\.pddl"), ("./code/gvim", r"\+\d \S+\.pddl")):
            terminal = self.edit_with(editor, 'echo "$@" >called')
            terminal.see("reloaded whenever you save")
            self.assertRegex((self.folder / "called").read_text(), f"^{arguments}$")
        self.write("problem.pddl", PROBLEM.replace(":init", ":init (key)") % ("p", "d"))
        terminal.see("1 plan", "Reloaded")

    def test_keys_that_the_editor_survives_are_its_own(self):
        terminal = self.edit_with("./vim", "trap 'echo caught' INT QUIT; echo editing; until [ -e over ]; do sleep 0.05; done")
        terminal.see("editing")
        terminal.press("C-c")
        terminal.see("caught")
        terminal.press("C-\\")
        terminal.until(lambda screen: screen.count("caught") == 2, "a second signal")
        self.write("over", "")
        terminal.see("No change so far")

    def test_errors_that_are_left_end_the_run_as_bad_input(self):
        terminal = self.open(self.write("broken.pddl", "(define (problem"))
        terminal.see("The task cannot be read")
        terminal.press("q")
        self.assert_restored(terminal, 2)
        self.assertIn("broken.pddl:1:", self.errors())


class Replacing(ScreenTest):
    def test_only_a_file_of_this_run_is_replaced_unasked(self):
        notes = self.write("notes", "mine")
        terminal = self.example("talk")
        terminal.type(":export dot notes\r")
        terminal.see("notes exists already", "y replace")
        terminal.press("Enter", "n")
        terminal.see("▸(get-ready)")
        self.assertEqual(notes.read_text(), "mine")
        terminal.type(":save notes\r")
        terminal.see("notes exists already")
        terminal.press("y")
        terminal.see("Saved to notes")
        terminal.press("S", "C-u")
        terminal.type("notes\r")
        terminal.see("Saved the route to notes")
        self.assertIn("planscope-route", notes.read_text())
