//! Orders things by what they depend on, and finds those that are connected.

use petgraph::unionfind::UnionFind;

pub(crate) struct Ordered<Node> {
    /// Every node, after those that it depends on unless they are on a cycle together.
    pub order: Vec<Node>,
    /// Cycles that share no node. Each node depends on the next, and the last on the first.
    pub cycles: Vec<Vec<Node>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    /// On the current path, at this depth.
    Open(usize),
    Done,
}

/// A depth-first search without recursion, since chains may be very long. The sorts of `petgraph` do not serve: they
/// stop at the first cycle or return whole components, and a message needs an order despite cycles, and their links.
pub(crate) fn dependency_order<Node, Dependencies>(
    count: usize,
    dependencies: impl Fn(Node) -> Dependencies,
) -> Ordered<Node>
where
    Node: Copy + From<usize> + Into<usize>,
    Dependencies: Iterator<Item = Node>,
{
    let mut ordered = Ordered { order: Vec::with_capacity(count), cycles: Vec::new() };
    let mut marks = vec![Mark::New; count];
    let mut path = Vec::new();
    // The path up to this depth has been reported as part of a cycle, or leads to one.
    let mut reported = 0;
    for root in 0..count {
        if marks[root] == Mark::New {
            marks[root] = Mark::Open(0);
            path.push((Node::from(root), dependencies(Node::from(root))));
        }
        while let Some((node, rest)) = path.last_mut() {
            let Some(next) = rest.next() else {
                marks[(*node).into()] = Mark::Done;
                ordered.order.push(*node);
                path.pop();
                reported = reported.min(path.len());
                continue;
            };
            match marks[next.into()] {
                Mark::New => {
                    marks[next.into()] = Mark::Open(path.len());
                    path.push((next, dependencies(next)));
                }
                Mark::Open(depth) if depth >= reported => {
                    ordered.cycles.push(path[depth..].iter().map(|&(node, _)| node).collect());
                    reported = path.len();
                }
                Mark::Open(_) | Mark::Done => {}
            }
        }
    }
    ordered
}

/// Puts all of `members` into one of the disjoint `sets`.
pub(crate) fn join_all(sets: &mut UnionFind<usize>, members: impl IntoIterator<Item = usize>) {
    let mut members = members.into_iter();
    let Some(first) = members.next() else { return };
    for member in members {
        sets.union(first, member);
    }
}
