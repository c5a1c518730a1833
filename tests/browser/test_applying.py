"""Each choice says what it does, and Apply does just that."""

from playwright.sync_api import expect
from support import NAMES, OWN, LivePage


class Choices(LivePage):
    def test_a_shared_name_shows_what_a_merge_brings_and_whose_class_is_whose(self):
        self.open(self.write("x.obo", NAMES), *OWN)
        card = self.card("oil")
        expect(self.page.locator("#outlook")).to_contain_text("'petroleum' become kinds of 'food product'")
        expect(card).not_to_contain_text("no other class would move")
        expect(card.locator(".badge")).to_have_text(["yours", "not yours"])
        expect(self.page.locator("#choices .merge")).to_have_text(["1Merge into FOOD:2"])
        self.assertEqual(self.entries(), [])

    def test_a_merge_shows_the_subclasses_that_come_below_the_survivor(self):
        path = self.folder / self.write("x.obo", NAMES + "[Term]\nid: X:22\nname: cliff\nis_a: X:21\n")
        for mode in [0o644, 0o444]:
            path.chmod(mode)
            self.open("x.obo", *OWN)
            self.card("headland")
            outlook = self.page.locator("#outlook")
            self.page.get_by_role("button", name="Merge into cape").focus()
            expect(outlook.locator(".gains li")).to_have_text(["'cliff' becomes a kind of 'cape'"])
            self.page.get_by_role("button", name="Merge into headland").focus()
            expect(outlook).to_contain_text("No class gets a new ancestor")

    def test_rename_weaken_and_split(self):
        self.open(self.write("x.obo", NAMES), *OWN)
        self.card("oil")
        self.button("Rename…").click()
        self.page.get_by_label("The new label").fill("petroleum")
        expect(self.page.locator("#outlook")).to_contain_text("has that name too")
        self.page.get_by_label("The new label").fill("mineral oil")
        self.press("Enter")
        self.card("headland")
        self.button("Weaken the synonym…").click()
        self.page.get_by_label("Its new scope").select_option("narrow")
        self.button("Weaken").click()
        self.card("bank").get_by_label("in the merge").first.uncheck()
        expect(self.page.locator("#choices .merge")).to_have_count(2)
        self.button("Merge into X:13").click()
        self.apply()
        text = self.read("x.obo")
        for part in [
            "id: X:2\nname: mineral oil",
            '"cape" NARROW',
            "id: X:11\nname: bank",
            "id: X:12\nname: obsolete bank",
        ]:
            self.assertIn(part, text)
        expect(self.page.locator(".row .text")).to_have_text(["'bank' is the label of X:11 and X:13"])

    def test_a_fix_that_is_left_to_the_curator_says_so_before_the_click(self):
        (self.folder / self.write("x.obo", NAMES)).chmod(0o444)
        self.open("x.obo", *OWN)
        self.card("oil")
        expect(self.page.locator("#choices .merge")).to_contain_text("by hand")
        expect(self.page.locator("#outlook")).to_contain_text("read-only")
        expect(self.page.locator("#outlook")).to_contain_text("'petroleum' become kinds of 'food product'")

    def test_a_class_is_shown_with_those_that_it_is_declared_the_same_as(self):
        label = 'Annotations: rdfs:label "sar"'
        self.open(self.write("o.omn", f"Class: A {label} Class: B {label} Class: Ratio EquivalentTo: B"))
        expect(self.page.get_by_role("row", name="Same as")).to_contain_text("Ratio")

    def test_the_uses_of_a_class_can_be_opened(self):
        self.open(self.write("x.obo", NAMES), *OWN)
        self.card("oil").get_by_text("1 axiom").click()
        expect(self.page.locator(".uses li")).to_contain_text(["petroleum SubClassOf"])


