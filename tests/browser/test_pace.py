"""Getting through many findings: keys, the list, small screens and accessibility."""

import fcntl
import os
import pty
import shlex
import struct
import subprocess
import termios

from playwright.sync_api import expect
from support import BINARY, CYSTS, NAMES, OWN, ROOT, LivePage

AXE = ROOT / "crates/dismatch-report/node_modules/axe-core/axe.min.js"
LINES = 24
COLUMNS = 80


class Terminal(LivePage):
    def in_terminal(self, *arguments, **variables):
        """The lines that a person sees."""
        reader, writer = pty.openpty()
        fcntl.ioctl(writer, termios.TIOCSWINSZ, struct.pack("4H", LINES, COLUMNS, 0, 0))
        environment = {**os.environ, "CI": "", "TERM": "dumb", "NO_COLOR": "1", **variables}
        with subprocess.Popen([BINARY, *arguments], cwd=self.folder, stdout=writer, stderr=writer, env=environment):
            os.close(writer)
            output = b""
            with open(reader, "rb", buffering=0) as screen:
                try:
                    while part := screen.read(4096):
                        output += part
                except OSError:
                    pass  # That is how Linux says that the program has closed the terminal.
        return output.decode().splitlines()

    def test_from_a_first_check_to_a_fixed_file_by_keyboard_alone(self):
        os.rename(self.folder / "emergency.omn", self.folder / "my file.omn")
        screen = self.in_terminal("check", "my file.omn", "--fail-on", "off", "--severity", "redundant-conjunct=off")
        self.assertLess(len(screen), LINES)
        self.assertLessEqual(max(map(len, screen)), COLUMNS)
        command = shlex.split(screen[-1])
        self.assertEqual(command, ["dismatch", "review", "my file.omn", "--severity", "redundant-conjunct=off"])

        self.open(*command[2:])
        self.press("ArrowDown")
        expect(self.title()).to_contain_text("Broken_thigh_bone")
        self.press("2")
        self.page.keyboard.type("/bruise\nnlay word\n3")
        self.press("ArrowDown", "Enter", "/", "Escape")
        self.page.keyboard.type("/follows other\n*a")
        self.press("p")
        expect(self.page.locator(".diff")).to_be_visible()
        self.press("w")
        expect(self.page.get_by_text("Edited my file.omn.")).to_be_visible()

        report = self.dismatch("check", "my file.omn")
        for gone in ["equivalent-classes", "duplicate-name", "redundant-subclass-axiom"]:
            self.assertNotIn(gone, report)
        self.assertIn("hasRelatedSynonym", self.read("my file.omn"))

    def test_define_leads_to_its_review(self):
        screen = self.in_terminal("define", self.write("cysts.omn", CYSTS))
        self.assertLess(len(screen), LINES)
        self.assertEqual(screen[-1].strip(), "dismatch review cysts.omn --definitions")

    def test_the_report_is_whole_where_more_is_asked_for_or_nobody_reads_along(self):
        for arguments, variables in [
            (["--verbose"], {}),
            (["--top", "3"], {}),
            (["--format", "text"], {}),
            ([], {"CI": "true"}),
        ]:
            whole = self.dismatch("check", "emergency.omn", *arguments).splitlines()
            self.assertEqual(self.in_terminal("check", "emergency.omn", *arguments, **variables)[: len(whole)], whole)


