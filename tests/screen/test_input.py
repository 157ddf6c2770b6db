"""What the terminal sends besides plain keys: Alt, escape sequences and pasted text."""

from navigating import ScreenTest


class Sequences(ScreenTest):
    def test_alt_keys_edit_the_line(self):
        terminal = self.example("island")
        terminal.type(":count (walk beach cliff)")
        terminal.press("M-b", "M-d")
        terminal.type("wreck")
        terminal.see(":count (walk beach wreck)")
        terminal.press("C-a", "M-f", "M-BSpace")
        terminal.type("forbid ;")
        terminal.press("C-y", "C-Right", "C-k")
        terminal.see(":forbid ;count (walk Tab", "no choice made yet")

    def test_unknown_sequences_do_nothing(self):
        for name in ("screen-256color", "xterm-256color", "vt100"):
            with self.subTest(name):
                terminal = self.example("island", environment={"TERM": name})
                for sequence in ("\x1bf", "\x1br", "\x1bq", "\x1b[1;2r", "\x1b[?62;4;22c", "\x1bOq",
                                 "\x1b[27;5;102~", "\x1b]11;rgb:ffff/ffff/ffff\x07", "\x1b\x1b[5f",
                                 "\x1bP>|rfq\x1b\\", "\x1b[[E", "\x1b[I", "\x1b[3$"):
                    terminal.type(sequence)
                terminal.type("\x1b[B")
                terminal.see("▸(build-raft)", "no choice made yet", "require leaves")

    def test_escape_alone_is_a_key(self):
        terminal = self.example("talk")
        terminal.press("?")
        terminal.see("Esc close")
        terminal.type("\x1b")
        terminal.see("▸(get-ready)")

    def test_a_paste_is_text_and_runs_nothing(self):
        terminal = self.example("talk")
        terminal.paste("frq\n:quit\n")
        terminal.see("Pasted text is not run", "no choice made yet")
        terminal.type(":step ")
        terminal.paste("(wake-up)\n(get-ready)\n")
        terminal.see(":step (wake-up) (get-ready)", "no choice made yet")
        terminal.press("Enter")
        terminal.see("route steps 1-2")
        self.quit(terminal)


class LongNames(ScreenTest):
    NAME = "(carry-the-parcel warehouse-north-upper warehouse-south-lower delivery-vehicle-number-%d)"

    def open_long(self):
        return self.open(*self.task(
            """(define (domain d) (:predicates (road ?a ?b) (van ?v) (done) (used ?v))
                 (:action carry-the-parcel :parameters (?a ?b ?v)
                   :precondition (and (road ?a ?b) (van ?v)) :effect (and (done) (used ?v))))""",
            """(define (problem p) (:domain d)
                 (:objects warehouse-north-upper warehouse-south-lower delivery-vehicle-number-1
                           delivery-vehicle-number-2)
                 (:init (road warehouse-north-upper warehouse-south-lower)
                        (van delivery-vehicle-number-1) (van delivery-vehicle-number-2))
                 (:goal (done)))"""))

    def test_no_view_drops_a_letter(self):
        terminal = self.open_long()
        for keys, sign in (("1", "require leaves"), ("3", "under 5%"),
                           ("5", "the start"), ("1r4", "first at"), ("7", "1 choice")):
            terminal.type(keys)
            def whole(screen, sign=sign):
                # The status line may be cut, and stays if the next key came before its message.
                body = "\n".join(screen.split("\n")[4:]).split("\n Required (")[0]
                return sign in body and "…" not in body and all(w in body for w in (self.NAME % 1).split())
            terminal.until(whole, f"the whole name after {keys}")

    def test_build_keeps_a_row_to_one_line_and_spells_out_the_selected(self):
        terminal = self.open_long()
        terminal.press("2", "j")
        terminal.see("…1)\n", "…2)\n", "warehouse-north-upper warehouse-south-lower\n", "delivery-vehicle-number-2)")

    def test_a_wide_table_scrolls_sideways(self):
        terminal = self.open_long()
        terminal.see("require leaves")
        terminal.type(":significance\r")
        terminal.see("h l sideways", "›", without="number-2)")
        terminal.press("l", "l", "l")
        terminal.see("number-1)\n", "number-2)\n", without="›")
