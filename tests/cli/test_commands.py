"""What each command answers, on the example `talk` and on tasks small enough to check by eye."""

import math

import hard_tasks
import support

TALK = ("--example", "talk", "-H", "4")
SHORT = ["(wake-up)", "(go-to-aaai)", "(give-talk)"]
LONG = ["(wake-up)", "(get-ready)", "(go-to-aaai)", "(give-talk)"]
ENGINES = ("auto", "sat", "ddnnf")

# Each of the chores is done once, in any order: n! plans.
CHORES = """(define (domain chores) (:requirements :negative-preconditions)
  (:predicates (done ?c)) (:action do :parameters (?c) :precondition (not (done ?c)) :effect (done ?c)))"""


def chores(count: int) -> str:
    names = [f"c{i}" for i in range(count)]
    return f"""(define (problem day) (:domain chores) (:objects {" ".join(names)}) (:init)
                 (:goal (and {" ".join(f"(done {name})" for name in names)})))"""


def talk(*lines: str, status: int = 0) -> support.Answer:
    return support.answer(lines, *TALK, status=status)


def going_on(*lines: str) -> list[support.Answer]:
    with support.Conversation(*TALK) as conversation:
        return [conversation.ask(line) for line in lines]


class Lines(support.TestCase):
    def test_case_comments_and_flags_in_any_place(self):
        first, second = support.answers(
            ["  FACETS --timed (GO-TO-AAAI) ; why not --facts", "facets(go-to-aaai) --timed"], *TALK)
        self.assertEqual(first["atoms"], ["(go-to-aaai)@2", "(go-to-aaai)@3"])
        self.assertEqual((second["command"], second["atoms"]), ("facets", first["atoms"]))

    def test_what_only_looks_like_a_wildcard_is_explained(self):
        task = self.task(CHORES, chores(2))
        for line, words in (("count (do ?c)", "write * for"), ("count (* c0)", "not for the name")):
            self.assertIn(words, support.answer(line, *task, status=2)["error"])

    def test_mistakes_are_named(self):
        mistakes = {
            "cuont": "did you mean 'count'", "facets --time": "did you mean --timed",
            "require": "usage: require QUERY", "undo 2": "takes no argument",
            "plans --out": "needs a value", "facets --facts=1": "takes no value",
            "plans some": "whole number", "plans -1": "whole number", "plans --skip x": "--skip",
            "plans all --diverse": "--diverse", "horizon 3.5": "not a horizon", "horizon -1": "not a",
            "drop 1": "route is empty", "undo": "nothing to undo", "redo": "nothing to redo",
            "back": "no step", "step": "usage", "step (wake-up": "expected )", "export pdf x": "usage",
            "significance --sort size": "--sort takes", "help facte": "did you mean",
            "assert count": "usage", "assert count = x": "a number", "assert count != 1": "comparison",
            "assert count = 1/0": "a number", "assert count --timed = 1": "only with",
            "assert probability = 1": "usage", "landmarks --order --some": "only one of",
            "landmarks --any-length --timed": "need a horizon", "landmarks --any-length --order": "current plans"}
        for (line, words), answer in zip(mistakes.items(), going_on(*mistakes)):
            with self.subTest(line=line):
                self.assertEqual((answer["ok"], answer["error_kind"]), (False, "input"))
                self.assertIn(words, answer["error"])

    def test_control_characters_never_reach_the_terminal(self):
        result = support.run(*TALK, "--keep-going", *support.commands(
            "\x1b[2J", "count (\x1b[2J)", f"save {self.folder}/\x1b[2J"))
        self.assertIn("Saved to", result.stdout)
        self.assertNotIn("\x1b", result.stdout + result.stderr)


