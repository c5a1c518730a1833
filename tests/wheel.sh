#!/usr/bin/env bash
# Installs a wheel, or whatever else pip takes, and runs a check with it outside the checkout and without cargo.
# usage: wheel.sh WHEEL_OR_URL
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3 -m venv "$scratch/venv"
"$scratch/venv/bin/pip" install --quiet "$1"
cp "$(dirname "$0")/../ontologies/head-injury.omn" "$scratch"
cd "$scratch"

for command in dismatch "python -m dismatch"; do
  status=0
  # shellcheck disable=SC2086
  report=$(PATH=$scratch/venv/bin $command check head-injury.omn --fail-on warning) || status=$?
  [[ $status == 1 && $report == *"Head_injury ≡ Injury and finding_site some Head"* ]]
done
if [[ $1 == *.whl ]]; then
  grep -q '^horned-owl ' venv/lib/*/site-packages/dismatch/licenses/INDEX.tsv
fi
