"""Runs the binary that was installed with this package, whether or not its folder is on the PATH."""

import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path


def binary() -> Path:
    name = "dismatch.exe" if os.name == "nt" else "dismatch"
    recorded = [Path(str(file.locate())) for file in metadata.files("dismatch") or [] if file.name == name]
    # `pip install --target` moves the binary without recording its new place.
    for path in [*recorded, Path(__file__).parent.parent / "bin" / name]:
        if path.is_file():
            return path
    sys.exit(f"error: the package's {name} is missing; install dismatch again")


def main() -> None:
    command = [str(binary()), *sys.argv[1:]]
    if os.name != "nt":
        os.execv(command[0], command)
    try:
        sys.exit(subprocess.run(command, check=False).returncode)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