class Route(support.TestCase):
    def test_undo_and_redo_walk_the_history(self):
        answers = going_on("require (ready)", "forbid (sleep)", "drop 1", "reset", "undo", "undo",
                           "redo", "step wake-up", "redo")
        self.assertEqual([answer.get("route") for answer in answers], [
            ["(ready)"], ["(ready)", "!(sleep)"], ["!(sleep)"], [], ["!(sleep)"],
            ["(ready)", "!(sleep)"], ["!(sleep)"], ["!(sleep)", "(wake-up)@1"], None])

    def test_a_long_history_keeps_its_recent_part(self):
        lines = ["require (wake-up)"] + ["forbid (sleep)", "drop 2"] * 300 + ["undo"] * 99
        self.assertEqual(talk(*lines)["route"], ["(wake-up)", "!(sleep)"])

    def test_a_refusal_changes_nothing(self):
        _, refused, horizon, route, count = going_on(
            "require (get-ready)", "require length <= 3", "horizon 3", "route", "count")
        self.assertEqual((refused["error_kind"], refused["conflict"]), ("refused", ["(get-ready)"]))
        self.assertEqual((horizon["ok"], horizon["horizon"]), (False, 4))
        self.assertEqual((route["route"], count["count"]), (["(get-ready)"], "1"))

    def test_horizons_of_each_form(self):
        answers = going_on("horizon +0", "horizon +2", "horizon x1.5", "horizon x1.34", "horizon 0",
                           "count", "horizon 10001", "horizon x5000")
        self.assertEqual([answer["horizon"] for answer in answers[:5]], [3, 5, 4, 4, 0])
        self.assertEqual((answers[0]["shortest"], answers[5]["count"]), (3, "0"))
        self.assertEqual([answer["error_kind"] for answer in answers[6:]], ["size", "size"])

    def test_a_factor_is_exact(self):
        task = self.task(CHORES, chores(10))
        self.assertEqual(support.answer("horizon", "-H", "x2.3", *task)["horizon"], 23)

    def test_the_prompt_is_told_what_changed(self):
        text = support.output(*TALK, "--repl", input="require (get-ready)\nundo\n")
        self.assertRegex(text, r"plans 2 (->|→) 1 +facets 2 (->|→) 0\n  new landmarks: \(get-ready\)")
        self.assertIn("no longer landmarks: (get-ready)", text)
        self.assertNotIn("change", talk("require (get-ready)"))


class Building(support.TestCase):
    def test_one_operator_needs_no_parentheses(self):
        task = self.task(CHORES, chores(3))
        self.assertEqual(support.answer("step (do c2) do c0", *task)["steps"], ["(do c2)", "(do c0)"])
        self.assertEqual(talk("step wake-up get-ready")["steps"], LONG[:2])
        self.assertIn("unknown object 'c7'", support.answer("step do c7", *task, status=2)["error"])

    def test_next_counts_what_each_step_leaves(self):
        self.assertEqual(talk("step (wake-up)", "next")["rows"], [
            {"atom": "(get-ready)", "plans": "1", "shortest": 4},
            {"atom": "(go-to-aaai)", "plans": "1", "shortest": 3}])

    def test_forced_steps_stop_at_a_choice_and_at_the_end(self):
        for engine in ENGINES:
            first, none, rest, end, undone = support.answers(
                ["step --forced", "step --forced", "step get-ready --forced", "next", "undo"],
                *TALK, "--engine", engine)
            self.assertEqual((first["steps"], none["added"], rest["steps"]), (LONG[:1], 0, LONG))
            self.assertEqual((end["atoms"], end["can_stop"], undone["steps"]), ([], True, LONG[:1]))

    def test_back_and_drop_keep_the_other_entries(self):
        lines = ("step (wake-up)(get-ready) (go-to-aaai)", "forbid (sleep)")
        self.assertEqual(talk(*lines, "back")["route"], ["(wake-up)@1", "(get-ready)@2", "!(sleep)"])
        self.assertEqual(talk(*lines, "drop 2")["route"], ["(wake-up)@1", "!(sleep)"])

    def test_a_finished_plan_is_written_and_checks(self):
        path = self.folder / "my plan"
        answers = going_on("step wake-up", f"write {path}", "finish", f'write "{path}"', f"check {path}")
        self.assertEqual([answers[1]["goal_reached"], answers[3]["goal_reached"]], [False, True])
        self.assertEqual((answers[2]["steps"], answers[4]["valid"]), (SHORT, True))
        self.assertEqual(talk("require (ready)", "finish --random")["steps"], LONG)

    def test_state_and_show(self):
        _, state, operator, fact = going_on("step wake-up", "state", "show get-ready", "show at-home")
        self.assertEqual([state[key] for key in ("facts", "added", "deleted", "open_goals")],
                         [["(at-home)"], ["(at-home)"], ["(in-bed)"], ["(talk-given)"]])
        self.assertEqual((operator["preconditions"], operator["adds"]),
                         (["(at-home)", "!(ready)"], ["(ready)"]))
        self.assertEqual((fact["added_by"], fact["deleted_by"]), (["(wake-up)"], ["(go-to-aaai)"]))


