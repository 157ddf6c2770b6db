"""`export html`, `export svg`, and the landmarks in `export dot`."""

import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

import browser
import hard_tasks
import support

ISLAND = ("--example", "island", "-H", 13)
AMPLE = f"--so-far {support.PATIENCE}"
SVG = "{http://www.w3.org/2000/svg}"
needs_chromium = unittest.skipUnless(browser.CHROMIUM, "Chromium is not installed")
needs_pdftotext = unittest.skipUnless(shutil.which("pdftotext"), "pdftotext is not installed")

# Each text that leaves its drawing, or covers another.
MISPLACED = """
    const misplaced = [];
    for (const svg of document.querySelectorAll('.drawing>svg, svg:root')) {
        const frame = svg.getBoundingClientRect();
        const texts = [...svg.querySelectorAll('text')].filter(text => text.getBoundingClientRect().width);
        const boxes = texts.map(text => text.getBoundingClientRect());
        boxes.forEach((a, i) => {
            const covers = b => a.left + 1 < b.right && b.left + 1 < a.right &&
                                Math.abs(a.top + a.bottom - b.top - b.bottom) < a.height;
            if (a.left + 1 < frame.left || a.right - 1 > frame.right || a.top + 1 < frame.top ||
                a.bottom - 1 > frame.bottom || boxes.slice(0, i).some(covers))
                misplaced.push(texts[i].textContent);
        });
    }
    return misplaced;
"""
SMALLEST_TYPE = """
    return Math.min(...[...document.querySelectorAll('.drawing text')].filter(text => !text.closest('.frame'))
        .map(text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a));
"""
# What reaches beyond the window or its own box. Only a drawing that says so may scroll.
CUT = """
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return [...document.querySelectorAll('main, main :not(svg *, .scrolls .drawing, .scrolls .drawing>svg)')]
        .filter(box => box.getBoundingClientRect().right > innerWidth || box.scrollWidth > box.clientWidth + 1)
        .map(box => box.outerHTML.slice(0, 80));
"""
UNDER_A_BUTTON = """
    const covered = [];
    for (const button of document.querySelectorAll('figure button')) {
        const a = button.getBoundingClientRect(), figure = button.closest('figure'), range = new Range();
        for (const part of figure.querySelectorAll('h2, p, .drawing')) {
            range.selectNodeContents(part);
            if ([...(part.matches('.drawing') ? part : range).getClientRects()].some(
                    b => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom))
                covered.push(figure.id);
        }
    }
    return covered;
"""
ROWS = """
    await new Promise(done => setTimeout(done));
    return [...document.querySelectorAll('tbody tr')].filter(row => row.offsetHeight)
        .map(row => row.cells[0].textContent.trim());
"""
SAVED = """
    const saved = {};
    window.Blob = class { constructor(parts) { saved.text = parts[0]; } };
    URL.createObjectURL = () => '';
    HTMLAnchorElement.prototype.click = function () { saved.file = this.download; };
    document.querySelector('#landmarks button').click();
    return saved;
"""

# The ferry is quick and dear, and the way round is long and cheap. Both end at the gate.
CROSSING = ("""(define (domain crossing) (:predicates (at ?p) (road ?a ?b) (ferry ?a ?b) (ticket) (hat))
                 (:functions (total-cost))
                 (:action buy :effect (and (ticket) (increase (total-cost) 1)))
                 (:action dress :effect (and (hat) (increase (total-cost) 1)))
                 (:action sail :parameters (?a ?b) :precondition (and (at ?a) (ferry ?a ?b) (ticket))
                   :effect (and (at ?b) (not (at ?a)) (increase (total-cost) 20)))
                 (:action walk :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
                   :effect (and (at ?b) (not (at ?a)) (increase (total-cost) 1))))""",
            """(define (problem river) (:domain crossing) (:objects home a b c d gate town)
                 (:init (at home) (ferry home gate) (road home a) (road a b) (road b c) (road c d)
                        (road d gate) (road gate town))
                 (:goal (at town)) (:metric minimize (total-cost)))""")


