"""What macOS or plain POSIX lacks is used only in src/base, which has a fallback for each."""

import re

import support
from structure import sources

INSTEAD = {
    r"qsort_r\(": "sort_with",
    r"strchrnul\(|memrchr\(|rawmemchr\(|mempcpy\(|strverscmp\(": "line_end, strcspn or a loop",
    r"reallocarray\(": "mem_try_resize",
    r"<malloc\.h>|malloc_trim\(|malloc_usable_size\(|mallopt\(|mremap\(|MADV_": "base/memory.h",
    r"pipe2\(|eventfd\(": "machine_pipe",
    r"sched_getaffinity\(|get_nprocs\(": "machine_cores",
    r'"/proc/': "base/system/machine.h",
    r"CLOCK_\w+": "budget_now",
    r"pthread_condattr_setclock\(|pthread_cond_timedwait\(": "pthread_cond_wait",
    r"pthread_barrier_|pthread_spin_|pthread_mutex_timedlock|sem_init\(|\w+_np\(|<threads\.h>":
        "a mutex and a condition",
    r"target_clones": "VECTORISED",
    r"st_mtim\b": "st_mtime",
    r"__wrap_": "budget_ration",
}


def direct_uses(files: dict[str, str]) -> list[str]:
    users = {word: name for name, text in files.items() if not name.startswith("src/base/")
             for word in re.findall(r'"/proc/|<[\w.]+>|\w+\(?', text)}
    return [f"{name} has {word}; use {instead}" for pattern, instead in INSTEAD.items()
            for word, name in users.items() if re.match(pattern, word)]


class Portability(support.TestCase):
    def test_extensions_are_used_only_in_base(self):
        tests = {path.name: path.read_text("utf-8") for path in support.SOURCE.glob("tests/unit/*.[ch]")}
        self.assertEqual(direct_uses(sources(support.SOURCE) | tests), [])

    def test_the_check_finds_a_use(self):
        files = dict.fromkeys(("src/base/a.c", "tui/b.c"), "qsort_r(a); machine_pipe2(b);")
        self.assertEqual(direct_uses(files), ["tui/b.c has qsort_r(; use sort_with"])
