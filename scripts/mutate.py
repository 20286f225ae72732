#!/usr/bin/env python3
"""Makes each bound and reduction slightly too strong in turn, in a copy of the crate, and expects a test to fail."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "target" / "mutant"

# For each rule: its file under src, the sound text, and the unsound one.
MUTANTS: dict[str, tuple[str, str, str]] = {
    "energy: one step more": (
        "solver/stepwise/bound/load.rs",
        "(lead + self.hold + 1).min(",
        "(lead + self.hold + 2).min(",
    ),
    "energy: ends a step later": ("solver/stepwise/bound/load.rs", "self.hold - first + 1))", "self.hold - first + 2))"),
    "energy: leads of kept units": ("solver/stepwise/bound/load.rs", "other == index || is_clear(", "true || is_clear("),
    "energy: a rival just before": (
        "solver/stepwise/bound/load.rs",
        "task.earliest - task.units() as Time",
        "task.earliest",
    ),
    "energy: shared holdings": ("solver/stepwise/bound/load.rs", "until >= task.earliest", "until > task.earliest"),
    "energy: agents that share": (
        "solver/stepwise/bound/load.rs",
        "if serial && !task.agent_classes()",
        "if !task.agent_classes()",
    ),
    "energy: rounding up": (
        "solver/stepwise/bound/sweep.rs",
        "(most_energy as u64).div_ceil(",
        "(most_energy as u64 + 1).div_ceil(",
    ),
    "energy: choices": (
        "solver/stepwise/bound/energetic.rs",
        "left.checked_sub(most[resource])",
        "left.checked_sub(most[resource] - 1)",
    ),
    "energy: a set's cut": (
        "solver/stepwise/bound/energetic.rs",
        "(energy as u64).div_ceil(",
        "(energy as u64 + 1).div_ceil(",
    ),
    "cap from the best cost": (
        "solver/stepwise/prover.rs",
        "resource.offers.cost(least) + spare)",
        "resource.offers.cost(least) + spare.max(1) - 1)",
    ),
    "cut from a core": (
        "solver/stepwise/subproblem.rs",
        "purchase[resource] + 1",
        "purchase[resource] + 2",
    ),
    "a part's ceiling": (
        "solver/search/stepwise/timed.rs",
        "total - (all - own)",
        "total - 1 - (all - own)",
    ),
    "hardening": ("solver/maxsat/oll.rs", "soft_literal.weight >= room", "soft_literal.weight + 1 >= room"),
    "windows, forwards": (
        "solver/stepwise/presolve/problem.rs",
        "tasks[earlier].hold + 1)",
        "tasks[earlier].hold + 2)",
    ),
    "windows, backwards": ("solver/stepwise/presolve/problem.rs", "earlier.hold - 1)", "earlier.hold - 2)"),
    "dead time": ("model/stepwise/problem.rs", "goal.hold + 1 + 2 * goal.units() as Time", "goal.hold + 1"),
    "plentiful pools": (
        "solver/stepwise/presolve/reduce.rs",
        "resource.offers.free() == class.wanted",
        "resource.offers.free() + 1 >= class.wanted",
    ),
    "like agents": (
        "solver/stepwise/presolve/reduce.rs",
        "then(|| is_serial(agent, goals))",
        "then(|| is_serial(agent, goals) || true)",
    ),
    "independent parts": ("solver/stepwise/presolve/parts.rs", "!= Kind::Unlimited", "== Kind::Stock"),
    "like tasks: strictly": (
        "solver/stepwise/encoding/counts/symmetry.rs",
        "&self.starts[index], 0,",
        "&self.starts[index], 1,",
    ),
    "like tasks: any window": ("solver/stepwise/encoding/counts/symmetry.rs", "<= *latest", "<= *latest + 9"),
    "like tasks: any hold": ("solver/stepwise/encoding/counts/symmetry.rs", "(needs, hold,", "(needs, 0,"),
    "order of agents": (
        "solver/stepwise/encoding/counts/symmetry.rs",
        "[!by_now, begun, earlier.literal]",
        "[!by_now, earlier.literal]",
    ),
    "requests just in time": ("solver/stepwise/encoding/counts/agents.rs", "[!request, busy[next]]", "[!request]"),
    "releases at once": ("solver/stepwise/encoding/counts/agents.rs", "[!release, was_busy]", "[!release]"),
    "taking turns": ("solver/stepwise/encoding/counts/capacity.rs", ".hold + 1 + steps", ".hold + 2 + steps"),
    "requests": ("solver/stepwise/presolve/problem.rs", "requests as Time > agents", "requests as Time >= agents"),
    "priced cuts: cheaper offers": ("solver/purchase/pricing.rs", "offer.price < level))", "offer.price + 1 < level))"),
    "priced cuts: shared": (
        "solver/purchase/pricing.rs",
        "is_counted[resource] = true",
        "is_counted[resource] = false",
    ),
    "relaxation: leads": ("solver/stepwise/readings.rs", "Time::from(has_lead)", "Time::from(has_lead || true)"),
    "relaxation: sharing": (
        "solver/stepwise/readings.rs",
        "has_counted_goal[agent], true",
        "has_counted_goal[agent], false",
    ),
}

# The same under src/solver/instant.
INSTANT_MUTANTS: dict[str, tuple[str, str, str]] = {
    "scale: releases": ("presolve/reduce.rs", ".chain([*earliest])", ".chain([0 * *earliest])"),
    "horizon": ("presolve/reduce.rs", "+ wait - lead", "+ 0 * (wait - lead)"),
    "lots: choices": ("presolve/reduce.rs", "if pools.len() == 1 {", "if !pools.is_empty() {"),
    "granted": ("presolve/reduce.rs", "calendar.is_always_open() &&", "(calendar.is_always_open() || true) &&"),
    "windows": ("presolve/windows.rs", "max(end + lag.least)", "max(end + lag.least + 1)"),
    "dominance: price": ("presolve/dominance.rs", "price <= other.price", "price <= other.price + 1"),
    "dominance: lags": ("presolve/dominance.rs", "[precedence.before] = false", "[precedence.before] = true"),
    "parts": ("presolve/parts.rs", "resources.iter());", "resources.iter().take(1));"),
    "energy": ("bound.rs", "hold.min(earliest + hold - from)", "hold.min(earliest + hold - from + 1)"),
    "bin packing": ("bound.rs", "(user.hold / length)", "((user.hold + 1) / length)"),
    "sums of amounts": ("bound.rs", "sums |= before.unbounded_shl", "sums |= (before & 3).unbounded_shl"),
    "price of energy": ("bound.rs", ".saturating_sub(free)", ".saturating_sub(free / 2)"),
    "time-table": ("engine/timetable.rs", "var.at_most(start - hold))", "var.at_most(start - hold - 1))"),
    "edge finding": ("engine/disjunctive.rs", "reach + job.hold > deadline", "reach + job.hold >= deadline"),
    "overload": ("engine/energy.rs", "var.at_most(end - steps)", "var.at_most(end - steps + 1)"),
    "pairs": (
        "lazy/resources.rs",
        "at_least(one.usage.scale + other.usage.scale)",
        "at_least(one.usage.scale + other.usage.scale + 1)",
    ),
    "reach": ("lazy/reach.rs", "precedence.lag.least >= 0", "precedence.lag.least >= -1"),
    "cliques": ("lazy/cliques.rs", "take.amount + more.amount >", "take.amount + more.amount >="),
    "a resource's energy": ("lazy/resources.rs", "weight: last - first,", "weight: (last - first - 1).max(1),"),
    "weighted load": ("lazy/loads.rs", "i128::from(first)", "i128::from(first + 1)"),
    "like tasks": ("lazy/symmetry.rs", "(task, &links[id])", "(&task.modes, &links[id])"),
    "like hosts": ("lazy/symmetry.rs", "(offer.count, offer.price)", "(offer.count, 0)"),
}
MUTANTS |= {
    f"instant, {name}": (f"solver/instant/{file}", sound, unsound)
    for name, (file, sound, unsound) in INSTANT_MUTANTS.items()
}


def passes() -> bool:
    """Whether the solver's tests pass in the copy. A search that no longer ends counts as a failure."""
    tests = ["cargo", "test", "--quiet", "--lib"]
    environment = {**os.environ, "CARGO_TARGET_DIR": str(COPY / "target")}
    built = subprocess.run([*tests, "--no-run"], cwd=COPY, env=environment, capture_output=True, text=True, check=False)
    if built.returncode:
        sys.exit(built.stderr)
    run = ["timeout", "60", *tests, "--", "solver::"]
    return subprocess.run(run, cwd=COPY, env=environment, capture_output=True, check=False).returncode == 0


def main() -> int:
    skipped = shutil.ignore_patterns("target", ".git", "editors")
    shutil.copytree(ROOT, COPY, ignore=skipped, dirs_exist_ok=True, copy_function=shutil.copy)
    if not passes():
        sys.exit("the tests fail without a mutation")
    survivors = 0
    for name in sys.argv[1:] or MUTANTS:
        file, sound, unsound = MUTANTS[name]
        path = COPY / "src" / file
        text = path.read_text()
        if text.count(sound) != 1:
            sys.exit(f"{name}: `{sound}` is not in {file} exactly once")
        path.write_text(text.replace(sound, unsound))
        survived = passes()
        path.write_text(text)
        survivors += survived
        print(f"{name}: {'NOT CAUGHT' if survived else 'caught'}", flush=True)
    return int(survivors > 0)


if __name__ == "__main__":
    sys.exit(main())
