#!/usr/bin/env bash
# Fails unless a tag names the version in Cargo.toml, and the changelog has that version.
# usage: check_tag.sh TAG
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
if [[ $1 != "v$version" ]]; then
  echo "The tag is $1, but Cargo.toml has the version $version." >&2
  exit 1
fi
if ! grep -qxF "## $version" CHANGELOG.md; then
  echo "CHANGELOG.md has no section for $version." >&2
  exit 1
fi
