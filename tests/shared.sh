#!/usr/bin/env bash
# Runs the checkers of a folder of reference material: real ontologies, known answers and ELK.
# usage: shared.sh BINARY FOLDER
set -euo pipefail
binary=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
OWL_CONVERTER=$(realpath "$2/tools/elk") cargo test --workspace --test random_ontologies -- --ignored
cd "$2"
export PYTHONDONTWRITEBYTECODE=1

check() { "$binary" check --no-config --fail-on off --output "$scratch/report.json" "$@"; }
# A base IRI that `init` has written is not inferred, and leaves out the foreign classes that are only mentioned.
without_own_classes() { python3 -c 'import json, sys; print({**json.load(open(sys.argv[1])), "own_classes": None})' "$1"; }
score() { python3 tools/score.py "$scratch/report.json" "$@"; }

python3 tools/check_solver.py "$binary" cases/solver.jsonl sat
python3 tools/check_solver.py "$binary" cases/solver.jsonl rules
python3 tools/check_cases.py "$binary" cases/{curation,verdicts,gate,files,names,fixes,searches,sources,meanings,lookup}.toml
python3 tools/check_planted_solutions.py "$binary" 1 1000 sat
python3 tools/check_planted_solutions.py "$binary" 2 1000 rules
python3 tools/check_corpus.py "$binary"

# A first run must read every file and show what a check without a configuration shows.
for source in corpus/judged/*.tar.gz corpus/*-odk; do
  copy=$(mktemp -d -p "$scratch")
  if [[ -d $source ]]; then cp -r --no-preserve=mode "$source/." "$copy"; else tar xzf "$source" -C "$copy" --strip-components 1; fi
  (
    cd "$copy"
    git init -q
    "$binary" init 2>/dev/null
    "$binary" check --fail-on off --output "$scratch/first.json" 2>/dev/null
    check . --ignore-missing-imports 2>/dev/null
    cmp <(without_own_classes "$scratch/first.json") <(without_own_classes "$scratch/report.json")
    # SWEET imports only its own modules.
    [[ $source != */sweet.* ]] || grep -Eq '"imported_findings": ?0\b' "$scratch/first.json"
  )
done

# Tables say what the files that were generated from them say.
while read -r name generated tables; do
  python3 tools/score_tables.py "$binary" "corpus/repositories/$name.tar.gz" "src/ontology/$name-edit.owl" "$generated" "$tables" 0.98 0.98
  tar xzf "corpus/repositories/$name.tar.gz" -C "$scratch"
  (
    cd "$scratch/$name"
    "$binary" init 2>/dev/null
    "$binary" check --fail-on off --output "$scratch/tables.json" 2>/dev/null
    "$binary" check --fail-on off --output "$scratch/generated.json" --ignore-tables 2>/dev/null
    if grep -Eq '"problem":' "$scratch/tables.json"; then exit 1; fi
    cmp <(grep -Eo '"id": ?"\w+"' "$scratch/tables.json" | sort) <(grep -Eo '"id": ?"\w+"' "$scratch/generated.json" | sort)
  )
done <<'TABLE'
plana src/patterns/definitions.owl src/patterns/data/default/*.tsv
maxo src/patterns/definitions.owl src/patterns/data/manual/*.tsv
obi src/ontology/modules/*.owl src/ontology/templates/*.tsv
TABLE

# A release gives the findings that its base IRI gives.
for name in maxo envo; do
  check "corpus/$name.obo"
  grep -Eo '"id": ?"\w+"' "$scratch/report.json" >"$scratch/inferred.txt"
  check "corpus/$name.obo" --base-iri "http://purl.obolibrary.org/obo/${name^^}_"
  grep -Eo '"id": ?"\w+"' "$scratch/report.json" | cmp - "$scratch/inferred.txt"
done

for problem in cases/terminologies/*/; do
  expected=$(awk -v name="$(basename "$problem")" '$1 == name { print $2 }' cases/terminologies/uel.tsv)
  [[ $expected != timeout ]] || expected='(un)?solvable'
  for engine in sat rules; do
    answer=$("$binary" solve "$problem/ontology.ofn" --positive "$problem/positive.ofn" --negative "$problem/negative.ofn" \
      --variables "$problem/variables.txt" --limit 1 --engine "$engine") || true
    grep -Eq "^$expected:" <<<"$answer" || { echo "$problem ($engine): $answer"; exit 1; }
  done
done

for wanted in envo:75 go:90; do
  name=${wanted%:*}
  ontology=$scratch/$name.ofn key=corpus/planted/$name.tsv
  python3 tools/name_twins.py "corpus/planted/$name.ofn.gz" "$ontology"
  planted=$(($(wc -l <"$key") - 1))
  percent() { echo $(((planted * $1 + 99) / 100)); }
  tail -n +2 "$key" | cut -f 4 >"$scratch/variables.txt"
  check "$ontology" --variables "$scratch/variables.txt" --pairs "$key"
  score "$key" 1000 "$(percent 97)"
  tools/elk verify "$ontology" "$scratch/report.json"
  check "$ontology" --top 150
  score "$key" 150 "$(percent 90)"
  tools/elk verify "$ontology" "$scratch/report.json"
  check "$ontology"
  score "$key" 1000 "${wanted#*:}"
