#!/usr/bin/env bash
# Builds a wheel in target/wheels, with the binary and the licences of all that it links. Arguments go to maturin.
set -euo pipefail
cd "$(dirname "$0")/.."

licenses=crates/dismatch/python/dismatch/licenses
trap 'rm -rf "$licenses"' EXIT
python3 scripts/third_party_licenses.py "$(rustc -vV | sed -n 's/^host: //p')" "$licenses"
MATURIN_NO_MISSING_BUILD_BACKEND_WARNING=1 maturin build --profile shipped --out target/wheels "$@"
