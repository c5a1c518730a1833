"""Drives the review page in headless Chromium.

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

from playwright.sync_api import sync_playwright

ROOT = pathlib.Path(__file__).resolve().parent.parent
BINARY = pathlib.Path(sys.argv.pop(1)).resolve()


class ReviewPage(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copy(ROOT / "ontologies/emergency.omn", self.folder)
        chromium = self.enterContext(sync_playwright()).chromium
        browser = chromium.launch(executable_path=os.environ.get("CHROMIUM") or shutil.which("chromium"))
        self.addCleanup(browser.close)
        self.page = browser.new_page(viewport={"width": 1280, "height": 800})
        self.trouble = []
        self.page.on("pageerror", lambda error: self.trouble.append(error))
        self.page.on("request", lambda request: request.url.startswith(("file:", "blob:")) or self.trouble.append(request.url))

    def tearDown(self):
        self.assertEqual(self.trouble, [])

    def dismatch(self, *arguments):
        run = subprocess.run([BINARY, *arguments], cwd=self.folder, capture_output=True, text=True)
        self.assertIn(run.returncode, (0, 1), run.stderr)
        return run.stdout

    def open(self, *arguments):
        self.dismatch("check", *arguments, "--output", "review.html")
        self.page.goto((self.folder / "review.html").as_uri())

    def card(self, text):
        return self.page.locator("article", has=self.page.locator("h2", has_text=text))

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

        # A second review, in another browser, must not lose the first one's files.
        before = [(self.folder / name).read_text() for name in (baseline, constraints)]
        self.page.evaluate("localStorage.clear()")
        self.open("emergency.omn", *files)
        after = [(self.folder / self.download(button)).read_text() for button in ("#save-baseline", "#save-constraints")]
        self.assertEqual((after[0], after[1].count("NotSubClassOf")), (before[0], 1))

    def test_keys_search_and_filters(self):
        self.open("emergency.omn")
        for key in "jjr":
            self.page.keyboard.press(key)
        self.page.select_option("#state", "rejected")
        self.assertIn("Broken_thigh_bone", self.page.locator("article h2").inner_text())
        self.page.select_option("#state", "")
        self.page.locator("article").first.focus()
        self.page.keyboard.type("/ankle SPRAIN")
        self.assertEqual(self.page.locator("article").count(), 1)

    def test_labels_are_never_markup(self):
        self.open(ROOT / "tests/fixtures/hostile.ofn")
        self.assertIsNone(self.page.evaluate("window.hacked"))
        self.assertIn("<img src=x", self.page.inner_text("main"))

    def test_many_findings_are_built_on_demand_and_all_printed(self):
        pairs = (f"(define-concept A{i} (some r F{i}))(define-concept B{i} (some r F{i}))" for i in range(5000))
        (self.folder / "many.krss").write_text("\n".join(pairs))
        self.open("many.krss")
        self.assertLess(self.page.locator("article").count(), 100)
        self.page.fill("#search", "A49")
        self.page.evaluate("dispatchEvent(new Event('beforeprint'))")
        self.assertGreaterEqual(self.page.locator("article").count(), 111)

    def test_light_dark_and_print(self):
        self.open("emergency.omn")
        self.page.select_option("#rule", "unifiable-classes")
        backgrounds = set()
        for media, scheme in [("screen", "light"), ("screen", "dark"), ("print", "dark")]:
            self.page.emulate_media(media=media, color_scheme=scheme)
            backgrounds.add(self.page.evaluate("getComputedStyle(document.body).backgroundColor"))
            if folder := os.environ.get("SCREENSHOTS"):
                self.page.screenshot(path=pathlib.Path(folder, f"{media}-{scheme}.png"))
        self.assertEqual((len(backgrounds), self.page.is_visible("nav")), (3, False))


unittest.main()
