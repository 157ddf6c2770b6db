"""The keys that work in every view, the window's size, and what the terminal can show."""

import re

import support
from navigating import ScreenTest


class Keys(ScreenTest):
    def test_commands_complete_and_are_recalled(self):
        terminal = self.example("island")
        terminal.type(":proba\t(ca\t")
        terminal.see(":probability (ca", "(call-for-help)", "(catch-fish wreck)")
        terminal.type("l\t\r")
        terminal.see(support.answer("probability (call-for-help)", "--example", "island", "-H13")["probability"])
        terminal.press("Escape", ":", "Up", "Left", "BSpace", "Enter")
        terminal.see("Not done", "call-for-help")
        terminal.type(":quit\r")
        self.assert_restored(terminal, 0)

    def test_help_and_why(self):
        terminal = self.example("talk")
        terminal.press("?")
        terminal.see("r Enter keep the plans with the atom")
        terminal.press("End")
        terminal.see("Each view has its own page of keys")
        terminal.press("q", "w")
        terminal.see(support.answer("why (get-ready)", "--example", "talk", "-H4")["summary"][:40])
        terminal.type(":help facet\r")
        terminal.see("help facet", "get-ready")
        terminal.press("Escape", "Tab")
        terminal.see("Plan so far")
        terminal.press("BTab", "BTab")
        terminal.see("1 finding")
        self.quit(terminal)

    def test_horizon_save_and_resume(self):
        terminal = self.example("talk")
        terminal.press("-", "-")
        terminal.see("horizon 2", "0 plans", "There is no plan of at most 2 steps.",
                     "The shortest has 3.")
        terminal.press("+", "+", "+")
        terminal.see("horizon 5", "2 plans", "▸(get-ready)")
        terminal.press("r", "S", "C-u")
        terminal.type("my; route\r")
        terminal.see("Saved the route to my; route")
        self.quit(terminal)
        resumed = self.open("--resume", "my; route")
        resumed.see("horizon 5", "route (get-ready)", "One plan is left")
        self.quit(resumed)

    def test_an_export_to_the_terminal_leaves_the_screen_whole(self):
        terminal = self.example("talk")
        terminal.type(":export cnf /dev/stdout\r")
        terminal.until(lambda screen: screen.startswith(" planscope  morning")
                       and "Esc close" in screen, "the title and the result")

    def test_mouse(self):
        terminal = self.example("island", environment={"TERM": "xterm-256color"})
        terminal.press("m")
        terminal.see("The mouse is on")
        terminal.type("\x1b[<0;5;9M\x1b[<0;5;9m")
        terminal.see("▸(call-for-help)")
        terminal.type("\x1b[<65;5;9M")
        terminal.see("▸(chop-palm)")
        terminal.type("\x1b[<0;27;4M\x1b[<0;27;4m")
        terminal.see("under 5%")
        terminal.type("\x1b[<0;36;7M\x1b[<0;36;7m")
        terminal.see(")@4 in ")
        terminal.type("\x1b[<0;26;24M\x1b[<0;26;24m")
        terminal.see(" facts 1 2")
        terminal.type("\x1b[<0;70;24M\x1b[<0;70;24m")
        terminal.see("Esc close")
        terminal.type("\x1b[<0;7;24M\x1b[<0;7;24m")
        terminal.see("under 5%")
        self.quit(terminal)


class Window(ScreenTest):
    def test_every_view_survives_any_size(self):
        terminal = self.example("island")
        terminal.type(":step (walk beach wreck)\r")
        terminal.see("Done: step", "require leaves")
        for size in ((1, 1), (2, 30), (300, 2), (9, 7), (21, 9), (47, 12), (250, 70)):
            terminal.resize(*size)
            terminal.press(*"2jl3jlG4j5jlvjv6j7?j1b/w", "Escape", "b", ":", "Tab", "Escape")
        terminal.resize(160, 50)
        terminal.type(":reset\r1g")
        terminal.see("no choice made yet", "│ (board-ship)", "│ forces")
        terminal.resize(80, 24)
        terminal.see("\nrequire leaves", "? help q quit", "horizon 13\n2,185 plans")
        self.quit(terminal)

    def test_a_hundred_thousand_rows(self):
        objects = " ".join(f"o{i:02}" for i in range(47))
        terminal = self.open(*self.task(
            """(define (domain d) (:predicates (done))
                 (:action pick :parameters (?a ?b ?c) :effect (done)))""",
            f"(define (problem p) (:domain d) (:objects {objects}) (:init) (:goal (done)))"),
            "-H", 1, "--engine", "ddnnf")
        terminal.see("103,823 operators", "▸(pick o00 o00 o00)")
        terminal.press("End", "PPage", "k")
        terminal.see("▸(pick o46 o46 o36)")
        terminal.press("z")
        terminal.see("▸(pick o00 o00 o00) +103822 alike", without="(pick o00 o00 o01)")
        terminal.press("z", "/")
        terminal.type("o12*o13*o14\r")
        terminal.see("1 of 103,823 operators", "▸(pick o12 o13 o14)")
        self.quit(terminal)

    def test_ascii_outside_utf8(self):
        terminal = self.open(*self.task(
            """(define (domain d) (:predicates (done))
                 (:action café :effect (done)) (:action 茶 :effect (done)))""",
            "(define (problem p) (:domain d) (:init) (:goal (done)))"),
            environment={"LC_ALL": "C"})
        for key, text in (("1", ">(cafe) ===="), ("2", "(??)"), ("3", "[****]"),
                          ("4", "No operator is in every plan"), ("o", "* (done) at any length"), ("5", "the start"), ("6", "read as 'cafe'")):
            terminal.press(key)
            self.assertTrue(terminal.see(text).isascii())

    def test_colour_unless_refused(self):
        for environment, coloured in (({}, True), ({"TERM": "screen"}, True),
                                      ({"NO_COLOR": "1"}, False)):
            capture = self.example("talk", environment=environment).text(colours=True)
            self.assertEqual(bool(re.search(r"\x1b\[[34][0-8]", capture)), coloured)
