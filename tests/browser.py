"""Drives the static and the live review page in headless Chromium.

usage: browser.py BINARY

CHROMIUM names the browser if it is not `chromium` on the PATH. With SCREENSHOTS set to a folder, pictures
of the page are saved there.
"""

import json
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

from playwright.sync_api import expect, sync_playwright

ROOT = pathlib.Path(__file__).resolve().parent.parent
BINARY = pathlib.Path(sys.argv.pop(1)).resolve()


class Page(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copy(ROOT / "ontologies/emergency.omn", self.folder)
        chromium = self.enterContext(sync_playwright()).chromium
        browser = chromium.launch(executable_path=os.environ.get("CHROMIUM") or shutil.which("chromium"))
        self.addCleanup(browser.close)
        self.page = browser.new_page(viewport={"width": 1280, "height": 800})
        self.trouble = []
        self.page.on("pageerror", lambda error: self.trouble.append(error))
        local = ("file:", "blob:", "http://127.0.0.1:")
        self.page.on("request", lambda request: request.url.startswith(local) or self.trouble.append(request.url))

    def tearDown(self):
        self.assertEqual(self.trouble, [])

    def dismatch(self, *arguments):
        run = subprocess.run([BINARY, *arguments], cwd=self.folder, capture_output=True, text=True)
        self.assertIn(run.returncode, (0, 1), run.stderr)
        return run.stdout

    def rows(self, text=""):
        return self.page.locator(".row", has_text=text)

    def card(self, text):
        self.rows(text).first.click()
        return self.page.locator("main article")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)


