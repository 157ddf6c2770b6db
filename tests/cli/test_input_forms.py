"""However a task is saved, spelt or given, it has the same plans."""

import json
import unicodedata
import unittest

import ferry
import support

# Each is an edit, and what the warning says if other planners would reject it.
UNTIDY = [
    ("- bank", "-bank", "a space after '-'"),
    ("?b - bank", "?b- bank", "a space before '-'"),
    ("west - bank", "west- bank", "a space before '-'"),
    (":parameters (?a ?b - bank)", ":parameters (?a ?b-bank)", "read as '?b - bank'"),
    ("- beast", "\N{EN DASH} beast", "this dash"),
    (" ?", "?", None),
    ("row\n    :parameters ", "row:parameters", None),
    (":strips :typing", ":strips:typing", None),
    ("goat wolf -", "goat, wolf -", "no commas"),
    ("(:requirements :strips :typing)", "", "(:requirements :typing)"),
    (":strips", ":strips :durative-actions :numeric-fluents :preferences", None),
    (":strips", ":strip", "did you mean ':strips'"),
    ("(:types bank beast)", "", "declared by their use"),
    ("bank beast)", "bank - place beast - object object)", None),
    ("(:types bank beast)", "(:types bank) (:types beast bank)", "a second ':types'"),
    ("(:constants east - bank)", "(:constants east east - bank)", "declared again"),
    ("(:objects west", "(:objects east west", "declared again"),
    ("(:predicates", "(:predicates (free)", "declared again"),
    ("(:init", "(:init (free) (not (aboard goat))", None),
    ("(:init (moored east)", "(:init (and (moored east))", "without an 'and'"),
    ("(on ?x ?b) (free))\n", "(on ?x ?b) free)\n", "want brackets"),
    ("(and (moored ?b) (aboard ?x))", "(moored ?b) (aboard ?x)", "a second condition"),
    ("(and (moored ?a) (faces", "(and () (and (moored ?a)) (faces", None),
    ("(:domain ferry)", "(:domain boat)", "is for the domain 'boat'"),
    ("(:domain ferry)", "(:domain ferry) (:constraints (and))", None),
    ("(define (domain", '(in-package "PDDL")\n(define (domain', None),
    ("(define (domain", "Exercise 3 (ferry)\n(define (domain", "outside '(define ...)'"),
    ("goat wolf - beast", "goat - beast wolf - (either beast)", None),
    ("beast", "aboard", None),
    ("moored", "row", None),
    ("moored", "at", None),
    ("faces", "always", None),
]


class Forms(ferry.TestCase):
    def assert_same_plans(self, *files, warning=None, plans=ferry.PLANS):
        result = support.run("--json", "-H", 7, "-c", "plans all", *files)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(sorted(json.loads(result.stdout)["plans"]), plans)
        if warning:
            self.assertIn(warning, result.stderr)
        else:
            self.assertNotIn("warning", result.stderr)

    def test_untidy_text(self):
        for old, new, warning in UNTIDY:
            with self.subTest(new=new, old=old):
                self.assert_same_plans(*self.edited((old, new)), warning=warning)

    def test_sections_in_any_order(self):
        types, objects = "(:types bank beast)", "(:objects west - bank goat wolf - beast)"
        files = self.edited((types, ""), ("(free))))", f"(free))) {types})"),
                            (objects, ""), ("west))))", f"west))) {objects})"))
        self.assert_same_plans(*files, warning="want ':types' before")

    def test_ways_of_saving(self):
        ways = [
            (lambda text: text.upper().encode(), None),
            (lambda text: text.replace("\n", "\r").replace("  ", "\t").encode(), None),
            (lambda text: ("; caf\xe9\r\n" + text + "\x1a").encode("latin-1"), None),
            (lambda text: text.encode("utf-8-sig"), "byte-order mark"),
            (lambda text: text.replace(" ", "\xa0").encode("cp1252"), "no-break"),
        ]
        for number, (save, warning) in enumerate(ways):
            with self.subTest(number):
                self.assert_same_plans(self.write("d", save(ferry.DOMAIN)),
                                       self.write("p", save(ferry.PROBLEM)), warning=warning)

    def test_wide_encodings_are_refused_with_the_command_that_converts_them(self):
        domain, problem = self.task(ferry.DOMAIN, ferry.PROBLEM)
        for encoding in ("utf-16", "utf-16-le", "utf-16-be", "utf-32"):
            wide = self.write("wide", ferry.DOMAIN.encode(encoding))
            for arguments in ((wide, problem, "-c", "count"), (domain, problem, "-f", wide),
                              (domain, problem, "-c", f"check {wide}"), ("--resume", wide, "-c", "count")):
                with self.subTest(encoding, arguments=arguments):
                    result = support.run(*arguments)
                    self.assertEqual(result.returncode, 2)
                    self.assertRegex(result.stderr, r"(?s)wide:1:\d: error: .*iconv -f UTF-16 -t UTF-8")

    def test_an_accented_name_is_one_name_in_any_form(self):
        domain = ferry.DOMAIN.replace("east", unicodedata.normalize("NFD", "\xd6ST"))
        problem = ferry.PROBLEM.replace("east", "\xf6st").encode("cp1252")
        plans = [[step.replace("east", "\xf6st") for step in plan] for plan in ferry.PLANS]
        self.assert_same_plans(self.write("d", domain), self.write("p", problem),
                               warning="only ASCII names", plans=plans)

    def test_files_in_any_order_or_in_one(self):
        domain, problem = self.edited()
        self.assert_same_plans(problem, domain)
        self.assert_same_plans(self.write("both", ferry.PROBLEM + ferry.DOMAIN))

    def test_the_domain_is_found_beside_the_problem(self):
        pairs = [("p01.pddl", "p01-domain.pddl"), ("p01-small-3.pddl", "p01-domain.pddl"),
                 ("p01.pddl", "domain_p01.pddl"), ("p01.pddl", "domain-p01.pddl"),
                 ("my-problem.pddl", "my-domain.pddl")]
        for number, (problem, domain) in enumerate(pairs):
            with self.subTest(domain):
                self.write(f"{number}/domain.pddl", "(define (domain another))")
                self.write(f"{number}/{domain}", ferry.DOMAIN)
                self.assert_same_plans(self.write(f"{number}/{problem}", ferry.PROBLEM))
        self.write("up/domain.pddl", ferry.DOMAIN)
        self.assert_same_plans(self.write("up/tasks/p.pddl", ferry.PROBLEM))

    def test_names_stay_text(self):
        files = self.edited(("goat", 'a\x1b[2J%n%s"\\'), ("wolf", 'a\x07[2J%n%s"\\'))
        exports = [self.folder / name for name in ("space.cnf", "space.dot")]
        result = support.run("-H", 7, *files, *support.commands(
            "plans all", f"export cnf {exports[0]}", f"export dot {exports[1]}"))
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn('(board a\\x1b[2j%n%s"\\ east)', result.stdout)
        for text in (result.stdout, result.stderr, *(path.read_text() for path in exports)):
            self.assertNotRegex(text, "[\x07\x1b]")
        self.assertEqual(support.answer("count", "-H", 7, *files)["count"], "2")


if __name__ == "__main__":
    unittest.main()
