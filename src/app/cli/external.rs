//! Runs an external Max-SAT solver.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

use super::files;
use super::outcome::{Failure, Outcome};
use crate::base::words::quoted;
use crate::model::{Model, Objective};
use crate::output::exchange::read_answer;
use crate::solver::ir::Dialect;
use crate::solver::search::{Encoded, Solution, Status, Supervisor};

const GLANCE: Duration = Duration::from_millis(5);
/// How long a solver or its launcher has to clear up once it is told to stop.
const GRACE: Duration = Duration::from_millis(200);
/// Success, and the codes with which solvers say satisfiable, unsatisfiable and optimal.
const ORDERLY_EXITS: [i32; 4] = [0, 10, 20, 30];

/// Runs `command` once for each objective.
pub(super) fn solve(supervisor: &Supervisor, model: &Model, command: &str, dialect: Dialect) -> Outcome<Solution> {
    let first = model.objectives.first();
    let mut solution = minimize(supervisor, model, first, command, dialect)?;
    if let ([_, second], Status::Optimal, Some(best)) = (model.objectives.in_order(), solution.status, &solution.best) {
        let tied = minimize(supervisor, &model.matching(first, best.score()), *second, command, dialect)?;
        solution.status = if tied.status == Status::Optimal { Status::Optimal } else { Status::Feasible };
        solution.bound = solution.bound.with(*second, tied.bound.value(*second));
        solution.best = tied.best.or(solution.best);
    }
    Ok(solution)
}

fn minimize(
    supervisor: &Supervisor,
    model: &Model,
    objective: Objective,
    command: &str,
    dialect: Dialect,
) -> Outcome<Solution> {
    let words = shlex::split(command).filter(|words| !words.is_empty());
    let words = words.ok_or_else(|| Failure::Usage("`--external` takes a command, with its quotes closed".into()))?;
    let failed = |reason: String| Failure::Error(format!("the external solver {} failed: {reason}", quoted(&words[0])));
    let encoded = Encoded::new(model, objective, supervisor.options.encoding).map_err(Failure::Error)?;
    let unwritable =
        |error| Failure::Error(format!("cannot write the formula to a temporary folder: {}", files::reason(&error)));
    let folder = tempfile::Builder::new().prefix("mrac").tempdir().map_err(unwritable)?;
    let [formula, output, errors] = ["formula.wcnf", "output", "errors"].map(|name| folder.path().join(name));
    fs::write(&formula, encoded.formula.dimacs(dialect)).map_err(unwritable)?;

    let child = start(&words, &formula, &output, &errors);
    let status =
        wait(supervisor, child.map_err(|error| failed(format!("it cannot be started: {}", files::reason(&error))))?)
            .map_err(failed)?;
    let last_words = || {
        let errors = files::read(&errors).ok();
        let last = errors.as_ref().and_then(|errors| errors.text().lines().rfind(|line| !line.trim().is_empty()));
        last.map_or(String::new(), |line| {
            format!("; its last message was: {}", line.trim().chars().take(200).collect::<String>())
        })
    };
    if !status.code().is_some_and(|code| ORDERLY_EXITS.contains(&code)) {
        return Err(failed(format!("it ended with {status}{}", last_words())));
    }
    read_answer(supervisor, model, objective, &encoded, files::read(&output)?.text())
        .map_err(|reason| failed(reason + &last_words()))
}

/// The formula's path replaces `{}`, or else comes last. It is also on standard input, for a solver
/// on a machine that cannot see the file.
fn start(words: &[String], formula: &Path, output: &Path, errors: &Path) -> io::Result<Child> {
    let mut command = Command::new(&words[0]);
    command.args(words[1..].iter().map(|word| word.replace("{}", &formula.to_string_lossy())));
    if !words[1..].iter().any(|word| word.contains("{}") || word == "-" || word.ends_with("/dev/stdin")) {
        command.arg(formula);
    }
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command.stdin(File::open(formula)?).stdout(File::create(output)?).stderr(File::create(errors)?).spawn()
}

fn wait(supervisor: &Supervisor, mut child: Child) -> Result<ExitStatus, String> {
    loop {
        if let Some(status) = child.try_wait().map_err(|error| files::reason(&error))? {
            return Ok(status);
        }
        if let Some(interruption) = supervisor.interruption() {
            stop(&mut child);
            return Err(format!("{interruption} before it answered"));
        }
        std::thread::sleep(GLANCE);
    }
}

/// Ends the child, and whatever it has started.
fn stop(child: &mut Child) {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        _ = kill_process_group(Pid::from_child(child), Signal::TERM);
        std::thread::sleep(GRACE);
        _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    _ = child.kill();
    _ = child.wait();
}
