//! A job shop. The standard layout has a line for each job, of machines and durations in turn. Taillard's has a matrix
//! of durations and then one of machines.

use super::numbers::Numbers;
use super::shop::{Choice, Shop};
use crate::output::exchange::remark::Remark;

pub(super) fn read(text: &str) -> Result<Shop, Remark> {
    let numbers = &mut Numbers::new(text);
    let (mut shop, jobs) = Shop::read_header(numbers)?;
    // The rest of the first line may hold the generator's seeds, and bounds.
    let says_times = numbers.skip_words().iter().any(|line| line.to_lowercase().starts_with("times"));
    if says_times || numbers.lines_left() as i64 == 2 * jobs && numbers.words_on_next_line() as i64 == shop.machines {
        read_matrices(numbers, &mut shop, jobs)?;
    } else {
        read_routes(numbers, &mut shop, jobs)?;
    }
    numbers.end(format_args!("job {jobs}"))?;
    Ok(shop)
}

fn read_routes(numbers: &mut Numbers, shop: &mut Shop, jobs: i64) -> Result<(), Remark> {
    for job in 1..=jobs {
        let mut operations = vec![vec![shop.read_choice(numbers, job)?]];
        let line = numbers.line;
        while numbers.has_more_on_line() && numbers.line == line {
            operations.push(vec![shop.read_choice(numbers, job)?]);
        }
        if numbers.line != line {
            return Err(Remark::new(line, format!("the last machine of job {job} has no duration")));
        }
        // Where every other job has as many operations, a shorter last line has been cut off.
        let usual = shop.jobs.first().map_or(shop.machines as usize, Vec::len);
        if job == jobs && operations.len() < usual && shop.jobs.iter().all(|other| other.len() == usual) {
            return Err(numbers.fault(format!("job {job} ends after {} of its {usual} operations", operations.len())));
        }
        shop.jobs.push(operations);
    }
    Ok(())
}

fn read_matrices(numbers: &mut Numbers, shop: &mut Shop, jobs: i64) -> Result<(), Remark> {
    let mut rows = Vec::new();
    for job in 1..=jobs {
        let durations = (0..shop.machines).map(|_| numbers.quantity(format_args!("a duration of job {job}")));
        rows.push(durations.collect::<Result<Vec<_>, _>>()?);
        numbers.end_line(format_args!("the durations of job {job}"))?;
    }
    numbers.skip_words();
    for (job, durations) in (1..).zip(rows) {
        let mut operations = Vec::new();
        for duration in durations {
            operations.push(vec![Choice { machine: shop.read_machine(numbers, job)?, duration }]);
        }
        numbers.end_line(format_args!("the machines of job {job}"))?;
        shop.jobs.push(operations);
    }
    Ok(())
}
