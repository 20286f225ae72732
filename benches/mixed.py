"""Medium instant specs that mix every feature, and a seeded generator of them."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random


def braces(prefix: str, numbers: list[int]) -> str:
    return "{" + ", ".join(f"{prefix}{number}" for number in numbers) + "}"


@dataclass(frozen=True)
class Closure:
    start: int
    end: int
    every: int | None

    def __str__(self) -> str:
        return f"closed {self.start}..{self.end}" + (f" every {self.every}" if self.every else "")


@dataclass(frozen=True)
class Pool:
    size: int
    price: int
    owned: int
    closure: Closure | None


@dataclass(frozen=True)
class Agent:
    price: int
    serial: bool
    closure: Closure | None


@dataclass(frozen=True)
class Need:
    count: int
    pools: list[int]


@dataclass(frozen=True)
class Mode:
    hold: int
    price: int
    needs: list[Need]
    # With none, the mode takes no agent.
    agents: list[int]

    def __str__(self) -> str:
        agents = braces("a", self.agents) if self.agents else "nobody"
        needs = ", ".join(f"any {need.count} of {braces('p', need.pools)}" for need in self.needs)
        return f"on {agents} {needs and 'needs ' + needs} hold {self.hold} price {self.price}"


@dataclass(frozen=True)
class Link:
    goal: int
    least: int
    most: int | None

    def __str__(self) -> str:
        return f"g{self.goal} lag {self.least}" + ("" if self.most is None else f"..={self.most}")


@dataclass(frozen=True)
class Goal:
    modes: list[Mode]
    earliest: int
    deadline: int
    after: list[Link]


@dataclass(frozen=True)
class MixedSpec:
    pools: list[Pool]
    agents: list[Agent]
    goals: list[Goal]
    objectives: list[str]
    budget: int | None

    def to_mra(self) -> str:
        lines = ["timing instant", f"minimize {', '.join(self.objectives)}"]
        if self.budget is not None:
            lines.append(f"budget {self.budget}")
        for number, pool in enumerate(self.pools):
            lines.append(f"pool p{number} size {pool.size} price {pool.price} owned {pool.owned} {pool.closure or ''}")
        for number, agent in enumerate(self.agents):
            lines.append(f"agent a{number} price {agent.price} {'serial' * agent.serial} {agent.closure or ''}")
        for number, goal in enumerate(self.goals):
            after = ", ".join(map(str, goal.after))
            modes = " ".join(f"mode m{index} {{ {mode} }}" for index, mode in enumerate(goal.modes))
            lines.append(f"goal g{number} from {goal.earliest} by {goal.deadline} {after and 'after ' + after} {modes}")
        return "".join(f"{line};\n" for line in lines)


def draw(seed: int) -> MixedSpec:
    """Some pools, agents and goals are copies of the one before, which gives the symmetry rules something to do."""
    rng = Random(seed)
    pools: list[Pool] = []
    for _ in range(rng.randint(2, 4)):
        pool = Pool(rng.randint(4, 12), rng.choice([0, 2, 3, 7, 11]), rng.choice([0, 0, 1, 3]), draw_closure(rng))
        pools.append(pools[-1] if pools and rng.random() < 0.2 else pool)
    agents: list[Agent] = []
    for _ in range(rng.choice([0, 2, 3, 4])):
        agent = Agent(rng.choice([0, 5, 9]), rng.random() < 0.8, draw_closure(rng))
        agents.append(agents[-1] if agents and rng.random() < 0.4 else agent)
    goals: list[Goal] = []
    count = rng.randint(8, 14)
    for number in range(count):
        modes = [draw_mode(rng, len(pools), len(agents)) for _ in range(rng.choice([1, 1, 1, 2, 3]))]
        after = []
        for other in rng.sample(range(number), min(number, rng.choice([0, 0, 1, 1, 2]))):
            least = rng.choice([0, 0, 0, 2, -2])
            after.append(Link(other, least, rng.choice([None, None, None, least + rng.randint(0, 12)])))
        goal = Goal(modes, rng.choice([0, 0, rng.randint(1, 10)]), 2 * count + rng.randint(4, 20), after)
        goals.append(goals[-1] if goals and rng.random() < 0.2 else goal)
    objectives = rng.choice([["cost"], ["cost", "time"], ["time", "cost"]])
    return MixedSpec(pools, agents, goals, objectives, rng.randint(40, 140) if rng.random() < 0.3 else None)


def draw_closure(rng: Random) -> Closure | None:
    start = rng.randint(0, 12)
    closure = Closure(start, start + rng.randint(1, 4), rng.choice([None, 12, 15]))
    return closure if rng.random() < 0.25 else None


def draw_mode(rng: Random, pools: int, agents: int) -> Mode:
    taken = rng.sample(range(pools), rng.randint(1, min(3, pools)))
    groups = [taken] if rng.random() < 0.25 else [[pool] for pool in taken]
    needs = [Need(rng.randint(1, 4), sorted(group)) for group in groups]
    staff = rng.choice([list(range(agents)), list(range(agents)), list(range(1, agents)), []])
    return Mode(rng.choice([0, 1, 2, 3, 3, 4, 5, 7]), rng.choice([0, 0, 0, 2, 9]), needs, staff)