def choices(count: int) -> tuple[str, str]:
    """Any few of them will do, so each is a facet."""
    return ("(define (domain d) (:predicates (done)) (:action pick :parameters (?x) :effect (done)))",
            f"""(define (problem p) (:domain d) (:objects {" ".join(f"thing-{i}" for i in range(count))})
                  (:init) (:goal (done)))""")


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

    def prose(self, name, *arguments, **options):
        return " ".join(self.texts(name, *arguments, **options))

    def page(self, *arguments, **options):
        return self.export("html", *arguments, **options).read_text("utf-8")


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
        self.assertRegex(self.prose("landmarks", *task), r"The first \d+ of 90\.")
        self.assertRegex(self.prose("plan", *task), r"The first \d+ of 90 steps\.")
        self.assertIn("A column covers 2 steps", self.prose("timeline", *task))
        self.assertIn("logarithmic", self.prose("lengths", *task))

    def test_a_plan_promises_only_the_arcs_that_it_has(self):
        root = self.figure("plan", "--example", "jugs")
        self.assertNotRegex(ElementTree.tostring(root, "unicode"), "An arc|rotate|circle")
        self.assertIn("numeric values is not drawn", " ".join(root.itertext()))

    def test_a_route_is_shown_by_whole_entries(self):
        route = [f"{'require' if i % 8 == 7 else 'forbid'} (pick thing-{i})" for i in range(32)]
        task = ("-H", 4, *self.task(*choices(32)))
        entries = support.answer([*route, "route"], *task)["route"]
        self.assertIn(f"route: {', '.join(entries[:16])} ", self.prose("lengths", *task, route=route[:16]))
        shown, hidden = re.search(r"route: (.*) · route entries not shown: (\d+) of 32",
                                  self.prose("lengths", *task, route=route)).groups()
        self.assertEqual(shown.split(", "), entries[:-int(hidden)])
        self.assertEqual(re.findall(r"<code>((?:require|forbid) .*?)</code>", self.page(*task, route=route)), route)

    def test_mistakes_are_named(self):
        for line, message in {"svg pie x": "lengths|costs|landmarks", "svg plan": "usage", "html": "usage",
                              "dot x --so-far 1": "html and svg", "dot facts x --loopless": "all plans",
                              "html x --so-far soon": "soon"}.items():
            answer = support.answer(f"export {line}", *ISLAND, cwd=self.folder, status=2)
            self.assertIn(message, answer["error"])
        self.assertEqual(list(self.folder.iterdir()), [])


