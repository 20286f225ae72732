"""A second opinion on mixed specs from CP-SAT. The model follows the rules word for word, and has no reduction."""

from __future__ import annotations

from mixed import Closure, MixedSpec, Mode
from ortools.sat.python import cp_model


def optimum(spec: MixedSpec, limit: float) -> list[int] | None:
    """The best value of each objective, or no values for an infeasible spec. Without a proof it is `None`."""
    rules, values = Rules(spec), []
    for name in spec.objectives:
        objective = rules.cost if name == "cost" else rules.finish
        rules.model.minimize(objective)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = limit
        solver.parameters.num_workers = 8
        status = solver.solve(rules.model)
        if status != cp_model.OPTIMAL:
            return [] if status == cp_model.INFEASIBLE else None
        values.append(solver.value(objective))
        rules.model.add(objective <= values[-1])
    return values


class Resource:
    """A pool or an agent, with the intervals in which goals take from it."""

    def __init__(self, model: cp_model.CpModel, size: int, closure: Closure | None) -> None:
        self.model, self.closure = model, closure
        self.peak = model.new_int_var(0, size, "")
        self.intervals: list[cp_model.IntervalVar] = []
        self.amounts: list[cp_model.IntVar] = []

    def take(self, start: cp_model.IntVar, hold: int, most: int, horizon: int) -> cp_model.IntVar:
        """Returns how much is taken from `start` on, which may be nothing."""
        amount, is_taken = self.model.new_int_var(0, most, ""), self.model.new_bool_var("")
        self.model.add(amount <= most * is_taken)
        self.model.add(amount >= is_taken)
        self.model.add(amount <= self.peak)
        self.intervals.append(self.model.new_optional_fixed_size_interval_var(start, hold, is_taken, ""))
        self.amounts.append(amount)
        if self.closure:
            length = self.closure.end - self.closure.start
            closes = range(self.closure.start, horizon, self.closure.every or horizon)
            starts = [t for t in range(horizon + 1) if all(t + hold <= at or at + length <= t for at in closes)]
            self.model.add_linear_expression_in_domain(start, cp_model.Domain.from_values(starts)).only_enforce_if(
                is_taken
            )
        return amount


class Rules:
    def __init__(self, spec: MixedSpec) -> None:
        model = self.model = cp_model.CpModel()
        self.horizon = max(goal.deadline for goal in spec.goals)
        self.pools = [Resource(model, pool.size, pool.closure) for pool in spec.pools]
        self.agents = [Resource(model, 1, agent.closure) for agent in spec.agents]
        self.finish = model.new_int_var(0, self.horizon, "")
        prices: list[cp_model.LinearExpr] = []
        ends: list[cp_model.IntVar] = []
        for goal in spec.goals:
            start, end = model.new_int_var(goal.earliest, goal.deadline, ""), model.new_int_var(0, goal.deadline, "")
            choices = [model.new_bool_var("") for _ in goal.modes]
            model.add_exactly_one(choices)
            model.add(end <= self.finish)
            for mode, is_chosen in zip(goal.modes, choices, strict=True):
                model.add(end == start + mode.hold).only_enforce_if(is_chosen)
                prices.append(mode.price * is_chosen)
                if mode.hold > 0:
                    self.add_takes(mode, start, is_chosen)
            for link in goal.after:
                most = self.horizon if link.most is None else link.most
                model.add_linear_constraint(start - ends[link.goal], link.least, most)
            ends.append(end)
        for pool, resource in zip(spec.pools, self.pools, strict=True):
            model.add_cumulative(resource.intervals, resource.amounts, resource.peak)
            bought = model.new_int_var(0, pool.size, "")
            model.add(bought >= resource.peak - pool.owned)
            prices.append(pool.price * bought)
        for agent, resource in zip(spec.agents, self.agents, strict=True):
            if agent.serial:
                model.add_no_overlap(resource.intervals)
            prices.append(agent.price * resource.peak)
        self.cost = model.new_int_var(0, 10**6 if spec.budget is None else spec.budget, "")
        model.add(self.cost == sum(prices))

    def add_takes(self, mode: Mode, start: cp_model.IntVar, is_chosen: cp_model.IntVar) -> None:
        for need in mode.needs:
            shares = [self.pools[pool].take(start, mode.hold, need.count, self.horizon) for pool in need.pools]
            self.model.add(sum(shares) == need.count * is_chosen)
        if mode.agents:
            duties = [self.agents[agent].take(start, mode.hold, 1, self.horizon) for agent in mode.agents]
            self.model.add(sum(duties) == is_chosen)
