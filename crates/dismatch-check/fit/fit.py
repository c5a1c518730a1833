#!/usr/bin/env python3
"""Fits the two models for pairs of classes, writes their weights, and measures them on ontologies that are left out.

usage: fit.py SIGNALS CORPUS

SIGNALS is the `signals` example, built for release. CORPUS has `merges/NAME.tsv` beside each `NAME.*`, and `overlap/`.
The model is a logistic regression in which each weight keeps the sign of its prior and is drawn towards it, so a
signal that the data lacks keeps the weight that was set by hand.
"""

import csv
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import weights_file
from weights_file import Model, Numbers


class Prior(NamedTuple):
    """A weight as it was set by hand, for two classes of one ontology and for one of each of two."""

    within: float
    across: float


PRIORS = {
    "Names": Prior(within=1.0, across=3.0),
    "SameName": Prior(within=1.0, across=2.0),
    "Labels": Prior(within=1.0, across=1.0),
    "InContext": Prior(within=1.0, across=2.0),
    "Texts": Prior(within=1.0, across=2.0),
    "SameText": Prior(within=1.0, across=3.0),
    "Reference": Prior(within=1.5, across=5.0),
    "SharedParent": Prior(within=0.3, across=0.5),
    "Above": Prior(within=0.3, across=1.0),
    "Below": Prior(within=0.5, across=1.0),
    "Definitions": Prior(within=0.0, across=8.0),
    "TextsDiffer": Prior(within=-0.5, across=-0.3),
    "OtherReferences": Prior(within=-0.5, across=-1.0),
    "Opposites": Prior(within=-1.0, across=-3.0),
    "NamesContrast": Prior(within=-1.0, across=-1.0),
    "TextsContrast": Prior(within=-0.5, across=-0.5),
    "Convention": Prior(within=-0.3, across=-0.3),
    "SpeltOut": Prior(within=-0.3, across=-0.3),
    "Templated": Prior(within=-0.3, across=-0.3),
    "Related": Prior(within=-0.5, across=-0.5),
    "OneBelowOther": Prior(within=-0.3, across=-0.3),
    "Outdone": Prior(within=0.0, across=-2.0),
}
WITHIN = np.array([prior.within for prior in PRIORS.values()])
ACROSS = np.array([prior.across for prior in PRIORS.values()])
# How hard a weight is drawn towards its prior.
RIDGE = 1.0
# As in `evidence/models`: the least hand-set score of a report, and the least log-odds across.
REPORTED, LEAST_ODDS = 0.7, -0.4
ROUNDS, FOLDS = 40, 5


@dataclass
class Examples:
    """Pairs of classes, with a last column of ones after their signals."""

    name: str
    pairs: list[list[str]]
    signals: Numbers
    by_hand: Numbers
    is_right: Numbers
    known: int


def examples(program: str, files: list[Path], key_path: Path) -> Examples:
    with key_path.open(encoding="utf-8") as table:
        key = {frozenset((row["class_a"], row["class_b"])) for row in csv.DictReader(table, delimiter="\t")}
    output = subprocess.run([program, *files], capture_output=True, check=True).stdout
    rows = [json.loads(line) for line in output.splitlines()]
    values = (dict(row["signals"]) for row in rows)
    signals = np.array([[*(row.get(name, 0.0) for name in PRIORS), 1.0] for row in values])
    is_right = np.array([float(frozenset(row["iris"]) in key) for row in rows])
    by_hand = np.array([row["by_hand"] for row in rows])
    return Examples(key_path.stem, [row["iris"] for row in rows], signals, by_hand, is_right, len(key))


