"""Under the editor stands what was read from it."""

import unittest

from drive import wait
from support import WindowTest


class ReadingTest(WindowTest):
    def shows_equations(self, text):
        return self.wait_for(
            "math", lambda node: text in self.desktop.description(node).replace(" ", ""), text)

    def test_equations_and_sliders_follow_the_typing(self):
        desktop = self.start()
        desktop.key("ctrl+n")
        self.read("^What was read$")
        self.type_into("Text of the model", "x' = r x - q x^2\nr = 2")
        self.read(r"^Sliders: r\. With values chosen for you: q\.$")
        self.shows_equations("r*x-q*x^2")

        desktop.type("y' = -theta y\ntheta = 1; q = 3\n")
        self.read(r"^Sliders: r, θ, q\.$")
        equations = self.shows_equations("*y")
        _, top, _, height = desktop.extents(equations)
        self.assertGreater(height, 0)
        self.assertLess(top + height, 768)

    def darkest(self, node):
        """From 0 for black to 1 for white."""
        left, top = self.desktop.point(node, 0, 0)
        _, _, width, height = self.desktop.extents(node)
        return float(self.desktop.run(
            "import", "-window", "root", "-crop", f"{width}x{height}+{left}+{top}",
            "-colorspace", "gray", "-format", "%[fx:minima]", "info:"))

    def test_what_was_read_is_dimmed_while_the_text_has_an_error(self):
        desktop = self.start("logistic")
        desktop.key("ctrl+m")
        self.focus("Text of the model")

        # At an opacity of 0.45, even black on white is lighter than a half.
        for keys, dimmed in [(["ctrl+End", "parenleft"], True), (["BackSpace"], False)]:
            desktop.key(*keys)
            self.wait_for_window("• .*" if dimmed else "[^•].*")
            for part in self.named("^What was read$", "label"), self.shows_equations("x"):
                wait(lambda part=part, dimmed=dimmed: (self.darkest(part) > 0.5) == dimmed,
                     f"the dimming of the {part.role} to be {dimmed}")


if __name__ == "__main__":
    unittest.main()
