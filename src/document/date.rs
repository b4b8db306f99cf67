//! The date of a document, which never comes from the clock.

use serde::{Deserialize, Serialize};
use typst::foundations::Datetime;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Date {
    pub year: i32,
    pub month: u8,
    pub day: u8,
}

impl Date {
    /// The three numbers of `2026-06-30`, whether or not the calendar has that day.
    pub fn parse(text: &str) -> Option<Self> {
        let [year, month, day] = text.split('-').collect::<Vec<_>>().try_into().ok()?;
        (year.len() == 4).then_some(Self {
            year: year.parse().ok()?,
            month: month.parse().ok()?,
            day: day.parse().ok()?,
        })
    }

    /// The day, in UTC, of a Unix time; none outside the years 1970 to 9999.
    pub fn of_timestamp(seconds: i64) -> Option<Self> {
        let (year, month, day) = time::UtcDateTime::from_unix_timestamp(seconds).ok()?.to_calendar_date();
        (1970..=9999).contains(&year).then_some(Self { year, month: month.into(), day })
    }

    pub fn typst(self) -> Option<Datetime> {
        Datetime::from_ymd(self.year, self.month, self.day)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timestamp_falls_on_its_day() {
        for (seconds, day) in [(0, "1970-01-01"), (951_868_799, "2000-02-29"), (1_700_000_000, "2023-11-14")] {
            assert_eq!(Date::of_timestamp(seconds), Date::parse(day));
        }
        assert_eq!(Date::of_timestamp(-1), None);
    }
}
