"""Gives pip the wheel that was released for this very source, and has maturin build one where there is none.

pre-commit and the GitHub Action install from a checkout, and should not have to compile. A git checkout tells where it
comes from. For any other copy, DISMATCH_REPOSITORY and DISMATCH_REF do. DISMATCH_BUILD asks for a build in any case.
"""

from __future__ import annotations

import functools
import hashlib
import http.client
import os
import re
import subprocess
import sys
import urllib.request
from pathlib import Path
from typing import Any, NamedTuple

import maturin  # type: ignore[import-untyped]
from packaging.tags import sys_tags
from packaging.utils import parse_wheel_filename

SOURCE = Path(__file__).resolve().parent.parent
PATIENCE_SECONDS = 60
# While a hook runs, these point at the repository that is being committed to.
SET_FOR_HOOKS = {"GIT_DIR", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_WORK_TREE"}

build_sdist = maturin.build_sdist
get_requires_for_build_sdist = maturin.get_requires_for_build_sdist


class NoWheel(Exception):
    """Says why the source has to be built."""


class Wheel(NamedTuple):
    name: str
    content: bytes


def git(*arguments: str) -> str:
    environment = {name: value for name, value in os.environ.items() if name not in SET_FOR_HOOKS}
    environment["GIT_TERMINAL_PROMPT"] = "0"
    command = ["git", *arguments]
    return subprocess.check_output(
        command, cwd=SOURCE, env=environment, text=True, stderr=subprocess.DEVNULL, timeout=PATIENCE_SECONDS
    ).strip()


def version() -> str:
    found = re.search(r'^version = "(.+)"', (SOURCE / "Cargo.toml").read_text(encoding="utf-8"), re.MULTILINE)
    if found is None:
        raise NoWheel("Cargo.toml has no version")
    return found[1]


def origin() -> tuple[str, str]:
    """The address of the repository, and the tag or commit that this source is."""
    if os.environ.get("DISMATCH_REPOSITORY") and os.environ.get("DISMATCH_REF"):
        return os.environ["DISMATCH_REPOSITORY"], os.environ["DISMATCH_REF"]
    if not (SOURCE / ".git").exists():
        raise NoWheel("it is not known where this source comes from")
    if git("status", "--porcelain", "--untracked-files=no"):
        raise NoWheel("this checkout has been changed")
    return git("remote", "get-url", "origin"), git("rev-parse", "HEAD")


def release_address() -> str:
    repository, reference = origin()
    tag = f"v{version()}"
    if reference != tag:
        commits = git("ls-remote", "--", repository, f"refs/tags/{tag}", f"refs/tags/{tag}^{{}}").split()
        if reference not in commits:
            raise NoWheel(f"this source is not the release {tag}")
    site = re.sub(r"^(?:ssh://)?git@([^:/]+)[:/]", r"https://\1/", repository).rstrip("/").removesuffix(".git")
    return f"{site}/releases/download/{tag}"


def fetch(address: str) -> bytes:
    with urllib.request.urlopen(address, timeout=PATIENCE_SECONDS) as response:
        content: bytes = response.read()
    return content


def download() -> Wheel:
    if os.environ.get("DISMATCH_BUILD"):
        raise NoWheel("DISMATCH_BUILD is set")
    release = release_address()
    listing = fetch(f"{release}/SHA256SUMS").decode()
    for digest, name in re.findall(r"^([0-9a-f]{64}) [ *]([\w.+-]+\.whl)$", listing, re.MULTILINE):
        if parse_wheel_filename(name)[3].isdisjoint(sys_tags()):
            continue
        content = fetch(f"{release}/{name}")
        if hashlib.sha256(content).hexdigest() != digest:
            raise NoWheel(f"{name} does not match its checksum")
        return Wheel(name, content)
    raise NoWheel("the release has none for this system")


@functools.cache
def released_wheel() -> Wheel | None:
    try:
        return download()
    except (NoWheel, OSError, ValueError, subprocess.SubprocessError, http.client.HTTPException) as cause:
        print(f"No released wheel is used, so dismatch is built from its source: {cause}", file=sys.stderr)
        os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"
        return None


def get_requires_for_build_wheel(config_settings: dict[str, Any] | None = None) -> list[str]:
    return [] if released_wheel() else maturin.get_requires_for_build_wheel(config_settings)


def build_wheel(
    wheel_directory: str, config_settings: dict[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    wheel = released_wheel()
    if wheel is None:
        return str(maturin.build_wheel(wheel_directory, config_settings, metadata_directory))
    Path(wheel_directory, wheel.name).write_bytes(wheel.content)
    return wheel.name
