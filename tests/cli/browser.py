"""Local pages in headless Chromium."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import support

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
FLAGS = ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update")


def browse(page: Path, *options: str) -> str:
    as_root = ("--no-sandbox",) if os.geteuid() == 0 else ()  # it does not start otherwise
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        return subprocess.run([CHROMIUM, *FLAGS, *as_root, f"--user-data-dir={profile}", *options,
                               page.resolve().as_uri()], check=True, capture_output=True,
                              encoding="utf-8", timeout=support.PATIENCE).stdout


def evaluate(page: Path, function_body: str) -> Any:
    """What the JavaScript returns when it runs at the end of a copy of the page."""
    probe = page.with_suffix(".probe.html")
    probe.write_text(f"""{page.read_text("utf-8")}<script>
        let found;
        try {{ found = (() => {{ {function_body} }})(); }} catch (error) {{ found = `${{error}}`; }}
        document.body.textContent = JSON.stringify(found);</script>""", "utf-8")
    return json.loads(html.unescape(re.search("(?s)<body>(.*)</body>", browse(probe, "--dump-dom"))[1]))
