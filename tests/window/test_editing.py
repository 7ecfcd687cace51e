"""The editor, and the window's files."""

from __future__ import annotations

import json
import shutil
import tempfile
import unittest
from contextlib import suppress
from pathlib import Path

from drive import PATIENCE, Desktop, wait
from gi.repository import GLib
from support import PROGRAM, SETTINGS, WindowTest

LOGISTIC = "x[n+1] = r*x*(1 - x)\nr = 2.5\nx(0) = 0.2\n"


class EditingTest(WindowTest):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> Path:
        """In one step, so that the program never finds it half written."""
        (self.folder / "draft").write_text(text)
        return (self.folder / "draft").replace(self.folder / name)

    def append_text(self, text: str) -> None:
        self.focus("Text of the model")
        self.desktop.key("ctrl+End")
        self.desktop.type(text)

    def test_a_typed_model_gets_sliders_and_an_error_keeps_it(self) -> None:
        self.start().key("ctrl+n")
        self.desktop.find("Text of the model")
        self.desktop.type("N[n+1] = N exp(g (1 - N/K))\nK = 5000")
        self.wait_number("Value of K", 5000, 5000)
        self.type_into("Value of g", "1.75")

        self.wait_number("Value of g", 1.75, 1.75)
        self.append_text("\nh = sqr(N)")
        self.read("Line 3: There is no function “sqr”")
        self.assertEqual(self.number("Value of K"), 5000)

        self.desktop.key("shift+Home")
        self.desktop.type("N >= 0")
        self.read("The plots follow as you type")
        self.assertEqual(self.number("Value of g"), 1.75)

    def test_a_changed_file_reloads_unless_edits_would_be_lost(self) -> None:
        path = self.write("mine.model", LOGISTIC)
        self.start(str(path))
        self.write("mine.model", LOGISTIC.replace("2.5", "2.75"))
        self.wait_number("Value of r", 2.75, 2.75)

        self.desktop.key("ctrl+m")
        self.append_text("# mine")
        self.named("^• mine.model", "frame")
        self.write("mine.model", LOGISTIC.replace("2.5", "3.25"))
        self.read("Another program has changed “mine.model”")
        self.assertEqual(self.number("Value of r"), 2.75)
        self.press("Reload")
        self.wait_number("Value of r", 3.25, 3.25)

    def test_a_deleted_file_is_noticed_and_can_be_saved_again(self) -> None:
        path = self.write("mine.model", LOGISTIC)
        self.start(str(path))
        path.unlink()
        self.read("“mine.model” has been deleted or moved")
        self.wait_for_window("• mine.model.*")
        self.press("Save It Again")
        self.wait_for_window("mine.model.*")
        self.assertEqual(path.read_text(), LOGISTIC)

    def test_a_file_is_replaced_only_after_asking(self) -> None:
        path = self.write("work.orbit", "older work")
        self.start()
        for answer, title in [("Cancel", ".*Orbitscope"), ("Replace", "work.orbit.*")]:
            self.assertEqual(path.read_text(), "older work")
            self.desktop.key("ctrl+s")
            self.choose_file("Save the Document", self.folder / "work")
            self.read("“work.orbit” already exists")
            self.press(answer)
            self.wait_for_window(title)
        self.assertIn("orbitscope-document", path.read_text())

    def test_a_failed_save_is_explained_and_keeps_the_edits(self) -> None:
        (self.folder / "gone").mkdir()
        path = self.write("gone/mine.model", LOGISTIC)
        self.start(str(path)).key("ctrl+m")
        self.append_text("# mine")
        shutil.rmtree(path.parent)
        self.desktop.key("ctrl+w")
        self.press("Save")
        self.wait_for_window("The file was not saved")
        self.press("Close")
        self.wait_for_window("• mine.model.*")
        self.read("# mine$")

    def test_unsaved_edits_are_asked_about_and_saved(self) -> None:
        path = self.write("mine.model", LOGISTIC)
        self.start(str(path)).key("ctrl+m")
        self.append_text("# mine")
        self.desktop.key("ctrl+w")
        self.read("The changes to “mine.model” will be lost")
        self.press("Cancel")
        self.wait_for_window()
        self.assertEqual(path.read_text(), LOGISTIC)

        self.append_text("!")
        self.desktop.key("ctrl+n")
        self.press("Save")
        self.wait_number("Value of b", 3.1, 3.1)
        self.assertEqual(path.read_text(), LOGISTIC + "# mine!")

    def test_a_document_is_saved_and_opened(self) -> None:
        self.start()
        self.type_into("Value of a", "2.875")
        self.desktop.key("ctrl+s")
        self.choose_file("Save the Document", self.folder / "work")
        path = self.folder / "work.orbit"
        wait(path.exists, "the document")
        self.assertEqual(json.loads(path.read_text())["parameters"], {"a": 2.875})

        self.wait_for_window("work.orbit.*")
        self.desktop.key("ctrl+n")
        self.wait_number("Value of b", 3.1, 3.1)
        self.desktop.key("ctrl+o")
        self.choose_file("Open", path)
        self.wait_number("Value of a", 2.875, 2.875)
        recent = self.desktop.home / ".local/share/recently-used.xbel"
        wait(lambda: recent.exists() and "work.orbit" in recent.read_text(), "the recent file")

    def test_a_newer_document_is_refused_and_left_alone(self) -> None:
        text = '{"format": "orbitscope-document", "version": 99, "model": "henon"}'
        path = self.write("later.orbit", text)
        self.start().key("ctrl+o")
        self.choose_file("Open", path)
        self.read(r"later\.orbit:1:.*(newer|later) ")
        self.assertEqual(path.read_text(), text)

    def test_work_is_offered_back_after_a_kill(self) -> None:
        state = {"XDG_STATE_HOME": str(self.folder)}
        with self.start_unwatched(state) as first:
            self.type_into("Value of a", "2.875")
            first.key("ctrl+m")
            self.append_text("unfinished = (")
            wait(lambda: any("unfinished = (" in copy.read_text()
                             for copy in self.folder.glob("**/*.orbit")), "the copy")
            first.process.kill()
            first.process.wait()

        self.start("henon", env=state)
        self.press("Recover")
        self.wait_number("Value of a", 2.875, 2.875)
        self.read("is never closed")

    def start_unwatched(self, env: dict[str, str]) -> Desktop:
        self.desktop = Desktop([PROGRAM], env, "1366x768", SETTINGS)
        return self.desktop

    def test_discarding_on_closing_leaves_no_copy(self) -> None:
        with self.start_unwatched({"XDG_STATE_HOME": str(self.folder)}) as desktop:
            desktop.key("ctrl+m")
            self.append_text("# mine")
            wait(lambda: list(self.folder.glob("**/*.orbit")), "the copy")
            desktop.key("ctrl+w")
            with suppress(GLib.Error):  # the program may end before it answers
                self.press("Discard")
            self.assertEqual((desktop.process.wait(PATIENCE), desktop.log()), (0, ""))
        self.assertEqual(list(self.folder.glob("**/*.orbit*")), [])

    def test_a_negative_orbit_brings_the_offer_of_populations(self) -> None:
        self.start(str(self.write("mine.model", LOGISTIC.replace("2.5", "4.2"))))
        self.read("takes x below zero")
        self.press("Treat as Populations")
        self.read("(?i)left the domain")

    def test_the_sets_of_an_ode_file_are_presets(self) -> None:
        self.start(str(self.write("sets.ode", "x'=a-x\npar a=1\nset high {a=1.5}\n")))
        self.desktop.click(self.desktop.find("Preset"))
        self.desktop.find("high", "label")
        self.desktop.key("Down", "Return")
        self.wait_number("Value of a", 1.5, 1.5)


if __name__ == "__main__":
    unittest.main()
