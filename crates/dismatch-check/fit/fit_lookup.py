#!/usr/bin/env python3
"""Fits the two models for requested terms, writes their weights, and measures them on ontologies that are left out.

usage: fit_lookup.py RESEMBLANCES MERGES ONTOLOGY...

RESEMBLANCES is the `resemblances` example, built for release. Each ONTOLOGY is an OBO file. The folder MERGES may have
a table for it, with the later merges and the same name before the first dot.

The classes that a term resembles compete with each other and with "none of them". Half of all merges fold a class into
a wider one, so the merged labels get a model of their own, which only says which class is the best.
"""

import csv
import json
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import hidden_names
import numpy as np
import weights_file
from hidden_names import Kind
from weights_file import Model, Numbers

# A hidden name has no text, parent or vocabulary, so the data cannot move these.
PRIORS = {
    "Lent": 10.5,
    "LentLoosely": 7.0,
    "SeparateEntries": -1.5,
    "TextsAgree": 11.0,
    "TextsDiffer": -1.0,
    "SharedParent": 0.8,
    "AboveRequest": -1.5,
    "Related": -2.0,
}
AGAINST = {"SurplusMarker", "Opposites", "SurplusWords", "NamesContrast", "Convention"}
EITHER_WAY = {"Words", "LabelWords", "Descendants", "Subclass", "NameInRequest", "WholeNameInRequest"}
RIDGE, BIAS_RIDGE, ROUNDS = 0.5, 0.001, 40
# As in `evidence/models/lookup.rs`: the least log-odds of a term that exists, and the weight of the second model.
LEAST_ODDS, FOLDED_SHARE = 0.9, 0.1


@dataclass
class Choice:
    """The classes that compete for one term, with a last column of ones after their resemblances."""

    ontology: str
    kind: Kind
    inputs: Numbers
    is_right: Numbers


@dataclass
class Weights:
    same: Numbers
    wider: Numbers


def read_survivors(path: Path) -> dict[str, str]:
    if not path.exists():
        return {}
    with path.open(encoding="utf-8") as table:
        return {row["class_a"]: row["class_b"] for row in csv.DictReader(table, delimiter="\t")}


def choices(program: str, merges: Path, ontology: Path, names: list[str]) -> list[Choice]:
    """Fills `names` with those of the inputs."""
    name = ontology.name.split(".")[0]
    with tempfile.TemporaryDirectory() as folder:
        reduced, terms = Path(folder, "reduced.obo"), Path(folder, "terms.tsv")
        questions = hidden_names.write(ontology, reduced, read_survivors(merges / f"{name}.tsv"))
        with terms.open("w", encoding="utf-8", newline="") as table:
            csv.writer(table, delimiter="\t").writerows([["label"], *([one.label] for one in questions)])
        output = subprocess.run([program, reduced, terms], capture_output=True, check=True).stdout
    rows = [json.loads(line) for line in output.splitlines()]
    names[:] = next([name for name, _ in row["resemblances"][0]] for row in rows if row["iris"])
    found = []
    for question, row in zip(questions, rows, strict=True):
        inputs = np.array([[*(value for _, value in one), 1.0] for one in row["resemblances"]])
        is_right = np.array([float(iri == question.answer) for iri in row["iris"]])
        found.append(Choice(name, question.kind, inputs.reshape(-1, len(names) + 1), is_right))
    return found


def priors_of(names: list[str]) -> Numbers:
    return np.array([PRIORS.get(name, 0.0) for name in names])


def newton_step(weights: Numbers, slope: Numbers, curve: Numbers, sign: Numbers) -> Numbers:
    """A weight at 0 that the step would give the wrong sign is held there, and the others are solved for again."""
    free = (weights != 0) | (slope * sign <= 0)
    while True:
        step = np.zeros_like(weights)
        step[free] = np.linalg.solve(curve[np.ix_(free, free)], slope[free])
        held = (weights == 0) & (step * sign > 0)
        if not held.any():
            return step
        free &= ~held


