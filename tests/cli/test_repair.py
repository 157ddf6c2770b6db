"""`repair`: what it proposes, that each proposal does what it claims, and how it writes files."""

import os
import re
import shutil
import subprocess

import support

DOMAIN = """; A ferry with room for one cart
(define (domain ferry)
  (:requirements :adl)
  (:types pier cart)
  (:predicates (moored ?p - pier) (lane ?a ?b - pier) (waits ?c - cart ?p - pier)
               (aboard ?c - cart) (deck-clear))
  (:action sail
    :parameters (?from ?to - pier)
    :precondition (and (moored ?from) (lane ?from ?to))
    :effect (and (not (moored ?from)) (moored ?to)))
  (:action board
    :parameters (?c - cart ?p - pier)
    :precondition (and (moored ?p) (waits ?c ?p) (deck-clear))
    :effect (and (aboard ?c) (not (waits ?c ?p)) (not (deck-clear))))
  (:action land
    :parameters (?x - cart ?q - pier)
    :precondition (and (moored ?q) (aboard ?x))
    :effect (and
\t(not (aboard ?x))
\t(deck-clear) ; for the next one
\t(waits ?x ?q) ; café
    )))
"""
PROBLEM = """(define (problem market) (:domain ferry)
  (:objects town mill reef - pier hay milk - cart)
  (:init (moored town) (deck-clear)
         (waits hay reef) (waits milk mill)
         (lane town mill) (lane mill town) (lane mill reef) (lane reef mill))
  (:goal (and (waits hay town) (waits milk reef))))
"""
GOOD = ("(sail town mill) (board milk mill) (sail mill reef) (land milk reef) (board hay reef) "
        "(sail reef mill) (sail mill town) (land hay town)")
NO_WAITS = ("\t(waits ?x ?q) ; café\n", "")


def edits_of(repair):
    return [" ".join(filter(None, (e["change"], e["part"], e.get("action"), e["literal"])))
            for e in repair["edits"]]


class RepairCase(support.TestCase):
    def broken(self, *changes, domain=DOMAIN, problem=PROBLEM):
        for old, new in zip(changes[::2], changes[1::2]):
            self.assertEqual((domain + problem).count(old), 1, old)
            domain, problem = domain.replace(old, new), problem.replace(old, new)
        return self.task(domain, problem)

    def best(self, command, *task):
        """The edits of the first proposal. Each is applied, and its plan is checked."""
        repairs = support.answer(f"{command} --effort 60", *task)["repairs"]
        for number, repair in enumerate(repairs, 1):
            plan = self.write("found.plan", "\n".join(repair["plan"]))
            script = [f"{command} --effort 60", f"repair --apply {number}", f"check {plan}",
                      "repair --undo"]
            self.assertTrue(support.answers(script, *task)[2]["valid"])
        return edits_of(repairs[0])