class LandmarkFigures(Report):
    HAT = ["require (dress)"]
    MARKS = ("at any length", "only within these bounds", "by the route", "undecided beyond these bounds")
    ARROWS = ("true just before in these plans (greedy-necessary)", "earlier in these plans (natural)")

    def graphviz(self, name, *arguments, **options):
        """The lines of each box by its first, and the style of each arrow."""
        text = self.export(f"dot {name}", *arguments, **options).read_text("utf-8")
        boxes = {node: label.split("\\n")[:-1] for node, label in re.findall(r'(n\d+) \[label="(.*?)"', text)}
        return ({lines[0]: lines[2:] for lines in boxes.values()},
                {(boxes[a][0], boxes[b][0]): style
                 for a, b, style in re.findall(r'(n\d+) -> (n\d+) \[style="(\w+)"', text)})

    def test_marks_differ_without_colour_and_the_legend_has_only_those_drawn(self):
        def looks(part):
            items = list(part.iter())
            return {text.text: (box.get("rx"), box.get("stroke-width"), box.get("stroke-dasharray"))
                    for box, text in zip(items, items[1:]) if box.tag == SVG + "rect" and box.get("stroke")}
        root = self.figure("facts", "-H", 4, *self.task(*CROSSING), route=self.HAT)
        legend, boxes = {look: mark for mark, look in looks(root[1]).items()}, looks(root[2])
        self.assertEqual({atom: legend[drawn] for atom, drawn in boxes.items()},
                         {"(at gate)": self.MARKS[0], "(at town)": self.MARKS[0], "(ticket)": self.MARKS[1],
                          "(hat)": self.MARKS[2]})
        texts = [text.text for text in root.iter(SVG + "text")]
        self.assertIn("avoidable in 7 steps (+3), or at cost 7", texts)
        self.assertIn("river · plans of at most 4 steps · route: (dress)", texts)
        self.assertEqual([key for key in self.MARKS + self.ARROWS if key in texts], [*self.MARKS[:3], self.ARROWS[0]])
        texts = self.texts("landmarks", "-H", 2, *self.task(*chain(1)))
        self.assertEqual([key for key in self.MARKS + self.ARROWS if key in texts], [self.MARKS[0]])

    def test_graphviz_gets_the_same_marks(self):
        boxes, _ = self.graphviz("landmarks", "-H", 4, *self.task(*CROSSING), route=self.HAT)
        avoidable = [self.MARKS[1], "avoidable in 7 steps (+3), or at cost 7"]
        self.assertEqual(boxes, {"(buy)": avoidable, "(sail home gate)": avoidable, "(dress)": [self.MARKS[2]],
                                 "(walk gate town)": [self.MARKS[0]]})

    def test_what_only_a_very_long_plan_might_avoid_is_undecided(self):
        task = self.task("""(define (domain d) (:predicates (done)) (:functions (x))
                              (:action count :effect (increase (x) 1)) (:action finish :effect (done))
                              (:action outlast :precondition (> (x) 1000000000) :effect (done)))""",
                         "(define (problem p) (:domain d) (:init (= (x) 0)) (:goal (done)))")
        self.assertEqual(self.graphviz("landmarks", *task)[0], {"(finish)": [self.MARKS[3]]})

    def test_each_ordering_has_an_arrow_of_its_kind(self):
        rows = support.answer("landmarks --order --facts", *ISLAND)["rows"]
        wanted = {(earlier, row["atom"]): style for row in rows
                  for key, style in (("after", "dashed"), ("needs", "solid")) for earlier in row[key]}
        self.assertEqual(set(wanted.values()), {"dashed", "solid"})
        self.assertEqual(self.graphviz("facts", *ISLAND)[1], wanted)
        paths = list(self.figure("facts", *ISLAND)[2].iter(SVG + "path"))
        self.assertCountEqual(["dashed" if line.get("stroke-dasharray") else "solid"
                               for line, head in zip(paths, paths[1:]) if head.get("transform")], wanted.values())

    def test_a_dense_figure_counts_the_arrows_that_only_graphviz_gets(self):
        domain, problem = chain(8)
        task = ("-H", 8, *self.task(domain.replace("(not (at ?a))", ""), problem))
        self.assertEqual(len(self.graphviz("facts", *task)[1]), 28)
        self.assertIn("Left out: 21 solid arrows", self.prose("facts", *task))

    def test_graphviz_gets_all_landmarks(self):
        boxes, arrows = self.graphviz("landmarks", "-H", 90, *self.task(*chain(90)))
        self.assertEqual((len(boxes), len(arrows)), (90, 89))

    def test_a_name_alone_is_that_of_the_file(self):
        support.answer("export dot landmarks", "--example", "talk", cwd=self.folder)
        self.assertTrue((self.folder / "landmarks").read_text().startswith("digraph plans"))

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_names_stay_text(self):
        name = '"]a\\l&lt<b>\\'
        path = self.export("dot landmarks", *self.task(*chain(1, name)))
        drawn = ElementTree.fromstring(subprocess.run(["dot", "-Tsvg", path], capture_output=True, check=True).stdout)
        self.assertIn(f"({name} a-place-with-a-long-name-0 a-place-with-a-long-name-1)", drawn.itertext())


