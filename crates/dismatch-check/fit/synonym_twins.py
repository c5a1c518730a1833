"""Makes duplicates out of an OBO file's exact synonyms, each of which is another person's name for a class.

A synonym is taken from its class and becomes the label of a twin with the same parents. The class's siblings are then
the twin's siblings too, and are the wrong answers that are hardest to tell from the right one.
"""

import gzip
import random
import re
from pathlib import Path

OBO = "http://purl.obolibrary.org/obo/"
TWIN = f"{OBO}TWIN_"
# Most classes keep their synonyms, so that the words learnt from those stay much as they are.
MOST_TWINS, LARGEST_SHARE = 500, 0.2
SYNONYM = re.compile(r'^(?:synonym: "([^"\\]+)" EXACT|exact_synonym: "([^"\\]+)").*\n', re.MULTILINE)


def full_synonyms(stanza: str) -> list[re.Match[str]]:
    """Without abbreviations, and without those that only repeat the label."""
    lines = stanza.lower().splitlines()
    texts = ((found, found[1] or found[2]) for found in SYNONYM.finditer(stanza))
    return [found for found, text in texts if not text.isupper() and f"name: {text.lower()}" not in lines]


def write(source: Path, target: Path) -> set[frozenset[str]]:
    """Writes the ontology with its twins, and returns the IRIs of each class and its twin."""
    content = gzip.decompress(source.read_bytes()) if source.suffix == ".gz" else source.read_bytes()
    stanzas = re.split(r"^(?=\[)", content.decode("utf-8", "replace"), flags=re.MULTILINE)
    usable = [
        position
        for position, stanza in enumerate(stanzas)
        if stanza.startswith("[Term]") and "\nis_a: " in stanza and full_synonyms(stanza)
    ]
    chance = random.Random(1)
    pairs = set()
    for position in chance.sample(usable, min(MOST_TWINS, int(len(usable) * LARGEST_SHARE))):
        stanza = stanzas[position]
        synonym = chance.choice(full_synonyms(stanza))
        parents = "".join(re.findall(r"^is_a: .*\n", stanza, re.MULTILINE))
        stanzas[position] = stanza.replace(synonym[0], "")
        stanzas.append(f"\n[Term]\nid: TWIN:{position}\nname: {synonym[1] or synonym[2]}\n{parents}")
        own_id = re.findall(r"^id: (\S+)", stanza, re.MULTILINE)[0]
        pairs.add(frozenset((OBO + own_id.replace(":", "_"), f"{TWIN}{position}")))
    target.write_text("".join(stanzas), encoding="utf-8")
    return pairs