class Proposals(RepairCase):
    def test_mistakes_that_leave_no_plan(self):
        for change, edits in (
            (("(moored town) ", ""), "add init (moored "),
            (("(lane mill town)", ""), "add init (lane mill town)"),
            (("(deck-clear) ; for", "; for"), "add effect land (deck-clear)"),
            (NO_WAITS, "add effect land (waits ?x ?q)"),
            (("(and (moored ?from)", "(and (moored ?to)"),
             "remove precondition sail (moored ?to), add precondition sail (moored ?from)"),
            (("(aboard ?x))\n    :", "(aboard ?x) (deck-clear))\n    :"),
             "remove precondition land (deck-clear)"),
            (("(waits milk reef)", "(waits hay reef)"), "remove goal (waits hay "),
        ):
            with self.subTest(change):
                best = ", ".join(self.best("repair 1", *self.broken(*change)))
                self.assertEqual(best[:len(edits)], edits)

    def test_plan_that_should_work(self):
        task, plan = self.broken("(waits hay reef)", ""), self.write("good plan", GOOD)
        self.assertEqual(self.best(f"repair --accept '{plan}'", *task),
                         ["add init (waits hay reef)"])

    def test_plans_that_should_not(self):
        for change, bad, edit in (
            (("(moored ?q) ", ""), "(sail town mill) (board milk mill) (land milk reef) "
             "(sail mill reef) (board hay reef) (land hay town)", "add precondition land (moored ?q)"),
            (("(not (moored ?from))", ""), "(sail town mill) (sail mill reef) (board milk mill) "
             "(land milk reef) (board hay reef) (land hay town)",
             "add effect sail (not (moored ?from))"),
        ):
            with self.subTest(change):
                self.assertEqual(self.best(f'repair --reject "{bad}"', *self.broken(*change)), [edit])

    def test_every_given_plan_counts(self):
        task = self.broken("(lane mill town)", "", "(lane mill reef)", "")
        answer = support.answer('repair --allow "(sail town mill) (sail mill town)" '
                                '--allow "(sail town mill) (sail mill reef)" --effort 60', *task)
        self.assertCountEqual(edits_of(answer["repairs"][0]),
                              ["add init (lane mill town)", "add init (lane mill reef)"])

    def test_two_mistakes(self):
        task = self.broken("(moored town) ", "", *NO_WAITS)
        self.assertCountEqual(self.best(f'repair 1 --accept "{GOOD}"', *task),
                              ["add init (moored town)", "add effect land (waits ?x ?q)"])
        self.assertIn("add effect land (waits ?x ?q)", self.best("repair 1", *task))

    def test_conditional_effects_and_quantifiers(self):
        domain = """(define (domain lift) (:requirements :adl) (:types floor person)
          (:predicates (at ?f - floor) (from ?p - person ?f - floor) (to ?p - person ?f - floor)
                       (in ?p - person) (served ?p - person) (above ?a ?b - floor))
          (:action go :parameters (?a ?b - floor)
            :precondition (and (at ?a) (or (above ?a ?b) (above ?b ?a)))
            :effect (and (not (at ?a)) (at ?b)))
          (:action stop :parameters (?f - floor) :precondition (at ?f)
            :effect (forall (?p - person) (and
              (when (and (in ?p) (to ?p ?f)) (and (not (in ?p)) (served ?p)))
              (when (from ?p ?f) (in ?p))))))"""
        problem = """(define (problem two) (:domain lift) (:objects low high - floor a b - person)
          (:init (at low) (above high low) (from a low) (to a high) (from b high) (to b low))
          (:goal (forall (?p - person) (served ?p))))"""
        good = '--accept "(stop low) (go low high) (stop high) (go high low) (stop low)"'
        for change, flags, edits in (
            ((" (served ?p)))\n ", "))\n "), good, ["add effect stop (served ?p)"]),
            (("(above ?b ?a)", "(above ?b ?b)"), good,
             ["remove precondition go (above ?b ?b)", "add precondition go (above ?b ?a)"]),
            (("(and (in ?p) (to ?p ?f))", "(in ?p)"),
             good + ' --reject "(stop low) (go low high) (stop high) (stop high)"',
             ["add effect stop (to ?p ?f)"]),
        ):
            with self.subTest(change):
                task = self.broken(*change, domain=domain, problem=problem)
                self.assertEqual(self.best(f"repair 1 {flags}", *task), edits)

    def test_nothing_to_repair(self):
        for flags in "", f'--accept "{GOOD}" --reject "(sail town reef)"':
            answer = support.answer(f"repair {flags}", *self.broken())
            self.assertEqual((answer["needed"], answer["repairs"]), (False, []))

    def test_demands_that_nothing_meets(self):
        answer = support.answer(f'repair --accept "{GOOD}" --reject "{GOOD}"', *self.broken())
        self.assertEqual((answer["needed"], answer["repairs"]), (True, []))

    def test_no_effort_is_not_passed_off_as_no_repair(self):
        answer = support.answer("repair --effort 0", *self.broken(*NO_WAITS))
        self.assertEqual((answer["finished"], answer["repairs"]), (False, []))

    def test_bad_input(self):
        for command, words in (('repair --accept "(sail town)"', "--accept:1:1: error:"),
                               ("repair --reject nowhere.plan", "cannot read nowhere.plan"),
                               ("repair 0", "the number of proposals"),
                               ("repair --apply 1", "no proposal"), ("repair --undo", "none to undo"),
                               ("repair 2 --apply 1", "goes alone")):
            self.assertIn(words, support.answer(command, *self.broken(), status=2)["error"])

    def test_why_ends_with_the_best_repair(self):
        task = self.broken("(deck-clear) ; for", "; for")
        why, applied, exists = support.answers(["why --effort 60", "repair --apply 1", "exists"], *task)
        self.assertEqual(edits_of(why["repair"]), ["add effect land (deck-clear)"])
        self.assertEqual((applied["applied"], exists["exists"]), (why["repair"]["summary"], True))

    def test_why_for_an_operator(self):
        why = support.answer("why (land hay town) --effort 60", "-H", 3,
                             *self.broken("(lane mill town)", ""))
        self.assertEqual(edits_of(why["repair"]), ["add init (lane mill town)"])


