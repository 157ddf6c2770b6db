"""Tasks whose shortest plan cannot be proved: what is shown of them, and how it is marked."""

import re

import hard_tasks
import support
from pseudo_terminal import Terminal


class UnprovedLength(support.TestCase):
    def setUp(self):
        super().setUp()
        self.errands = self.task(*hard_tasks.errands())

    def test_a_plan_comes_before_the_horizon_is_known(self):
        plan, bounds = support.answers(["plan (buy s7)", "horizon --so-far 0.1"], *self.errands)
        self.assertIn("(buy s7)", plan["plan"])
        self.assertFalse(plan["shortest"])
        self.assertEqual((bounds["finished"], bounds["horizon"]), (False, None))
        self.assertLess(bounds["shortest_at_least"], bounds["shortest_at_most"])
        self.assertLessEqual(bounds["shortest_at_most"], len(plan["plan"]))
        steps = self.write("found.plan", "\n".join(plan["plan"]))
        self.assertTrue(support.answer(f"check {steps}", *self.errands, "-H", 200)["valid"])

    def test_plans_past_an_unknown_horizon_prove_nothing(self):
        _, brave, steps, count = support.answers(
            ["plan", "brave --so-far 0.2", "next --so-far 0", "count --so-far 0"], *self.errands)
        for answer in brave, steps, count:
            self.assertEqual((answer["finished"], answer["horizon"]), (False, None))
        self.assertEqual((brave["atoms"], steps["atoms"], len(steps["undecided"])), ([], [], 210))
        self.assertEqual(count["at_least"], "0")
        self.assertNotIn("count", count)

    def test_the_best_length_stays_the_horizon_and_steps_can_be_taken(self):
        with support.Conversation(*self.errands) as planscope:
            best = planscope.ask("horizon best +2")
            self.assertEqual(best["horizon"], best["best_found"] + 2)
            self.assertNotIn("shortest", best)
            best = planscope.ask("horizon best again")
            self.assertEqual(best["horizon"], best["best_found"] + 2)
            self.assertEqual(planscope.ask("horizon --so-far 0.2")["horizon"], best["horizon"])
            first = planscope.ask("plan")["plan"][0]
            self.assertEqual(planscope.ask(f"step {first}")["steps"], [first])
            facets = planscope.ask("facets --so-far 0")
            self.assertEqual(facets["finished"], not facets["undecided"])
            self.assertEqual("facet_count" in facets, facets["finished"])
            self.assertGreaterEqual(int(planscope.ask("count --so-far 0.1")["at_least"]), 1)

    def test_many_required_operators_get_a_plan(self):
        wanted = [f"(buy s{shop})" for shop in range(30)]
        plan = support.answer([f"require {' & '.join(wanted)}", "plan"], *self.errands, "-H", 90)
        self.assertLessEqual(set(wanted), set(plan["plan"]))

    def test_the_prompt_works_at_the_best_length_and_says_so(self):
        with Terminal(support.command_line(["--repl", *self.errands]), cwd=self.folder,
                      env={"XDG_STATE_HOME": str(self.folder / "state")}) as terminal:
            self.assertRegex(terminal.expect("planscope> "),
                             r"the best plan found has \d+; no plan under|No plan is found yet")
            terminal.send("horizon best\ncount\n")
            terminal.expect(r"At least .* the count is not finished")

    def test_bad_arguments_are_named(self):
        for line, message in [("count --so-far soon", "a number of seconds"),
                              ("facets --so-far -1", "a number of seconds"),
                              ("horizon 3 --so-far 1", "`horizon` alone"),
                              ("horizon best 3", "usage: horizon"),
                              ("assert count = 2 --so-far 1", "only with `assert invariant`")]:
            self.assertIn(message, support.answer(line, "--example", "talk", status=2)["error"])

    def test_a_task_without_a_plan_has_no_best_length(self):
        plan, best = support.answers(["plan", "horizon best"], "--example", "missing-fact", status=1)
        self.assertIsNone(plan["plan"])
        self.assertIn("no plan of any length", best["error"])

    def test_a_cost_bound_that_leaves_no_plan_is_named(self):
        refusal = support.answer("horizon best", "--example", "talk", "--max-cost", 2, status=1)
        self.assertIn("within the cost bound", refusal["error"])


class SharedListing(support.TestCase):
    def test_two_searches_on_two_threads_settle_one_listing(self):
        domain, problem = hard_tasks.errands(200)
        sellers: dict[str, list[str]] = {}
        for shop, ware in re.findall(r"\(sells (\w+) (\w+)\)", problem):
            sellers.setdefault(ware, []).append(f"(buy {shop})")
        shops = {shop for some in sellers.values() for shop in some}
        needed = {some[0] for some in sellers.values() if len(some) == 1}
        for engine in "search", "auto":
            facets = support.answer("facets", *self.task(domain, problem), "-H", len(shops),
                                    "--engine", engine, "--threads", 2)
            self.assertEqual(set(facets["atoms"]), shops - needed)