def fit(data: list[Choice], names: list[str]) -> Numbers:
    """Newton's method. Most weights keep their sign, and a large ontology does not drown out the others."""
    sizes = Counter((one.ontology, one.kind) for one in data)
    count = np.array([np.sqrt(np.mean(list(sizes.values())) / sizes[one.ontology, one.kind]) for one in data])
    odds_of_none = np.array([float(one.kind != Kind.MERGED) for one in data])
    owner = np.repeat(np.arange(len(data)), [len(one.inputs) for one in data])
    inputs, is_right = np.vstack([one.inputs for one in data]), np.hstack([one.is_right for one in data])
    prior = np.append(priors_of(names), 0.0)
    signs = [0 if name in EITHER_WAY else -1 if name in AGAINST else np.sign(PRIORS.get(name, 1)) for name in names]
    sign, ridge = np.array([*signs, 0]), np.array([RIDGE] * len(names) + [BIAS_RIDGE])
    weights = np.append(prior[:-1], -3.0)
    for _ in range(ROUNDS):
        odds = np.exp(inputs @ weights)
        chance = odds / (odds_of_none + np.bincount(owner, odds, len(data)))[owner]
        slope = inputs.T @ (count[owner] * (chance - is_right)) + ridge * (weights - prior)
        means = np.column_stack([np.bincount(owner, column * chance, len(data)) for column in inputs.T])
        curve = (inputs.T * (count[owner] * chance)) @ inputs - (means.T * count) @ means + np.diag(ridge)
        weights -= newton_step(weights, slope, curve, sign) / 2
        weights[weights * sign < 0] = 0
    return weights


def fit_both(data: list[Choice], names: list[str]) -> Weights:
    merged = [one for one in data if one.kind == Kind.MERGED and one.is_right.any()]
    return Weights(same=fit([one for one in data if one.kind != Kind.MERGED], names), wider=fit(merged, names))


def chances(one: Choice, weights: Weights) -> Numbers:
    same, wider = np.exp(one.inputs @ weights.same), np.exp(one.inputs @ weights.wider)
    return np.asarray((same + FOLDED_SHARE * wider / wider.sum()) / (1 + same.sum()))


def is_among_first(one: Choice, weights: Weights, places: int) -> bool:
    return bool(one.is_right[np.argsort(-chances(one, weights), kind="stable")[:places]].any())


def exists(one: Choice, weights: Weights) -> bool:
    return bool((chances(one, weights) >= 1 / (1 + np.exp(-LEAST_ODDS))).any())


def figures(data: list[Choice], weights: Weights) -> Numbers:
    merged = [one for one in data if one.kind == Kind.MERGED]
    synonyms = [one for one in data if one.kind == Kind.SYNONYM]
    new = [one for one in data if one.kind == Kind.NEW]
    outcomes = [
        [is_among_first(one, weights, 5) for one in merged],
        [is_among_first(one, weights, 1) for one in synonyms],
        [exists(one, weights) for one in new],
        [exists(one, weights) and is_among_first(one, weights, 1) for one in synonyms],
    ]
    return np.array([np.mean(each) if each else np.nan for each in outcomes])


def main(program: str, merges: Path, ontologies: list[Path]) -> None:
    names: list[str] = []
    data = [one for ontology in ontologies for one in choices(program, merges, ontology, names)]
    weights = fit_both(data, names)
    print("by the models alone: merged in the first 5, synonyms first, false exists, true exists; fitted, and left out")
    rows = []
    for name in sorted({one.ontology for one in data}):
        own = [one for one in data if one.ontology == name]
        left_out = fit_both([one for one in data if one.ontology != name], names)
        rows.append([figures(own, weights), figures(own, left_out)])
        print(f"  {name}: {np.round(rows[-1], 3).tolist()}")
    print(f"  mean: {np.round(np.nanmean(rows, axis=0), 3).tolist()}")
    models = [
        Model("SAME_CLASS", "Fitted on hidden synonyms and labels.", names, weights.same, priors_of(names)),
        Model("WIDER_CLASS", "Fitted on later merges.", names, weights.wider, priors_of(names)),
    ]
    weights_file.write("lookup.rs", "fit-lookup", "crate::evidence::resemblance::Resemblance", models)


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]), [Path(path) for path in sys.argv[3:]])
