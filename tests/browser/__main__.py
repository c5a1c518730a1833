"""Drives the static and the live review page in headless Chromium.

usage: python3 tests/browser BINARY [UNITTEST_OPTIONS]

It needs `npm ci` in crates/dismatch-report, for axe-core. CHROMIUM names the browser if it is not `chromium` on the
PATH. With SCREENSHOTS set to a folder, the README's picture is saved there.
"""

import os
import pathlib
import sys
import unittest

sys.dont_write_bytecode = True
os.environ["DISMATCH"] = str(pathlib.Path(sys.argv[1]).resolve())
unittest.main(module=None, argv=["browser", "discover", "-s", str(pathlib.Path(__file__).parent), *sys.argv[2:]])
