"""How soon `--from` gets back to what a cold run reaches, after one job has changed."""

from __future__ import annotations

import json
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import measure
from jobs import Workload
from measure import Answer


@dataclass
class Outcome:
    cold: Answer
    brief_cold: Answer
    warm: Answer
    moved: int


def with_one_longer_job(workload: Workload, seed: int) -> Workload:
    """One job takes half as long again."""
    jobs = list(workload.jobs)
    index = Random(seed).randrange(len(jobs))
    jobs[index] = replace(jobs[index], ways=[replace(way, hold=way.hold * 3 // 2 + 1) for way in jobs[index].ways])
    return replace(workload, jobs=jobs)


def compare(workload: Workload, seed: int, limit: float) -> Outcome:
    """The earlier result and the cold run get `limit` seconds. The other two get a tenth of that."""
    changed, brief = with_one_longer_job(workload, seed).to_mra(), str(limit / 10)
    with tempfile.TemporaryDirectory() as folder:
        earlier = str(Path(folder) / "earlier.json")
        measure.run("solve", workload.to_mra(), "--time-limit", str(limit), "-o", earlier)
        warm = measure.run("solve", changed, "--format", "json", "--time-limit", brief, "--from", earlier)
    moved = json.loads(warm.output).get("changes", {}).get("moved", [])
    cold, brief_cold = (measure.solve(changed, "--time-limit", seconds) for seconds in (str(limit), brief))
    return Outcome(cold, brief_cold, measure.answer(warm), len(moved))
