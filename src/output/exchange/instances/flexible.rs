//! A flexible job shop, in Brandimarte's layout: each job counts its operations, and each operation its machines.

use super::numbers::Numbers;
use super::shop::Shop;
use crate::output::exchange::remark::Remark;

pub(super) fn read(text: &str) -> Result<Shop, Remark> {
    let numbers = &mut Numbers::new(text);
    let (mut shop, jobs) = Shop::read_header(numbers)?;
    if numbers.has_more_on_line() {
        numbers.word("the average number of machines")?;
    }
    numbers.end_line("the average number of machines")?;
    for job in 1..=jobs {
        let mut operations = Vec::new();
        for step in 1..=numbers.count(1, format_args!("the number of operations of job {job}"))? {
            let count = numbers.count(1, format_args!("the number of machines for operation {step} of job {job}"))?;
            operations.push((0..count).map(|_| shop.read_choice(numbers, job)).collect::<Result<_, _>>()?);
        }
        numbers.end_line(format_args!("the last operation of job {job}"))?;
        shop.jobs.push(operations);
    }
    numbers.end(format_args!("job {jobs}"))?;
    Ok(shop)
}