class Engines(support.TestCase):
    def test_info_gives_the_sizes_where_the_horizon_cannot_be_found(self):
        with support.Conversation(*self.task(*hard_tasks.pigeons()), "--time-limit", 2) as held:
            info = held.ask("info")
        self.assertEqual((info["ok"], info["operators"], info["horizon"]), (True, 41 * 20, None))
        self.assertEqual(support.answer("info", *TALK, "-H", "+0")["horizon"], 3)

    QUESTIONS = ["facets", "landmarks --facts", "never --timed", "brave --facts --timed", "next",
                 "status (fed)@4", "exists", "exists (has net) & length > 11", "exists length < 3",
                 "require (has axe)", "facets --facts", "assert facets > 0", "finish"]

    def test_every_engine_and_number_of_threads_answers_alike(self):
        def answers(*options: object) -> list[support.Answer]:
            found = support.answers(self.QUESTIONS, "--example", "island", "-H", "13", *options)
            return [{key: answer[key] for key in answer.keys() - {"engine", "rows"}} for answer in found]

        expected = answers("--engine", "ddnnf")
        for options in [("--threads", 1), ("--threads", 2), ("--engine", "sat")]:
            for want, got in zip(expected, answers(*options), strict=True):
                # On a very slow machine SAT may have stopped looking for the first plan.
                if got.get("shortest") is False:
                    self.assertGreaterEqual(len(got["plan"]), len(want["plan"]), options)
                else:
                    self.assertEqual(got, want, options)

    def test_sat_answers_without_compiling_and_the_circuit_counts(self):
        *questions, info, count, after = support.answers(
            ["horizon +1", "facets", "exists", "next", "significance --no-counts", "require (ready)",
             "info", "count", "landmarks"], *TALK, "--engine", "sat")
        self.assertEqual({answer["engine"] for answer in [*questions, after]}, {"sat"})
        self.assertEqual((info["circuit"], count["engine"]), ("pending", "ddnnf"))
        self.assertNotIn("plans", questions[4]["rows"][0])

    def test_the_circuit_adds_plan_counts_to_significance_from_sat(self):
        by_sat, by_circuit = (support.answer("significance --timed", *TALK, "--engine", engine)
                              for engine in ("sat", "ddnnf"))
        self.assertEqual(by_sat | {"engine": "ddnnf"}, by_circuit)

    def test_a_route_that_blows_the_circuit_up_is_left_to_other_engines(self):
        # The task has two states, but remembering which switches have been thrown takes billions.
        names = [f"s{i}" for i in range(60)]
        task = self.task(
            """(define (domain hum) (:predicates (on) (switch ?s)) (:action start :effect (on))
                 (:action throw :parameters (?s) :precondition (switch ?s) :effect (on)))""",
            f"""(define (problem all) (:domain hum) (:objects {" ".join(names)})
                  (:init {" ".join(f"(switch {name})" for name in names)}) (:goal (on)))""")
        pairs = " | ".join(f"(throw s{i}) & (throw s{i + 30})" for i in range(30))
        *_, status = support.answers(["count (start)", f"require {pairs}", "status (start)"],
                                     *task, "-H", 30)
        self.assertEqual(status["status"], "facet")
        self.assertIn(status["engine"], ("sat", "search"))

    def test_without_a_plan_everything_is_empty_and_points_to_why(self):
        lines = ["count", "exists", "landmarks", "facets", "next", "lengths", "plans", "sample",
                 "significance", "suggest", "shares"]
        for engine in ENGINES:
            text = support.output(*TALK, "-H", 2, "--engine", engine, *support.commands(*lines))
            self.assertEqual([("`why`" in line) for line in text.splitlines()], [True] * len(lines))
        self.assertIn("`why`", support.output(*TALK, "-H", 2, "--repl", input="info\n"))
        self.assertEqual(support.answer("probability (sleep)", *TALK, "-H", 2)["probability"], "0/1")