class Pages(Report):
    def test_it_has_every_part_and_needs_nothing_else(self):
        page = self.page(*ISLAND)
        self.assertEqual(re.findall(r"<(?:figure|section) id=(\w+)", page),
                         ["walk", "lengths", "landmarks", "facts", "facets", "timeline", "plan", "plan2", "plan3"])
        self.assertIn("<dd>2,185</dd>", page)
        self.assertNotIn("so far", page)
        self.assertEqual(set(re.findall(r"\w+://[^\"]*|src=|href=|url\(|@import", page)),
                         {"http://www.w3.org/2000/svg"})

    def test_without_a_plan_it_says_why(self):
        task = ("--example", "missing-fact")
        page, why = self.page(*task), support.answer("why", *task)
        for cause in (why["summary"], *(link["text"] for link in why["chain"]), why["repair"]["summary"]):
            self.assertIn(cause, page)
        self.assertNotRegex(page, "0 operators|<dt>")

    def test_plans_have_their_costs_and_a_cheapest_is_among_them(self):
        def titles(*horizon):
            page = self.page(*horizon, *self.task(*CROSSING))
            return re.findall(r"<h2>([^<]*plan[^<]*: [^<]*)</h2><p class=muted>(It is longer)?", page)
        minimal = ("A minimal plan: 3 steps, cost 22", "")
        self.assertEqual(titles(), [("A cheapest plan: 6 steps, cost 6", "It is longer"), minimal])
        self.assertEqual(titles("-H", 6), [("A cheapest plan within the horizon: 6 steps, cost 6", ""), minimal])
        self.assertEqual(titles("-H", 5), [("A cheapest plan within the horizon: 3 steps, cost 22", "")])

    def test_it_is_not_bound_by_a_slide(self):
        page = self.page("-H", 92, *self.task(*chain(90)))
        for figure in ("landmarks", "cheapest"):
            drawn = re.search(f"(?s)<figure id={figure}>.*?</figure>", page)[0]
            self.assertEqual(len(set(re.findall(r">(\(go [^<…]*)</text>", drawn))), 90, figure)
        self.assertNotIn("The first", page)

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
        page = self.page("-H", 40, *self.task(*hard_tasks.lamps()), effort="--so-far 0.5", finished=False)
        self.assertIn("holds what is proved so far", page)
        self.assertRegex(page, "<dt>Plans</dt><dd>" + ("≥ [1-9]" if "id=plan>" in page else "(≥|unknown)"))
        self.assertNotIn("≥ 0", page)
        self.assertNotIn("id=lengths", page)

    def test_where_nothing_is_proved_nothing_is_claimed(self):
        path = self.folder / "out.html"
        export, info = support.answers([f"export html {path} --so-far 0.05", "route"],
                                       *self.task(*hard_tasks.pigeons()))
        self.assertFalse(export["finished"])
        self.assertNotIn("horizon", info)
        self.assertNotRegex(path.read_text("utf-8"), "There (is no|are none)|<svg|≥ 0")


