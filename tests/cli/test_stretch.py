"""--stretch: a choice lengthens the horizon, and `undo` takes both back."""

import support

DOMAIN = """(define (domain walk) (:requirements :action-costs)
  (:predicates (at ?p) (path ?a ?b)) (:functions (total-cost))
  (:action go :parameters (?a ?b) :precondition (and (at ?a) (path ?a ?b))
    :effect (and (not (at ?a)) (at ?b) (increase (total-cost) 2))))"""
PROBLEM = """(define (problem home) (:domain walk) (:objects work home park pond well)
  (:init (at work) (path work home) (path work park) (path park home) (path park pond) (path pond park)
         (path work well))
  (:goal (at home)) (:metric minimize (total-cost)))"""


class Stretching(support.TestCase):
    def horizons(self, lines, *options):
        return [answer["horizon"] for answer in support.answers(lines, *self.task(DOMAIN, PROBLEM), *options)]

    def test_it_adds_the_least_with_every_engine(self):
        for engine in ("auto", "sat", "ddnnf", "search"):
            lines = ["require --stretch (at work)", "forbid --stretch (go work home)", "step --stretch (go work park)",
                     "step --stretch (go park pond)"]
            self.assertEqual(self.horizons(lines, "--engine", engine), [1, 2, 2, 4])

    def test_undo_and_redo_move_the_horizon_with_the_route(self):
        lines = ["step --stretch (go work park)", "require --stretch (at pond)", "undo", "undo", "redo", "redo"]
        for options in ((), ("-H", 1), ("-H", "x1")):
            self.assertEqual(self.horizons(lines, *options), [2, 4, 2, 1, 2, 4])

    def test_a_horizon_that_was_set_meanwhile_stays(self):
        self.assertEqual(self.horizons(["require --stretch (at pond)", "horizon 6", "undo", "redo"]), [4, 6, 6, 6])

    def test_it_is_saved(self):
        route = self.folder / "home.route"
        support.answers(["require --stretch (at pond)", f"save {route}"], *self.task(DOMAIN, PROBLEM))
        self.assertEqual(support.answer("lengths", "--resume", route)["lengths"], {"4": "1"})

    def test_what_no_horizon_allows_is_refused(self):
        task = self.task(DOMAIN, PROBLEM)
        for line, options in (("step --stretch (go work well)", ()), ("require --stretch (at pond)", ("--max-cost", 4)),
                              ("require --stretch --loopless (at pond)", ("-H", 4))):
            answer = support.answer(line, *task, *options, status=1)
            self.assertEqual((answer["route"], "may_stretch" in answer.get("why", {})), ([], False), line)
        self.assertTrue(support.answer("require (at pond)", *task, status=1)["why"]["may_stretch"])

    def test_with_anyway_a_dead_end_is_taken_and_marked(self):
        task = self.task(DOMAIN, PROBLEM)
        dead, detour = support.answers(["step --stretch --anyway (go work well)",
                                        "step --stretch --anyway --anew (go work park)"], *task)
        self.assertEqual((dead["dead_end"], dead["horizon"]), (True, 1))
        self.assertEqual((detour["stretched_from"], detour["horizon"], detour["least"]), (1, 2, True))
