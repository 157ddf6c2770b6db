"""save, load, --resume and reload."""

import os

import support

DOMAIN = """(define (domain walk) (:predicates (at ?p) (road ?a ?b))
  (:action go :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
    :effect (and (not (at ?a)) (at ?b))))"""
ROADS = ["home park", "home lane", "park shop", "lane shop", "home shop"]


def problem(roads: list[str]) -> str:
    places = sorted({place for road in roads for place in road.split()} | {"home", "shop"})
    return f"""(define (problem errand) (:domain walk) (:objects {" ".join(places)})
                 (:init (at home) {" ".join(f"(road {road})" for road in roads)}) (:goal (at shop)))"""


class Walk(support.TestCase):
    def setUp(self):
        super().setUp()
        self.files = (self.write("work/task/domain.pddl", DOMAIN), self.edit(ROADS))
        self.route = self.folder / "work" / "saved.route"

    def edit(self, roads: list[str]):
        return self.write("work/task/problem.pddl", problem(roads))

    def save(self, *lines: str) -> support.Answer:
        return support.answers([*lines, "route", f"save {self.route}"], *self.files, "-H", "+1")[-2]


class Saving(Walk):
    def test_the_route_and_settings_come_back_after_a_move(self):
        before = self.save("forbid (at lane) | length < 2", "step (go home park)")
        moved = (self.folder / "work").rename(self.folder / "elsewhere")
        count, route, undone = support.answers(["count", "route", "undo"], "--resume",
                                               moved / self.route.name, cwd="/")
        self.assertEqual((count["count"], route["entries"], route["horizon"]), ("1", before["entries"], 2))
        self.assertEqual(undone["entries"], before["entries"][:1])

    def test_a_route_that_lost_its_task_fits_the_same_task_elsewhere(self):
        self.save("forbid (at lane)")
        moved = [file.rename(self.folder / f"moved-{file.name}") for file in self.files]
        self.assertEqual(support.answer([f"load {self.route}", "count"], *moved)["count"], "2")
        for task in (("--example", "talk", "-H", "4", "-c", f"load {self.route}"), ("--resume", self.route)):
            result = support.run(*task, "-c", "count")
            self.assertEqual(result.returncode, 2)
            self.assertTrue(result.stderr.startswith(f"{self.route}:2:1: error: cannot read"))
            self.assertIn("new path", result.stderr)

    def test_a_linked_task_moves_as_a_link(self):
        self.files[0].symlink_to(self.files[0].rename(self.folder / "common.pddl"))
        self.save()
        (self.folder / "deeper").mkdir()
        moved = (self.folder / "work").rename(self.folder / "deeper" / "work")
        self.assertEqual(support.answer("count", "--resume", moved / self.route.name)["count"], "3")

    def test_odd_characters_in_paths_survive(self):
        task = self.write("work/ a;b%41\tñ\u00a0/both.pddl", DOMAIN + problem(ROADS))
        support.answer(f"save {self.route}", task, "-H", 2)
        self.assertEqual(support.answer("count", "--resume", self.route)["count"], "3")

    def test_it_is_read_however_an_editor_saved_it(self):
        self.save("forbid (at lane)")
        text = self.route.read_text().replace("\nforbid", " ; a note\n\nFORBID").replace("\n", "\r\n")
        self.route.write_bytes(text.encode("utf-8-sig"))
        self.assertEqual(support.answer("count", "--resume", self.route)["count"], "2")

    def test_options_override_what_was_saved(self):
        self.save("require (at lane)")
        result = support.run("--resume", self.route, "-H", 1, "--engine", "sat", "--json", "-c", "facets")
        self.assertIn("'require (at lane)' is set aside: it would leave no plan", result.stderr)
        self.assertIn('"engine":"sat"', result.stdout)

    def test_a_changed_task_keeps_what_still_applies(self):
        self.save("forbid (at lane)", "require (go home park)", "forbid (go home shop)")
        self.edit(["home park", "park home", "home shop"])
        loaded = support.answer(f"load {self.route}", "--example", "talk", "-H", "4")
        self.assertTrue(loaded["task_changed"])
        self.assertEqual([dropped["entry"] for dropped in loaded["dropped"]],
                         ["forbid (at lane)", "require (go home park)", "forbid (go home shop)"])
        self.edit(ROADS[:-1])
        self.assertEqual(len(support.answer(f"load {self.route}", "--example", "talk", "-H", "4")["route"]), 3)

    def test_a_bad_file_names_the_line_and_changes_nothing(self):
        self.save()
        good = self.route.read_text()
        cases = {"(define (domain x))": ":1:1: error: this is not a saved route",
                 good.replace("horizon +1", "horizon soon"): ":5:1: error: 'soon' is not a horizon",
                 good.replace("seed", "sede"): "'sede' is no part", good + "step x\n": "follow 'end'",
                 good.replace("\nend", "\naside step 0 0 (go)\nend"): "no step 0",
                 good.replace("\nend", "\nreason none\nend"): "must follow an 'aside'",
                 "planscope-route 1\nend\n": "no problem file", good[:-4]: "truncated", "": "truncated"}
        with support.Conversation("--example", "talk", "-H", "4") as conversation:
            conversation.ask("require (ready)")
            for text, words in cases.items():
                self.route.write_text(text)
                self.assertIn(words, conversation.ask(f"load {self.route}")["error"])
            self.assertEqual(conversation.ask("route")["route"], ["(ready)"])

    def test_the_task_is_never_overwritten(self):
        for command in ("save", "write", "export cnf"):
            answer = support.answer(f"{command} {self.files[0]}", *self.files, status=2)
            self.assertIn("not overwritten", answer["error"])
        os.link(self.files[0], self.route)
        self.assertIn("not overwritten", support.answer(f"save {self.route}", *self.files, status=2)["error"])
        self.assertEqual(self.files[0].read_text(), DOMAIN)

    def test_a_link_to_a_file_that_is_not_there_yet_is_kept(self):
        self.route.symlink_to("task/later")
        self.save()
        self.assertTrue(self.route.is_symlink() and (self.folder / "work/task/later").is_file())

    def test_a_link_and_a_mode_are_kept_and_nothing_is_left_behind(self):
        target = self.write("work/target", "old")
        target.chmod(0o600)
        self.route.symlink_to(target)
        self.save()
        self.assertTrue(self.route.is_symlink() and target.read_text().startswith("planscope-route 3\n"))
        self.assertEqual(target.stat().st_mode & 0o777, 0o600)
        self.assertEqual(sorted(os.listdir(target.parent)), ["saved.route", "target", "task"])

    def test_a_refused_export_leaves_the_old_file(self):
        old = self.write("graph.dot", "old")
        names = " ".join(f"p{i}" for i in range(80))
        roads = [f"{a} {b}" for a in f"home {names}".split() for b in f"{names} shop".split()]
        self.edit(roads)
        support.answer(f"export dot {old}", *self.files, "-H", 3, status=3)
        self.assertEqual((old.read_text(), sorted(os.listdir(self.folder))), ("old", ["graph.dot", "work"]))


