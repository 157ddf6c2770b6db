"""Memory and time run out, and Ctrl-C is pressed, in every phase of the work."""

import json
import os
import queue
import resource
import signal
import subprocess
import unittest

import hard_tasks
import support

MEBIBYTE = 1 << 20
LONGEST = ("--example", "knight", "-H", 10000)
needs_plain_build = unittest.skipIf(support.sanitized(), "sanitizers hold on to memory")


def confine():
    resource.setrlimit(resource.RLIMIT_AS, (160 * MEBIBYTE, 160 * MEBIBYTE))


class Phases(support.TestCase):
    """Each phase is the command and the arguments that lead into it."""

    def grounding(self):
        return "info", self.task(*hard_tasks.wide())

    def compiling(self):
        return "count", ("-H", 40, *self.task(*hard_tasks.lamps()))

    def searching(self):
        return "exists", self.task(*hard_tasks.pigeons())

    def solving(self):
        return "exists", ("--engine", "sat", "-H", 41, *self.task(*hard_tasks.pigeons()))

    def encoding(self):
        return "facets --timed", ("--engine", "sat", *LONGEST)

    def counting(self):
        return "significance --timed", ("--engine", "ddnnf", *LONGEST)

    def assert_gave_up(self, answer, cause):
        self.assertFalse(answer["ok"])
        self.assertRegex(answer["error"], f"not finished: .*{cause}")
        self.assertFalse({"count", "exists", "atoms", "rows"} & answer.keys(), "a partial answer")

    def assert_goes_on(self, conversation, phase):
        self.assertEqual(conversation.ask("route")["route"], [])
        self.assertTrue(conversation.ask("horizon 1")["ok"])
        self.assertEqual(conversation.ask("count")["count"], "1" if phase == self.compiling else "0")


class Memory(Phases):
    def test_the_limit_ends_a_batch_run_in_each_phase(self):
        for phase in (self.grounding, self.compiling, self.encoding, self.counting):
            with self.subTest(phase.__name__):
                command, arguments = phase()
                answer = support.answer(command, "--memory-limit", "48M", *arguments, status=3)
                self.assert_gave_up(answer, "memory limit of 48 MiB")

    def check_in_small_address_space(self, cause, *options, phases=()):
        for phase in phases or (self.grounding, self.compiling, self.encoding, self.counting):
            with self.subTest(phase.__name__):
                command, arguments = phase()
                answer = support.answer(command, *options, *arguments, status=3, preexec_fn=confine)
                self.assert_gave_up(answer, cause)

    @needs_plain_build
    def test_the_default_limit_follows_ulimit(self):
        limit = "memory limit of 64 MiB"  # two fifths of it
        self.check_in_small_address_space(limit, phases=[self.grounding, self.encoding, self.counting])
        # What the compiler reserves depends on timing, so the addresses may run out first.
        self.check_in_small_address_space(f"({limit}|no more memory)", phases=[self.compiling])

    @needs_plain_build
    def test_the_system_refuses_memory_below_the_limit(self):
        self.check_in_small_address_space("(no more|out of) memory", "--memory-limit", "100G")

    @needs_plain_build
    def test_a_conversation_goes_on_afterwards(self):
        for phase in (self.compiling, self.encoding, self.counting):
            command, arguments = phase()
            with self.subTest(phase.__name__), \
                    support.Conversation("--memory-limit", "48M", *arguments) as conversation:
                self.assert_gave_up(conversation.ask(command), "memory limit of 48 MiB")
                self.assert_goes_on(conversation, phase)
                self.assertEqual(conversation.close(), 3)


