"""One process, thousands of random commands, and interrupts at random moments.

Where an interrupt lands depends on the machine, but no answer may.
"""

import os
import re
import signal
import time
from pathlib import Path
from random import Random

import explanations
import questions
import support
from cases import random_case, seeds
from explanations import Explainer
from test_counting import lengths
from trial import ENGINES, Exchange, fault_in

ROUNDS, COMMANDS_PER_ROUND = 10, 120
COMPARED = ("count", "lengths", "landmarks --facts", "facets --timed", "plans 3")
ALLOWED_GROWTH_KIB = 4096


def resident_kib(conversation: support.Conversation) -> int:
    status = Path(f"/proc/{conversation.process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s*(\d+)", status)[1])


def substance(answer: support.Answer) -> list:
    return [answer.get(key) for key in ("ok", "count", "lengths", "atoms", "plans")]


class Soak(support.TestCase):
    def setUp(self):
        super().setUp()
        self.cancelled = 0
        self.engine = "auto"

    def ask(self, conversation: support.Conversation, random: Random, command: str, tries: int):
        """Interrupts the first tries after anything from 10 microseconds to 3 milliseconds."""
        while True:
            conversation.send(command)
            if tries > 0:
                tries -= 1
                time.sleep(10 ** random.uniform(-5, -2.5))
                conversation.process.send_signal(signal.SIGINT)
            answer = conversation.receive()
            if answer["ok"] or "cancel" not in answer["error"].lower():
                return answer
            self.cancelled += 1

    def exchange(self, conversation, random: Random, exchange: Exchange, tries: int) -> None:
        fault = fault_in(
            exchange, self.ask(conversation, random, exchange.command, tries), self.engine
        )
        self.assertIsNone(fault, f"after {self.cancelled} cancelled commands: {fault}")

    def compare_with_fresh_process(self, conversation, explainer: Explainer, files: list[str]):
        route = [f"require {entry.query.text}" for entry in explainer.route]
        fresh = support.answers(
            [*route, *COMPARED], "-H", explainer.horizon, *files, cwd=self.folder
        )
        for command, wanted in zip(COMPARED, fresh[len(route) :]):
            self.assertEqual(substance(self.ask(conversation, None, command, 0)), substance(wanted))

    def soak(self, engine: str) -> None:
        self.engine = engine
        _, random = next(seeds(f"soak {engine}", 1))
        timing = Random()
        while True:
            case = random_case(random, "waiter")
            longest = case.longest_horizon(1000, 3)
            walks = case.graph.lengths(lambda _: True, longest)
            if sum(walks) < 20000 and sum(case.graph.lengths(case.goal, longest)) > 200:
                break
        explainer = Explainer(random, case, longest)
        weights = questions.WEIGHTS | dict.fromkeys(explanations.WEIGHTS, 0.4)
        files = case.write(self.folder)
        memory = []
        with support.Conversation(
            "--engine", engine, "-H", longest, *files, cwd=self.folder
        ) as held:
            held.ask("info")
            for _ in range(ROUNDS):
                for exchange in questions.random_script(explainer, COMMANDS_PER_ROUND, weights):
                    self.exchange(held, timing, exchange, timing.choice((0, 0, 1, 2)))
                if explainer.plans:
                    self.compare_with_fresh_process(held, explainer, files)
                self.exchange(held, timing, explainer.constrain(), 0)
                if explainer.route:
                    self.exchange(held, timing, explainer.reset(), 0)
                memory.append(resident_kib(held))
        if not support.sanitized():
            # One round may have a question that needs more than any before it, which is no leak.
            peak = max(after - before for before, after in zip(memory[2:], memory[3:]))
            self.assertLess(memory[-1] - max(memory[:3]) - peak, ALLOWED_GROWTH_KIB, memory)

    def test_interrupted_compilations_go_on_correctly(self):
        timing = Random()
        for seed, random in seeds("interrupted", 12):
            case = random_case(random, ("waiter", "crates", "tokens")[seed % 3], size=1)
            environment = os.environ | {"PLANSCOPE_EAGER": "1"} if seed % 2 else None
            arguments = ("--threads", random.randint(1, 2), "-H", 0, *case.write(self.folder))
            with support.Conversation(*arguments, cwd=self.folder, env=environment) as held:
                held.ask("info")
                for slack in random.sample(range(8), 3):
                    self.ask(held, timing, f"horizon +{slack}", 20)
                    wanted = lengths(case, (case.shortest or 0) + slack)
                    self.exchange(held, timing, wanted, 20)
                    self.ask(held, timing, "require length >= 0", 20)
                    self.exchange(held, timing, wanted, 20)
                    self.ask(held, timing, "reset", 0)
        self.assertGreater(self.cancelled, 0, "no interrupt had any effect")


for name in ENGINES:
    setattr(Soak, f"test_{name}", lambda self, engine=name: self.soak(engine))
