"""A program on a pseudo-terminal, for tests that type at a prompt."""

from __future__ import annotations

import fcntl
import os
import re
import select
import struct
import subprocess
import termios
import time
from typing import Any

import support


class Terminal:
    """Use it in a `with` statement."""

    def __init__(self, command: list[str], env: dict[str, str] | None = None, **options: Any):
        self._master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 24, 200, 0, 0))
        environment = os.environ | {"TERM": "xterm", "INPUTRC": os.devnull, "NO_COLOR": "1",
                                    "LC_ALL": "C.UTF-8"} | (env or {})
        self.process = subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave,
                                        env=environment, start_new_session=True,
                                        preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
                                        **options)
        self._slave_name = os.ttyname(slave)
        os.close(slave)
        self._unread = b""

    def send(self, keys: str) -> None:
        os.write(self._master, keys.encode())

    def wait_until_read(self) -> None:
        """Ctrl-C would throw away the keys that the program has not taken yet."""
        slave = os.open(self._slave_name, os.O_RDONLY | os.O_NOCTTY)
        deadline = time.monotonic() + support.PATIENCE
        while select.select([slave], [], [], 0)[0] and time.monotonic() < deadline:
            time.sleep(0.005)
        os.close(slave)

    def expect(self, pattern: str) -> str:
        """Waits for the pattern, and returns the output up to its end."""
        while not (match := re.search(pattern.encode(), self._unread)):
            try:
                ready = select.select([self._master], [], [], support.PATIENCE)[0]
                more = os.read(self._master, 65536) if ready else b""
            except OSError:  # the program has ended
                more = b""
            if not more:
                raise AssertionError(f"{pattern!r} did not come after {self._unread[-2000:]!r}")
            self._unread += more
        seen, self._unread = self._unread[:match.end()], self._unread[match.end():]
        return seen.decode(errors="replace")

    def __enter__(self) -> Terminal:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self._master)