class Files(RepairCase):
    PROPOSE = f'repair 1 --accept "{GOOD}"'

    def test_only_the_place_changes_in_any_encoding(self):
        broken = DOMAIN.replace("\t(deck-clear) ; for the next one\n", "")
        mended = broken.replace("café\n", "café\n\t(deck-clear)\n")
        for encoding, line_end in ("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("latin-1", "\r\n"):
            with self.subTest(encoding):
                before, after = (t.replace("\n", line_end).encode(encoding) for t in (broken, mended))
                task = self.write("domain.pddl", before), self.write("problem.pddl", PROBLEM)
                with support.Conversation(*task) as planscope:
                    diff = planscope.ask(self.PROPOSE)["repairs"][0]["diff"]
                    self.assertIn("\n+", diff.split("@@")[2])
                    self.assertTrue(planscope.ask("repair --apply 1")["task_changed"])
                    self.assertEqual(task[0].read_bytes(), after)
                    self.assertTrue(planscope.ask("repair --undo")["task_changed"])
                    self.assertEqual(task[0].read_bytes(), before)

    def test_patch_applies_each_diff(self):
        if not shutil.which("patch"):
            self.skipTest("patch is not installed")
        one_file = (DOMAIN + PROBLEM).replace("(moored town) ", "").replace(*NO_WAITS).rstrip()
        texts = [one_file.encode(), one_file.replace("\n", "\r\n").encode(),
                 (DOMAIN + PROBLEM).replace("(deck-clear) ; for", "; für").encode("cp1252")]
        for text in texts:
            task = self.write("my task.pddl", text)
            answer = support.answers([self.PROPOSE, "repair --apply 1"], task.name, cwd=self.folder)[0]
            applied = task.read_bytes()
            task.write_bytes(text)
            subprocess.run(["patch", "--binary", "-s", "-F0", "-p0"], cwd=self.folder, check=True,
                           input=answer["repairs"][0]["diff"].encode())
            self.assertEqual(task.read_bytes(), applied)

    def test_patch_applies_the_shown_diff_to_files_anywhere(self):
        if not shutil.which("patch"):
            self.skipTest("patch is not installed")
        text = (DOMAIN + PROBLEM).replace(*NO_WAITS).replace("\n  ", "\n\t")
        task = self.write("it's here/a \"task\".pddl", text)
        below = self.write("it's here/below/link.pddl", "").parent
        (below / "link.pddl").unlink()
        (below / "link.pddl").symlink_to(task)
        support.answers([self.PROPOSE, "repair --apply 1"], task)
        applied = task.read_text()
        for name in (f"../{task.name}", task, "link.pddl"):
            task.write_text(text)
            shown = support.output("-c", self.PROPOSE, name, cwd=below).split("\n2. ")[0]
            command = re.search(r"`(patch .*)` applies this", shown)[1]
            subprocess.run(f"{command} -s -F0", shell=True, cwd=below, check=True, input=shown.encode())
            self.assertEqual(task.read_text().split(), applied.split())

    def test_patch_and_git_apply_a_diff_in_its_folder(self):
        text = (DOMAIN + PROBLEM).replace(*NO_WAITS)
        task = self.write("my models/tâche.pddl", text)
        beside = self.write("beside/other", "").parent
        support.answers([self.PROPOSE, "repair --apply 1"], task)
        applied = task.read_text()
        for tool in (["patch", "-s", "-F0"], ["git", "apply", "--unidiff-zero"]):
            if not shutil.which(tool[0]):
                self.skipTest(f"{tool[0]} is not installed")
            for here, folder in ((task.parent, "."), (beside, str(self.folder.resolve()))):
                task.write_text(text)
                [repair] = support.answer(self.PROPOSE, os.path.relpath(task, here), cwd=here)["repairs"]
                self.assertEqual(repair["diff_folder"], folder)
                subprocess.run([*tool, "-p0"], cwd=here / folder, check=True, input=repair["diff"].encode())
                self.assertEqual(task.read_text(), applied)

    def test_patch_is_not_advised_where_it_would_fail_or_change_an_example(self):
        domain = DOMAIN.replace("\t(deck-clear) ; for the next one\n", "")
        problem = self.write("problem.pddl", PROBLEM)
        commented = (DOMAIN + PROBLEM).replace("(lane mill town)", "").replace("\n", " ; é\n")
        latin = self.write("latin.pddl", commented.encode("latin-1"))
        for command, arguments, options in ((self.PROPOSE, [latin], {}),
                                            (self.PROPOSE, ["/dev/stdin", problem], {"input": domain}),
                                            ("repair 1", ["--example", "conflicting-goals", "-H", 5], {})):
            with self.subTest(arguments[0]):
                self.assertNotIn("diff_folder", support.answer(command, *arguments, **options)["repairs"][0])
                shown = support.output("-c", command, *arguments, **options)
                self.assertEqual(("+++ " in shown, "`patch" in shown), (True, False))

    def test_links_owner_and_mode_are_kept(self):
        def identity(path):
            status = path.stat()
            return status.st_uid, status.st_gid, status.st_mode, status.st_nlink

        domain, problem = self.broken(*NO_WAITS)
        before, link, twin = domain.read_bytes(), self.folder / "link.pddl", self.folder / "twin"
        link.symlink_to(domain)
        domain.chmod(0o640)
        if os.geteuid() == 0:
            os.chown(domain, 1234, 2345)
        for other_name in (link, twin):
            if other_name == twin:
                os.link(domain, twin)
            expected, names = identity(domain), sorted(os.listdir(self.folder))
            with support.Conversation(link, problem) as planscope:
                planscope.ask(self.PROPOSE)
                for command in "repair --apply 1", "repair --undo":
                    self.assertTrue(planscope.ask(command)["ok"])
                    self.assertEqual(other_name.read_bytes() == before, command == "repair --undo")
                    self.assertEqual((identity(domain), link.is_symlink()), (expected, True))
                    self.assertEqual(sorted(os.listdir(self.folder)), names)

    def test_parts_that_are_no_conjunction(self):
        model = """(define (domain d) (:predicates (Lit) (warm) (fed)) (:action light :effect (lit))
          (:action cook {} :effect (fed)))
          (define (problem p) (:domain d) (:init (warm)) (:goal (fed)))"""
        for old, new in (("", " :precondition (Lit)"), (":precondition ()", ":precondition (Lit)"),
                         (":precondition (and)", ":precondition (and (Lit))"),
                         (":precondition (warm)", ":precondition (and (warm) (Lit))")):
            task = self.write("task.pddl", model.format(old))
            support.answers(['repair --reject "(cook)" --accept "(light) (cook)"', "repair --apply 1"], task)
            self.assertEqual(task.read_text(), model.format(new))

    def test_file_that_has_changed_is_left_alone(self):
        domain, problem = self.broken(*NO_WAITS)
        with support.Conversation(domain, problem) as planscope:
            for command in "repair --apply 1", "repair --undo":
                if command != "repair --undo":
                    planscope.ask(self.PROPOSE)
                text = domain.read_bytes()
                domain.write_bytes(text + b"; mine\n")
                self.assertEqual(planscope.ask(command)["error_kind"], "refused")
                self.assertEqual(domain.read_bytes(), text + b"; mine\n")
                domain.write_bytes(text)
                self.assertTrue(planscope.ask(command)["ok"])

    def test_example_is_changed_in_a_copy(self):
        problem = support.DATA / "broken" / "one-way" / "problem.pddl"
        before = problem.read_bytes()
        _, applied, count = support.answers(
            ["repair 1 --effort 60", "repair --apply 1", "count"], "--example", "one-way",
            env=os.environ | {"XDG_STATE_HOME": str(self.folder)})
        self.assertEqual((problem.read_bytes(), count["count"]), (before, "1"))
        self.assertTrue(applied["files"][0].startswith(str(self.folder.resolve())))