def fit(signals: Numbers, is_right: Numbers, counts: Numbers, priors: Numbers) -> Numbers:
    """Newton's method, with each weight held at 0 while the gradient would carry it past that."""
    prior = np.append(priors, 0.0)
    sign, ridge = np.sign(prior), np.array([RIDGE] * len(PRIORS) + [1e-6])
    weights = np.zeros_like(prior)
    for _ in range(ROUNDS):
        chance = 1 / (1 + np.exp(-signals @ weights))
        slope = signals.T @ (counts * (chance - is_right)) + ridge * (weights - prior)
        curve = (signals.T * (counts * chance * (1 - chance))) @ signals + np.diag(ridge)
        free = (weights != 0) | (slope * sign <= 0)
        weights[free] -= np.linalg.solve(curve[np.ix_(free, free)], slope[free]) / 2
        weights[weights * sign < 0] = 0
    return weights


def fit_within(sets: list[Examples]) -> Numbers:
    """A key with many merges does not drown out the others."""
    merges = np.mean([one.is_right.sum() for one in sets])
    counts = [np.full(len(one.pairs), np.sqrt(merges / max(one.is_right.sum(), 1))) for one in sets]
    signals, is_right = np.vstack([one.signals for one in sets]), np.hstack([one.is_right for one in sets])
    return fit(signals, is_right, np.hstack(counts), WITHIN)


def hits(one: Examples, scores: Numbers) -> Numbers:
    ranked = one.is_right[np.argsort(-scores, kind="stable")]
    return np.array([ranked[:100].sum(), ranked[:500].sum()])


def measure_within(sets: list[Examples], weights: Numbers) -> None:
    print("merges among the first 100 and 500: by hand, fitted, left out, left out below the hand-set reports")
    total = np.zeros((4, 2))
    for one in sets:
        left_out = one.signals @ fit_within([other for other in sets if other is not one])
        both = np.where(one.by_hand >= REPORTED, 100 + one.by_hand, left_out)
        found = np.array([hits(one, scores) for scores in (one.by_hand, one.signals @ weights, left_out, both)])
        print(f"  {one.name}: {found.astype(int).tolist()} of {one.known}; {one.is_right.sum():.0f} are candidates")
        total += found
    print(f"  all: {total.astype(int).tolist()}")


def f1(one: Examples, odds: Numbers) -> float:
    """Of the best pairs that give each class one partner."""
    taken: set[str] = set()
    right = 0.0
    for at in np.argsort(-odds, kind="stable"):
        if odds[at] >= LEAST_ODDS and taken.isdisjoint(one.pairs[at]):
            taken.update(one.pairs[at])
            right += one.is_right[at]
    return 2 * right / (len(taken) / 2 + one.known)


def measure_across(one: Examples, weights: Numbers) -> None:
    """There is one pair of ontologies, so a fifth of the first one's classes is left out at a time."""
    folds = np.unique([pair[0] for pair in one.pairs], return_inverse=True)[1]
    folds = folds * FOLDS // (folds.max() + 1)
    left_out = np.zeros(len(one.pairs))
    for fold in range(FOLDS):
        without = fit(one.signals, one.is_right, (folds != fold).astype(float), ACROSS)
        left_out[folds == fold] = one.signals[folds == fold] @ without
    print(f"F1 across: fitted {f1(one, one.signals @ weights):.3f}, left out {f1(one, left_out):.3f}")


def main(program: str, corpus: Path) -> None:
    keys = sorted((corpus / "merges").glob("*.tsv"))
    merges = [examples(program, [next(corpus.glob(f"{key.stem}.o*"))], key) for key in keys]
    folder = corpus / "overlap"
    overlap = examples(program, [folder / "mouse.owl", folder / "human.owl"], folder / "mouse-human.tsv")
    within = fit_within(merges)
    across = fit(overlap.signals, overlap.is_right, np.ones(len(overlap.pairs)), ACROSS)
    measure_within(merges, within)
    measure_across(overlap, across)
    models = [
        Model("WITHIN_ONE_ONTOLOGY", "Fitted on classes that curators later merged.", list(PRIORS), within, WITHIN),
        Model("ACROSS_ONTOLOGIES", "Fitted on mouse against human anatomy.", list(PRIORS), across, ACROSS),
    ]
    weights_file.write("pairs.rs", "fit", "crate::evidence::signal::Signal", models)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