class OpenWalk(Walk):
    def setUp(self):
        super().setUp()
        self.conversation = support.Conversation(*self.files, "-H", 2).__enter__()
        self.addCleanup(self.conversation.__exit__, None)
        self.conversation.ask("route")  # the files are read before a test rewrites them

    def reload(self, roads: list[str]) -> support.Answer:
        self.edit(roads)
        return self.conversation.ask("reload")


class Reloading(OpenWalk):
    def test_it_shows_what_changed(self):
        self.conversation.ask("forbid (go home shop)")
        self.assertFalse(self.reload(ROADS)["task_changed"])
        answer = self.reload([road for road in ROADS if road != "lane shop"])
        self.assertEqual((answer["route"], answer["dropped"]), (["!(go home shop)"], []))
        self.assertEqual(answer["change"], {
            "plans_before": "2", "plans_after": "1", "facets_before": 8, "facets_after": 0,
            "new_landmarks": ["(go home park)", "(go park shop)"], "lost_landmarks": [],
            "newly_dead": ["(go home lane)", "(go lane shop)"], "revived": []})

    def test_steps_after_a_lost_one_are_set_aside_too(self):
        self.conversation.ask("step (go home park) (go park shop)")
        self.conversation.ask("forbid (at lane)")
        answer = self.reload(ROADS[1:])
        self.assertEqual(answer["route"], ["!(at lane)"])
        self.assertEqual(answer["dropped"][1],
                         {"entry": "step (go park shop)", "reason": "it follows a step that is set aside"})

    def test_the_route_outlasts_an_edit_that_leaves_no_plan(self):
        self.conversation.ask("require (at park)")
        self.assertEqual(self.reload(ROADS[:2])["change"]["plans_after"], "0")
        answer = self.reload(ROADS)
        self.assertEqual((answer["route"], answer["change"]["plans_after"]), (["(at park)"], "1"))

    def test_broken_files_keep_the_old_task(self):
        self.conversation.ask("require (at park)")
        self.files[1].write_text(problem(ROADS).replace("(at home)", "(att home)"))
        self.assertRegex(self.conversation.ask("reload")["error"], r"(?s)problem.pddl:2:\d+: .*old task")
        self.assertEqual(self.conversation.ask("count")["count"], "1")


