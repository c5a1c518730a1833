"""A scratch folder, a browser and a server for each test."""

import json
import os
import pathlib
import shutil
import subprocess
import tempfile
import time
import unittest

from playwright.sync_api import expect, sync_playwright

ROOT = pathlib.Path(__file__).resolve().parents[2]
BINARY = os.environ["DISMATCH"]
PATIENCE_SECONDS = 30

# Two projects' oils, three banks, and a synonym that is another class's label.
NAMES = """ontology: x
[Term]\nid: X:1\nname: material
[Term]\nid: X:2\nname: oil\nis_a: X:1
[Term]\nid: X:3\nname: petroleum\nis_a: X:2
[Term]\nid: FOOD:1\nname: food product\nis_a: X:1
[Term]\nid: FOOD:2\nname: oil\nis_a: FOOD:1
[Term]\nid: X:10\nname: landform
[Term]\nid: X:11\nname: bank\nis_a: X:10
[Term]\nid: X:12\nname: bank\nis_a: X:10
[Term]\nid: X:13\nname: bank\nis_a: X:10
[Term]\nid: X:20\nname: cape\nis_a: X:10
[Term]\nid: X:21\nname: headland\nsynonym: "cape" EXACT []\nis_a: X:10
"""
OWN = ("--base-iri", "http://purl.obolibrary.org/obo/X_")
CYSTS = """Class: Cyst
Class: Liver Class: Lung Class: Spleen Class: Brain Class: Kidney Class: Ovary Class: Skin
Class: Cyst_of_liver EquivalentTo: Cyst and located_in some Liver
Class: Cyst_of_lung EquivalentTo: Cyst and located_in some Lung
Class: Cyst_of_brain EquivalentTo: Cyst and located_in some Brain
Class: Cyst_of_spleen EquivalentTo: Cyst and part_of some Spleen
Class: Cyst_of_kidney SubClassOf: Cyst
Class: Cyst_of_ovary SubClassOf: Cyst, located_in some Ovary
Class: Cyst_of_skin SubClassOf: Cyst, located_in some Skin
Class: Bone Class: Cyst_of_bone SubClassOf: Cyst, located_in some Bone
"""
REDUNDANT = "Class: P SubClassOf: Q\n" + "".join(f"Class: C{number} SubClassOf: P, Q\n" for number in range(4))


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        expect.set_options(timeout=PATIENCE_SECONDS * 1000)
        chromium = cls.enterClassContext(sync_playwright()).chromium
        cls.browser = chromium.launch(executable_path=os.environ.get("CHROMIUM") or shutil.which("chromium"))
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copy(ROOT / "ontologies/emergency.omn", self.folder)
        self.trouble = []
        self.context = self.browser.new_context(viewport={"width": 1280, "height": 800})
        self.addCleanup(self.context.close)
        self.page = self.new_tab()

    def tearDown(self):
        self.assertEqual(self.trouble, [])

    def new_tab(self):
        page = self.context.new_page()
        page.on("pageerror", lambda error: self.trouble.append(error))
        local = ("file:", "blob:", "data:", "http://127.0.0.1:")
        page.on("request", lambda request: request.url.startswith(local) or self.trouble.append(request.url))
        return page

    def run_dismatch(self, *arguments):
        run = subprocess.run([BINARY, *arguments], cwd=self.folder, capture_output=True, text=True)
        self.assertIn(run.returncode, (0, 1), run.stderr)
        return run

    def dismatch(self, *arguments):
        return self.run_dismatch(*arguments).stdout

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def rows(self, text=""):
        return self.page.locator(".row", has_text=text)

    def card(self, text):
        self.rows(text).first.click()
        return self.page.locator("main article")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def title(self):
        return self.page.locator("main h2")

    def download(self, button):
        with self.page.expect_download() as pending:
            button.click()
        pending.value.save_as(self.folder / pending.value.suggested_filename)
        return pending.value.suggested_filename


class StaticPage(Page):
    def open(self, *arguments):
        self.dismatch("check", *arguments, "--output", "review.html")
        self.page.goto((self.folder / "review.html").as_uri())
        expect(self.rows().first).to_be_attached()


class LivePage(Page):
    def open(self, *arguments):
        command = [BINARY, "review", *arguments, "--no-open"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        self.server = self.enterContext(subprocess.Popen(command, cwd=self.folder, text=True, **pipes))
        self.addCleanup(self.server.kill)
        self.address = self.server.stdout.readline().strip()
        self.page.goto(self.address)
        expect(self.page.locator("#summary")).to_contain_text("class")

    def entries(self):
        path = self.folder / "dismatch-baseline.json"
        return json.loads(path.read_text())["findings"] if path.exists() else []

    def expect_saved(self, field, values):
        """Waits until the baseline's entries have just these values."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (found := sorted(entry[field] for entry in self.entries())) != sorted(values):
            self.assertLess(time.monotonic(), deadline, found)
            self.context.pages[0].wait_for_timeout(20)

    def apply(self):
        self.press("p")
        self.page.get_by_role("button", name="Write").click()
        expect(self.page.locator("main [role=status]")).to_contain_text("Edited")
