"""The page that `check` writes as one file."""

import json
import shutil

from playwright.sync_api import expect
from support import NAMES, OWN, ROOT, StaticPage


class Static(StaticPage):
    def test_decisions_survive_a_reload_and_steer_the_next_check(self):
        self.open("emergency.omn")
        self.card("Neurotrauma_case").get_by_role("button", name="site some Head").click()
        expect(self.page.locator("#choices button")).to_have_text(["rNot a duplicate"])
        self.card("Ecchymosis")
        self.page.get_by_label("Note").fill('a "sign", not an injury')
        self.button("Not a duplicate").click()
        self.card("Sprain_of_ankle")
        self.page.get_by_label("Note").fill("ask the surgeons")
        self.card("Eye_burn_by_chemical")
        self.button("Define, and merge into Chemical_burn_of_eye").click()
        self.page.reload()
        baseline, constraints, definitions = (
            self.download(self.button(name)) for name in ("Baseline", "Constraints", "Definitions")
        )
        files = ["--baseline", baseline, "--constraints", constraints]

        report = json.loads(self.dismatch("check", "emergency.omn", *files, "--format", "json"))
        messages = " ".join(finding["message"] for finding in report["findings"])
        self.assertNotIn("Neurotrauma_case", messages)
        self.assertNotIn("Ecchymosis", messages)
        self.assertIn("Sprain_of_ankle", messages)
        self.assertIn('a "sign", not an injury', [review["note"] for review in report["suppressed"]])
        self.assertIn(
            "Chemical_burn_of_eye EquivalentTo Eye_burn_by_chemical",
            self.dismatch("classify", "emergency.omn", definitions),
        )

        self.dismatch("fix", "emergency.omn", *files)
        self.assertIn("Class: Chemical_burn EquivalentTo:", self.read("emergency.omn"))
        self.assertNotIn("Eye_burn_by_chemical", self.dismatch("check", "emergency.omn", "--fail-on", "off"))
        shutil.copy(ROOT / "ontologies/emergency.omn", self.folder)

        # A second review, in another browser, must not lose the first one's files.
        before = json.loads(self.read(baseline))
        self.page.evaluate("localStorage.clear()")
        self.page.goto("about:blank")
        self.open("emergency.omn", *files)
        self.card("Sprain_of_ankle")
        expect(self.page.get_by_label("Note")).to_have_value("ask the surgeons")
        self.assertEqual(json.loads(self.read(self.download(self.button("Baseline")))), before)
        self.assertEqual(self.read(self.download(self.button("Constraints"))).count("NotSubClassOf"), 1)

    def test_decisions_that_an_earlier_page_kept_are_read(self):
        self.open("emergency.omn")
        keep = "http://example.org/emergency#Ecchymosis"
        kept = {"reviews": {"5b1d45a53cbe1385": {"decision": "accepted", "note": "one", "choice": "", "keep": keep}}}
        self.page.evaluate(
            "text => localStorage.setItem('dismatch:1:http://example.org/emergency', text)", json.dumps(kept)
        )
        self.page.reload()
        self.card("Ecchymosis")
        expect(self.button("Merge into Ecchymosis")).to_have_attribute("aria-pressed", "true")
        expect(self.page.get_by_label("Note")).to_have_value("one")

    def test_a_note_that_reaches_the_baseline_later_is_not_hidden_by_the_browser(self):
        self.open("emergency.omn")
        self.card("Ecchymosis")
        self.page.get_by_label("Note").fill("mine")
        self.write(
            "dismatch-baseline.json", self.read(self.download(self.button("Baseline"))).replace("mine", "theirs")
        )
        self.page.goto("about:blank")
        self.open("emergency.omn")
        self.card("Ecchymosis")
        expect(self.page.get_by_label("Note")).to_have_value("theirs\nmine")

    def test_a_new_name_and_a_split_reach_the_fix(self):
        self.open(self.write("x.obo", NAMES), *OWN)
        self.card("bank").get_by_label("in the merge").last.uncheck()
        self.button("Merge into X:11").click()
        self.card("headland")
        self.button("Weaken the synonym…").click()
        self.button("Weaken").click()
        self.dismatch("fix", "x.obo", *OWN, "--baseline", self.download(self.button("Baseline")))
        self.assertEqual(self.read("x.obo").count("name: bank"), 2)
        self.assertIn('"cape" RELATED', self.read("x.obo"))

    def test_a_shared_name_shows_what_a_merge_brings(self):
        self.open(self.write("x.obo", NAMES), *OWN)
        self.card("oil")
        expect(self.page.locator("#outlook")).to_contain_text("'petroleum' becomes a kind of 'food product'")

    def test_two_classes_are_compared(self):
        self.write(
            "x.obo",
            'property_value: dc:title "Depots" xsd:string\n'
            "[Term]\nid: X:1\nname: store\nxref: W:1\nxref: W:2\nis_a: X:3\n"
            '[Term]\nid: X:2\nname: store\nsynonym: "depot" EXACT []\nxref: W:1\nis_a: X:3\n'
            "[Term]\nid: X:3\nname: building\n",
        )
        self.open("x.obo")
        self.assertEqual(self.page.locator("table mark").all_inner_texts(), ["depot", "W:2"])
        self.assertEqual(self.page.locator("svg .shared text").all_text_contents(), ["building"])
        self.assertEqual(self.page.title(), "Depots: dismatch")

    def test_labels_are_never_markup(self):
        self.open(ROOT / "tests/fixtures/hostile.ofn")
        for row in self.rows().all():
            row.click()
        self.assertIsNone(self.page.evaluate("window.hacked"))
        self.assertIn("<img src=x", self.page.inner_text("nav"))

    def test_a_long_label_leaves_room_for_the_message_and_the_choices(self):
        term = '[Term]\nid: X:{}\nname: {}\nsynonym: "short" EXACT []\n'
        self.open(self.write("x.obo", term.format(1, "very " * 2000 + "long") + term.format(2, "w" * 9000)))
        self.assertLess(len(self.title().inner_text()), 400)
        expect(self.title()).to_contain_text('share the name "short"')
        for visible in ["text=Synonyms", "#choices .reject"]:
            expect(self.page.locator(visible)).to_be_in_viewport(ratio=1)

    def test_a_direction_mark_in_a_label_does_not_turn_the_message_around(self):
        term = '[Term]\nid: X:{}\nname: {}\nsynonym: "bank" EXACT []\n'
        self.open(self.write("x.obo", term.format(1, "river\u202e side") + term.format(2, "shore")))
        expect(self.title()).to_have_text("'river[U+202E] side' and 'shore' share the name \"bank\"")
        self.assertNotIn(
            "\u202e", self.page.locator("nav, main").evaluate_all("parts => parts.map(part => part.outerHTML).join()")
        )

    def test_many_findings_are_grouped_built_on_demand_and_all_printed(self):
        twins = (f"(define-concept A{i} (some r F{i}))(define-concept B{i} (some r F{i}))" for i in range(5000))
        below = (f"(define-primitive-concept C{i} {parent})" for i in range(5000) for parent in "PQ")
        self.open(self.write("many.krss", "\n".join([*twins, *below, "(define-primitive-concept P Q)"])))
        self.assertLess(self.rows().count(), 300)
        self.button("redundant-subclass-axiom 5,000").click()
        self.button("Reject all 5,000").click()
        expect(self.page.locator("#count")).to_have_text("5,000 of 10,000 decided")
        self.button("redundant-subclass-axiom 5,000").click()
        self.page.fill("#search", "A49")
        self.page.evaluate("dispatchEvent(new Event('beforeprint'))")
        self.assertGreaterEqual(self.page.locator("#printed article").count(), 111)

    def test_the_merely_possible_stand_apart(self):
        self.open("emergency.omn", "--top", "8")
        self.assertEqual(self.page.locator("#list h2").all_text_contents(), ["Merely possible"])

    def test_light_dark_and_print(self):
        self.open("emergency.omn")
        backgrounds = set()
        for media, scheme in [("screen", "light"), ("screen", "dark"), ("print", "dark")]:
            self.page.emulate_media(media=media, color_scheme=scheme)
            backgrounds.add(self.page.evaluate("getComputedStyle(document.body).backgroundColor"))
        self.assertEqual((len(backgrounds), self.page.is_visible("nav")), (3, False))
