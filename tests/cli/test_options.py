"""The command line, the bundled examples, and completion in the shells."""

import json
import re
import shutil
import unittest

import support
from pseudo_terminal import Terminal


def completions(words: str) -> list[str]:
    return [line.split("\t")[0] for line in support.output("--complete", words).splitlines()]


class Usage(support.TestCase):
    def test_help_and_version_follow_gnu_conventions(self):
        for option, opening in (("--help", r"Usage: planscope \[OPTION\]\.\.\. "),
                                ("--version", r"planscope \d+\.\d+\.\d+\nCopyright ")):
            result = support.run("no-such-file", "--threads=none", option)
            self.assertEqual((result.returncode, result.stderr), (0, ""))
            self.assertRegex(result.stdout, "^" + opening)
            self.assertLess(max(map(len, result.stdout.splitlines())), 80)

    def test_mistakes_are_named(self):
        for arguments, message in {
            "--horizen 3": "did you mean --horizon?",
            "--keep": "--keep-noops or --keep-going",
            "-Z": "unknown option '-Z'",
            "--json=yes": "--json takes no value",
            "-e talk -H": "--horizon needs a value",
            "-e talk -H soon": "soon",
            "-e tlak": "did you mean 'talk'?",
            "-e nothing-like-it": "island, jugs, knight, pharmacy, talk",
            "-e talk --engine fast": "fast",
            "-e talk --threads 0": "--threads",
            "-e talk --seed -1": "--seed",
            "-e talk --color pink": "auto, always or never",
            "-e talk --time-limit 0": "--time-limit",
            "-e talk --time-limit nan": "--time-limit",
            "-e talk --time-limit 5m": "--time-limit",
            "-e talk --memory-limit 512": "such as 512M",
            "-e talk --memory-limit 4X": "such as 512M",
            "-e talk problem.pddl": "only one of",
            "a b c --repl": "need commands to run on each",
            "-e talk --plan-file - --repl": "cannot go with --repl",
            "--tutorial -c count": "full screen",
            "--tutorial": "terminal",
            "": "no task was given",
        }.items():
            with self.subTest(arguments):
                result = support.run(*arguments.split())
                self.assertEqual((result.returncode, result.stdout), (2, ""))
                self.assertRegex(result.stderr, "^planscope: .*" + re.escape(message))

    def test_with_json_a_mistake_is_an_answer_wherever_it_stands(self):
        answer = json.loads(support.output("--nonsense", "--json", status=2))
        self.assertEqual((answer["command"], answer["ok"]), ("usage", False))
        self.assertIn("--nonsense", answer["error"])

    def test_arguments_cannot_control_the_terminal(self):
        self.assertNotIn("\x1b", support.run("--\x1b[2J").stderr)

    def test_sizes_and_times_are_read_as_people_write_them(self):
        for limit in ("--memory-limit=6G", "--memory-limit=1.5gb", "--memory-limit=2048MiB",
                      "--memory-limit=99999999999T", "--time-limit=600.5", "--time-limit=600s"):
            self.assertEqual(support.answer("count", "-e", "talk", "-H4", limit)["count"], "2")

    def test_a_file_may_look_like_an_option(self):
        talk = support.DATA / "examples" / "talk"
        self.write("-p.pddl", (talk / "problem.pddl").read_bytes())
        answer = support.answer("count", talk / "domain.pddl", "--", "-p.pddl", cwd=self.folder)
        self.assertEqual(answer["count"], "1")

    def test_colour_is_for_terminals_unless_asked_for(self):
        self.assertNotIn("\x1b", support.output("-e", "talk", "-c", "help"))
        self.assertIn("\x1b[", support.output("-e", "talk", "-c", "help", "--color=always"))


class Examples(support.TestCase):
    def test_each_is_listed_with_its_description(self):
        listing = support.output("--list-examples")
        for problem in (*support.DATA.glob("examples/*/problem.pddl"), *support.DATA.glob("broken/*/problem.pddl")):
            description = problem.read_text().splitlines()[0].lstrip("; ")
            self.assertRegex(listing, f"{problem.parent.name} +{re.escape(description)}")

    def test_each_sound_one_has_choices_and_nothing_to_warn_of(self):
        for folder in support.DATA.glob("examples/*"):
            with self.subTest(folder.name):
                kind = "--timed" if folder.name == "tea" else ""  # its plans all use the same operators
                result = support.run("-e", folder.name, "-H+2", "-c", f"assert facets {kind} >= 2")
                self.assertEqual(result.returncode, 0)
                self.assertNotIn("warning", result.stderr)

    def test_talk_is_the_worked_example(self):
        count, landmarks, facets, never = support.answers(
            ["count", "landmarks", "facets", "never"], "--example", "talk", "-H", "4")
        self.assertEqual(count["count"], "2")
        self.assertCountEqual(landmarks["atoms"], ["(wake-up)", "(go-to-aaai)", "(give-talk)"])
        self.assertEqual((facets["atoms"], facets["facet_count"]), (["(get-ready)"], 2))
        self.assertEqual(never["atoms"], ["(sleep)"])

    def test_knight_has_more_plans_than_a_machine_word_holds(self):
        # From a separate count of the knight's walks by square and pawns left.
        self.assertEqual(support.answer("count", "-e", "knight", "-H40")["count"],
                         "33453569401889576165040")

    def test_the_suggested_horizon_is_for_people_and_yields_to_a_given_one(self):
        self.assertEqual(support.answer("horizon", "-e", "talk")["horizon"], 3)
        for options, plans in (((), "2 plans"), (("-H", "+0"), "1 plan")):
            self.assertIn(plans, support.output("--repl", "-e", "talk", *options, input="count\n"))


class Completion(support.TestCase):
    def test_the_options_are_those_of_help(self):
        listed = re.findall(r"(?m)^  (?:-\w,|   ) (--[\w-]+)", support.output("--help"))
        self.assertIn("--horizon", listed)
        self.assertEqual(completions("planscope -"), listed)

    def test_values(self):
        self.assertEqual(completions("--engine "), ["auto", "sat", "ddnnf", "search"])
        self.assertEqual(completions("-e ta"), ["talk"])
        self.assertEqual(completions("-c sig"), ["significance"])
        self.assertEqual(completions("--seed "), [])
        self.assertEqual(completions("--resume "), ["<files>"])
        self.assertEqual(completions("--json do"), ["<files>"])

    def check_shell(self, shell: list[str], set_up: str):
        self.write("problem.pddl", "")
        with Terminal(shell, cwd=self.folder) as terminal:
            terminal.send(f"PATH={support.BINARY.rpartition('/')[0]}:$PATH; {set_up}; echo R$?\n")
            terminal.expect("R0")
            for typed, completed in {"--keep-n": "--keep-noops", "--engine d": "--engine ddnnf",
                                     "--engine=sa": "--engine=sat", "-e isl": "-e island",
                                     "prob": "problem.pddl"}.items():
                terminal.send(f"planscope {typed}\t\x01printf '%s_' \n")
                terminal.expect(f"planscope {completed} ".replace(" ", "_"))

    def test_bash(self):
        self.check_shell(["bash", "--norc"],
                         f"unset HISTFILE; source {support.DATA}/completion/planscope")

    @unittest.skipUnless(shutil.which("zsh"), "zsh is not installed")
    def test_zsh(self):
        self.check_shell(["zsh", "-f"], f"bindkey -e; fpath+=({support.DATA}/completion); "
                                        "autoload compinit; compinit -u -D")
