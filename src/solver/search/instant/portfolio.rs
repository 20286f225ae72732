//! Provers and heuristics on one problem.
//!
//! They work in rounds. Each gets a fixed amount of work and sees only what was known when the round began,
//! so the outcome depends on neither timing nor the number of threads.

use std::sync::Arc;

use crate::base::parallel;
use crate::model::{Objective, Time};
use crate::solver::bound::{Bound, Ceiling};
use crate::solver::instant::bound::EnergeticBound;
use crate::solver::instant::engine::Focus;
use crate::solver::instant::heuristic::Descent;
use crate::solver::instant::lazy::{Approach, Prover};
use crate::solver::instant::presolve::{Load, Plan, Reduced};
use crate::solver::instant::worker::{Best, Knowledge, Report, TICKS_PER_WORK, Worker};
use crate::solver::search::options::SearchTerms;
use crate::solver::statistics::{Stage, Statistics};

/// In ticks.
const SHORTEST_ROUND: u64 = 30_000;
const LONGEST_ROUND: u64 = 12_000_000;
/// In a shorter round, starting a thread costs more than it saves.
const SHARED_ROUND: u64 = 60_000;

pub(in crate::solver::search) struct Portfolio {
    pub reduced: Arc<Reduced>,
    pub known: Knowledge,
    members: Vec<Member>,
    /// It is dropped once the first plan has had its bound.
    energetic: Option<EnergeticBound>,
    threads: usize,
    ticks: u64,
    statistics: Statistics,
}

struct Member {
    worker: Box<dyn Worker>,
    stage: Stage,
    /// Its part of a round, in sixteenths.
    share: u64,
    /// The ticks that it has had less than its share. A long step puts it in debt.
    credit: i64,
}

impl Portfolio {
    /// Makes a first bound and, usually, a first plan.
    pub fn new(reduced: &Arc<Reduced>, ceiling: Ceiling, start: Option<Plan>, terms: SearchTerms) -> Self {
        let (problem, mut statistics) = (&reduced.problem, Statistics::default());
        let mut energetic = statistics.time(Stage::Bounds, || EnergeticBound::new(problem));
        let required = statistics.time(Stage::Bounds, || energetic.requirements(problem, &problem.windows()));
        let bound = match (&required, problem.objective) {
            (None, _) => Bound::Infeasible,
            (Some(required), Objective::Cost) => Bound::AtLeast(required.cost(problem)),
            (Some(_), Objective::Time) => {
                let ends = problem.tasks.iter().map(|task| task.window.earliest + task.shortest());
                Bound::AtLeast(ends.max().unwrap_or(0) as u64)
            }
        };
        let known =
            Knowledge { best: None, ceiling, bound, required: required.unwrap_or_default(), optimize: terms.optimize };
        let mut portfolio = Self {
            reduced: reduced.clone(),
            known,
            members: Vec::new(),
            energetic: Some(energetic),
            threads: terms.threads,
            ticks: 0,
            statistics,
        };
        if let Some(plan) = start {
            portfolio.merge(Report { best: Some(Best::new(problem, plan)), ..Report::default() });
        }
        if !bound.reaches(portfolio.known.ceiling) {
            let mut descent = portfolio.statistics.time(Stage::Heuristics, || Descent::new(problem, 0));
            let first = portfolio.statistics.time(Stage::Heuristics, || descent.run(problem, &portfolio.known, 1));
            portfolio.merge(first);
            portfolio.staff(descent);
        }
        portfolio
    }

    fn staff(&mut self, descent: Descent) {
        let is_shop =
            self.reduced.problem.resources.iter().all(|resource| resource.most <= 1 || resource.load != Load::Limited);
        let focus = if is_shop { Focus::Choices } else { Focus::Bounds };
        let from_below =
            if self.reduced.problem.objective == Objective::Cost { Approach::Benders } else { Approach::Ascend };
        let member = |worker, stage, share| Member { worker, stage, share, credit: 0 };
        self.members = vec![
            member(Box::new(Prover::new(Approach::Descend, focus)) as Box<dyn Worker>, Stage::Proof, 16),
            member(Box::new(Prover::new(from_below, focus)), Stage::Proof, 8),
            member(Box::new(descent), Stage::Heuristics, 8),
        ];
    }

    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.statistics;
        statistics.work = self.ticks.div_ceil(TICKS_PER_WORK);
        statistics
    }

    /// Whether no worker is left that could end the search with a proof.
    pub fn is_stuck(&self) -> bool {
        !self.members.iter().any(|member| matches!(member.stage, Stage::Proof))
    }

    /// Takes about `work` at most.
    pub fn round(&mut self, work: u64) {
        if let (Objective::Time, Bound::AtLeast(least), Ceiling::Below(most)) =
            (self.reduced.problem.objective, self.known.bound, self.known.ceiling)
            && let Some(mut energetic) = self.energetic.take()
        {
            let finish = self
                .statistics
                .time(Stage::Bounds, || energetic.earliest_finish(&self.reduced.problem, least as Time, most as Time));
            return self.merge(Report {
                bound: Bound::AtLeast(finish as u64),
                ticks: energetic.ticks,
                ..Report::default()
            });
        }
        let length = (self.ticks / 8).clamp(SHORTEST_ROUND, LONGEST_ROUND).min(work.saturating_mul(TICKS_PER_WORK / 2));
        for member in &mut self.members {
            member.credit = member.credit.min(0) + (length * member.share / 16) as i64;
        }
        let (problem, known) = (&self.reduced.problem, &self.known);
        let threads = if length >= SHARED_ROUND { self.threads } else { 1 };
        let reports = parallel::each(self.members.iter_mut().collect(), threads, |member| {
            let mut times = Statistics::default();
            let report = match member.credit {
                ..=0 => Report::default(),
                credit => times.time(member.stage, || member.worker.run(problem, known, credit as u64)),
            };
            member.credit -= report.ticks as i64;
            (report, times)
        });
        let mut is_stuck = reports.iter().map(|(report, _)| report.is_stuck);
        self.members.retain(|_| is_stuck.next() == Some(false));
        for (report, times) in reports {
            self.statistics = self.statistics + times;
            self.merge(report);
        }
    }

    fn merge(&mut self, report: Report) {
        let known = &mut self.known;
        // A plan that only ties with a schedule from elsewhere is still a guide.
        if let Some(best) = report.best.filter(|new| known.best.as_ref().is_none_or(|old| new.value < old.value)) {
            known.ceiling = known.ceiling.min(Ceiling::Below(best.value));
            known.best = Some(best);
        }
        known.bound = known.bound.max(report.bound);
        self.ticks += report.ticks;
        self.statistics.sat.conflicts += report.conflicts;
    }
}
