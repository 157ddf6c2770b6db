"""Tasks with very many facts or steps and few plans. tests/bench/loading.py times them."""

import support

DOMAIN = """(define (domain roads) (:predicates (at ?p) (road ?p ?q))
  (:action go :parameters (?p ?q) :precondition (and (at ?p) (road ?p ?q))
    :effect (and (not (at ?p)) (at ?q))))"""


class Roads(support.TestCase):
    def roads(self, links):
        """From place 0 to the highest."""
        last = max(end for _, end in links)
        return self.task(DOMAIN, f"""(define (problem p) (:domain roads)
          (:objects {" ".join(f"p{n}" for n in range(last + 1))})
          (:init (at p0) {" ".join(f"(road p{a} p{b})" for a, b in links)}) (:goal (at p{last})))""")

    def test_more_places_than_a_table_of_pairs_can_hold(self):
        places = 40000
        files = self.roads([link for n in range(1, places + 1) for link in ((0, n), (n, places + 1))])
        answers = support.answers(["count", "count !(at p7)"], "--memory-limit", "500M", *files)
        self.assertEqual([answer["count"] for answer in answers], [str(places), str(places - 1)])

    def test_forced_steps_end_at_each_fork(self):
        files = self.roads([(n, n + 1) for n in range(300)] + [(200, 202)])
        for engine in ("auto", "ddnnf"):
            with self.subTest(engine):
                first, _, second, count = support.answers(
                    ["step --forced", "step (go p200 p201)", "step --forced", "count"],
                    "-H", 300, "--engine", engine, *files)
                self.assertEqual((len(first["steps"]), len(second["steps"]), count["count"]), (200, 300, "1"))
