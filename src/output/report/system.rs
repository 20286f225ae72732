//! The system that a solution buys, as a spec of its own.

use std::collections::BTreeSet;

use super::reasons::conflict_summary;
use super::text::verdict;
use crate::base::index::IdSet;
use crate::language::format::tidied;
use crate::language::syntax::Identifiers;
use crate::model::stepwise::{Agent, Goal, Model, Move, Pool, Schedule};
use crate::model::{Need, Strategy, Time};
use crate::solver::search::{Solution, Status};

pub(super) fn system(model: &Model, solution: &Solution) -> String {
    let mut blocks = vec![format!("// {}\n", verdict(solution))];
    blocks[0].extend(solution.conflict.iter().map(|conflict| format!("// {}\n", conflict_summary(model, conflict))));
    if let Some((schedule, purchase)) = &solution.best {
        let (system, periods) = trimmed(model, schedule);
        let goal = |(goal, period): (&Goal, &Option<Time>)| {
            format!(
                "{}{};\n",
                system.spell_goal(goal),
                period.map_or(String::new(), |period| format!(" every {period}"))
            )
        };
        blocks.extend([
            if model.strategy == Strategy::Uniform { "strategy uniform;\n" } else { "" }.to_owned(),
            system.pools.iter().map(|pool| format!("{pool};\n")).collect(),
            system.agents.iter().map(|agent| format!("{agent};\n")).collect(),
            system.goals.iter().zip(&periods).map(goal).collect(),
            format!(
                "expect cost {} {};\n",
                if solution.status == Status::Optimal { "==" } else { "<=" },
                purchase.cost
            ),
        ]);
    }
    blocks.retain(|block| !block.is_empty());
    tidied(blocks.join("\n"))
}

/// The model with only what `schedule` touches, and each periodic goal once, with its period. What
/// only takes part in a collision is kept, since a uniform strategy may rely on that.
fn trimmed(model: &Model, schedule: &Schedule) -> (Model, Vec<Option<Time>>) {
    let requests = schedule
        .actions
        .iter()
        .filter_map(|action| if let Move::Request(unit) = action.kind { Some(unit) } else { None });
    let units = Vec::from_iter(requests.collect::<BTreeSet<_>>());
    let stocks: Vec<_> = units.chunk_by(|one, other| one.pool == other.pool).collect();
    let pools: Vec<_> = stocks.iter().map(|units| units[0].pool).collect();
    let agents = Vec::from_iter(schedule.actions.iter().map(|action| action.agent).collect::<BTreeSet<_>>());

    let mut names = Identifiers::default();
    let mut system = Model::default();
    for units in stocks {
        let pool = &model.pools[units[0].pool];
        system.pools.push(Pool { name: names.claim(&pool.name), size: Some(units.len() as u64), ..*pool });
    }
    for agent in agents.iter().map(|&agent| &model.agents[agent]) {
        system.agents.push(Agent { name: names.claim(&agent.name), ..*agent });
    }
    let occurrences = model.occurrences();
    let firsts: Vec<_> = occurrences.iter().map(|occurrences| occurrences[0]).collect();
    for occurrences in &occurrences {
        let goal = &model.goals[occurrences[0]];
        let staff =
            Vec::from_iter(occurrences.iter().map(|&goal| schedule.placements[goal].agent).collect::<BTreeSet<_>>());
        let needs =
            goal.needs.iter().map(|need| Need { count: need.count, pools: within(&pools, &need.pools) }).collect();
        let (name, after) = (names.claim(goal.declared_name()), within(&firsts, &goal.after));
        system.goals.push(Goal { name, agents: within(&agents, &staff), needs, after, ..*goal });
    }
    let periods = occurrences.iter().map(|occurrences| model.cycle.map(|cycle| cycle / occurrences.len() as Time));
    (system, periods.collect())
}

/// The members of `set` that are among the ascending `kept`, numbered by their places there.
fn within<Id: Ord + From<usize>>(kept: &[Id], set: &[Id]) -> IdSet<Id> {
    set.iter().filter_map(|old| kept.binary_search(old).ok()).map(Id::from).collect()
}
