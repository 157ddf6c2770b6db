"""`export html` and `export svg`."""

import re
import unittest
from xml.etree import ElementTree

import browser
import hard_tasks
import support

ISLAND = ("--example", "island", "-H", 13)
AMPLE = f"--so-far {support.PATIENCE}"
SVG = "{http://www.w3.org/2000/svg}"
needs_chromium = unittest.skipUnless(browser.CHROMIUM, "Chromium is not installed")

# Each text that leaves its figure, or covers another.
MISPLACED = """
    const misplaced = [];
    for (const svg of document.querySelectorAll('svg')) {
        const frame = svg.getBoundingClientRect(), texts = [...svg.querySelectorAll('text')];
        const boxes = texts.map(text => text.getBoundingClientRect());
        boxes.forEach((a, i) => {
            const covers = b => a.left + 1 < b.right && b.left + 1 < a.right &&
                                Math.abs(a.top + a.bottom - b.top - b.bottom) < a.height;
            if (a.left < frame.left || a.right > frame.right || a.top < frame.top ||
                a.bottom > frame.bottom || boxes.slice(0, i).some(covers))
                misplaced.push(texts[i].textContent);
        });
    }
    return misplaced;
"""


def chain(length: int, name: str = "go") -> tuple[str, str]:
    """Each of its steps is a landmark, and one may dawdle anywhere."""
    places = [f"a-place-with-a-long-name-{i}" for i in range(length + 1)]
    roads = " ".join(f"(road {a} {b})" for a, b in zip(places, places[1:]))
    return (f"""(define (domain d) (:predicates (at ?p) (road ?a ?b) (rested)) (:functions (total-cost))
                  (:action {name} :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
                    :effect (and (at ?b) (not (at ?a)) (increase (total-cost) 3)))
                  (:action {name}-slowly :effect (and (rested) (increase (total-cost) 0.5))))""",
            f"""(define (problem {name}) (:domain d) (:objects {" ".join(places)})
                  (:init (at {places[0]}) {roads}) (:goal (at {places[-1]}))
                  (:metric minimize (total-cost)))""")


class Report(support.TestCase):
    def export(self, what, *arguments, route=(), effort=AMPLE, finished=True):
        path = self.folder / f"out.{what.split()[0]}"
        answer = support.answer([*route, f"export {what} {path} {effort}"], *arguments)
        self.assertEqual(answer["finished"], finished)
        return path

    def figure(self, name, *arguments, **options):
        root = ElementTree.parse(self.export(f"svg {name}", *arguments, **options)).getroot()
        self.assertEqual(root.get("width"), "1280")
        self.assertLessEqual(int(root.get("height")), 720)
        return root

    def texts(self, name, *arguments, **options):
        return ["".join(text.itertext())
                for text in self.figure(name, *arguments, **options).iter(SVG + "text")]


class Figures(Report):
    def test_bars_are_as_high_as_the_counts(self):
        bars = {bar[0].text: float(bar.get("height"))
                for bar in self.figure("lengths", *ISLAND).iter(SVG + "rect") if len(bar)}
        self.assertEqual(list(bars), ["length 11: 24", "length 12: 307", "length 13: 1,854"])
        self.assertAlmostEqual(bars["length 12: 307"] / bars["length 13: 1,854"], 307 / 1854, 2)

    def test_costs_are_drawn_where_the_task_has_them(self):
        root = self.figure("costs", "-H", 3, *self.task(*chain(2)))
        self.assertEqual([bar[0].text for bar in root.iter(SVG + "rect") if len(bar)],
                         ["cost 6: 1", "cost 6.5: 3"])
        refusal = support.answer("export svg costs out", *ISLAND, cwd=self.folder, status=2)
        self.assertIn("no costs", refusal["error"])
        self.assertFalse((self.folder / "out").exists())

    def test_landmarks_have_an_arrow_for_each_ordering_and_name_the_route(self):
        route = ["forbid (build-raft)"]
        rows = support.answer([*route, "landmarks --order"], *ISLAND)["rows"]
        root = self.figure("landmarks", *ISLAND, route=route)
        texts = [text.text for text in root.iter(SVG + "text")]
        self.assertLessEqual({row["atom"] for row in rows}, set(texts))
        self.assertIn("castaway · plans of at most 13 steps · route: !(build-raft)", texts)
        arrowheads = [path for path in root.iter(SVG + "path") if path.get("transform")]
        self.assertEqual(len(arrowheads), sum(len(row["after"]) for row in rows))
        self.assertGreater(len(arrowheads), 3)

    def test_the_timeline_has_each_share(self):
        root = self.figure("timeline", "--example", "talk", "-H", 4)
        self.assertEqual(sorted(cell[0].text for cell in root.iter(SVG + "rect") if len(cell)),
                         ["100%"] + ["50%"] * 5)

    def test_a_plan_shows_what_each_step_needs(self):
        texts = self.texts("plan", "--example", "talk", "-H", 4)
        self.assertIn("A minimal plan: 3 steps", texts)
        self.assertEqual(texts[texts.index("(go-to-aaai)") + 1], "(at-home)")
        self.assertEqual(texts[-2:], ["goal", "(talk-given)"])

    def test_what_does_not_fit_a_slide_is_said_to_be_left_out(self):
        task = ("-H", 150, *self.task(*chain(90)))
        self.assertRegex(self.texts("landmarks", *task)[1], r"The first \d+ of 90\.$")
        self.assertRegex(self.texts("plan", *task)[1], r"The first \d+ of 90 steps\.$")
        self.assertIn("A column covers 2 steps", self.texts("timeline", *task)[1])
        self.assertIn("logarithmic", self.texts("lengths", *task)[1])

    def test_mistakes_are_named(self):
        for line, message in {"svg pie x": "lengths|costs|landmarks", "svg plan": "usage", "html": "usage",
                              "dot x --so-far 1": "html and svg", "html x --so-far soon": "soon"}.items():
            answer = support.answer(f"export {line}", *ISLAND, cwd=self.folder, status=2)
            self.assertIn(message, answer["error"])
        self.assertEqual(list(self.folder.iterdir()), [])


