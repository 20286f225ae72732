"""Times the whole `mrac` process."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

MRAC = str(Path(__file__).resolve().parent.parent / "target" / "release" / "mrac")
QUICK_SECONDS = 1.0


@dataclass
class Run:
    output: str
    seconds: float
    megabytes: float


@dataclass
class Answer:
    status: str
    cost: int | None
    bound: int | None
    seconds: float

    def __str__(self) -> str:
        if self.status == "optimal":
            return f"{self.cost} in {self.seconds:.3f} s"
        if self.status == "infeasible":
            return f"infeasible in {self.seconds:.3f} s"
        return "no schedule" if self.cost is None else f"{self.cost} (bound {self.bound})"

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")


def run_once(arguments: list[str]) -> Run:
    began = time.perf_counter()
    with subprocess.Popen([MRAC, *arguments], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as child:
        assert child.stdout
        output = child.stdout.read()
        seconds = time.perf_counter() - began
        _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 3, 4):
        raise SystemExit(f"mrac {' '.join(arguments)} failed")
    return Run(output, seconds, usage.ru_maxrss / 1024)


def run(command: str, text: str, *flags: str, table: Iterable[str] = ()) -> Run:
    """A quick run is repeated, and the median of five taken. `table` has the lines of a `jobs.csv` beside the spec."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "case.mra"
        path.write_text(text)
        with (Path(folder) / "jobs.csv").open("w") as file:
            file.writelines(table)
        runs = [run_once([command, str(path), *flags])]
        if runs[0].seconds < QUICK_SECONDS:
            runs += [run_once([command, str(path), *flags]) for _ in range(4)]
    return Run(runs[0].output, statistics.median(each.seconds for each in runs), runs[0].megabytes)


def run_text(command: str, text: str, *flags: str) -> str:
    """The output of one run, for a caller that does not time it."""
    with tempfile.NamedTemporaryFile("w", suffix=".mra") as file:
        file.write(text)
        file.flush()
        return run_once([command, file.name, *flags]).output


def solve(text: str, *flags: str) -> Answer:
    return answer(run("solve", text, "--format", "json", *flags))


def answer(measured: Run) -> Answer:
    result = json.loads(measured.output)
    value, bound = ("finish", "finish_bound") if "finish_bound" in result else ("cost", "lower_bound")
    return Answer(result["status"], result[value], result[bound], measured.seconds)
