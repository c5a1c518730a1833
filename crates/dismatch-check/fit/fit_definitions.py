#!/usr/bin/env python3
"""Fits the two models for definitions, writes their weights, and measures them on ontologies that are left out.

usage: fit_definitions.py CLUES DISMATCH STEM...

CLUES is the `clues` example and DISMATCH the command, both built for release. Each STEM.ofn lacks the definitions
that STEM.tsv lists, of the classes in STEM.txt. Stems that differ only in a final number are one ontology. Each is
also used without its words, so that the weights hold where labels mean nothing, and without the SubClassOf axioms
of those classes that follow from their others, as a class that never had a definition does not state its genus.
"""

import csv
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import weights_file
from numpy.typing import NDArray
from weights_file import Model, Numbers

AGAINST = {
    *("OtherTemplate", "Leftovers", "TellingLeftover", "FillerTelling", "FillerInsideName", "GenusInsideFiller"),
    *("FillerAbove", "Unworded", "ParentsLeft", "FillerLacks", "GenusUnworded",
    "Overlap", "UnusualBranches", "RestrictionsLeft", "Moved"),
}
RIDGE, ROUNDS = 1.5, 60
# What a class counts for in each copy.
COPIES = {"whole": 0.6, "terse": 0.6, "wordless": 0.25}
# What the classes that never had a definition count for, all together, beside the hidden ones. No definition is
# taken as right for them. Some are, but those look like the hidden ones, so this only teaches what the others are like.
UNDEFINED = 0.5
# As in `evidence/models/definition.rs`: the least chance of a suggestion for a class that the user asked about.
LEAST_CHANCE = 0.5


@dataclass
class Choice:
    """The definitions that compete for one class, with a last column of ones after their clues."""

    ontology: str
    copy: str
    is_asked: bool
    is_hidden: bool
    clues: Numbers
    is_right: NDArray[np.bool_]
    is_solved: NDArray[np.bool_]


def closure(command: str, text: str, scratch: Path) -> set[str]:
    scratch.write_text(text, encoding="utf-8")
    run = subprocess.run([command, "classify", scratch, "--format", "closure"], capture_output=True, check=True)
    return set(run.stdout.decode().splitlines())


def terse(command: str, text: str, classes: set[str], scratch: Path) -> str:
    below, parents = closure(command, text, scratch), defaultdict(set)
    axiom = re.compile(r"^SubClassOf\(<([^>]*)> <([^>]*)>\)\n", re.M)
    for sub, sup in axiom.findall(text):
        parents[sub].add(sup)

    def follows(sub: str, sup: str) -> bool:
        return any(f"{other}\t{sup}" in below and f"{sup}\t{other}" not in below for other in parents[sub] - {sup})

    return axiom.sub(lambda line: "" if line[1] in classes and follows(line[1], line[2]) else line[0], text)


def equivalent(command: str, text: str, pairs: list[tuple[str, str]], scratch: Path) -> list[bool]:
    names = {expression: f"urn:probe:{at}" for at, expression in enumerate({one for pair in pairs for one in pair})}
    probes = "".join(f"EquivalentClasses(<{name}> {expression})\n" for expression, name in names.items())
    below = closure(command, text.rstrip().removesuffix(")") + probes + ")\n", scratch)
    return [a == b or {f"{names[a]}\t{names[b]}", f"{names[b]}\t{names[a]}"} <= below for a, b in pairs]


def choices(programs: list[str], stem: str, copy: str, names: list[str]) -> list[Choice]:
    text = Path(f"{stem}.ofn").read_text(encoding="utf-8")
    if copy == "wordless":
        text = re.sub(r'^AnnotationAssertion\((?!owl:deprecated)(?:"(?:[^"\\]|\\.)*"|[^"\n])*\n', "", text, flags=re.M)
    with open(f"{stem}.tsv", encoding="utf-8") as table:
        key = {row["class"]: row["definition"] for row in csv.DictReader(table, delimiter="\t")}
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder) / "ontology.ofn"
        text = terse(programs[1], text, set(key), scratch) if copy == "terse" else text
        scratch.write_text(text, encoding="utf-8")
        output = subprocess.run([programs[0], scratch, f"{stem}.txt"], capture_output=True, check=True).stdout
        rows = [json.loads(line) for line in output.splitlines()]
        hidden = [(row["definition"], key[row["iri"]]) for row in rows if row["is_listed"]]
        verdicts = dict(zip(hidden, equivalent(programs[1], text, hidden, scratch), strict=True))
    names[:] = names or [name for name, _ in rows[0]["clues"]]
    by_class: dict[tuple[str, bool], list[tuple[list[float], bool, bool]]]
    by_class = {(iri, is_asked): [] for iri in key for is_asked in (False, True)}
    for row in rows:
        is_right = row["is_listed"] and verdicts[row["definition"], key[row["iri"]]]
        entry = ([*(value for _, value in row["clues"]), 1.0], is_right, row["is_solved"])
        by_class.setdefault((row["iri"], row["is_asked"]), []).append(entry)
    return [
        Choice(
            Path(stem).name.rstrip("0123456789"),
            copy,
            is_asked,
            iri in key,
            np.array([entry[0] for entry in entries]).reshape(-1, len(names) + 1),
            np.array([entry[1] for entry in entries], dtype=bool),
            np.array([entry[2] for entry in entries], dtype=bool),
        )
        for (iri, is_asked), entries in by_class.items()
    ]


