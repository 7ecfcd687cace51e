"""Under the editor stands what was read from it."""

import unittest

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


if __name__ == "__main__":
    unittest.main()
