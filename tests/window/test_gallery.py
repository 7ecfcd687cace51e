"""The browser of the papers' figures."""

import unittest

from drive import wait
from support import PATIENCE, WindowTest


class GalleryTest(WindowTest):
    def test_a_figure_opens_live_by_keyboard(self):
        desktop = self.start()
        desktop.key("ctrl+g")
        self.wait_for_window("Figures from the Papers")
        cards = [node for node in desktop.walk(desktop.find("Figures from the Papers"))
                 if node.role == "push button" and node.name.startswith("Figure ")]
        self.assertEqual(len(cards), 32)
        wait(lambda: list(desktop.home.glob(".cache/orbitscope/thumbnails/*.png")), "a thumbnail",
             PATIENCE)

        # On into the second paper, and back to the third figure of the first: six portraits, one of
        # them of a 16-cycle.
        desktop.key("Down", "Down", "Up", "Up", "Right", "Right", "Return")
        wait(lambda: any(node.role == "image" and "period 16" in desktop.description(node)
                         for node in desktop.walk()), "the portraits", PATIENCE)

        desktop.key("ctrl+e")
        self.wait_for_window("Export Figure")
        self.plot("Preview", "period 16.*[Cc]haos")


if __name__ == "__main__":
    unittest.main()