@needs_chromium
class InABrowser(Report):
    def open(self, *arguments, route=(), **window):
        return browser.tab().open(self.export("html", *arguments, route=route), **window)

    def filtered(self, tab, text):
        tab.evaluate("const input = document.querySelector('#facets input'); input.focus(); input.select();")
        tab.call("Input.insertText", text=text)
        return tab.evaluate(ROWS)

    def pages(self):
        """With long names and large numbers, with a route, with time, and without a plan."""
        yield self.export("html", "-H", 75, *self.task(*chain(40)))
        yield self.export("html", "-H", 4, *self.task(*choices(99)), route=["forbid (pick thing-1)"])
        for example in ("pharmacy", "missing-fact"):
            yield self.export("html", "--example", example)

    def test_all_can_be_read_on_a_phone_on_a_desktop_and_on_paper(self):
        for page in self.pages():
            for width, media, least in ((browser.PHONE, "screen", 11), (browser.DESKTOP, "screen", 13),
                                        (browser.A4, "print", 9)):
                with self.subTest(width=width, page=re.search("<h1>(.*)</h1>", page.read_text("utf-8"))[1]):
                    tab = browser.tab().open(page, width, media)
                    self.assertGreaterEqual(tab.evaluate(SMALLEST_TYPE) or least, least)
                    for faults in (MISPLACED, CUT, UNDER_A_BUTTON):
                        self.assertEqual(tab.evaluate(faults), [])

    def test_no_text_of_a_slide_is_cut_off_or_covered(self):
        task = ("-H", 150, *self.task(*chain(90)))
        for figure in ("lengths", "facts", "timeline", "plan"):
            self.assertEqual(browser.tab().open(self.export(f"svg {figure}", *task)).evaluate(MISPLACED), [])

    def test_the_table_sorts(self):
        tab = self.open(*ISLAND)
        by_name, most, fewest = (tab.evaluate(f"document.querySelectorAll('th')[{column}].click(); {ROWS}")
                                 for column in (0, 2, 2))
        plans = {row["atom"]: int(row["plans"]) for row in support.answer("significance", *ISLAND)["rows"]}
        self.assertEqual(by_name, sorted(plans))
        self.assertEqual([plans[atom] for atom in fewest], sorted(plans.values()))
        self.assertEqual([plans[atom] for atom in most], sorted(plans.values(), reverse=True))

    def test_the_filter_takes_patterns_and_words_and_holds_after_back(self):
        tab = self.open(*ISLAND)
        for pattern in ("(walk * cave)", "(walk cave *)", "( TAKE  * * )"):
            self.assertCountEqual(self.filtered(tab, pattern), support.answer(f"facets {pattern}", *ISLAND)["atoms"])
        self.assertEqual(self.filtered(tab, "[ \\"), [])
        taken = [f"(take {thing} wreck)" for thing in ("axe", "radio", "rope")]
        for words in ("WRECK take", "(take * wr", "ta*eck"):
            self.assertCountEqual(self.filtered(tab, words), taken)
        tab.leave_and_come_back()
        self.assertCountEqual(tab.evaluate(ROWS), taken)

    def sheets(self, tab):
        return subprocess.run(["pdftotext", "-layout", "-", "-"], input=tab.pdf(), capture_output=True,
                              check=True).stdout.decode().split("\f")[:-1]

    @needs_pdftotext
    def test_a_tall_figure_is_printed_below_its_title_with_each_line_on_one_sheet(self):
        sheets = self.sheets(self.open("-H", 40, *self.task(*chain(40))))
        self.assertEqual([sheet for sheet in sheets if "a-place" not in sheet], [])
        first, last = (next(i for i, sheet in enumerate(sheets) if title in sheet)
                       for title in ("Operators in every", "Facts in every"))
        self.assertEqual(re.findall(r"step (\d+)", "".join(sheets[first:last + 1]).split("Facts in every")[0]),
                         [str(step) for step in range(1, 41)])

    @needs_pdftotext
    def test_each_printed_sheet_of_the_table_has_its_headings_and_its_filter(self):
        tab = self.open("-H", 2, *self.task(*choices(200)))
        self.filtered(tab, "thing-1")
        row = r"\(pick thing-\d+\) +[\d.]+%"
        sheets = [sheet for sheet in self.sheets(tab) if re.search(row, sheet)]
        self.assertGreater(len(sheets), 1)
        self.assertEqual(len(re.findall(row, "".join(sheets))), 111)
        for sheet in sheets:
            self.assertRegex(sheet, r"Filtered by “thing-1”: 111 of 200 rows\s+Operator +Share of plans")

    def test_the_dark_theme_is_for_the_screen_alone(self):
        page = self.export("html", *ISLAND)
        for media, theme, dark in (("print", "dark", False), ("screen", "light", False), ("screen", "dark", True)):
            tab = browser.tab().open(page, media=media, theme=theme)
            paper, *inks = tab.evaluate("""
                const style = selector => getComputedStyle(document.querySelector(selector));
                return [style('figure').backgroundColor, style('h2').color,
                        ...[...document.querySelectorAll('.drawing text')].map(text => getComputedStyle(text).fill)]
                    .map(colour => Math.max(...colour.match(/\\d+/g)));""")
            self.assertEqual(paper < 64, dark)
            self.assertGreater(min(abs(ink - paper) for ink in inks), 64)
        saved = tab.evaluate(SAVED)
        (self.folder / saved["file"]).write_text(saved["text"], "utf-8")
        tab.open(self.folder / "landmarks.svg", theme="dark")
        self.assertEqual(tab.evaluate("return getComputedStyle(document.querySelector('rect')).fill"),
                         "rgb(255, 255, 255)")
        self.assertEqual(tab.evaluate(MISPLACED), [])
        self.assertIn("castaway · plans of at most 13 steps", saved["text"])

    def test_names_stay_text(self):
        name = "</title></svg><script>window.ran=1</script><img/src=x>&lt"
        task = ("-H", 3, *self.task(*chain(2, name)))
        found = self.open(*task).evaluate("""
            return [window.ran ?? 0, document.images.length, document.scripts.length,
                    document.title, document.querySelector('tbody td').textContent];""")
        self.assertEqual(found, [0, 0, 1, f"The plans of {name}", f"({name}-slowly)"])
        self.assertIn(name, "".join(self.texts("landmarks", *task)))
