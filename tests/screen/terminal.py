"""Runs the real binary in a private tmux server, feeds it keys and reads its screen."""

from __future__ import annotations

import os
import pathlib
import re
import shlex
import subprocess
import time
from collections.abc import Callable

from support import PATIENCE


class Terminal:
    """One pane. Its socket, state and working directory are in `folder`."""

    def __init__(self, folder: pathlib.Path, script: str, size: tuple[int, int] = (80, 24),
                 environment: dict[str, str] | None = None) -> None:
        self._socket = folder / f"tmux{len(list(folder.glob('tmux*')))}"
        self._socket.touch()
        self._socket = self._socket.with_suffix(".socket")
        unwanted = ("TMUX", "NO_COLOR", "LINES", "COLUMNS", "VISUAL", "EDITOR", "ENV", "ESCDELAY")
        self._environment = {k: v for k, v in os.environ.items() if k not in unwanted}
        self._environment |= {"LC_ALL": "C.UTF-8", "SHELL": "/bin/sh"}
        settings = {"TERM": "screen-256color", "XDG_STATE_HOME": str(folder / "state")}
        assignments = [f"{k}={v}" for k, v in (settings | (environment or {})).items()]
        # `cat` keeps the pane, and what the script left on it. No shell stays around the script, for
        # a signal from the keyboard would end that one.
        command = shlex.join(["exec", "env", *assignments, "sh", "-c", f"{script}; exec cat"])
        self.tmux("-f", os.devnull, "start-server", ";", "set", "-g", "status", "off", ";",
                  "new-session", "-d", "-x", size[0], "-y", size[1], "-c", folder, command)

    def tmux(self, *arguments: object) -> str:
        return subprocess.run(["tmux", "-u", "-S", str(self._socket), *map(str, arguments)],
                              check=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              encoding="utf-8", env=self._environment, timeout=PATIENCE).stdout

    def close(self) -> None:
        self.tmux("kill-server")

    def press(self, *keys: str) -> None:
        """Keys by their tmux names: "r", "Enter", "BSpace", "C-z".

        Escape is sent in its unambiguous form, for with a key right after it, it would mean Alt.
        """
        self.tmux("send-keys", "--", *("\x1b[27u" if key == "Escape" else key for key in keys))

    def paste(self, text: str) -> None:
        self.tmux("set-buffer", "--", text)
        self.tmux("paste-buffer", "-p")

    def type(self, text: str) -> None:
        self.tmux("send-keys", "-H", *(f"{byte:x}" for byte in text.encode()))

    def resize(self, columns: int, rows: int) -> None:
        self.tmux("resize-window", "-x", columns, "-y", rows)

    def text(self, colours: bool = False) -> str:
        return self.tmux("capture-pane", "-p", *(["-e", "-N"] if colours else []))

    def flag(self, name: str) -> bool:
        """One of tmux's facts about the pane, such as "alternate_on"."""
        return self.tmux("display-message", "-p", f"#{{{name}}}").strip() == "1"

    def until(self, holds: Callable[[str], bool], awaited: str) -> str:
        """The screen, once it passes the test. The rest of it may be half drawn."""
        deadline = time.monotonic() + PATIENCE
        pause = 0.01
        while not holds(screen := self.text()):
            if time.monotonic() > deadline:
                raise AssertionError(f"waited in vain for\n{awaited}\nThe screen was\n{screen}")
            time.sleep(pause)
            pause = min(2 * pause, 0.25)
        return screen

    def see(self, *texts: str, without: str | None = None) -> str:
        """Waits until all the texts show at once. A run of spaces counts as one."""
        def holds(screen: str) -> bool:
            lines = "\n".join(" ".join(line.split()) for line in screen.split("\n"))
            return all(text in lines for text in texts) and not (without and without in lines)
        return self.until(holds, f"{texts}" + (f" without {without!r}" if without else ""))

    def find(self, pattern: str, matches: list[object]) -> None:
        """Waits until the screen's lines have exactly these matches, as re.findall gives them."""
        self.until(lambda screen: re.findall(pattern, screen, re.MULTILINE) == matches, f"{matches}")