class SettingAside(OpenWalk):
    BY_PARK, BY_LANE = ["(go home park)", "(go park shop)"], ["(go home lane)", "(go lane shop)"]
    NO_PARK = ["home lane", "lane shop", "home shop"]

    def ask(self, *lines: str) -> support.Answer:
        for line in lines:
            answer = self.conversation.ask(line)
            self.assertTrue(answer["ok"], answer)
        return answer

    def aside(self, answer: support.Answer) -> list[str]:
        return [entry["argument"] for entry in answer["set_aside"]]

    def test_entries_constrain_nothing_and_come_back_in_their_places(self):
        before = self.ask("require (at park)", "forbid (go home shop)", "step (go home park) (go park shop)")
        answer = self.reload(self.NO_PARK)
        self.assertEqual((answer["route"], answer["steps"], len(answer["dropped"])), (["!(go home shop)"], [], 3))
        self.assertEqual([(entry["kind"], entry["after"], entry.get("step")) for entry in answer["set_aside"]],
                         [("require", 0, None), ("step", 1, 1), ("step", 1, 2)])
        self.assertEqual(self.ask("plans all")["plans"], [self.BY_LANE])
        answer = self.reload(ROADS[1:])
        self.assertEqual((answer["dropped"], answer["restored"]), ([], []))
        self.assertEqual([entry["reason"] for entry in answer["set_aside"]],
                         ["it would leave no plan", "it can never be applied", "it follows a step that is set aside"])
        answer = self.reload(ROADS)
        self.assertEqual((answer["entries"], answer["set_aside"]), (before["entries"], []))
        self.assertEqual(answer["restored"], ["require (at park)", "step (go home park)", "step (go park shop)"])

    def test_they_are_saved_with_the_route(self):
        before = self.ask("step (go home park) (go park shop)", "forbid (at lane)")
        broken = self.reload(self.NO_PARK)
        self.ask(f"save {self.route}")
        self.assertEqual(support.answer("route", "--resume", self.route)["set_aside"], broken["set_aside"])
        self.assertRegex(support.output("--resume", self.route, "-c", "route"),
                         r"a2  step +\(go park shop\)\n +set aside: it follows.*\n +1  forbid")
        self.edit(ROADS)
        self.assertEqual(self.ask(f"load {self.route}")["entries"], before["entries"])

    def test_later_choices_come_first_and_nothing_is_lost(self):
        self.ask("require (at park)", "step (go home park) (go park shop)")
        self.reload(self.NO_PARK)
        self.ask("step (go home lane)")
        answer = self.reload(ROADS)
        self.assertEqual((answer["steps"], self.aside(answer)), (self.BY_LANE[:1], ["(at park)", *self.BY_PARK]))
        self.assertEqual(answer["set_aside"][1]["reason"], "another step has taken its place")
        answer = self.ask("back", "reload")
        self.assertEqual((answer["task_changed"], answer["steps"], answer["set_aside"]), (False, self.BY_PARK, []))
        self.assertEqual(len(self.ask("undo")["set_aside"]), 3)

    def test_a_step_returns_only_after_the_steps_that_it_was_taken_after(self):
        roads = [*ROADS, "lane park", "home gate", "gate park"]
        self.reload(roads)
        self.ask("horizon 3", "step (go home lane) (go lane park) (go park shop)")
        self.ask("horizon 5")
        self.reload([road for road in roads if road != "park shop"] + ["park home"])
        self.ask("back", "back", "step (go home gate) (go gate park)")
        answer = self.reload(roads)
        self.assertEqual(len(answer["steps"]), 2)
        self.assertEqual(answer["set_aside"][-1]["reason"], "the steps before it are no longer the same")

    def test_steps_that_were_taken_again_are_not_doubled(self):
        self.ask("step (go home park) (go park shop)")
        self.reload(self.NO_PARK)
        self.ask("step (go home lane)")
        self.reload(ROADS)
        answer = self.ask("back", "step (go home park)", "reload")
        self.assertEqual((answer["route"], answer["set_aside"]), (["(go home park)@1", "(go park shop)@2"], []))

    def test_only_the_user_removes_them(self):
        self.ask("forbid (go home shop)", "require (at park)", "step (go home park) (go park shop)")
        self.reload(self.NO_PARK)
        self.assertEqual((self.ask("undo")["route"], len(self.ask("redo")["set_aside"])), ([], 3))
        self.assertEqual(len(self.ask("drop 1")["set_aside"]), 3)
        self.assertIn("drop a1", self.conversation.ask("drop 1")["error"])
        answer = self.ask("undo", "drop a2")
        self.assertEqual((answer["removed"], self.aside(answer)), (2, ["(at park)"]))
        answer = self.ask("undo", "reset --aside")
        self.assertEqual((answer["route"], answer["set_aside"]), (["!(go home shop)"], []))
        self.assertEqual(self.ask("undo", "reset")["set_aside"], [])
        self.assertEqual(len(self.ask("undo")["set_aside"]), 3)

    def test_undoing_a_repair_brings_steps_back(self):
        self.ask("step (go home park) (go park shop)", f'repair 1 --reject "{" ".join(self.BY_PARK)}"')
        self.assertTrue(self.ask("repair --apply 1")["set_aside"])
        self.assertEqual(self.ask("repair --undo")["steps"], self.BY_PARK)