class Pace(LivePage):
    def test_a_decision_goes_on_to_the_next_undecided_finding_and_undo_comes_back(self):
        self.open("emergency.omn")
        self.press("j", "r", "k", "k")
        expect(self.title()).to_contain_text("Burn_dressing")
        self.press("r")
        expect(self.title()).to_contain_text("Eye_burn_by_chemical")
        self.press("u")
        expect(self.title()).to_contain_text("Burn_dressing")
        self.expect_saved("rule", ["equivalent-classes"])

    def test_a_key_that_is_held_down_decides_once(self):
        self.open("emergency.omn")
        for _ in range(3):
            self.page.keyboard.down("r")
        expect(self.page.locator("#count")).to_have_text("1 of 11 decided")

    def test_escape_ends_a_search(self):
        self.open("emergency.omn")
        self.page.keyboard.type("/ankle SPRAIN")
        expect(self.rows()).to_have_count(1)
        self.press("Escape")
        expect(self.page.locator("#search")).to_have_value("")
        expect(self.rows()).to_have_count(11)

    def test_sorting_and_selecting_and_a_reload_that_keeps_the_place(self):
        self.open("emergency.omn")
        self.button("unifiable-classes 4").click()
        self.page.select_option("#sort", "lowest")
        scores = self.page.locator(".row .score").all_inner_texts()
        self.assertEqual((len(scores), scores), (4, sorted(scores)))
        self.press("Shift+ArrowDown", "Shift+ArrowDown")
        self.button("Reject all 3").click()
        self.expect_saved("decision", ["rejected"] * 3)
        self.press("k")
        title = self.title().inner_text()
        self.page.wait_for_url(f"**open={self.page.locator('.meta span').last.inner_text()}**")
        self.page.reload()
        expect(self.title()).to_have_text(title)
        expect(self.page.locator(".row .score")).to_have_text(scores)

    def test_the_choices_are_in_view_on_small_screens(self):
        self.open(self.write("x.obo", NAMES), *OWN)
        self.card("bank")
        # The second is a window of 1280 by 800 at 200%.
        for width, height in [(800, 600), (640, 400)]:
            self.page.set_viewport_size({"width": width, "height": height})
            expect(self.page.locator("#choices button")).to_have_count(5)
            for visible in [self.title(), *self.page.locator("#choices button").all()]:
                expect(visible).to_be_in_viewport(ratio=1)
        self.button("List").click()
        self.card("headland")
        expect(self.title()).to_be_visible()


class Accessibility(LivePage):
    def expect_no_violation(self):
        if not self.page.evaluate("'axe' in window"):
            self.page.add_script_tag(path=AXE)
        for scheme in ["light", "dark"]:
            self.page.emulate_media(color_scheme=scheme)
            violations = self.page.evaluate("axe.run()")["violations"]
            self.assertEqual([(one["id"], one["nodes"][0]["html"]) for one in violations], [], scheme)

    def test_findings_and_panels(self):
        self.open("emergency.omn", "--top", "6")
        self.press("r", "a", "k")
        expect(self.page.locator(".diff")).to_be_visible()
        self.expect_no_violation()
        self.card("Neurotrauma_case").get_by_label("A constraint").press_sequentially("Head")
        self.press("ArrowDown")
        expect(self.page.get_by_role("option", name="Head", exact=True)).to_be_visible()
        self.expect_no_violation()
        self.card("Ecchymosis")
        self.press("3")
        self.expect_no_violation()
        self.press("Escape", "p")
        expect(self.page.get_by_role("button", name="Write")).to_be_visible()
        self.expect_no_violation()
        for name in ["Constraints", "Keys (?)", "Ask…"]:
            self.button(name).click()
            self.expect_no_violation()
        self.page.keyboard.type("skull fracture\n")
        expect(self.page.locator(".matches")).to_be_visible()
        self.expect_no_violation()

    def test_a_family_a_group_of_three_and_a_small_screen(self):
        self.open(self.write("cysts.omn", CYSTS), "--definitions")
        self.press("ArrowRight", "x")
        self.expect_no_violation()
        self.open(self.write("x.obo", NAMES), *OWN)
        self.card("bank")
        self.page.set_viewport_size({"width": 640, "height": 400})
        self.expect_no_violation()
        self.button("List").click()
        self.expect_no_violation()

    def test_the_static_page(self):
        self.dismatch("check", "emergency.omn", "--output", "review.html")
        self.page.goto((self.folder / "review.html").as_uri())
        self.card("Neurotrauma_case").locator(".conjunct").first.click()
        self.expect_no_violation()