class StaticPage(Page):
    def open(self, *arguments):
        self.dismatch("check", *arguments, "--output", "review.html")
        self.page.goto((self.folder / "review.html").as_uri())

    def download(self, button):
        with self.page.expect_download() as pending:
            self.page.click(button)
        pending.value.save_as(self.folder / pending.value.suggested_filename)
        return pending.value.suggested_filename

    def test_decisions_survive_a_reload_and_steer_the_next_check(self):
        self.open("emergency.omn")
        self.card("Neurotrauma_case").get_by_role("button", name="site some Head").click()
        self.card("Ecchymosis").get_by_role("button", name="Reject").click()
        self.card("Ecchymosis").get_by_label("Note").fill('a "sign", not an injury')
        self.card("Eye_burn_by_chemical").get_by_role("button", name="Accept").click()
        self.page.reload()
        baseline, constraints, definitions = map(self.download, ["#save-baseline", "#save-constraints", "#save-owl"])
        files = ["--baseline", baseline, "--constraints", constraints]

        report = json.loads(self.dismatch("check", "emergency.omn", *files, "--format", "json"))
        messages = " ".join(finding["message"] for finding in report["findings"])
        self.assertNotIn("Neurotrauma_case", messages)
        self.assertNotIn("Ecchymosis", messages)
        self.assertIn("Sprain_of_ankle", messages)
        self.assertIn('a "sign", not an injury', [review["note"] for review in report["suppressed"]])
        self.assertIn("Chemical_burn_of_eye EquivalentTo Eye_burn_by_chemical", self.dismatch("classify", "emergency.omn", definitions))

        self.dismatch("fix", "emergency.omn", *files)
        self.assertIn("Class: Chemical_burn EquivalentTo:", (self.folder / "emergency.omn").read_text())
        self.assertNotIn("Eye_burn_by_chemical", self.dismatch("check", "emergency.omn", "--fail-on", "off"))
        shutil.copy(ROOT / "ontologies/emergency.omn", self.folder)

        # A second review, in another browser, must not lose the first one's files.
        before = [(self.folder / name).read_text() for name in (baseline, constraints)]
        self.page.evaluate("localStorage.clear()")
        self.open("emergency.omn", *files)
        after = [(self.folder / self.download(button)).read_text() for button in ("#save-baseline", "#save-constraints")]
        self.assertEqual((json.loads(after[0]), after[1].count("NotSubClassOf")), (json.loads(before[0]), 1))

    def test_keys_search_and_filters(self):
        self.open("emergency.omn")
        for key in "jr":
            self.page.keyboard.press(key)
        self.page.select_option("#state", "rejected")
        self.assertIn("Broken_thigh_bone", self.page.locator("main h2").inner_text())
        self.page.select_option("#state", "")
        self.page.keyboard.press("Escape")
        self.page.keyboard.type("/ankle SPRAIN")
        self.assertEqual(self.rows().count(), 1)

    def test_two_classes_are_compared(self):
        (self.folder / "x.obo").write_text(
            'property_value: dc:title "Depots" xsd:string\n[Term]\nid: X:1\nname: store\nxref: W:1\nxref: W:2\nis_a: X:3\n'
            '[Term]\nid: X:2\nname: store\nsynonym: "depot" EXACT []\nxref: W:1\nis_a: X:3\n[Term]\nid: X:3\nname: building\n'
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

    def test_many_findings_are_grouped_built_on_demand_and_all_printed(self):
        twins = (f"(define-concept A{i} (some r F{i}))(define-concept B{i} (some r F{i}))" for i in range(5000))
        below = (f"(define-primitive-concept C{i} {parent})" for i in range(5000) for parent in "PQ")
        (self.folder / "many.krss").write_text("\n".join([*twins, *below, "(define-primitive-concept P Q)"]))
        self.open("many.krss")
        self.assertLess(self.rows().count(), 300)
        self.page.get_by_role("button", name="redundant-subclass-axiom 5,000").click()
        self.button("Reject all 5,000").click()
        expect(self.page.locator("#count")).to_have_text("5,000 of 10,000 decided")
        self.page.get_by_role("button", name="redundant-subclass-axiom 5,000").click()
        self.page.fill("#search", "A49")
        self.page.evaluate("dispatchEvent(new Event('beforeprint'))")
        self.assertGreaterEqual(self.page.locator("#printed article").count(), 111)

    def test_the_merely_possible_stand_apart(self):
        self.open("emergency.omn", "--top", "8")
        self.assertEqual(self.page.locator("#list h3").all_text_contents(), ["Merely possible"])

    def test_light_dark_and_print(self):
        self.open("emergency.omn")
        backgrounds = set()
        for media, scheme in [("screen", "light"), ("screen", "dark"), ("print", "dark")]:
            self.page.emulate_media(media=media, color_scheme=scheme)
            backgrounds.add(self.page.evaluate("getComputedStyle(document.body).backgroundColor"))
        self.assertEqual((len(backgrounds), self.page.is_visible("nav")), (3, False))


CASES = """Class: Head_injury
Class: Severe_injury
Class: Case_A EquivalentTo: Patient and finding some (Head_injury and Severe_injury)
Class: Case_B EquivalentTo: Patient and finding some (Injury and site some Head and severity some Severe)
"""
CYSTS = """Class: Liver Class: Lung Class: Kidney Class: Spleen Class: Cyst
Class: Cyst_of_liver EquivalentTo: Cyst and located_in some Liver
Class: Cyst_of_lung EquivalentTo: Cyst and located_in some Lung
Class: Cyst_of_spleen EquivalentTo: Cyst and part_of some Spleen
Class: Cyst_of_kidney SubClassOf: Cyst
"""


class LivePage(Page):
    def open(self, *arguments):
        command = [BINARY, "review", *arguments, "--no-open"]
        server = self.enterContext(subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True))
        self.addCleanup(server.kill)
        self.page.goto(server.stdout.readline().strip())
        expect(self.page.locator("#summary")).to_contain_text("classes")

    def test_forbid_see_another_solution_accept_and_apply(self):
        (self.folder / "cases.omn").write_text(CASES)
        self.open("cases.omn")
        self.button("Ask…").click()
        for label, name in [("A class", "Case_A"), ("Another class", "Case_B"), ("Classes that", "Head_injury; Severe_injury")]:
            self.page.get_by_label(label).first.fill(name)
        self.button("Solve").click()
        suggestion = self.page.locator(".suggestion").first
        first = suggestion.inner_text()
        suggestion.get_by_role("button").first.click()
        expect(suggestion).not_to_have_text(first, use_inner_text=True)
        shown = [line.split(" ≡ ") for line in suggestion.locator("p").all_inner_texts()]
        self.button("Accept").click()
        expect(self.page.locator(".diff .added", has_text="EquivalentTo").first).to_be_visible()
        self.button("Apply 1 fix").click()
        expect(self.page.get_by_text("Edited cases.omn.")).to_be_visible()
        expect(self.rows("'Case_A' and 'Case_B' become equivalent")).to_have_count(0)
        text = (self.folder / "cases.omn").read_text().replace("(", "").replace(")", "")
        self.assertTrue(shown and all(f"Class: {name} EquivalentTo: {definition}\n" in text for name, definition in shown), text)

    def test_a_typed_constraint_conflicts_and_is_undone(self):
        self.open("emergency.omn")
        card = self.card("Neurotrauma_case")
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=pathlib.Path(folder, "review-page.png"))
        card.get_by_label("A constraint").press_sequentially("Skull_fracture NotSubClassOf Head_injur")
        card.get_by_role("option", name="Head_injury", exact=True).click()
        self.button("Add").click()
        expect(card.locator(".notice")).to_contain_text("Skull_fracture NotSubClassOf 'Head_injury'")
        self.button("Undo").click()
        expect(card.locator(".suggestion").first).to_contain_text("site some Head")
        self.assertNotIn("Skull", (self.folder / "dismatch-constraints.txt").read_text())

    def test_a_definition_is_asked_for_refined_and_applied(self):
        (self.folder / "cysts.omn").write_text(CYSTS)
        self.open("cysts.omn")
        self.button("Ask…").click()
        self.page.get_by_label("A class", exact=True).fill("Cyst_of_kidney")
        self.button("Solve").click()
        self.button("located_in some Kidney").click()
        expect(self.page.locator(".suggestion").first).to_contain_text("part_of some Kidney")
        self.button("Accept").click()
        self.button("Apply 1 fix").click()
        expect(self.page.get_by_text("Edited cysts.omn.")).to_be_visible()
        self.assertIn("Cyst and (part_of some Kidney)", (self.folder / "cysts.omn").read_text())

    def test_the_page_follows_the_files(self):
        self.open("emergency.omn")
        with (self.folder / "emergency.omn").open("a") as file:
            file.write("Class: Odd SubClassOf: Burn_dressing\n")
        expect(self.rows("'Odd' is unsatisfiable")).to_have_count(1, timeout=10_000)


unittest.main()
