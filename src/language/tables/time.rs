//! Times as people write them: `90 min`, `1h 30m`, `1:30:00`, `2d 8:30` and `2:30 PM`. Dates are only recognised.

use super::number::Fraction;
use crate::model::TimeUnit;

/// So many parts serve for days, hours, minutes and seconds, and their sum cannot overflow.
const MOST_PARTS: usize = 4;
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// One term of a time.
pub(super) enum Part<'a> {
    /// Digits that may have a decimal mark, and their unit.
    Amount(&'a str, TimeUnit),
    Clock {
        seconds: i64,
        shows_seconds: bool,
    },
}

/// The terms of `text`, which has no sign, if it is a time.
pub(super) fn parts(text: &str) -> Option<Vec<Part<'_>>> {
    let (mut parts, mut rest) = (Vec::new(), text);
    while !rest.is_empty() && parts.len() < MOST_PARTS {
        let is_in_number = |letter: char| letter.is_ascii_digit() || ".,:".contains(letter);
        let (number, after) = rest.split_at(rest.find(|letter| !is_in_number(letter)).unwrap_or(rest.len()));
        let after = after.trim_start();
        let (word, after) = after.split_at(after.find(|letter: char| !letter.is_alphabetic()).unwrap_or(after.len()));
        // Alone, `5m` may be millions, metres or months.
        let is_alone = parts.is_empty() && after.is_empty();
        parts.push(match &word.to_lowercase()[..] {
            word if number.contains(':') => clock(number, word)?,
            _ if number.is_empty() || number.len() > 15 => return None,
            "s" | "sec" | "secs" | "second" | "seconds" => Part::Amount(number, TimeUnit::Seconds),
            "min" | "mins" | "minute" | "minutes" => Part::Amount(number, TimeUnit::Minutes),
            "m" if !is_alone => Part::Amount(number, TimeUnit::Minutes),
            "h" | "hr" | "hrs" | "hour" | "hours" => Part::Amount(number, TimeUnit::Hours),
            "d" | "day" | "days" => Part::Amount(number, TimeUnit::Days),
            _ => return None,
        });
        rest = after.trim_start_matches(|letter: char| letter.is_whitespace() || letter == ',' || letter == '+');
    }
    // Each part is of a smaller unit than the one before, so `1h, 2h` is a list and not three hours.
    let size = |part: &Part| if let Part::Amount(_, unit) = part { unit.seconds() } else { TimeUnit::Hours.seconds() };
    let descends = parts.windows(2).all(|pair| matches!(pair[0], Part::Amount(..)) && size(&pair[0]) > size(&pair[1]));
    (rest.is_empty() && descends && !parts.is_empty()).then_some(parts)
}

/// `H:MM` or `H:MM:SS`, with `word` after it in lower case.
fn clock<'a>(digits: &str, word: &str) -> Option<Part<'a>> {
    let mut fields = digits.split(':');
    let hours = i64::from(fields.next()?.parse::<u32>().ok()?);
    let sixtieths = |field: &str| field.parse::<i64>().ok().filter(|&value| field.len() == 2 && value < 60);
    let (minutes, seconds) = (sixtieths(fields.next()?)?, fields.next());
    let hours = match word {
        "" | "h" => hours,
        "am" | "pm" if (1..=12).contains(&hours) => hours % 12 + if word == "pm" { 12 } else { 0 },
        _ => return None,
    };
    let total = 3_600 * hours + 60 * minutes + seconds.map_or(Some(0), sixtieths)?;
    fields
        .next()
        .is_none()
        .then_some(Part::Clock { seconds: total, shows_seconds: seconds.is_some() || !word.is_empty() })
}

pub(super) fn seconds_of(amount: Fraction, unit: TimeUnit) -> Fraction {
    amount * i128::from(unit.seconds())
}

/// Whether `text` begins like `2027-03-01`, `1/3/27` or `1-Mar`.
pub(super) fn is_date(text: &str) -> bool {
    let first_word = text.split([' ', 'T']).next().unwrap_or_default();
    let numbers: Vec<_> = first_word.split(['-', '/', '.']).collect();
    let is_numeric =
        numbers.len() == 3 && numbers.iter().all(|number| number.len() <= 4 && number.parse::<u16>().is_ok());
    let lowered = text.to_lowercase();
    let names_month = lowered.split(|letter: char| !letter.is_alphabetic()).any(|word| MONTHS.contains(&word));
    is_numeric || names_month && text.contains(|letter: char| letter.is_ascii_digit())
}
