//! From the names in a stored schedule back to a model's pools, agents and goals.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::base::index::{KeyedVec, filled};
use crate::base::words::{closest, quoted};
use crate::model::stepwise::{Model, Placement, Unit};
use crate::model::{AgentId, GoalId, PoolId};

pub(super) struct Names<'a> {
    model: &'a Model,
    pools: Table<'a, PoolId>,
    agents: Table<'a, AgentId>,
    goals: Table<'a, GoalId>,
}

struct Table<'a, Id> {
    noun: &'static str,
    indices: FxHashMap<&'a str, Id>,
}

impl<'a, Id: Copy + From<usize>> Table<'a, Id> {
    fn new(noun: &'static str, names: impl Iterator<Item = &'a String>) -> Self {
        Self { noun, indices: names.map(String::as_str).zip((0..).map(Id::from)).collect() }
    }

    fn find(&self, name: &str) -> Result<Id, String> {
        let found = self.indices.get(name).or_else(|| self.indices.get(&name.nfc().collect::<String>()[..]));
        found.copied().ok_or_else(|| {
            let mut known: Vec<_> = self.indices.keys().copied().collect();
            known.sort_unstable();
            let hint = closest(name, known).map_or(String::new(), |meant| format!("; did you mean {}?", quoted(meant)));
            format!("the spec has no {} {}{hint}", self.noun, quoted(name))
        })
    }
}

impl<'a> Names<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            pools: Table::new("pool", model.pools.iter().map(|pool| &pool.name)),
            agents: Table::new("agent", model.agents.iter().map(|agent| &agent.name)),
            goals: Table::new("goal", model.goals.iter().map(|goal| &goal.name)),
        }
    }

    pub fn pool(&self, name: &str) -> Result<PoolId, String> {
        self.pools.find(name)
    }

    pub fn agent(&self, name: &str) -> Result<AgentId, String> {
        self.agents.find(name)
    }

    pub fn unit(&self, name: &str) -> Result<Unit, String> {
        let parts =
            name.rsplit_once('#').and_then(|(pool, number)| Some((pool, number.parse::<u64>().ok()?.checked_sub(1)?)));
        let (pool, index) =
            parts.ok_or_else(|| format!("{} is not a unit: those are written like `cpu#1`", quoted(name)))?;
        Ok(Unit { pool: self.pool(pool)?, index })
    }

    /// One placement for each goal of the model, in its order.
    pub fn placements(&self, stated: &[Stated]) -> Result<KeyedVec<GoalId, Placement>, String> {
        let mut placements = filled(None, self.model.goals.len());
        for Stated { name, agent, start, end, units } in stated {
            let goal = self.goals.find(name)?;
            let hold = self.model.goals[goal].hold;
            if end.checked_sub(*start) != Some(hold) {
                return Err(format!("goal {} is given the window {start}..={end}, but holds for {hold}", quoted(name)));
            }
            let units = units.iter().map(|unit| self.unit(unit)).collect::<Result<_, _>>()?;
            if placements[goal].replace(Placement { agent: self.agent(agent)?, start: *start, units }).is_some() {
                return Err(format!("goal {} is listed twice", quoted(name)));
            }
        }
        let placed = placements.into_iter().zip(&self.model.goals);
        placed
            .map(|(placement, goal)| {
                placement.ok_or_else(|| format!("goal {} is not in the schedule", quoted(&goal.name)))
            })
            .collect()
    }
}

/// How a stored schedule says that a goal is met.
#[derive(serde::Deserialize)]
pub(super) struct Stated {
    pub name: String,
    pub agent: String,
    pub start: i64,
    pub end: i64,
    pub units: Vec<String>,
}