class Counting(support.TestCase):
    def test_a_share_is_1_only_where_that_is_exact(self):
        task = self.task("""(define (domain coin) (:predicates (seen))
                              (:action heads :effect (seen)) (:action tails :effect (seen)))""",
                         "(define (problem toss) (:domain coin) (:init) (:goal (seen)))")
        listing, single = support.answers(["shares heads", "probability heads"], *task, "-H", 70)
        (row,) = listing["rows"]
        self.assertEqual(int(listing["count"]) - int(row["plans"]), 70)
        self.assertLess(row["share"], 1)
        self.assertEqual(row["share"], single["share"])

    def test_counts_stay_exact_past_a_machine_word(self):
        lines = ["count", "lengths"]
        count, lengths = support.answers(lines, "--example", "knight", "-H", "40")
        self.assertGreater(int(count["count"]), 10**20)
        self.assertEqual(sum(map(int, lengths["lengths"].values())), int(count["count"]))
        self.assertRegex(support.output("--example", "knight", "-H", "40", "-c", "count"),
                         rf"^{count['count']} plans \(about \d\.\d\de2\d\)")

    def test_a_question_leaves_no_trace(self):
        task = self.task(CHORES, chores(5))
        answers = support.answers(["count", "probability (do c0) before (do c1)", "count (do c0)@1",
                                   "count"], *task)
        self.assertEqual([answer["count"] for answer in answers], ["120", "120", "24", "120"])
        self.assertEqual(answers[1]["probability"], "1/2")

    def test_shares(self):
        self.assertEqual([(row["atom"], row["plans"], row["share"]) for row in talk("shares")["rows"]],
                         [("(get-ready)", "1", 0.5), ("(give-talk)", "2", 1), ("(go-to-aaai)", "2", 1),
                          ("(wake-up)", "2", 1)])

    def test_assertions_compare_exactly(self):
        true = ["count=2", "count length <= 3 >= 1", "count > 1.5", "facets --timed >= 4",
                "facets (sleep) = 0", "probability (ready) = 0.5", "probability ready == 2/4",
                "probability (ready) <= 50%"]
        false = ["count < 2", "facets >= 3", "probability (ready) > .5",
                 "probability (ready) >= 0.50000000000000000000001"]
        answers = going_on(*(f"assert {claim}" for claim in true + false))
        self.assertEqual([answer["holds"] for answer in answers], [True] * len(true) + [False] * len(false))
        self.assertIn("count < 2, but it is 2", talk("assert count < 2", status=1)["error"])

    def test_significance_is_sorted_and_suggest_picks_its_extremes(self):
        by_required, by_forbidden, by_share, top, suggested = support.answers(
            ["significance", "significance --sort forbidden", "significance --sort=share",
             "significance --top 2", "suggest"], "--example", "island", "-H", "13")
        for table, key in [(by_required, lambda row: row["facets_if_required"]),
                           (by_forbidden, lambda row: row["facets_if_forbidden"]),
                           (by_share, lambda row: -int(row["plans"]))]:
            self.assertEqual(table["rows"], sorted(table["rows"], key=key))
        rows, count = by_required["rows"], int(by_required["count"])
        self.assertEqual((top["rows"], top["more"]), (rows[:2], True))
        left = [row[key] for row in rows for key in ("facets_if_required", "facets_if_forbidden")]
        self.assertEqual([suggested[key]["facet_count"] for key in ("settles_most", "keeps_most")],
                         [min(left), max(left)])
        self.assertEqual(abs(2 * int(suggested["splits_evenly"]["plans"]) - count),
                         min(abs(2 * int(row["plans"]) - count) for row in rows))