class Apply(LivePage):
    def test_a_definition_that_was_forbidden_after_it_was_accepted_is_not_written(self):
        self.open("emergency.omn")
        self.card("Neurotrauma_case")
        self.press("a")
        self.button("Constraints").click()
        self.page.get_by_label("A constraint").fill("Chemical_burn_of_eye NotSubClassOf Head_injury")
        self.button("Add").click()
        expect(self.button("Constraints (1)")).to_be_visible()
        self.button("Apply 1 fix…").click()
        expect(self.page.locator("main")).to_contain_text("No longer possible")
        expect(self.page.get_by_role("button", name="Write")).to_have_count(0)
        self.button("Withdraw").click()
        self.expect_saved("decision", [])

    def test_a_preview_is_not_written_once_what_it_rests_on_has_changed(self):
        self.open("emergency.omn")
        self.card("Neurotrauma_case")
        self.press("a")
        self.expect_saved("decision", ["accepted"])
        accepted = self.read("dismatch-baseline.json")
        original = self.read("emergency.omn")
        for name, changed, as_before in [
            ("dismatch-constraints.txt", "Chemical_burn_of_eye NotSubClassOf Head_injury\n", ""),
            ("dismatch-baseline.json", accepted.replace("accepted", "rejected"), accepted),
            ("emergency.omn", original + "Class: Mine\n", original),
        ]:
            self.press("p")
            write = self.page.get_by_role("button", name="Write")
            expect(write).to_be_visible()
            self.write(name, changed)
            write.click()
            expect(self.page.locator("main [role=alert]")).to_contain_text("has changed since it was read")
            self.assertNotIn("deprecated", self.read("emergency.omn"))
            self.write(name, as_before)

    def test_the_preview_is_what_fix_makes_and_it_can_be_undone(self):
        self.open("emergency.omn")
        original = self.read("emergency.omn")
        for text in ["Femur SubClassOf", "Broken_thigh_bone"]:
            self.card(text)
            self.press("a")
        self.card("Broken_thigh_bone")
        expect(self.page.locator(".diff .added", has_text="deprecated")).to_be_visible()
        self.press("p")
        expect(self.page.locator("main h3")).to_have_text(["Merges (1)", "Tidying (1)", "The whole diff"])
        self.assertEqual(self.page.locator(".diff").text_content(), self.dismatch("fix", "emergency.omn", "--diff"))
        self.page.get_by_role("button", name="Write 2 fixes").click()
        expect(self.page.get_by_text("Edited emergency.omn.")).to_be_visible()
        self.expect_saved("decision", [])
        fixed = self.read("emergency.omn")

        self.write("emergency.omn", fixed + "Class: Mine\n")
        self.button("Undo Apply").click()
        expect(self.page.locator("main [role=alert]")).to_contain_text("that change would be lost")
        self.assertEqual(self.read("emergency.omn"), fixed + "Class: Mine\n")

        self.write("emergency.omn", fixed)
        self.button("Undo Apply").click()
        expect(self.page.get_by_text("Put emergency.omn back.")).to_be_visible()
        self.assertEqual(self.read("emergency.omn"), original)
        self.expect_saved("decision", ["accepted", "accepted"])
        self.dismatch("fix", "emergency.omn")
        self.assertEqual(self.read("emergency.omn"), fixed)

    def test_a_note_that_goes_with_its_fix_is_shown_by_the_preview_and_by_fix(self):
        self.open("emergency.omn")
        self.card("Broken_thigh_bone")
        self.page.keyboard.type("nagreed in March\nap")
        notice = "Its note leaves the baseline: agreed in March"
        expect(self.page.locator("main")).to_contain_text(notice)
        self.assertIn(notice, self.run_dismatch("fix", "emergency.omn").stderr)

    def test_a_comparison_gives_the_accepted_matches_as_sssom_and_no_fix(self):
        for name in "ab":
            self.write(
                f"{name}.obo",
                "".join(
                    f"[Term]\nid: {name.upper()}X:{label[0]}\nname: {label}\n" for label in ["heart", "lung", "kidney"]
                ),
            )
        self.open("a.obo", "--against", "b.obo")
        expect(self.page.locator(".badge")).to_have_text(["yours", "theirs"])
        expect(self.page.locator("#apply")).to_be_hidden()
        self.card("heart")
        self.press("a", "r")
        mappings = self.read(self.download(self.button("Download SSSOM (1)")))
        rows = [line.split("\t")[:6] for line in mappings.splitlines() if not line.startswith("#")]
        self.assertEqual(
            rows[1:], [["AX:h", "heart", "skos:exactMatch", "BX:h", "heart", "semapv:ManualMappingCuration"]]
        )
        self.assertEqual(self.dismatch("fix", "a.obo", "b.obo", "--diff"), "")
