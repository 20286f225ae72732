//! Sums up the members of a family in one line.

use std::hash::Hash;

use crate::base::classes::grouped;

/// So many members are worth a line each.
pub(super) const FEW: usize = 8;

/// `runner` for `runner[3]`, and `ping` for the occurrence `ping@2`.
pub(super) fn family(name: &str) -> &str {
    name.split(['[', '@']).next().unwrap_or(name)
}

fn number(name: &str) -> Option<i64> {
    name[family(name).len()..].strip_prefix('[')?.strip_suffix(']')?.parse().ok()
}

/// A name, and what a report says of it.
pub(super) struct Named<'a, Facts> {
    pub name: &'a str,
    pub facts: Facts,
}

/// One line of a report: members of a family of which the same is said.
pub(super) struct Alike<Facts> {
    pub label: String,
    pub count: u64,
    pub facts: Facts,
}

/// Members that come from the rows of a table keep their names, unless there are many.
pub(super) fn summed_up<'a, Facts: Copy + Hash + Eq>(
    items: impl IntoIterator<Item = Named<'a, Facts>>,
) -> Vec<Alike<Facts>> {
    let mut lines = Vec::new();
    for group in grouped(items, |item| (family(item.name), item.facts)) {
        let is_one_line = group.len() > FEW || group.iter().all(|item| number(item.name).is_some());
        for members in group.chunks(if is_one_line { group.len() } else { 1 }) {
            let names: Vec<_> = members.iter().map(|item| item.name).collect();
            lines.push(Alike { label: label(&names), count: members.len() as u64, facts: members[0].facts });
        }
    }
    lines
}

/// `runner[0..=3]` for members of one family, or `job[…] (40 of them)` if that would be long.
pub(super) fn label(names: &[&str]) -> String {
    let ranges: Vec<_> = names
        .chunk_by(|one, next| {
            number(one).and_then(|one| one.checked_add(1)).is_some_and(|after| Some(after) == number(next))
        })
        .collect();
    if ranges.len() > FEW {
        let mark = if names[0].contains('[') { "[…]" } else { "@…" };
        return format!("{}{mark} ({} of them)", family(names[0]), names.len());
    }
    let spell = |range: &[&str]| match (number(range[0]), number(range[range.len() - 1])) {
        (Some(first), Some(last)) if first < last => format!("{}[{first}..={last}]", family(range[0])),
        _ => range[0].to_owned(),
    };
    ranges.into_iter().map(spell).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
#[test]
fn numbered_members_become_ranges_and_named_ones_stay() {
    let names = ["a[0]", "a[1]", "b[x]", "a[2]", "b[y]", "a[4]", "c"];
    let lines = summed_up(names.map(|name| Named { name, facts: () }));
    assert_eq!(Vec::from_iter(lines.iter().map(|line| &line.label)), ["a[0..=2], a[4]", "b[x]", "b[y]", "c"]);
}
