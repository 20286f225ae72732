//! The solver against brute force.

use super::{Encoding, SolveOptions, Status, solve_model};
use crate::testing::{Shape, brute_force, random_model};

#[test]
fn agrees_with_brute_force() {
    for seed in 0..1200 {
        let model = random_model(seed, Shape { uniform: seed % 4 == 0, periodic: seed % 3 == 0 });
        let expected = brute_force(&model);
        for encoding in [Encoding::Counts, Encoding::Units] {
            let solution = solve_model(&model, &SolveOptions { encoding: Some(encoding), ..SolveOptions::default() });
            let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!((solution.status, solution.cost()), (status, expected), "seed {seed}, {encoding:?}\n{model}");
        }
    }
}