done

python3 tools/score_merges.py "$binary" corpus/merges corpus 43 145
python3 tools/score_judged.py "$binary" corpus/judged/pairs.tsv corpus/judged 24 15 12
python3 tools/score_judged.py "$binary" corpus/repositories/pairs.tsv corpus/repositories 12 9 5
python3 tools/score_judged.py "$binary" corpus/repositories/pairs-with-vocabulary.tsv corpus/repositories 15 5 3
# LogMap 4.0 reaches 0.881.
check corpus/overlap/mouse.owl --against corpus/overlap/human.owl
python3 tools/score_overlap.py "$scratch/report.json" corpus/overlap/mouse-human.tsv 0.915
check corpus/overlap/mouse.owl --against corpus/overlap/human.owl --vocabulary corpus/uberon-2010.obo
python3 tools/score_overlap.py "$scratch/report.json" corpus/overlap/mouse-human.tsv 0.94

for ontology in go-2019.obo.gz envo.obo so.obo fypo-2015.obo; do
  check "corpus/$ontology"
  python3 - "$scratch/report.json" <<'PYTHON'
import json, sys
report = json.load(open(sys.argv[1]))
found = sum(finding["rule"] == "unifiable-classes" for finding in report["findings"])
print(f"{found} unifiable pairs in {report['ontology']['classes']} classes")
sys.exit(found * 200 > report["ontology"]["classes"])
PYTHON
done

# Hidden definitions are found again, and the suggestions for a whole ontology can be adopted at once.
while read -r ontology precision recall is_adopted; do
  tools/elk convert "corpus/$ontology" "$scratch/whole.ofn"
  python3 tools/hide_definitions.py "$scratch/whole.ofn" 1 "$scratch/hidden"
  "$binary" define --no-config "$scratch/hidden.ofn" --variables "$scratch/hidden.txt" --output "$scratch/report.json"
  python3 tools/score_definitions.py "$scratch/report.json" "$scratch/hidden" "$precision" "$recall"
  [[ $is_adopted == yes ]] || continue
  "$binary" define --no-config "$scratch/whole.ofn" --output "$scratch/definitions.ofn"
  { sed '$ d' "$scratch/whole.ofn"; grep '^ *EquivalentClasses' "$scratch/definitions.ofn"; echo ')'; } >"$scratch/adopted.ofn"
  tools/elk closure "$scratch/adopted.ofn" >"$scratch/closure.tsv"
  if grep 'owl#Nothing$' "$scratch/closure.tsv"; then exit 1; fi
done <<'TABLE'
go-2019.obo.gz 0.96 0.92 yes
uberon-musculoskeletal.obo 0.85 0.55 yes
obi-odk/src/ontology/obi-edit.owl 0.80 0.50 no
pato-odk/src/ontology/pato-edit.obo 0.80 0.50 no
envo.obo 0.70 0.35 yes
TABLE

python3 tools/score_later_definitions.py "$binary" corpus/later corpus 0.85 0.25 2000 0.80 0.50
# TF-IDF over words and letter triples has 0.71, 0.48, 0.005 and 0.20.
python3 tools/score_lookup.py "$binary" corpus/merges corpus 1 0.75 0.58 0.02 0.28

# Removing redundant axioms keeps ELK's closure in every syntax, and a merge leaves no live use of the loser.
facts=$(tools/elk facts corpus/so.obo)
for syntax in obo ofn omn owl ttl; do
  edited=$scratch/so.$syntax
  if [[ $syntax == obo ]]; then cat corpus/so.obo >"$edited"; else tools/elk convert corpus/so.obo "$edited"; fi
  "$binary" fix --no-config "$edited" --rule redundant-subclass-axiom 2>&1 | grep '^Fixed'
  [[ $(tools/elk facts "$edited") == "$facts" ]]
  [[ -z $("$binary" fix --no-config "$edited" --rule redundant-subclass-axiom --diff) ]]
done
cat corpus/envo.obo >"$scratch/envo.obo"
finding=$("$binary" check --no-config "$scratch/envo.obo" --verbose | grep -A1 'share the name "warehouse"' | sed -n 's/.* id //p')
"$binary" fix --no-config "$scratch/envo.obo" --finding "$finding" --keep ENVO:03501233
tools/elk closure "$scratch/envo.obo" >"$scratch/closure.tsv"
if grep ENVO_00003963 "$scratch/closure.tsv"; then exit 1; fi

# Curators' real merges do no damage in any syntax.
for name in eco-2017 po-2011 doid-2014; do
  python3 tools/check_merges.py "$binary" "corpus/$name.obo.gz" "corpus/merges/$name.tsv" 85
done
