#!/usr/bin/env bash
# Prints the id of a commit, which it fetches from origin if the clone lacks it. A full clone stays full.
# usage: fetch_since.sh GIT_REF
set -euo pipefail
reference=$1
name=${reference%%[~^]*}
steps=${reference#"$name"}

commit() { git rev-parse --verify --quiet --end-of-options "$1^{commit}"; }
is_shallow() { [[ $(git rev-parse --is-shallow-repository) == true ]]; }

commit "$reference" && exit
if ! start=$(commit "$name"); then
  depth=$(if is_shallow; then echo --depth=1; fi)
  git fetch --quiet ${depth:+"$depth"} -- origin "${name#origin/}"
  start=$(commit FETCH_HEAD)
fi
for more in --deepen=50 --unshallow; do
  commit "$start$steps" && exit
  if is_shallow; then git fetch --quiet "$more" -- origin "$start"; fi
done
commit "$start$steps" || { echo "$reference is not a commit, here or in origin" >&2; exit 2; }
