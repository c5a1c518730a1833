"""Takes names out of an OBO file, so that they can be asked for as terms whose right answer is known."""

import gzip
import random
import re
from collections import Counter
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

OBO = "http://purl.obolibrary.org/obo/"
# Most classes keep their names, so that the ontology stays much as it is.
MOST_OF_A_KIND, LARGEST_SHARE = 500, 0.2
EXACT_SYNONYM = re.compile(r'^synonym: "([^"\\\t]+)" EXACT.*\n', re.MULTILINE)
NAME = re.compile(r'^(?:name: (.+)|synonym: "([^"]+)")', re.MULTILINE)
LOGIC = re.compile(r"^(?:is_a|relationship|intersection_of|union_of|disjoint_from|equivalent_to): (.*)", re.MULTILINE)


class Kind(Enum):
    SYNONYM = "another person's name for a class"
    MERGED = "the label of a class that was later merged into another"
    NEW = "the label of a class that nothing else stands for"


@dataclass
class Question:
    label: str
    kind: Kind
    answer: str | None


def iri_of(stanza: str) -> str:
    return OBO + str(re.findall(r"^id: (\S+)", stanza, re.MULTILINE)[0]).replace(":", "_")


def label_of(stanza: str) -> str:
    return str(re.findall(r"^name: (.+)", stanza, re.MULTILINE)[0].strip())


def drawn(chance: random.Random, iris: list[str]) -> list[str]:
    return chance.sample(iris, min(MOST_OF_A_KIND, int(len(iris) * LARGEST_SHARE)))


def write(source: Path, target: Path, survivors: dict[str, str]) -> list[Question]:
    """Writes the ontology without the names. `survivors` has what each merged class was merged into."""
    content = gzip.decompress(source.read_bytes()) if source.suffix == ".gz" else source.read_bytes()
    text = content.decode("utf-8", "replace")
    stanzas = re.split(r"^(?=\[)", text, flags=re.MULTILINE)
    position = {
        iri_of(stanza): at
        for at, stanza in enumerate(stanzas)
        if stanza.startswith("[Term]") and "\nname: " in stanza and "\nis_obsolete: true" not in stanza
    }
    bearers = Counter((label or synonym).strip().lower() for label, synonym in NAME.findall(text))
    used = {OBO + word.replace(":", "_") for line in LOGIC.findall(text) for word in line.split()}
    untouched = sorted(position.keys() - survivors.keys() - set(survivors.values()))
    chance = random.Random(2)

    def own_synonyms(iri: str) -> list[re.Match[str]]:
        return [line for line in EXACT_SYNONYM.finditer(stanzas[position[iri]]) if bearers[line[1].lower()] == 1]

    questions = []
    leaves = [iri for iri in untouched if iri not in used and bearers[label_of(stanzas[position[iri]]).lower()] == 1]
    for iri in drawn(chance, leaves):
        questions.append(Question(label_of(stanzas[position[iri]]), Kind.NEW, None))
        stanzas[position[iri]] = ""
    for loser, survivor in sorted(survivors.items()):
        if loser in position and survivor in position and survivor not in survivors:
            questions.append(Question(label_of(stanzas[position[loser]]), Kind.MERGED, survivor))
            stanzas[position[loser]] = ""
    for iri in drawn(chance, [iri for iri in untouched if own_synonyms(iri)]):
        line = chance.choice(own_synonyms(iri))
        questions.append(Question(line[1], Kind.SYNONYM, iri))
        stanzas[position[iri]] = stanzas[position[iri]].replace(line[0], "")
    target.write_text("".join(stanzas), encoding="utf-8")
    return questions
