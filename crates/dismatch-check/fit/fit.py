#!/usr/bin/env python3
"""Fits the two models for pairs of classes, writes their weights, and measures them on ontologies that are left out.

usage: fit.py SIGNALS CORPUS

SIGNALS is the `signals` example, built for release. CORPUS has `merges/NAME.tsv` beside each `NAME.*`, and `overlap/`
with `uberon-2010.obo` as its vocabulary.

The model is a logistic regression in which each weight keeps the sign of its prior and is drawn towards it, so a
signal that the data lacks keeps the weight that was set by hand.
"""

import csv
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import synonym_twins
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
    "Reworded": Prior(within=2.0, across=3.0),
    "Lent": Prior(within=3.0, across=4.0),
    "LentPart": Prior(within=2.0, across=2.0),
    "LentLoosely": Prior(within=1.5, across=2.0),
    "SeparateEntries": Prior(within=-1.0, across=-1.0),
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
    "LooselyAlike": Prior(within=-0.3, across=-0.5),
    "Templated": Prior(within=-0.3, across=-0.3),
    "Related": Prior(within=-0.5, across=-0.5),
    "OneBelowOther": Prior(within=-0.3, across=-0.3),
    "OnlySubclass": Prior(within=0.3, across=0.0),
    "AddsWords": Prior(within=0.3, across=0.0),
    "LoneWordsAlike": Prior(within=0.0, across=1.0),
    "Taken": Prior(within=0.0, across=-1.0),
    "LoneWordsAbove": Prior(within=0.0, across=1.0),
    "DifferAsAgreed": Prior(within=0.0, across=1.0),
    "Outdone": Prior(within=0.0, across=-2.0),
}
WITHIN = np.array([prior.within for prior in PRIORS.values()])
ACROSS = np.array([prior.across for prior in PRIORS.values()])
# How hard a weight is drawn towards its prior.
RIDGE = 1.0
# As in `evidence/models`: the least hand-set score of a report, and the least log-odds across.
REPORTED, LEAST_ODDS = 0.7, -0.4
# As in `evidence/models/weak_likeness.rs`.
NESTED_ODDS, NESTED_SHARE, SAME_NAMES = 1.6, 0.1, 0.9
ABOUT_NAMES = {"Names", "SameName", "Labels", "InContext", "Reworded", "Opposites", "NamesContrast", "Convention"}
ROUNDS, FOLDS = 40, 5

Key = set[frozenset[str]]


@dataclass
class Examples:
    """Pairs of classes, with a last column of ones after their signals."""

    name: str
    pairs: list[list[str]]
    signals: Numbers
    by_hand: Numbers
    is_right: Numbers
    known: int

    def column(self, signal: str) -> Numbers:
        return self.signals[:, list(PRIORS).index(signal)]


def read_key(path: Path) -> Key:
    with path.open(encoding="utf-8") as table:
        return {frozenset((row["class_a"], row["class_b"])) for row in csv.DictReader(table, delimiter="\t")}


def examples(program: str, name: str, files: list[Path], key: Key) -> Examples:
    output = subprocess.run([program, *files], capture_output=True, check=True).stdout
    rows = [json.loads(line) for line in output.splitlines()]
    values = (dict(row["signals"]) for row in rows)
    signals = np.array([[*(row.get(signal, 0.0) for signal in PRIORS), 1.0] for row in values])
    is_right = np.array([float(frozenset(row["iris"]) in key) for row in rows])
    by_hand = np.array([row["by_hand"] for row in rows])
    return Examples(name, [row["iris"] for row in rows], signals, by_hand, is_right, len(key))


def twins(program: str, name: str, ontology: Path) -> Examples:
    """Each twin with its siblings, one of which is its class. Only their names may tell which."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "twins.obo")
        key = synonym_twins.write(ontology, path)
        every = examples(program, name, [path], key)
    has_twin = np.array([sum(iri.startswith(synonym_twins.TWIN) for iri in pair) == 1 for pair in every.pairs])
    kept = np.flatnonzero(has_twin & (every.column("SharedParent") > 0))
    signals = every.signals[kept] * [*(signal in ABOUT_NAMES for signal in PRIORS), True]
    pairs = [every.pairs[at] for at in kept]
    return Examples(name, pairs, signals, every.by_hand[kept], every.is_right[kept], len(key))


def fit(signals: Numbers, is_right: Numbers, counts: Numbers, priors: Numbers) -> Numbers:
    """Newton's method, with each weight held at 0 while the gradient would carry it past that."""
    prior = np.append(priors, 0.0)
    sign, ridge = np.sign(prior), np.array([RIDGE] * len(priors) + [1e-6])
    weights = np.zeros_like(prior)
    for _ in range(ROUNDS):
        chance = 1 / (1 + np.exp(-signals @ weights))
        slope = signals.T @ (counts * (chance - is_right)) + ridge * (weights - prior)
        curve = (signals.T * (counts * chance * (1 - chance))) @ signals + np.diag(ridge)
        free = (weights != 0) | (slope * sign <= 0)
        weights[free] -= np.linalg.solve(curve[np.ix_(free, free)], slope[free]) / 2
        weights[weights * sign < 0] = 0
    return weights


def fit_within(merges: list[Examples], synonyms: list[Examples]) -> Numbers:
    """A key with many merges does not drown out the others. Twins are right more often, and get a bias of their own."""
    usual = np.mean([one.is_right.sum() for one in merges])
    counts = [np.full(len(one.pairs), np.sqrt(usual / max(one.is_right.sum(), 1))) for one in merges]
    counts += [np.ones(len(one.pairs)) for one in synonyms]
    signals = [np.insert(one.signals, -1, 0.0, axis=1) for one in merges]
    signals += [np.insert(one.signals, -1, 1.0, axis=1) for one in synonyms]
    is_right = np.hstack([one.is_right for one in merges + synonyms])
    return np.delete(fit(np.vstack(signals), is_right, np.hstack(counts), np.append(WITHIN, 1.0)), -2)


