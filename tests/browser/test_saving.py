"""No decision and no note is lost."""

import json
import os
import socket
import time
import urllib.parse

from playwright.sync_api import expect
from support import PATIENCE_SECONDS, REDUNDANT, LivePage


def cut_off_from_news(page):
    page.route("**/api", lambda route: route.abort() if '"poll"' in route.request.post_data else route.continue_())


class Saving(LivePage):
    def keep_the_server_reading(self):
        """With a pipe in the ontology's place, all that needs the current ontology waits for good."""
        os.mkfifo(self.folder / "pipe")
        os.replace(self.folder / "pipe", self.folder / "emergency.omn")
        expect(self.page.locator("#saving")).to_contain_text("Checking again")

    def test_decisions_are_saved_while_the_server_is_busy_and_the_tab_is_closed(self):
        self.new_tab()
        self.open("emergency.omn")
        self.keep_the_server_reading()
        self.press(*"jajrjrjr")
        self.page.close()
        self.expect_saved("decision", ["accepted", "rejected", "rejected", "rejected"])

    def test_a_slow_question_is_cancelled_and_holds_nothing_up(self):
        self.open("emergency.omn")
        self.keep_the_server_reading()
        # More than a browser has connections, so that each must really have been closed.
        for _ in range(7):
            self.button("Ask…").click()
            self.page.get_by_label("A class", exact=True).fill("Burn_dressing")
            self.button("Solve").click()
            self.button("Cancel").click()
            expect(self.page.get_by_text("Cancelled.")).to_be_visible()
        self.press("Escape", "r")
        self.expect_saved("decision", ["rejected"])

    def test_what_is_not_saved_is_shown_until_it_is(self):
        self.open("emergency.omn")
        self.write("dismatch-baseline.json", "<<<<<<< HEAD\n")
        self.press("r", "r")
        trouble = self.page.locator("#trouble")
        expect(trouble).to_contain_text("2 changes are not saved")
        for _ in range(3):
            with self.page.expect_response(lambda response: '"poll"' in response.request.post_data):
                pass
            self.assertIn("2 changes are not saved", trouble.inner_text())
        expect(self.page.locator(".row.unsaved")).to_have_count(2)
        self.write("dismatch-baseline.json", '{"version": 2, "findings": []}')
        self.expect_saved("decision", ["rejected", "rejected"])
        expect(trouble).to_be_empty()
        expect(self.page.locator(".row.unsaved")).to_have_count(0)

    def test_more_than_one_request_holds_is_saved_once_saving_works_again(self):
        self.open("emergency.omn")
        self.write("dismatch-baseline.json", "<<<<<<< HEAD\n")
        pasted, typed = "x" * 30_000, "y" * 50
        self.page.get_by_label("Note").fill(pasted)
        self.page.keyboard.type(typed)
        self.press("Enter", "r")
        expect(self.page.locator("#trouble")).to_contain_text("not saved")
        self.write("dismatch-baseline.json", '{"version": 2, "findings": []}')
        self.expect_saved("decision", ["rejected"])
        self.expect_saved("note", [pasted + typed])

    def test_a_note_is_saved_while_the_typing_goes_on(self):
        self.page.clock.install()
        self.open("emergency.omn")
        self.page.clock.pause_at(time.time() + PATIENCE_SECONDS)
        self.press("n")
        for letter in "ask":
            self.press(letter)
            self.page.clock.run_for(80)
        self.expect_saved("note", ["ask"])

    def test_an_emoji_that_is_typed_in_two_halves_is_saved(self):
        self.open("emergency.omn")
        type_unit = """(field, unit) => {
            field.value += String.fromCharCode(unit);
            field.dispatchEvent(new Event("input"));
        }"""
        for unit in [0xD83D, 0xDE00]:
            self.page.get_by_label("Note").evaluate(type_unit, unit)
        self.expect_saved("note", ["\N{GRINNING FACE}"])

    def test_what_is_decided_after_the_server_has_stopped_can_be_downloaded(self):
        self.open("emergency.omn")
        self.press("r")
        self.expect_saved("decision", ["rejected"])
        self.server.kill()
        self.server.wait()
        self.press("a")
        self.download(self.button("Download the baseline with them"))
        self.expect_saved("decision", ["rejected", "accepted"])
        self.dismatch("fix", "emergency.omn")
        self.assertIn("deprecated", self.read("emergency.omn"))

    def test_accept_all_leaves_rejections_alone(self):
        self.open(self.write("o.omn", REDUNDANT))
        self.page.get_by_role("button", name="Leave it as it is: C0").click()
        self.expect_saved("decision", ["rejected"])
        # Another tab rejects one more, and this one does not hear of it in time.
        cut_off_from_news(self.page)
        other = self.new_tab()
        other.goto(self.address)
        other.get_by_role("button", name="Leave it as it is: C1").click()
        self.expect_saved("decision", ["rejected"] * 2)
        self.button("Accept the other 3").click()
        self.expect_saved("decision", ["rejected", "rejected", "accepted", "accepted"])
        self.press("u")
        self.expect_saved("decision", ["rejected"] * 2)

    def test_a_note_on_an_undecided_finding_survives_a_reload_and_hides_nothing(self):
        self.open("emergency.omn")
        self.card("Ecchymosis")
        self.page.keyboard.type("nask Dermatology")
        self.page.on("dialog", lambda dialog: dialog.accept())
        self.page.reload()
        expect(self.page.get_by_label("Note")).to_have_value("ask Dermatology")
        report = json.loads(self.dismatch("check", "emergency.omn", "--format", "json"))
        self.assertEqual((len(report["findings"]), report["suppressed"]), (11, []))

    def test_a_second_tab_keeps_the_note_of_the_first(self):
        self.open("emergency.omn")
        other = self.new_tab()
        other.goto(self.address)
        expect(other.get_by_label("Note")).to_be_visible()
        cut_off_from_news(other)
        self.page.get_by_label("Note").fill("first")
        self.expect_saved("note", ["first"])
        other.get_by_label("Note").press_sequentially("second")
        other.get_by_role("button", name="Leave it as it is").click()
        self.expect_saved("decision", ["rejected"])
        self.expect_saved("note", ["first\nsecond"])
        expect(self.page.get_by_label("Note")).to_have_value("first\nsecond")

    def test_a_known_finding_is_known_again_when_its_decision_is_taken_back(self):
        self.dismatch(
            "check", self.write("o.omn", "Class: A SubClassOf: B, C Class: B SubClassOf: C"), "--update-baseline"
        )
        self.open("o.omn")
        self.press("r")
        self.expect_saved("decision", ["rejected"])
        self.press("r")
        self.expect_saved("decision", ["known"])

    def test_stalled_connections_are_closed(self):
        self.open("emergency.omn")
        address = urllib.parse.urlsplit(self.address)
        head = f"POST /api?{address.query} HTTP/1.1\r\nHost: {address.netloc}\r\nContent-Type: application/json\r\n"
        connections = []
        for start in ["", head, f"{head}Content-Length: 99\r\n\r\n{{"]:
            connections.append(
                self.enterContext(socket.create_connection((address.hostname, address.port), PATIENCE_SECONDS))
            )
            connections[-1].sendall(start.encode())
        answers = [connection.makefile("rb").read()[:12] for connection in connections]
        self.assertEqual(answers, [b"", b"", b"HTTP/1.1 408"])
        self.press("r")
        self.expect_saved("decision", ["rejected"])

    def test_the_page_follows_the_files(self):
        self.open("emergency.omn")
        with (self.folder / "emergency.omn").open("a") as file:
            file.write("Class: Odd SubClassOf: Burn_dressing\n")
        expect(self.rows("'Odd' is unsatisfiable")).to_have_count(1)

    def test_typing_goes_on_in_its_field_or_nowhere_when_the_files_change(self):
        self.open("emergency.omn")
        original = self.read("emergency.omn")
        field = self.card("Neurotrauma_case").get_by_label("A constraint")
        field.press_sequentially("Skull_f")
        self.write("emergency.omn", original + "Class: Odd SubClassOf: Burn_dressing\n")
        expect(self.rows("'Odd' is unsatisfiable")).to_have_count(1)
        self.page.keyboard.type("rac")
        expect(field).to_have_value("Skull_frac")

        self.write("emergency.omn", original.replace("Class: Neurotrauma_case", "Class: Other SubClassOf: Patient #"))
        while self.rows("Neurotrauma_case").count() > 0:
            self.page.keyboard.type("ra")
        self.page.keyboard.type("rara")
        expect(self.page.locator("#count")).to_contain_text("0 of")
