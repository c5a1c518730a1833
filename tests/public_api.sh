#!/usr/bin/env bash
# Fails if a program that was written against the last release's public Rust items could break.
# It needs cargo-semver-checks, and the history of this repository.
set -euo pipefail
cd "$(dirname "$0")/.."

release=11f049a
# dismatch-words and dismatch-edit only serve these.
crates=(dismatch-el dismatch-solver dismatch-reasoner dismatch-owl dismatch-check dismatch-report)

work=$PWD/target/public-api
rm -rf "$work/release"
mkdir -p "$work/release"
git archive "$release" | tar -xm -C "$work/release"

# Only rustdoc gets unstable options, so the dependencies that `cargo check` has compiled serve here too. The tool
# itself would compile them anew for each crate and version.
cat >"$work/rustdoc" <<'SCRIPT'
#!/bin/sh
RUSTC_BOOTSTRAP=1 exec rustdoc "$@"
SCRIPT
chmod +x "$work/rustdoc"
export RUSTDOC=$work/rustdoc CARGO_TARGET_DIR=$PWD/target
export RUSTDOCFLAGS='-Z unstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow'

describe() {
  local folder=$1 name=$2
  rm -rf "${work:?}/$name" target/doc
  (cd "$folder" && cargo doc --quiet --locked --no-deps --lib --workspace)
  mv target/doc "$work/$name"
}
describe "$work/release" old
describe . new

for crate in "${crates[@]}"; do
  file=${crate//-/_}.json
  # A new 0.x version would allow any change, and dismatch promises more than that.
  cargo semver-checks --baseline-rustdoc "$work/old/$file" --current-rustdoc "$work/new/$file" --release-type minor
done
