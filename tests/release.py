"""Tests what a release consists of: its tag, the wheel's licence, and how pre-commit and the Action get the wheel.

usage: release.py WHEEL

A copy of this checkout stands in for the repository, and a folder in it for its releases. A cargo that always fails
shows where a build would start.
"""

import email
import hashlib
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
import zipfile

import yaml

ROOT = pathlib.Path(__file__).resolve().parent.parent
WHEEL = pathlib.Path(sys.argv.pop(1)).resolve()
VERSION = WHEEL.name.split("-")[1]
TAG = f"v{VERSION}"
GIT = "git -c user.name=test -c user.email=test@example.org"
BUILDS = "so dismatch is built from its source"


class Contents(unittest.TestCase):
    def test_only_the_tag_of_this_version_is_accepted(self):
        for tag, status in [(TAG, 0), (VERSION, 1), ("v0.0.1", 1), (f"{TAG}-rc1", 1)]:
            run = subprocess.run(["bash", ROOT / "scripts/check_tag.sh", tag], capture_output=True)
            self.assertEqual(run.returncode, status, tag)

    def test_the_licence_expression_covers_every_linked_crate(self):
        with zipfile.ZipFile(WHEEL) as wheel:
            metadata = email.message_from_bytes(wheel.read(f"dismatch-{VERSION}.dist-info/METADATA"))
            index = wheel.read("dismatch/licenses/INDEX.tsv").decode().splitlines()
        named = {part.removesuffix("-only") for part in metadata["License-Expression"].split(" AND ")}
        self.assertIn("LGPL-3.0", named)
        for crate, licence, _ in (line.split("\t") for line in index):
            for part in licence.split(" AND "):
                self.assertTrue(named & set(re.split(" OR |/", part.strip("()"))), f"{crate}: {licence}")


class Installing(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.repository = self.folder / "repository"
        tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True).split("\0")
        for name in filter(None, tracked):
            (self.repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, self.repository / name)
        cargo = self.folder / "bin/cargo"
        cargo.parent.mkdir()
        cargo.write_text("#!/bin/sh\nexit 1\n")
        cargo.chmod(0o755)
        self.environment = {
            **os.environ,
            "PATH": f"{cargo.parent}{os.pathsep}{os.environ['PATH']}",
            "PRE_COMMIT_HOME": str(self.folder / "pre-commit"),
            "MATURIN_NO_INSTALL_RUST": "1",
        }
        self.must(f"cd repository && git init -q && git add -A && {GIT} commit -qm one && {GIT} tag -am one {TAG}")
        self.release = self.repository / "releases/download" / TAG
        self.release.mkdir(parents=True)
        shutil.copy(WHEEL, self.release)
        digest = hashlib.sha256(WHEEL.read_bytes()).hexdigest()
        other_system = f"dismatch-{VERSION}-py3-none-other_system.whl"
        (self.release / "SHA256SUMS").write_text(f"{digest}  {other_system}\n{digest}  {WHEEL.name}\n")

    def shell(self, line, **variables):
        environment = {**self.environment, **variables}
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.run(["bash", "-ec", line], cwd=self.folder, env=environment, text=True, **output)

    def must(self, line, **variables):
        run = self.shell(line, **variables)
        self.assertEqual(run.returncode, 0, run.stdout)
        return run.stdout

    def test_the_hook_takes_the_wheel_and_fires_for_every_kind_of_input(self):
        project = self.folder / "project"
        project.mkdir()
        hook = {"repo": self.repository.as_uri(), "rev": TAG, "hooks": [{"id": "dismatch"}]}
        (project / ".pre-commit-config.yaml").write_text(yaml.dump({"repos": [hook]}))
        (project / "dismatch.toml").write_text('inputs = ["terms.tsv", "ontology"]\n')
        (project / "ontology").write_text("ObjectProperty: has\nClass: Keel SubClassOf: Part\n")
        (project / "terms.tsv").write_text("Id\tLabel\tKind\nID\tLABEL\tEC has some %\n")
        self.must(f"cd project && git init -q && git add -A && {GIT} commit -qm one && pre-commit install")
        for name, addition in [
            ("terms.tsv", "EX:1\tone\tKeel\nEX:2\ttwo\tKeel\n"),
            ("ontology", "Class: Part SubClassOf: Keel\n"),
        ]:
            with (project / name).open("a") as file:
                file.write(addition)
            run = self.shell(f"cd project && {GIT} commit -am two")
            self.assertEqual((run.returncode, "error[equivalent-classes]" in run.stdout), (1, True), run.stdout)
            self.must("cd project && git checkout .")

    def install_as_the_action_does(self, reference):
        steps = yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"]
        [step] = [step for step in steps if "DISMATCH_REF" in step.get("env", {})]
        copy = self.folder / "action"
        shutil.copytree(self.repository, copy, ignore=shutil.ignore_patterns(".git"), dirs_exist_ok=True)
        places = {"GITHUB_ACTION_PATH": str(copy), "RUNNER_TEMP": str(self.folder)}
        return self.shell(step["run"], DISMATCH_REPOSITORY=self.repository.as_uri(), DISMATCH_REF=reference, **places)

    def test_the_action_takes_the_wheel_for_the_commit_of_a_release(self):
        run = self.install_as_the_action_does(self.must("git -C repository rev-parse HEAD").strip())
        self.assertEqual(run.returncode, 0, run.stdout)
        self.assertEqual(self.must("dismatch/bin/dismatch --version").strip(), f"dismatch {VERSION}")

    def test_other_source_and_a_damaged_wheel_lead_to_a_build(self):
        self.assertIn(f"{BUILDS}: this source is not the release", self.install_as_the_action_does("main").stdout)
        (self.release / WHEEL.name).write_bytes(b"damaged")
        self.assertIn("does not match its checksum", self.install_as_the_action_does(TAG).stdout)
        self.must(f"git clone -q {self.repository.as_uri()} clone && echo >>clone/README.md")
        run = self.shell("python3 -m pip install --target changed ./clone")
        self.assertIn(f"{BUILDS}: this checkout has been changed", run.stdout)


unittest.main()
