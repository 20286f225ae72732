//! A shop: jobs, each a sequence of operations, on machines that do one at a time.

use std::fmt::Write;

use super::numbers::Numbers;
use crate::base::words::plural;
use crate::language::syntax::Identifiers;
use crate::output::exchange::remark::Remark;

pub(super) struct Shop {
    pub machines: i64,
    pub jobs: Vec<Vec<Operation>>,
}

/// The machines that could do it. There is at least one.
pub(super) type Operation = Vec<Choice>;

pub(super) struct Choice {
    pub machine: Machine,
    pub duration: i64,
}

/// The file's number for a machine, and the line that has it.
#[derive(Clone, Copy)]
pub(super) struct Machine {
    number: i64,
    line: usize,
}

impl Shop {
    /// A shop with no jobs yet, and how many the file says that it has.
    pub fn read_header(numbers: &mut Numbers) -> Result<(Self, i64), Remark> {
        numbers.skip_title();
        let jobs = numbers.count(1, "the number of jobs")?;
        Ok((Self { machines: numbers.count(1, "the number of machines")?, jobs: Vec::new() }, jobs))
    }

    pub fn read_machine(&self, numbers: &mut Numbers, job: i64) -> Result<Machine, Remark> {
        let number = numbers.within(0..=self.machines, format_args!("a machine of job {job}"))?;
        Ok(Machine { number, line: numbers.line })
    }

    /// A machine, and then its duration.
    pub fn read_choice(&self, numbers: &mut Numbers, job: i64) -> Result<Choice, Remark> {
        let machine = self.read_machine(numbers, job)?;
        Ok(Choice { machine, duration: numbers.quantity(format_args!("a duration of job {job}"))? })
    }

    /// The number of the first machine, which is 0 if the file uses that.
    fn first_machine(&self) -> Result<i64, Remark> {
        let find = |number| {
            self.jobs.iter().flatten().flatten().map(|choice| choice.machine).find(|machine| machine.number == number)
        };
        match (find(0), find(self.machines)) {
            (Some(first), Some(last)) => {
                let message =
                    format!("the shop has {}, but uses both 0 and {}", plural(self.machines, "machine"), last.number);
                Err(Remark::new(first.line.max(last.line), message))
            }
            (Some(_), None) => Ok(0),
            (None, _) => Ok(1),
        }
    }

    pub fn spec(&self) -> Result<String, Remark> {
        let (first, jobs) = (self.first_machine()?, plural(self.jobs.len(), "job"));
        let mut spec = format!(
            "// A shop of {jobs} on {}. `job1_2` is the second operation of the first job.\n\n\
             timing instant;\nminimize time;\n\npool machine[m in {first}..={}] size 1;\n",
            plural(self.machines, "machine"),
            first + self.machines - 1
        );
        let clauses = |choice: &Choice| format!("needs machine[{}] hold {}", choice.machine.number, choice.duration);
        for (job, operations) in (1..).zip(&self.jobs) {
            spec += "\n";
            for (step, choices) in (1..).zip(operations) {
                _ = write!(spec, "goal job{job}_{step}");
                if let [only] = &choices[..] {
                    _ = write!(spec, " {}", clauses(only));
                }
                if step > 1 {
                    _ = write!(spec, " after job{job}_{}", step - 1);
                }
                let mut names = Identifiers::default();
                for choice in choices.iter().filter(|_| choices.len() > 1) {
                    _ = write!(
                        spec,
                        "\nmode {} {{ {} }}",
                        names.claim(&format!("m{}", choice.machine.number)),
                        clauses(choice)
                    );
                }
                spec += ";\n";
            }
        }
        Ok(spec)
    }
}