class Pages(Report):
    def test_it_has_every_part_and_needs_nothing_else(self):
        page = self.export("html", *ISLAND).read_text("utf-8")
        self.assertEqual(re.findall(r"<(?:figure|section) id=(\w+)", page),
                         ["lengths", "landmarks", "facts", "facets", "timeline", "plan", "plan2", "plan3"])
        self.assertIn("<dd>2,185</dd>", page)
        self.assertNotIn("so far", page)
        self.assertEqual(set(re.findall(r"\w+://[^\"]*|src=|href=|url\(|@import", page)),
                         {"http://www.w3.org/2000/svg"})

    def test_without_a_plan_it_says_why(self):
        page = self.export("html", "--example", "missing-fact", "-H", 8).read_text("utf-8")
        self.assertRegex(page, "There is no plan.*unreachable")

    def test_a_question_that_is_wrong_fails_the_export(self):
        domain, problem = chain(2)
        free_loop = self.task(domain.replace("(total-cost) 0.5", "(total-cost) 0"), problem)
        for what in ("html", "svg lengths"):
            answer = support.answer(f"export {what} out {AMPLE}", "--max-cost", "+0", *free_loop,
                                    cwd=self.folder, status=2)
            self.assertIn("horizon", answer["error"])
            self.assertFalse((self.folder / "out").exists())

    def test_a_figure_that_is_not_finished_does_not_end_the_run(self):
        figure, route = support.answers(["export svg lengths out --so-far 0.05", "route"],
                                        "--keep-going", "-H", 40, *self.task(*hard_tasks.lamps()),
                                        cwd=self.folder, status=3)
        self.assertEqual((figure["error_kind"], route["ok"]), ("time", True))

    def test_a_large_task_gives_what_is_proved_and_says_so(self):
        page = self.export("html", "-H", 40, *self.task(*hard_tasks.lamps()), effort="--so-far 0.5",
                           finished=False).read_text("utf-8")
        self.assertIn("holds what is proved so far", page)
        self.assertRegex(page, "<dt>Plans</dt><dd>≥ ")
        self.assertNotIn("id=lengths", page)

    def test_where_nothing_is_proved_nothing_is_claimed(self):
        path = self.folder / "out.html"
        export, info = support.answers([f"export html {path} --so-far 0.05", "route"],
                                       *self.task(*hard_tasks.pigeons()))
        self.assertFalse(export["finished"])
        self.assertNotIn("horizon", info)
        self.assertNotRegex(path.read_text("utf-8"), "There (is no|are none)|<svg")

    @needs_chromium
    def test_the_table_sorts_and_filters_and_a_figure_is_saved(self):
        found = browser.evaluate(self.export("html", *ISLAND), """
            const names = () => [...document.querySelectorAll('tbody tr')]
                .filter(row => row.offsetHeight).map(row => row.cells[0].textContent.trim());
            const heads = document.querySelectorAll('th'), found = {};
            heads[0].click(); found.byName = names();
            heads[2].click(); found.most = names()[0];
            heads[2].click(); found.fewest = names()[0];
            const input = document.querySelector('input');
            input.value = 'WRECK take'; input.dispatchEvent(new Event('input'));
            found.filtered = names();
            window.Blob = class { constructor(parts) { found.saved = parts[0]; } };
            URL.createObjectURL = () => '';
            HTMLAnchorElement.prototype.click = function () { found.file = this.download; };
            document.querySelector('#timeline button').click();
            return found;""")
        plans = {row["atom"]: int(row["plans"]) for row in support.answer("significance", *ISLAND)["rows"]}
        self.assertEqual(found["byName"], sorted(plans))
        self.assertEqual((plans[found["most"]], plans[found["fewest"]]),
                         (max(plans.values()), min(plans.values())))
        self.assertCountEqual(found["filtered"], [f"(take {thing} wreck)" for thing in ("axe", "radio", "rope")])
        self.assertEqual(found["file"], "timeline.svg")
        self.assertEqual(list(ElementTree.fromstring(found["saved"]).itertext()),
                         list(self.figure("timeline", *ISLAND).itertext()))

    @needs_chromium
    def test_no_text_is_cut_off_or_covered(self):
        for arguments in (ISLAND, ("-H", 150, *self.task(*chain(90)))):
            self.assertEqual(browser.evaluate(self.export("html", *arguments), MISPLACED), [])

    @needs_chromium
    def test_names_stay_text(self):
        name = "</title></svg><script>window.ran=1</script><img/src=x>&lt"
        task = ("-H", 3, *self.task(*chain(2, name)))
        found = browser.evaluate(self.export("html", *task), """
            return [window.ran ?? 0, document.images.length, document.scripts.length,
                    document.title, document.querySelector('td').textContent];""")
        self.assertEqual(found, [0, 0, 2, f"The plans of {name}", f"({name}-slowly)"])
        self.assertIn(name, "".join(self.texts("landmarks", *task)))
