//! For one set of resources, finds the stretch of time that needs the most of them.

use super::load::{Load, Stretch};
use crate::model::Time;

/// `count` units of one task that have the same lead.
pub(super) struct Piece<'a> {
    pub load: &'a Load,
    pub lead: Time,
    pub count: i64,
}

pub(super) struct Peak {
    /// Sound: a unit gives a stretch at most its length in work, so the work divided by the length,
    /// rounded up, is the fewest units that will do.
    pub least: usize,
    pub stretch: Stretch,
}

/// Tries as many first steps as `allowance` pays for, each against every last step. Adds the
/// pieces visited to `spent`.
pub(super) fn peak(pieces: &[Piece], allowance: usize, spent: &mut u64) -> Option<Peak> {
    let begins = |piece: &Piece| [piece.load.earliest - piece.lead, piece.load.latest - piece.lead];
    let mut firsts: Vec<_> = pieces.iter().flat_map(begins).collect();
    firsts.sort_unstable();
    firsts.dedup();
    let end = pieces.iter().map(|piece| piece.load.latest + piece.load.hold + 1).max()?;
    let stride = (firsts.len() * pieces.len()).div_ceil(allowance);
    let mut best = (0, Stretch { first: 0, last: 0 });
    let (mut bends, mut slopes) = (Vec::new(), Vec::new());
    for first in firsts.into_iter().step_by(stride) {
        bends.clear();
        for piece in pieces {
            let (begins, height) = piece.load.ramp(piece.lead, first);
            if height > 0 {
                bends.extend([(begins, piece.count), (begins + height, -piece.count)]);
            }
        }
        *spent += pieces.len() as u64;
        sort_bends(&mut bends, first, end, &mut slopes);
        let (mut time, mut slope, mut work) = (first, 0, 0);
        for &(next, bend) in &bends {
            work += slope * (next - time);
            (time, slope) = (next, slope + bend);
            if i128::from(work) * i128::from(best.1.length()) > i128::from(best.0) * i128::from(time - first) {
                best = (work, Stretch { first, last: time - 1 });
            }
        }
    }
    Some(Peak { least: (best.0 as u64).div_ceil(best.1.length() as u64) as usize, stretch: best.1 })
}

/// Over a short horizon, buckets are several times faster than a sort.
fn sort_bends(bends: &mut Vec<(Time, i64)>, first: Time, end: Time, buckets: &mut Vec<i64>) {
    let length = (end - first + 1) as usize;
    if length > 8 * bends.len() {
        return bends.sort_unstable_by_key(|bend| bend.0);
    }
    buckets.clear();
    buckets.resize(length, 0);
    bends.drain(..).for_each(|(time, bend)| buckets[(time - first) as usize] += bend);
    bends.extend((first..).zip(buckets.iter().copied()).filter(|bend| bend.1 != 0));
}