def chances(choice: Choice, weights: Numbers) -> Numbers:
    odds = np.exp(choice.clues @ weights)
    return np.asarray(odds / (1 + odds.sum()))


def fit(data: list[Choice], names: list[str]) -> Numbers:
    """Newton's method. Each weight keeps its sign, and a large ontology does not drown out the others."""
    sizes = Counter((one.ontology, one.is_hidden) for one in data if len(one.clues))
    mean = np.mean([size for (_, is_hidden), size in sizes.items() if is_hidden])
    counts = [
        np.sqrt(mean * sizes[one.ontology, True]) / max(sizes[one.ontology, one.is_hidden], 1)
        * COPIES[one.copy] * (1 if one.is_hidden else UNDEFINED)
        for one in data
    ]
    owner = np.repeat(np.arange(len(data)), [len(one.clues) for one in data])
    clues, is_right = np.vstack([one.clues for one in data]), np.hstack([one.is_right for one in data])
    sign = np.array([*(-1 if name in AGAINST else 0 if name == "NoGenus" else 1 for name in names), 0])
    ridge, weights = np.array([RIDGE] * len(names) + [1e-6]), np.zeros(len(names) + 1)
    count = np.array(counts)
    for _ in range(ROUNDS):
        odds = np.exp(clues @ weights)
        chance = odds / (1 + np.bincount(owner, odds, len(data)))[owner]
        slope = clues.T @ (count[owner] * (chance - is_right)) + ridge * weights
        means = np.zeros((len(data), len(weights)))
        np.add.at(means, owner, clues * chance[:, None])
        curve = (clues.T * (count[owner] * chance)) @ clues - (means.T * count) @ means + np.diag(ridge)
        free = (weights != 0) | (slope * sign <= 0)
        weights[free] -= np.linalg.solve(curve[np.ix_(free, free)], slope[free]) / 2
        weights[weights * sign < 0] = 0
    return weights


def measured(data: list[Choice], weights: Numbers) -> str:
    verdicts = []
    for one in (one for one in data if len(one.clues)):
        chance = chances(one, weights)
        if chance.max() >= LEAST_CHANCE and one.is_solved[chance.argmax()]:
            verdicts.append(one.is_right[chance.argmax()])
    return f"{sum(verdicts) / max(len(verdicts), 1):.2f}, {sum(verdicts) / len(data):.2f}"


def write(names: list[str], for_any: Numbers, for_listed: Numbers) -> None:
    priors = np.zeros(len(names))
    models = [
        Model("ANY_CLASS", "Fitted on hidden definitions, and on classes that never had one.", names, for_any, priors),
        Model("LISTED_CLASS", "Fitted on hidden definitions.", names, for_listed, priors),
    ]
    weights_file.write("definitions.rs", "fit-definitions", "crate::evidence::clues::Clue", models)


def main(programs: list[str], stems: list[str]) -> None:
    names: list[str] = []
    data = [one for stem in stems for copy in COPIES for one in choices(programs, stem, copy, names)]
    unasked = fit([one for one in data if not one.is_asked], names)
    data = [one for one in data if one.is_asked]
    weights = fit(data, names)
    print("precision and recall: fitted; then left out, for the whole, the terse and the wordless copy")
    for name in sorted({one.ontology for one in data}):
        copies = [[one for one in data if (one.ontology, one.copy) == (name, copy)] for copy in COPIES]
        without = fit([one for one in data if one.ontology != name], names)
        print(f"  {name}: {measured(copies[0], weights)}; {'; '.join(measured(copy, without) for copy in copies)}")
    write(names, unasked, weights)


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(sys.argv[1:3], sys.argv[3:])
