//! Warnings about a spec that has no errors.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::Scope;
use crate::base::diagnostic::{Code, Collector, Diagnostic};
use crate::base::index::{KeyedVec, filled};
use crate::base::source::Source;
use crate::base::span::Span;
use crate::base::words::{listed, plural, quoted};
use crate::language::syntax::Token;
use crate::language::syntax::ast::{Sort, Tree};
use crate::model::stepwise::{Goal, Model};
use crate::model::{GoalId, PoolId, Time};

pub(super) fn lint(source: &Source, tree: &Tree, scope: &Scope, model: &Model, diagnostics: &mut Collector) {
    let order = model.order();
    unmeetable(model, &order, diagnostics);
    unused(scope, diagnostics);
    shared_holdings(scope, model, &order, diagnostics);
    if source.is_windows_1252() {
        let mut code = tree.lexemes.iter().filter(|lexeme| !lexeme.token.is_comment());
        if let Some(lexeme) = code.find(|lexeme| !source.at(lexeme.span).is_ascii()) {
            let diagnostic =
                Diagnostic::new(Code::LegacyEncoding, "the file is not UTF-8, and was read as Windows-1252");
            diagnostics
                .push(diagnostic.label(lexeme.span, "check that this reads right").note("save the file as UTF-8"));
        }
    }
}

fn unmeetable(model: &Model, order: &[GoalId], diagnostics: &mut Collector) {
    let sizes = model.pool_sizes();
    // The earliest end of each goal, or `None` once it or one that it follows has its warning.
    let mut ends: KeyedVec<GoalId, Option<Time>> = filled(None, model.goals.len());
    for &index in order {
        let goal = &model.goals[index];
        let warning = |reason: String| {
            Diagnostic::new(Code::Unmeetable, format!("goal {} cannot be met: {reason}", quoted(&goal.name)))
        };
        let supply = |pools: &[PoolId]| pools.iter().map(|&pool| sizes[pool]).sum::<u64>();
        let followed = goal.after.iter().filter_map(|&earlier| Some((ends[earlier]? + 1, earlier))).max();
        let start = followed.map_or(0, |followed| followed.0).max(goal.earliest).max(goal.units() as Time);
        if goal.agents.is_empty() {
            diagnostics.push(warning("it has no agent".into()).label(goal.span, "no agent may take this"));
        } else if let Some(need) = goal.needs.iter().find(|need| supply(&need.pools) < need.count) {
            let offered = supply(&need.pools);
            let diagnostic = warning(format!("it is {} short", plural(need.count - offered, "unit")));
            let names = listed(need.pools.iter().map(|&pool| quoted(&model.pools[pool].name)), "or");
            let names = if names.is_empty() { "an empty set".to_owned() } else { names };
            let diagnostic = diagnostic.label(goal.span, format!("needs {} of {names}", need.count));
            diagnostics.push(match need.pools.first() {
                Some(&pool) => diagnostic.label(model.pools[pool].span, format!("only {offered} on offer")),
                None => diagnostic,
            });
        } else if start + goal.hold > goal.deadline {
            let end = start + goal.hold;
            let cause = match followed {
                _ if start == goal.units() as Time => {
                    format!("gathering {} takes until {start}", plural(start, "unit"))
                }
                Some((ready, earlier)) if ready == start => {
                    format!("{} ends at {} at the earliest", quoted(&model.goals[earlier].name), ready - 1)
                }
                _ => format!("it may not start before {start}"),
            };
            let held =
                if goal.hold > 0 { format!(", and it holds for {}", plural(goal.hold, "step")) } else { String::new() };
            let diagnostic = warning(format!("it is {} late", plural(end - goal.deadline, "step")))
                .label(goal.span, format!("ends at {end} at the earliest, but is due by {}", goal.deadline));
            diagnostics.push(diagnostic.note(cause + &held));
        } else {
            ends[index] = Some(start + goal.hold);
        }
    }
}

fn unused(scope: &Scope, diagnostics: &mut Collector) {
    let open_to_all =
        scope.of_sort(Sort::Goal).any(|(_, goal)| goal.clauses.iter().all(|clause| clause.keyword != Token::On));
    for (definition, &mentioned) in scope.definitions.iter().zip(&scope.mentioned) {
        let (name, sort) = (definition.name, definition.sort);
        if !(mentioned || sort == Sort::Goal || (sort == Sort::Agent && open_to_all) || name.text.starts_with('_')) {
            let diagnostic =
                Diagnostic::new(Code::Unused, format!("{} {} is never used", sort.noun(), quoted(&name.text)));
            let help = format!("remove it, or call it `_{}` to keep it", name.text);
            diagnostics.push(diagnostic.label(name.span, "nothing refers to this").fix(help, name.span.before(), "_"));
        }
    }
}

/// Goals look like separate jobs when they need exactly the same. Those with chains of `after` of
/// equal length before them are certainly not ordered.
fn shared_holdings(scope: &Scope, model: &Model, order: &[GoalId], diagnostics: &mut Collector) {
    let mut depths = filled(0, model.goals.len());
    let mut sharer_of = FxHashMap::default();
    // An agent with one goal shares nothing, and a large spec often has no other kind.
    let mut loads = filled(0_u32, model.agents.len());
    let sole = model.goals.iter().filter_map(|goal| goal.agents.first().filter(|_| goal.agents.len() == 1));
    sole.for_each(|&agent| loads[agent] += 1);
    if loads.iter().all(|&load| load <= 1) && model.goals.iter().all(|goal| goal.agents.len() == 1) {
        return;
    }
    let mut groups = FxHashMap::<_, Vec<&Goal>>::default();
    for &index in order {
        let goal = &model.goals[index];
        depths[index] = goal.after.iter().map(|&earlier| depths[earlier] + 1).max().unwrap_or(0);
        let first_sharer = || goal.agents.iter().copied().find(|&agent| !model.agents[agent].serial);
        if let Some(agent) = *sharer_of.entry(goal.agents.as_ptr()).or_insert_with(first_sharer) {
            groups.entry((agent, depths[index], &goal.needs)).or_default().push(goal);
        }
    }
    let mut groups: Vec<_> = groups.into_iter().filter(|group| group.1.len() > 1).collect();
    groups.sort_by_key(|((agent, ..), goals)| (*agent, goals[0].span, &goals[0].name));
    let mut warned = FxHashSet::default();
    for ((agent, ..), mut goals) in groups {
        let agent = &model.agents[agent];
        goals.sort_by_key(|goal| goal.earliest);
        let overlapping = goals.windows(2).find(|pair| pair[1].earliest <= pair[0].deadline);
        let Some(&[first, second]) = overlapping.filter(|_| warned.insert(agent.span)) else { continue };
        let (names, agent_name) = (listed([first, second].map(|goal| quoted(&goal.name)), "and"), quoted(&agent.name));
        let mut diagnostic =
            Diagnostic::new(Code::SharedHolding, format!("{agent_name} can meet {names} with one holding"))
                .label(agent.span, "not `serial`, so it may work on several goals at once")
                .label(first.span, if first.span == second.span { "these need the same units" } else { "this goal" });
        if first.span != second.span {
            diagnostic = diagnostic.label(second.span, "and this one need the same units");
        }
        let declared = scope.definitions.partition_point(|definition| definition.name.span < agent.span);
        let semicolon = scope.definitions[declared].item.end as usize - 1;
        diagnostics.push(diagnostic.fix(
            "if they are separate jobs, add `serial`",
            Span::new(semicolon, semicolon),
            " serial",
        ));
    }
}
