"""A broken or oversized task gets a message that names the cause and the place."""

import gzip
import os
import re
import unittest

import ferry
import support

LAND = "  (:action land"
# Each is an edit, and the one error that it makes.
MISTAKES = [
    ("(moored ?b) (aboard ?x))", "(moored ?b) (abord ?x))",
     "domain.pddl:17:37: error: unknown predicate 'abord'; did you mean 'aboard'?"),
    ("(faces ?a ?b))", "(faces ?a ?c))", "domain.pddl:9:46: error: unknown variable '?c'"),
    ("(faces ?a ?b))", "(faces a ?b))", "unknown object 'a'; did you mean '?a'?"),
    ("west - bank", "west - bnak", "problem.pddl:3:20: error: unknown type 'bnak'; did you mean 'bank'?"),
    ("(on goat east)", "(on goat)", "problem.pddl:4:31: error: 'on' takes 2 arguments, not 1"),
    ("(on goat east)", "(on east goat)", "must be of type 'beast'; are the arguments swapped?"),
    ("(moored ?b) (aboard ?x))", "(moored ?x) (aboard ?x))", "'?x' is of type 'beast', but argument 1"),
    (":precondition (and (moored ?a)", ":preconditions (and (moored ?a)", "did you mean ':precondition'?"),
    ("(:objects", "(:object", "unknown section ':object'; did you mean ':objects'?"),
    ("(:goal (and", "(:goal (adn", "did you mean 'and'?"),
    ("(:types bank beast)", "(:types bank - beast beast - bank)", "a subtype of itself"),
    (LAND, "  (:action row", "there is already an action 'row'"),
    (":parameters (?a ?b - bank)", ":parameters (?a ?b ?a - bank)", "'?a' is declared twice"),
    ("(:init", "(:init (not (free))", "both true and false"),
    ("(:goal (and (on goat west) (on wolf west)))", "", "has no '(:goal ...)'"),
    ("(not (free))", "(not (free) (free))", "'not' takes one atom"),
    (LAND, "(:derived (odd) (not (odd)))" + LAND, "not stratified"),
    (LAND, "(:derived (calm) (free)) (:action pray :effect (calm))" + LAND, "no effect can change it"),
    ("(not (free))", "(increase (total-cost) -1)", "cannot be negative"),
    ("(faces ?a ?b))", "(> (fuel) 0))", "domain.pddl:9:40: error: the domain has no '(:functions"),
    ("(not (free))", "(probabilistic 0.5 (free))", "probabilistic effects are not"),
    ("(on goat west)", "(preference first (on goat west))", "preferences are not"),
    ("(:goal", "(:constraints (within 3 (free))) (:goal", "constraints with deadlines"),
    ("(:init", "(:init (at -1 (free))", "a time of 0 or more"),
]


def errors(message):
    return [line for line in message.splitlines() if ": error: " in line]