def ranking(one: Examples, weights: Numbers) -> Numbers:
    """As the command ranks: what the hand-set weights report comes first, and a class with its parent is held back."""
    odds = one.signals @ weights
    has_one_name = (one.column("Names") >= SAME_NAMES) | (one.column("Reworded") > 0)
    excess = np.maximum(odds - weights[-1] - NESTED_ODDS, 0) * one.column("OneBelowOther") * ~has_one_name
    return np.where(one.by_hand >= REPORTED, 100 + one.by_hand, odds - (1 - NESTED_SHARE) * excess)


def hits(one: Examples, scores: Numbers) -> Numbers:
    ranked = one.is_right[np.argsort(-scores, kind="stable")]
    return np.array([ranked[:100].sum(), ranked[:500].sum()])


def others(sets: list[Examples], name: str) -> list[Examples]:
    return [one for one in sets if one.name != name]


def measure_within(merges: list[Examples], synonyms: list[Examples], weights: Numbers) -> None:
    print("merges among the first 100 and 500: by hand, fitted, left out, left out and fitted without synonyms")
    total = np.zeros((4, 2))
    for one in merges:
        left_out = fit_within(others(merges, one.name), others(synonyms, one.name))
        without_synonyms = fit_within(others(merges, one.name), [])
        rankings = [one.by_hand, *(ranking(one, each) for each in (weights, left_out, without_synonyms))]
        found = np.array([hits(one, scores) for scores in rankings])
        print(f"  {one.name}: {found.astype(int).tolist()} of {one.known}; {one.is_right.sum():.0f} are candidates")
        total += found
    print(f"  all: {total.astype(int).tolist()}")


def recognised(one: Examples, weights: Numbers) -> int:
    """How many twins are likest to their own class."""
    is_first_right: dict[str, float] = {}
    # Between equal odds, the wrong one wins.
    for at in np.lexsort((one.is_right, -one.signals @ weights)):
        twin = next(iri for iri in one.pairs[at] if iri.startswith(synonym_twins.TWIN))
        is_first_right.setdefault(twin, one.is_right[at])
    return int(sum(is_first_right.values()))


def measure_twins(merges: list[Examples], synonyms: list[Examples]) -> None:
    print("synonyms that are likest to their own class, left out: fitted with the others' synonyms, and without")
    for one in synonyms:
        models = [fit_within(others(merges, one.name), each) for each in (others(synonyms, one.name), [])]
        print(f"  {one.name}: {[recognised(one, weights) for weights in models]} of {one.known}")


def f1(one: Examples, odds: Numbers) -> float:
    """Of the best pairs that give each class one partner."""
    taken: set[str] = set()
    right = 0.0
    for at in np.argsort(-odds, kind="stable"):
        if odds[at] >= LEAST_ODDS and taken.isdisjoint(one.pairs[at]):
            taken.update(one.pairs[at])
            right += one.is_right[at]
    return 2 * right / (len(taken) / 2 + one.known)


def fit_across(sets: list[Examples], counts: list[Numbers]) -> Numbers:
    """The sets are the same pairs of ontologies with and without a vocabulary, and together count once."""
    signals, is_right = np.vstack([one.signals for one in sets]), np.hstack([one.is_right for one in sets])
    return fit(signals, is_right, np.hstack(counts) / len(sets), ACROSS)


def measure_across(sets: list[Examples], weights: Numbers) -> None:
    """There is one pair of ontologies, so a fifth of the first one's classes is left out at a time."""
    classes = sorted({pair[0] for one in sets for pair in one.pairs})
    fold_of = {iri: at * FOLDS // len(classes) for at, iri in enumerate(classes)}
    folds = [np.array([fold_of[pair[0]] for pair in one.pairs]) for one in sets]
    models = [fit_across(sets, [(each != fold).astype(float) for each in folds]) for fold in range(FOLDS)]
    for one, own_folds in zip(sets, folds, strict=True):
        left_out = (one.signals * np.array(models)[own_folds]).sum(axis=1)
        print(f"F1 {one.name}: fitted {f1(one, one.signals @ weights):.3f}, left out {f1(one, left_out):.3f}")


def main(program: str, corpus: Path) -> None:
    merges, synonyms = [], []
    for key in sorted((corpus / "merges").glob("*.tsv")):
        ontology = next(corpus.glob(f"{key.stem}.o*"))
        merges.append(examples(program, key.stem, [ontology], read_key(key)))
        if ".obo" in ontology.suffixes:
            synonyms.append(twins(program, key.stem, ontology))
    folder = corpus / "overlap"
    files, matches = [folder / "mouse.owl", folder / "human.owl"], read_key(folder / "mouse-human.tsv")
    overlaps = [
        examples(program, "across", files, matches),
        examples(program, "across with a vocabulary", [*files, corpus / "uberon-2010.obo"], matches),
    ]
    within = fit_within(merges, synonyms)
    across = fit_across(overlaps, [np.ones(len(one.pairs)) for one in overlaps])
    measure_within(merges, synonyms, within)
    measure_twins(merges, synonyms)
    measure_across(overlaps, across)
    models = [
        Model("WITHIN_ONE_ONTOLOGY", "Fitted on later merges and on exact synonyms.", list(PRIORS), within, WITHIN),
        Model("ACROSS_ONTOLOGIES", "Fitted on mouse against human anatomy.", list(PRIORS), across, ACROSS),
    ]
    weights_file.write("pairs.rs", "fit", "crate::evidence::signal::Signal", models)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
