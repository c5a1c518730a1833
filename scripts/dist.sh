#!/usr/bin/env bash
# Builds target/dist/dismatch-VERSION-TARGET.tar.gz: binary, licences, man pages, completions and examples.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --profile shipped --locked
host=$(rustc -vV | sed -n 's/^host: //p')
binary=${CARGO_TARGET_DIR:-target}/shipped/dismatch
[[ $host != *windows* ]] || binary+=.exe
name=$("$binary" --version | tr ' ' -)-$host
folder=target/dist/$name
rm -rf "$folder"
mkdir -p "$folder/completions"

cp -R "$binary" README.md CHANGELOG.md LICENSE-MIT LICENSE-APACHE docs ontologies "$folder"
"$binary" man "$folder/man"
"$binary" completions bash >"$folder/completions/dismatch.bash"
"$binary" completions zsh >"$folder/completions/_dismatch"
"$binary" completions fish >"$folder/completions/dismatch.fish"
python3 scripts/third_party_licenses.py "$host" "$folder/licenses"

tar -C target/dist -czf "$folder.tar.gz" "$name"
echo "$folder.tar.gz"