class Plans(support.TestCase):
    def test_they_come_shortest_first_and_say_when_there_are_more(self):
        answers = going_on("plans all", "plans 1", "plans 5 --skip 1", "plans --skip 7", "plans 0")
        self.assertEqual([(answer["plans"], answer["more"]) for answer in answers],
                         [([SHORT, LONG], False), ([SHORT], True), ([LONG], False), ([], False),
                          ([], True)])

    def test_all_are_distinct(self):
        plans = support.answer("plans all", *self.task(CHORES, chores(6)))["plans"]
        self.assertEqual((len(plans), len(set(map(tuple, plans)))), (math.factorial(6),) * 2)

    def test_an_answer_that_is_cut_short_is_one_object_that_says_so(self):
        (self.folder / "sas_plan.2").mkdir()
        answer = talk(f"plans all --out {self.folder}", status=2)
        self.assertEqual((answer["ok"], answer["plans"]), (False, [SHORT]))
        self.assertNotIn("more", answer)

    def test_diverse_plans_show_both_sides(self):
        answer = talk("plans --diverse 2")
        self.assertEqual((sorted(answer["plans"], key=len), answer["facets_shown"]), ([SHORT, LONG], 2))

    def test_plan_files(self):
        out = self.folder / "a" / "b"
        self.assertFalse(talk(f"plans all --out {out}")["older_files"])
        self.assertEqual((out / "sas_plan.2").read_text().splitlines()[:-1], LONG)
        self.assertRegex((out / "sas_plan.1").read_text(), r"\n; cost = 3 ")
        self.assertTrue(talk(f"sample 1 --out {out}")["older_files"])

    def test_samples_follow_the_seed(self):
        def samples(seed: int, *lines: str) -> list[list[list[str]]]:
            return [answer["plans"] for answer in support.answers(lines, *task, "--seed", seed)]

        task = self.task(CHORES, chores(6))
        first, second = samples(7, "sample 4", "sample 4")
        self.assertNotEqual(first, second)
        self.assertEqual(samples(7, "sample 4 --seed 8", "sample 8")[1], first + second)
        self.assertEqual(samples(8, "sample 4 --seed 7"), [first])


class Help(support.TestCase):
    def test_every_command_is_documented_and_every_example_runs(self):
        overview = support.answer("help")
        manual = (support.SOURCE / "docs" / "commands.md").read_text(encoding="utf-8")
        keys = (support.SOURCE / "docs" / "json.md").read_text(encoding="utf-8")
        names = [command["name"] for command in overview["commands"]]
        pages = support.answers([f"help {name}" for name in names + overview["terms"]])
        for name, page in zip(names, pages):
            with self.subTest(command=name):
                self.assertRegex(manual, f"`{name}[ `]")
                self.assertRegex(keys, f"`{name}[ `]")
                self.assertEqual([flag for flag in page["flags"] if flag["name"] not in manual], [])
        for page in pages:
            if page["topic"] in overview["terms"] or "talk" in page.get("example", ""):
                with self.subTest(topic=page["topic"]):
                    support.output(*TALK, input=page["example"])

    def test_a_term_is_found_in_the_plural_and_beside_its_command(self):
        text = support.output("-c", "help Facets")
        self.assertIn("A facet is an open choice", text)
        self.assertIn("--timed", text)

    def test_it_fits_eighty_columns(self):
        names = [command["name"] for command in support.answer("help")["commands"]]
        text = support.output(*support.commands("help", *(f"help {name}" for name in names)))
        self.assertEqual([line for line in text.splitlines() if len(line) > 80], [])
