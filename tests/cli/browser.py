"""Local pages in one headless Chromium, driven through a pipe by the DevTools protocol."""

import base64
import functools
import json
import os
import select
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import support

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
FLAGS = ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
         "--disable-features=BackForwardCache")  # so that Back loads the page again
PHONE, DESKTOP, A4 = 390, 1280, 718  # the last is what the margins leave


class Tab:
    def __init__(self):
        as_root = ("--no-sandbox",) if os.geteuid() == 0 else ()  # it does not start otherwise
        profile = tempfile.mkdtemp()
        # It reads the protocol from descriptor 3, writes it to 4, and ends when this process does.
        self.process = subprocess.Popen(
            ["sh", "-c", '"$@" --user-data-dir="$0" 3<&0 4>&1 </dev/null >&2; rm -rf "$0"', profile,
             CHROMIUM, *FLAGS, *as_root], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.unread, self.events, self.session = b"", [], {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Page.enable")

    def receive(self) -> dict:
        while b"\0" not in self.unread:
            ready = select.select([self.process.stdout], [], [], support.PATIENCE)[0]
            chunk = ready and os.read(self.process.stdout.fileno(), 1 << 20)
            assert chunk, "Chromium does not answer"
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        self.events.append(message.get("method"))
        return message

    def call(self, method: str, **params: Any) -> dict:
        self.process.stdin.write(json.dumps({"id": 1, "method": method, "params": params,
                                             **self.session}).encode() + b"\0")
        self.process.stdin.flush()
        while "id" not in (message := self.receive()):
            pass
        assert "result" in message, message
        return message["result"]

    def load(self, method: str, **params: Any) -> None:
        self.events.clear()
        self.call(method, **params)
        while "Page.loadEventFired" not in self.events:
            self.receive()

    def open(self, page: Path, width: int = DESKTOP, media: str = "screen", theme: str = "light") -> "Tab":
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=844, deviceScaleFactor=1,
                  mobile=False)
        self.call("Emulation.setScrollbarsHidden", hidden=True)
        self.call("Emulation.setEmulatedMedia", media="" if media == "screen" else media,
                  features=[{"name": "prefers-color-scheme", "value": theme}])
        self.load("Page.navigate", url=page.resolve().as_uri())
        return self

    def leave_and_come_back(self) -> None:
        history = self.call("Page.getNavigationHistory")
        self.load("Page.navigate", url="about:blank")
        self.load("Page.navigateToHistoryEntry", entryId=history["entries"][history["currentIndex"]]["id"])

    def evaluate(self, function_body: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=f"(async () => {{ {function_body} }})()",
                           awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def pdf(self) -> bytes:
        return base64.b64decode(self.call("Page.printToPDF", paperWidth=8.27, paperHeight=11.69)["data"])


tab = functools.cache(Tab)
