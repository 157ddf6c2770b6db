"""Work is counted in ticks, so one thread gives the same bytes whatever the clock says."""

import os
import subprocess

import hard_tasks
import support

DISTORTED = os.path.join(os.path.dirname(support.BINARY), "tests/cli/planscope_with_distorted_clock")


class Repeatable(support.TestCase):
    def run_distorted(self, *arguments: object) -> subprocess.CompletedProcess[str]:
        return subprocess.run([DISTORTED, *map(str, arguments)], capture_output=True, text=True,
                              timeout=support.PATIENCE, check=False)

    def assert_same_bytes(self, task: tuple[str, str], lines: list[str], *options: object) -> None:
        arguments = (*self.task(*task), "--json", "--quiet", "--threads", 1, *options, *support.commands(*lines))
        distorted = self.run_distorted(*arguments)
        self.assertEqual((distorted.returncode, len(distorted.stdout.splitlines())), (0, len(lines)))
        self.assertEqual(distorted.stdout, support.output(*arguments))

    def test_the_clock_is_distorted(self):
        run = self.run_distorted(*self.task(*hard_tasks.errands()), "-c", "count", "--time-limit", 500)
        self.assertEqual(run.returncode, 3)

    def test_bounds_and_plans_that_hang_on_effort(self):
        self.assert_same_bytes(hard_tasks.errands(), ["plan", "plan (buy s7)", "why --effort 1", "horizon best +1",
                                                      "plan !(buy s3)", "plan (buy s4) before (buy s2)"])

    def test_races_and_the_compilers_tuning(self):
        self.assert_same_bytes(hard_tasks.errands(12), ["facets", "info", "next", "count", "info", "cheapest 3"],
                               "-H", "+2")

    def test_whole_answers_do_not_depend_on_the_threads(self):
        lines = ["facets", "next", "count", "exists", "significance --top 3", "cheapest 3", "preview (buy s1)"]
        one, two = ([{key: value for key, value in answer.items() if key != "engine"}
                     for answer in support.answers(lines, *self.task(*hard_tasks.errands(10)), "-H", "+2",
                                                   "--threads", threads)] for threads in (1, 2))
        self.assertEqual(one, two)
