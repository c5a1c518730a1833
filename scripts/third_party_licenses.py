"""Copies the licence files of every crate in the binary into a folder, with an index.

usage: third_party_licenses.py TARGET FOLDER
"""

import json
import pathlib
import shutil
import subprocess
import sys


def cargo(*arguments):
    return subprocess.run(["cargo", *arguments, "--locked"], capture_output=True, check=True, encoding="utf-8").stdout


target, folder = sys.argv[1], pathlib.Path(sys.argv[2])
tree = cargo("tree", "--package", "dismatch", "--edges", "normal,no-proc-macro", "--prefix", "none", "--target", target)
linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
index = []
for package in json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]:
    name, version = package["name"], package["version"]
    if package["source"] is None or (name, f"v{version}") not in linked:
        continue
    index.append(f"{name} {version}\t{package['license']}\t{package['repository'] or ''}\n")
    root = pathlib.Path(package["manifest_path"]).parent
    for file in root.rglob("*"):
        if file.is_file() and file.name.upper().startswith(("LICENSE", "LICENCE", "COPYING", "NOTICE")):
            copy = folder / f"{name}-{version}" / file.relative_to(root)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
(folder / "INDEX.tsv").write_text("".join(index), encoding="utf-8")
