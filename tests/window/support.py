"""What the tests of the window share."""

from __future__ import annotations

import math
import os
import re
import subprocess
import unittest
from collections.abc import Mapping
from contextlib import suppress

from drive import Desktop, Node, wait

PROGRAM = os.path.abspath(os.environ.get("ORBITSCOPE", "build/src/app/orbitscope"))
PATIENCE = 40


class WindowTest(unittest.TestCase):
    """Starts the program, and fails a test in which it prints anything or dies."""

    desktop: Desktop

    def start(self, *arguments: str, env: Mapping[str, str] | None = None,
              size: str = "1366x768") -> Desktop:
        self.desktop = self.enterContext(Desktop([PROGRAM, *arguments], env, size))
        self.addCleanup(self._check_health, self.desktop)
        return self.desktop

    def _check_health(self, desktop: Desktop) -> None:
        self.assertIsNone(desktop.process.poll(), desktop.log())
        self.assertEqual(desktop.log(), "")

    def read(self, pattern: str) -> re.Match[str]:
        """Waits for a label that matches."""
        return wait(lambda: next(filter(None, (re.search(pattern, text)
                                               for text in self.desktop.all_text())), None),
                    pattern, PATIENCE)

    def named(self, pattern: str, role: str) -> Node:
        return wait(lambda: next((node for node in self.desktop.walk()
                                  if node.role == role and re.search(pattern, node.name)), None),
                    pattern, PATIENCE)

    def plot(self, name: str, summary: str = ".") -> Node:
        """The plot of this name, once what a screen reader says of it matches."""
        node = self.desktop.find(name, "image", PATIENCE)
        wait(lambda: re.search(summary, self.desktop.description(node)), summary, PATIENCE)
        return node

    def wait_for_window(self, title: str) -> None:
        """Until it has the keyboard."""
        def has_focus() -> bool:
            with suppress(subprocess.CalledProcessError):
                return self.desktop.run("xdotool", "getactivewindow", "getwindowname",
                                        "sleep", 0.3).strip() == title
            return False

        wait(has_focus, f"the window {title!r}", PATIENCE)

    def number(self, name: str) -> float:
        """NaN while the entry holds something else, as when it is being typed in."""
        with suppress(ValueError):
            return float(self.desktop.text(self.desktop.find(name, "text", PATIENCE)))
        return math.nan

    def wait_number(self, name: str, low: float, high: float) -> float:
        wait(lambda: low <= self.number(name) <= high, f"{name} in {low}..{high}", PATIENCE)
        return self.number(name)

    def type_into(self, name: str, text: str) -> None:
        self.desktop.click(self.desktop.find(name, "text"))
        self.desktop.key("ctrl+a")
        self.desktop.run("xdotool", "type", "--", text)
        self.desktop.key("Return")
