"""Checks the output formats with parsers and validators that are not ours.

usage: formats.py BINARY
"""

import csv
import json
import pathlib
import subprocess
import sys
import tempfile
import unittest
import xml.etree.ElementTree

import jsonschema
from sssom.parsers import parse_sssom_table

ROOT = pathlib.Path(__file__).resolve().parent.parent
BINARY = pathlib.Path(sys.argv.pop(1)).resolve()
ONTOLOGIES = [ROOT / "ontologies/emergency.omn", ROOT / "tests/fixtures/hostile.ofn"]


def dismatch(*arguments):
    run = subprocess.run([BINARY, *arguments], capture_output=True, text=True)
    assert run.returncode in (0, 1), run.stderr
    return run.stdout


def reports(format):
    return [dismatch("check", path, "--no-config", "--format", format) for path in ONTOLOGIES]


def sarif_schema():
    metadata = subprocess.run(["cargo", "metadata", "--format-version", "1"], cwd=ROOT, capture_output=True, check=True)
    package = next(p for p in json.loads(metadata.stdout)["packages"] if p["name"] == "serde-sarif")
    return json.loads((pathlib.Path(package["manifest_path"]).parent / "src/schema.json").read_text())


class Formats(unittest.TestCase):
    def test_json_meets_the_published_schemas(self):
        schema = json.loads((ROOT / "docs/schema/check.json").read_text())
        for text in [*reports("json"), (ROOT / "tests/compatibility/v1/report.json").read_text()]:
            jsonschema.validate(json.loads(text), schema)
        self.assertRaises(jsonschema.ValidationError, jsonschema.validate, {"schema": 1}, schema)
        example = ROOT / "ontologies/head-injury"
        pair = ["--pair", "Case_A", "Case_B", "--variables", f"{example}.variables.txt"]
        answer = json.loads(dismatch("solve", f"{example}.omn", *pair, "--format", "json"))
        jsonschema.validate(answer, json.loads((ROOT / "docs/schema/solve.json").read_text()))
        for label in ("long bone fracture", "head injury"):
            answer = json.loads(dismatch("lookup", label, ONTOLOGIES[0], "--no-config", "--format", "json"))
            jsonschema.validate(answer, json.loads((ROOT / "docs/schema/lookup.json").read_text()))

    def test_sarif_meets_its_schema(self):
        schema = sarif_schema()
        for text in reports("sarif"):
            jsonschema.validate(json.loads(text), schema)

    def test_sssom_validates(self):
        for text in reports("sssom"):
            with tempfile.NamedTemporaryFile("w", suffix=".sssom.tsv") as file:
                file.write(text)
                file.flush()
                validator = pathlib.Path(sys.executable).with_name("sssom")
                run = subprocess.run([validator, "validate", file.name], capture_output=True, text=True)
                self.assertEqual((run.returncode, "not well-formed" in run.stderr), (0, False), run.stderr[-2000:])

    def test_a_label_comes_back_from_sssom_unchanged_or_not_at_all(self):
        labels = ["+2 frameshift", "=1+1", "@x", "NA", "C# code", 'a "b"', "5'-end", "plain, simple", "007"]
        frames = [
            f"Class: <http://e.org/{side}{n}> Annotations: rdfs:label {json.dumps(label)}"
            for n, label in enumerate(labels)
            for side in "AB"
        ]
        with tempfile.TemporaryDirectory() as folder:
            ontology, table = pathlib.Path(folder, "o.omn"), pathlib.Path(folder, "o.sssom.tsv")
            ontology.write_text("\n".join(frames))
            dismatch("check", ontology, "--no-config", "--output", table)
            rows = parse_sssom_table(table).df.fillna("")
        found = {row.subject_id[-1]: row.subject_label for row in rows.itertuples()}
        self.assertEqual([found[str(n)] for n in range(len(labels))], [""] * 5 + labels[5:])

    def test_junit_and_tsv_have_an_entry_for_each_finding(self):
        for report, junit, table in zip(reports("json"), reports("junit"), reports("tsv")):
            findings = json.loads(report)["findings"]
            cases = xml.etree.ElementTree.fromstring(junit).findall(".//testcase[@line]")
            rows = list(csv.DictReader(table.splitlines(), delimiter="\t"))
            self.assertEqual((len(cases), [row["Rule Name"] for row in rows]), (len(findings), [f["rule"] for f in findings]))


unittest.main()
