"""Deletes each rule of the encodings in turn, and lists those that go unnoticed.

Run with: python -m benchmarks.deletions [ENCODING...]
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ENCODINGS = Path(__file__).parent.parent / "encodings"
DEFINITIONS = (
    "mechanism today strategy avoids_harm safe_region responsibility seeing_to_harm groups "
    "oversight index values ranking maximum exceeds construction closure tl chain "
    "notions/contributory notions/higher_order notions/higher_order_index "
    "notions/higher_order_collusion hidden/sets hidden/ability hidden/seeing_to_harm "
    "hidden/contributory hidden/best_effort"
)
CHECKS = ("validate --exhaustive 2 --random 25", "prove --nodes 3")
RULE = re.compile(r"(?m)^(?![%\s]|#(?:show|defined|const))(?s:.*?)\.$")


def is_noticed(name: str, rule: re.Match[str]) -> bool:
    """Whether some cross-check fails once this rule is deleted."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(ENCODINGS, Path(scratch, "encodings"))
        (folder / f"{name}.lp").write_text(rule.string[: rule.start()] + rule.string[rule.end() :])
        tool = [sys.executable, "-m", "oversight_asp"]
        for check in CHECKS:
            command = [*tool, *check.split(), "--jobs", "1", "--encodings", folder]
            code = subprocess.run(command, capture_output=True).returncode
            if code not in (0, 1):
                raise SystemExit(f"{check} ended with {code} without {rule[0]}")
            if code:
                return True
    return False


def main(names: list[str]) -> None:
    """Try every rule of the named encodings."""
    rules = [
        (n, rule) for n in names for rule in RULE.finditer((ENCODINGS / f"{n}.lp").read_text())
    ]
    survivors = 0
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        verdicts = threads.map(is_noticed, *zip(*rules, strict=True))
        for (name, rule), noticed in zip(rules, verdicts, strict=True):
            if not noticed:
                survivors += 1
                print(f"{name}.lp: {rule[0]}", flush=True)
    print(f"{survivors} of {len(rules)} deleted rules went unnoticed.")


main(sys.argv[1:] or DEFINITIONS.split())