class LastResort(Phases):
    """What cannot be unwound ends the run, and loses no route."""

    def end_by(self, line, mode, *options, state='sta"te/new', **popen):
        return support.run(
            "--json", mode, "-e", "talk", "-H", 4, *["-c", "forbid (sleep)"] * (mode == "--repl"),
            *options, input=f"horizon 5\nforbid (get-ready)\n{line}\ncount\n", cwd=self.folder,
            env=os.environ | {"XDG_STATE_HOME": str(self.folder / state)}, **popen)

    def assert_resumes(self, file, entries=1):
        route = support.answer("route", "--resume", file)
        self.assertEqual((route["route"][-1], route["horizon"]), ("!(get-ready)", 5))
        self.assertEqual(len(route["route"]), entries)

    def assert_rescued(self, ended, cause, entries=1):
        failure = json.loads(ended.stdout.splitlines()[-1])
        self.assertEqual((ended.returncode, failure["command"]), (3, "load"))
        self.assert_gave_up(failure, cause)
        self.assertIn(f"--resume {failure['route_file']}\n", ended.stderr)
        self.assert_resumes(failure["route_file"], entries)

    def load_too_much(self, mode, **options):
        os.truncate(self.write("huge.route", ""), 200 * MEBIBYTE)  # files are read whole
        return self.end_by("load huge.route", mode, preexec_fn=confine, **options)

    @needs_plain_build
    def test_a_block_that_cannot_be_done_without(self):
        self.assert_rescued(self.load_too_much("--keep-going"), "no more memory")
        self.assert_rescued(self.load_too_much("--repl"), "no more memory", entries=2)

    @needs_plain_build
    def test_a_route_that_cannot_be_saved_is_printed(self):
        self.write("file", "where a folder should be")
        ended = self.load_too_much("--keep-going", state="file")
        self.assertEqual(ended.returncode, 3)
        self.assert_resumes(self.write("printed", ended.stderr.split("resumes it:\n")[1]))

    def test_work_that_cannot_be_stopped(self):
        os.mkfifo(self.folder / "silent")
        self.assert_rescued(self.end_by("load silent", "--keep-going", "--time-limit", 2),
                            "could not be stopped")


class Time(Phases):
    def test_the_limit_ends_a_batch_run_in_each_phase(self):
        for phase in (self.grounding, self.searching, self.solving, self.compiling, self.counting):
            with self.subTest(phase.__name__):
                command, arguments = phase()
                answers = support.answers([command, "route"], "--time-limit", 0.2, "--keep-going",
                                          *arguments, status=3)
                self.assertEqual(len(answers), 1)
                self.assert_gave_up(answers[0], "time limit of 0.2 s")

    def test_the_limit_covers_waiting_for_input(self):
        with subprocess.Popen(support.command_line(["--json", "--time-limit", 0.2, "-e", "talk", "-H4"]),
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as process:
            self.assertEqual(process.wait(support.PATIENCE), 3)
            self.assert_gave_up(json.loads(process.stdout.read()), "time limit")

    def test_in_a_conversation_each_command_has_the_limit(self):
        command, arguments = self.compiling()
        with support.Conversation("--time-limit", 2, *arguments) as conversation:
            self.assert_gave_up(conversation.ask(command), "time limit")
            self.assertEqual(conversation.ask("route")["route"], [])


class Interrupts(Phases):
    def interrupt(self, conversation, command):
        """Presses Ctrl-C until it is answered: one that comes before the command is ignored."""
        conversation.send(command)
        while True:
            try:
                return conversation.receive(timeout=0.2)
            except queue.Empty:
                conversation.process.send_signal(signal.SIGINT)

    def test_ctrl_c_stops_one_command_in_each_phase(self):
        for phase in (self.solving, self.compiling, self.counting):
            command, arguments = phase()
            with self.subTest(phase.__name__), support.Conversation(*arguments) as conversation:
                conversation.ask("route")
                self.assert_gave_up(self.interrupt(conversation, command), "cancelled")
                self.assert_goes_on(conversation, phase)

    def test_the_route_is_intact_afterwards(self):
        command, arguments = self.compiling()
        with support.Conversation(*arguments) as conversation:
            route = conversation.ask("forbid (press-7)")["route"]
            self.assert_gave_up(self.interrupt(conversation, command), "cancelled")
            self.assertEqual(conversation.ask("route")["route"], route)
            self.assertEqual(conversation.ask("status (press-7)")["status"], "never")

    def test_a_signal_ends_a_batch_run_by_that_signal(self):
        command, arguments = self.compiling()
        line = support.command_line([*support.commands("route", command, "route"), "--json",
                                     "--keep-going", *arguments])
        for number in (signal.SIGINT, signal.SIGTERM):
            with self.subTest(number.name), subprocess.Popen(
                    line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
                process.stdout.readline()
                process.send_signal(number)
                self.assertEqual(process.wait(support.PATIENCE), -number)
                self.assertNotIn(b'"route"', process.stdout.read())
