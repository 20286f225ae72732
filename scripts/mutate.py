#!/usr/bin/env python3
"""Expects a test to fail for each mutant in mutants.py.

All mutants go into one copy of the crate, each behind a switch, so that it is built only once. These are mutant
schemata (Untch, Offutt and Harrold, 1993).
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path

from mutants import MUTANTS, Mutant

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "target" / "mutant"
# A search that no longer ends counts as a failed test.
TIMEOUT_SECONDS = 120

SWITCH = """
fn mutant() -> &'static str {
    static NAME: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| std::env::var("MUTANT").unwrap_or_default());
    &NAME
}
"""


def function_body(mutant: Mutant, text: str) -> range:
    """Where the body of the function with the sound text lies. The indentation that rustfmt gives tells its end."""
    if text.count(mutant.sound) != 1:
        sys.exit(f"{mutant.name}: `{mutant.sound}` is not in {mutant.file} exactly once")
    place = text.index(mutant.sound)
    for heading in reversed(list(re.finditer(r"^( *)(pub.*? )?fn ", text[:place], re.MULTILINE))):
        body = range(text.index("{\n", heading.end()) + 1, text.index(f"\n{heading[1]}}}\n", heading.end()))
        if place in body:
            return body
    sys.exit(f"{mutant.name}: `{mutant.sound}` is not within a function")


def with_switches(text: str, mutants: list[Mutant]) -> str:
    """Each function that has a mutant begins by running a mutated copy of its body, if that mutant is switched on."""
    bodies = [(function_body(mutant, text), mutant) for mutant in mutants]
    switched = text
    for body, mutant in sorted(bodies, key=lambda entry: entry[0].start, reverse=True):
        mutated = text[body.start : body.stop].replace(mutant.sound, mutant.unsound)
        switch = f"if crate::mutant() == {json.dumps(mutant.name)} {{ return {{ {mutated} \n}}; }}"
        switched = switched[: body.start] + switch + switched[body.start :]
    return switched


def build(mutants: list[Mutant]) -> str:
    """Returns the path of the program with the unit tests."""
    skipped = shutil.ignore_patterns("target", ".git", "editors")
    shutil.copytree(ROOT, COPY, ignore=skipped, dirs_exist_ok=True, copy_function=shutil.copy)
    for file in {mutant.file for mutant in mutants}:
        path = COPY / "src" / file
        path.write_text(with_switches(path.read_text(), [mutant for mutant in mutants if mutant.file == file]))
    with (COPY / "src" / "lib.rs").open("a") as library:
        library.write(SWITCH)
    command = ["cargo", "test", "--lib", "--no-run", "--target-dir", str(ROOT / "target")]
    built = subprocess.run(command, cwd=COPY, capture_output=True, text=True, check=False)
    executable = re.search(r"Executable .*\((.*)\)", built.stderr)
    if not executable:
        sys.exit(built.stderr)
    return str(COPY / executable[1])


def first_failure(tests: str, name: str) -> str | None:
    """The test of the solver that fails first with this mutant, if one does."""
    command, environment = [tests, "solver::"], {**os.environ, "MUTANT": name, "RUST_BACKTRACE": "0"}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as run:
        timer = threading.Timer(TIMEOUT_SECONDS, run.kill)
        timer.start()
        failed = next((line.split()[1] for line in run.stdout or [] if line.endswith("... FAILED\n")), None)
        if failed:
            run.kill()
        timer.cancel()
    return failed or ("a crash or a timeout" if run.returncode else None)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="the mutants to try; all by default")
    parser.add_argument("--check", action="store_true", help="only check that each mutant still applies")
    arguments = parser.parse_args()
    for unknown in set(arguments.names) - {mutant.name for mutant in MUTANTS}:
        parser.error(f"no mutant is called {unknown}")
    for mutant in MUTANTS:
        function_body(mutant, (ROOT / "src" / mutant.file).read_text())
    if arguments.check:
        return 0
    tests = build(MUTANTS)
    if failed := first_failure(tests, ""):
        sys.exit(f"{failed} fails without a mutant")
    survivors = 0
    for name in arguments.names or [mutant.name for mutant in MUTANTS]:
        failed = first_failure(tests, name)
        survivors += failed is None
        print(f"{name}: {f'caught by {failed}' if failed else 'NOT CAUGHT'}", flush=True)
    return int(survivors > 0)


if __name__ == "__main__":
    sys.exit(main())