class Mistakes(ferry.TestCase):
    def test_each_mistake_is_one_error(self):
        for old, new, expected in MISTAKES:
            with self.subTest(new=new, old=old):
                message = self.refusal(*self.edited((old, new)))
                self.assertRegex(message, r"^\w+\.pddl:\d+:\d+: error: ")
                self.assertEqual(len(errors(message)), 1, message)
                self.assertIn(expected, errors(message)[0])

    def test_independent_errors_come_together_with_their_lines(self):
        message = self.refusal(*self.edited(("(moored ?b)))", "(moored ?b))"),
                                            ("(not (free))", "(not (fee))"),
                                            ("(on wolf east)", "(on wolff east)")))
        self.assertEqual([line.split(" ")[0] for line in errors(message)],
                         ["domain.pddl:10:48:", "domain.pddl:14:41:", "problem.pddl:4:50:"])
        self.assertIn("   14 |     :effect (and (not (on ?x ?b)) (not (fee)) (aboard ?x)))\n"
                      "      |                                         ^~~\n", message)

    def test_every_bracket_fault_is_found_on_its_line(self):
        _, problem = self.edited()
        for bracket in re.finditer("[()]", ferry.DOMAIN):
            before, after = ferry.DOMAIN[:bracket.start()], ferry.DOMAIN[bracket.end():]
            faults = {"(": {" ": "an opening"}, ")": {" ": "is missing", "))": "too many"}}
            for instead, expected in faults[bracket[0]].items():
                line = before.count("\n") + 1
                with self.subTest(line=line, offset=bracket.start(), instead=instead):
                    found = errors(self.refusal(self.write("d", before + instead + after), problem))
                    self.assertEqual(len(found), 1, found)
                    self.assertRegex(found[0], f"^d:{line}:.*{expected}")

    def test_indentation_shows_which_connective_was_left_open(self):
        nested = "(and (or (moored ?a)\n\t\t\t   (free)\n\t\t       (faces ?a ?b))"
        message = self.refusal(*self.edited(("(and (moored ?a) (faces ?a ?b))", nested)))
        self.assertRegex(message, "^domain.pddl:10:.*is missing")

    def test_files_that_are_no_task(self):
        domain, _ = self.edited()
        self.assertIn("no problem was given", self.refusal(domain))
        self.assertIn("the file is empty", self.refusal(self.write("empty", "")))
        self.assertIn("neither PDDL nor", self.refusal(self.write("plan", "(row east west)")))
        packed = self.write("packed", gzip.compress(ferry.DOMAIN.encode(), mtime=0))
        self.assertIn("compressed", self.refusal(packed))
        domain.unlink()
        self.assertIn("none lies beside it as", self.refusal(self.folder / "problem.pddl"))


def variables(count):
    return " ".join(f"?v{number}" for number in range(count))


class Limits(ferry.TestCase):
    def with_action(self, text):
        return self.edited((LAND, f"(:action huge {text})\n{LAND}"))

    def test_file_size(self):
        path = self.write("large.pddl", "")
        os.truncate(path, (256 << 20) + 1)
        self.assertIn("limit of 256 MiB", self.refusal(path, status=3))

    def test_nesting(self):
        def nested(depth):
            quantifiers = ("(exists (?x - beast) (and (aboard ?x) ", "(forall (?b - bank) (or (free) ")
            opening = "".join(quantifiers[level % 2] for level in range(depth))
            return f":precondition {opening}(free){'))' * depth} :effect (free)"

        one_of_each = ("west - bank goat wolf - beast", "goat - beast west wolf")
        files = self.edited((LAND, f"(:action huge {nested(248)})\n{LAND}"), one_of_each)
        self.assertEqual(support.answer("count", "-H", 0, *files)["count"], "0")
        self.assertIn("deeper than the limit of 500",
                      self.refusal(*self.with_action(nested(100000)), status=3))

    def test_operators(self):
        message = self.refusal(*self.with_action(f":parameters ({variables(20)})"), status=3)
        self.assertIn("more ground operators than the limit of 5000000; the action 'huge'", message)

    def test_operators_that_have_to_be_counted(self):
        chain = " ".join(f"(not (= ?v{number} ?v{number + 1}))" for number in range(13))
        files = self.with_action(f":parameters ({variables(14)}) :precondition (and {chain})")
        self.assertIn("the action 'huge', with 14 parameters", self.refusal(*files, status=3))

    def test_quantifiers(self):
        files = self.with_action(f":precondition (forall ({variables(20)}) (free))")
        self.assertIn("with 'huge', the task has more instances", self.refusal(*files, status=3))

    def test_variables(self):
        files = self.with_action(f":parameters ({variables(1001)})")
        self.assertIn("than the limit of 1000", self.refusal(*files, status=3))

    def test_costs(self):
        files = self.with_action(":effect (increase (total-cost) 1e15)")
        self.assertIn("a step of 'huge' costs more than the limit", self.refusal(*files, status=3))

    def test_a_long_join_needs_no_product(self):
        links = " ".join(f"(faces ?v{number} ?v{number + 1})" for number in range(199))
        files = self.with_action(
            f":parameters ({variables(200)} - bank) :precondition (and {links}) :effect (free)")
        self.assertEqual(support.answer("info", "-H", 0, *files)["operators"], 10 + 2)


if __name__ == "__main__":
    unittest.main()
