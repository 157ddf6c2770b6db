"""Writing fails: the disk is full, the folder is read-only, the reader has gone."""

import ctypes
import os
import resource
import subprocess

import support

ISLAND = ("--example", "island", "-H", 11)
WRITERS = ["save", "export cnf", "export d4", "export c2d", "export dot"]
PR_CAPBSET_DROP, CAP_DAC_OVERRIDE = 24, 1


def fill_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (32, 32))


def obey_permissions():
    """Root may write anywhere unless it gives that up. For other users this does nothing."""
    ctypes.CDLL(None).prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0)


class Files(support.TestCase):
    def check_old_file_survives(self, fault, cause):
        for writer in WRITERS:
            with self.subTest(writer):
                failed, after = support.answers([f"{writer} kept", "count"], "--keep-going", *ISLAND,
                                                cwd=self.folder, preexec_fn=fault, status=2)
                self.assertFalse(failed["ok"])
                self.assertIn(cause, failed["error"])
                self.assertTrue(after["ok"])
                self.assertEqual(os.listdir(self.folder), ["kept"])
                self.assertEqual((self.folder / "kept").read_text(), "precious\n")

    def test_a_full_disk_leaves_the_old_file_whole(self):
        self.write("kept", "precious\n")
        self.check_old_file_survives(fill_disk, "File too large")

    def test_a_file_with_two_names_is_left_whole_too(self):
        kept = self.write("kept", "precious\n" * 200)
        os.link(kept, self.folder / "twin")
        failed = support.answer("save kept", *ISLAND, cwd=self.folder, status=2,
                                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assertIn("File too large", failed["error"])
        self.assertEqual((kept.read_text(), sorted(os.listdir(self.folder))), ("precious\n" * 200, ["kept", "twin"]))

    def test_a_read_only_folder_leaves_the_old_file_whole(self):
        self.write("kept", "precious\n")
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        if subprocess.run(["test", "-w", self.folder], preexec_fn=obey_permissions,
                          check=False).returncode == 0:
            self.skipTest("this user can write anywhere")
        self.check_old_file_survives(obey_permissions, "Permission denied")

    def test_an_empty_plan_replaces_content_only_if_it_reaches_the_goal(self):
        kept = self.write("kept", "precious\n")
        refusal = support.answer("write kept", *ISLAND, cwd=self.folder, status=2)
        self.assertIn("no step has been taken", refusal["error"])
        self.assertEqual(kept.read_text(), "precious\n")
        self.assertEqual(support.answer("write new", *ISLAND, cwd=self.folder)["plan"], [])
        solved = self.task("(define (domain d) (:predicates (p)) (:action a :effect (not (p))))",
                           "(define (problem x) (:domain d) (:init (p)) (:goal (p)))")
        self.assertTrue(support.answer("write kept", *solved, cwd=self.folder)["goal_reached"])
        self.assertNotIn("precious", kept.read_text())

    def test_a_full_disk_leaves_no_torn_plan_file(self):
        answer = support.answer("plans 2 --out found", *ISLAND, cwd=self.folder,
                                preexec_fn=fill_disk, status=2)
        self.assertIn("File too large", answer["error"])
        self.assertEqual(list(self.folder.glob("found/*")), [])


class Output(support.TestCase):
    def test_answers_that_cannot_be_written_are_an_error(self):
        for arguments in (["--help"], ["--version"], ["-c", "count", *ISLAND], ["--json", "-c", "count", *ISLAND],
                          ["-c", "summary", support.DATA / "examples/island"],
                          ["-c", "plans all", "--example", "knight", "-H", "40"]):
            with self.subTest(arguments), open("/dev/full", "wb") as full:
                result = support.run(*arguments, stdout=full)
                self.assertEqual(result.returncode, 2)
                self.assertEqual(result.stderr.count("cannot write"), 1, result.stderr)

    def test_a_closed_pipe_ends_an_endless_listing_quietly(self):
        for form in ([], ["--json"]):
            line = support.command_line([*form, "-q", "-e", "knight", "-H", "40", "-c", "plans all", "-c", "?"])
            with self.subTest(form), subprocess.Popen(line, stdout=subprocess.PIPE,
                                                      stderr=subprocess.PIPE) as process:
                self.assertIn(b"(jump a1 ", process.stdout.read(1000))
                process.stdout.close()
                self.assertEqual(process.wait(support.PATIENCE), 0)
                self.assertEqual(process.stderr.read(), b"")


class SavedRoutes(support.TestCase):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "trip.route"
        support.answers(["require (sail-away)", "forbid (take net beach)", f"save {self.path}"],
                        *ISLAND)
        self.text = self.path.read_text()

    def test_one_cut_short_anywhere_is_refused(self):
        line_ends = [i + 1 for i, letter in enumerate(self.text[:-1]) if letter == "\n"]
        for length in [0, *line_ends, *range(5, len(self.text) - 1, 23), len(self.text) - 2]:
            with self.subTest(length=length):
                self.path.write_text(self.text[:length])
                result = support.run("--resume", self.path, "-c", "route")
                self.assertEqual((result.returncode, result.stdout), (2, ""))
                self.assertIn("trip.route", result.stderr)

    def test_one_from_a_newer_version_is_refused_and_the_route_kept(self):
        head, rest = self.text.split("\n", 1)
        self.assertRegex(head, r"\b3$")
        self.path.write_text(f"{head}9\n{rest}")
        before, refusal, after = support.answers(["require (dive)", f"load {self.path}", "route"],
                                                 "--keep-going", *ISLAND, status=2)
        self.assertIn("newer", refusal["error"])
        self.assertEqual(after["route"], before["route"])
