"""Screen readers, decimal commas, and small or dense screens."""

import subprocess
import tempfile
import unittest

from support import WindowTest

CONTROLS = {"push button", "toggle button", "check box", "combo box", "slider", "text", "page tab"}


class EveryoneTest(WindowTest):
    def test_every_control_has_a_name(self):
        desktop = self.start()
        for page in "1234":
            desktop.key("alt+" + page, "sleep", 1)
            controls = [node for node in desktop.walk() if node.role in CONTROLS]
            self.assertGreater(len(controls), 20)
            self.assertEqual([(node.role, node.name) for node in controls
                              if not node.name or node.name.startswith(("Gtk", "Adw", "Oc"))], [])

    def test_plots_are_spoken(self):
        desktop = self.start()
        self.plot("Phase portrait", "sink")
        self.plot("Time series")
        self.plot("Bifurcation diagram", "Neimark")
        desktop.set_value(desktop.find("a", "slider"), 2.7)
        self.plot("Phase portrait", "[Ii]nvariant circle")

    def test_entries_take_either_decimal_separator(self):
        locales = self.enterContext(tempfile.TemporaryDirectory())
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", f"{locales}/de_DE.UTF-8"],
                       check=True)
        desktop = self.start(env={"LOCPATH": locales, "LC_ALL": "de_DE.UTF-8"})
        for text, value in [("2,75", 2.75), ("2.25", 2.25)]:
            self.type_into("Value of a", text)
            self.wait_number("Value of a", value, value)
            self.assertEqual(desktop.value(desktop.find("a", "slider")), value)

    def test_shortcuts_window(self):
        self.start().key("ctrl+question")
        self.read("^Fine step$")

    def test_small_screen_in_high_contrast_at_twice_the_scale(self):
        desktop = self.start(size="2048x1200",
                             env={"GDK_SCALE": "2", "ADW_DEBUG_HIGH_CONTRAST": "1"})
        for name in ["Phase portrait", "Time series", "Bifurcation diagram"]:
            x, y, width, height = desktop.extents(self.plot(name))
            self.assertGreater(min(width, height), 140)
            self.assertLessEqual(x + width, 1024)
            self.assertLessEqual(y + height, 600)


if __name__ == "__main__":
    unittest.main()
