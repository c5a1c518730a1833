"""Constraints, questions and suggested definitions on the live page."""

import os
import pathlib

from playwright.sync_api import expect
from support import CYSTS, LivePage

CASES = """Class: Head_injury
Class: Severe_injury
Class: Case_A EquivalentTo: Patient and finding some (Head_injury and Severe_injury)
Class: Case_B EquivalentTo: Patient and finding some (Injury and site some Head and severity some Severe)
"""


class Refining(LivePage):
    def ask(self, *names):
        self.button("Ask…").click()
        for label, name in zip(["A class", "Another class", "Classes that"], names, strict=False):
            self.page.get_by_label(label).first.fill(name)
        self.page.get_by_label("A class", exact=True).press("Enter")

    def test_forbid_see_another_solution_accept_and_apply(self):
        self.open(self.write("cases.omn", CASES))
        self.ask("Case_A", "Case_B", "Head_injury; Severe_injury")
        suggestion = self.page.locator(".suggestion").first
        first = suggestion.inner_text()
        suggestion.get_by_role("button").first.click()
        expect(suggestion).not_to_have_text(first, use_inner_text=True)
        expect(suggestion).to_be_visible()
        shown = [line.split(" ≡ ") for line in suggestion.locator("p").all_inner_texts()]
        self.press("a")
        self.apply()
        expect(self.rows("'Case_A' and 'Case_B' become equivalent")).to_have_count(0)
        text = self.read("cases.omn").replace("(", "").replace(")", "")
        self.assertTrue(
            shown and all(f"Class: {name} EquivalentTo: {definition}\n" in text for name, definition in shown), text
        )

    def test_a_typed_constraint_conflicts_and_is_undone(self):
        self.open("emergency.omn")
        card = self.card("Neurotrauma_case")
        if folder := os.environ.get("SCREENSHOTS"):
            expect(self.page.locator("#outlook .gains")).to_be_visible()
            self.page.screenshot(path=pathlib.Path(folder, "review-page.png"))
        card.get_by_label("A constraint").press_sequentially("Skull_fracture NotSubClassOf Head_injur")
        card.get_by_role("option", name="Head_injury", exact=True).click()
        self.button("Add").click()
        expect(card.locator(".notice")).to_contain_text("Skull_fracture NotSubClassOf 'Head_injury'")
        card.get_by_role("button", name="Undo").click()
        expect(card.locator(".suggestion").first).to_contain_text("site some Head")
        self.assertNotIn("Skull", self.read("dismatch-constraints.txt"))

    def test_undo_of_a_forbidden_part_restores_each_finding_as_it_was(self):
        self.open("emergency.omn")
        for text in ["Neurotrauma_case", "Eye_burn_by_chemical", "Sprain_of_ankle"]:
            card = self.card(text)
            before = [card.inner_text(), self.page.locator(".row .text").all_inner_texts()]
            card.locator(".conjunct").first.click()
            expect(self.button("Constraints (1)")).to_be_visible()
            expect(self.page.locator("#saving")).not_to_contain_text("Checking")
            card.get_by_role("button", name="Undo").click()
            expect(card).to_have_text(before[0], use_inner_text=True)
            expect(self.page.locator(".row .text")).to_have_text(before[1])

    def test_a_finding_keeps_its_place_when_the_new_check_arrives_with_the_constraint(self):
        self.open("emergency.omn")
        card = self.card("Neurotrauma_case")
        rows = self.page.locator(".row .text").all_inner_texts()

        def hold_back_until_checked(route):
            response = route.fetch()
            while response.json().get("is_checking"):
                response = route.fetch()
            route.fulfill(response=response)

        self.page.route("**/api", hold_back_until_checked)
        card.get_by_role("button", name="site some Head").click()
        expect(card.locator(".notice")).to_contain_text("No solution is left")
        expect(self.page.locator(".row .text")).to_have_text(rows)
        self.page.unroute_all(behavior="ignoreErrors")

    def test_a_new_constraint_takes_forbidden_suggestions_off_the_list(self):
        self.open("emergency.omn")
        self.button("Constraints").click()
        self.page.get_by_label("A constraint").fill("Skull_fracture NotSubClassOf Head_injury")
        self.button("Add").click()
        expect(self.rows("Neurotrauma_case")).to_have_count(0)
        self.page.locator("main").get_by_role("button", name="Undo").click()
        expect(self.rows("Neurotrauma_case")).to_have_count(1)

    def test_a_definition_is_asked_for_refined_and_applied(self):
        self.open(self.write("cysts.omn", CYSTS))
        self.ask("Cyst_of_kidney")
        self.button("located_in some Kidney").click()
        expect(self.page.locator(".suggestion").first).to_contain_text("part_of some Kidney")
        self.button("Add the definition").click()
        self.expect_saved("decision", ["accepted"])
        self.page.reload()
        expect(self.rows("part_of some Kidney")).to_have_count(1)
        self.apply()
        self.assertIn("Cyst and (part_of some Kidney)", self.read("cysts.omn"))

    def test_definitions_are_reviewed_as_a_family(self):
        self.open(self.write("cysts.omn", CYSTS), "--definitions")
        expect(self.title()).to_contain_text("definitions as Cyst and located_in some …")
        for organ in ["Ovary", "Skin", "Bone"]:
            expect(self.page.locator(".members td", has_text=f"Cyst and located_in some {organ}")).to_be_in_viewport()
        self.page.get_by_role("button", name="Not this definition: 'Cyst_of_skin'").click()
        self.press("a")
        self.apply()
        self.assertIn("(located_in some Ovary)", self.read("cysts.omn"))
        self.assertNotIn("(located_in some Skin)", self.read("cysts.omn"))

    def test_a_term_is_looked_up(self):
        self.open("emergency.omn")
        self.button("Ask…").click()
        self.page.keyboard.type("fracture of skull\n")
        expect(self.page.locator("main [role=status]")).to_contain_text("very likely exists")
        expect(self.page.locator(".matches > li").first).to_contain_text("Skull_fracture")
        self.page.get_by_label("Its parent").fill("Nowhere")
        self.button("Look up").click()
        expect(self.page.locator("main [role=alert]")).to_contain_text("Nowhere")
