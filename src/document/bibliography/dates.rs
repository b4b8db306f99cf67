//! Dates as people type them: `{ 2011 }`, `Oct./1991`, `Jan-Feb`, `2003a`.

/// The first letters of each month in English, French, German, Spanish, Portuguese and Italian, with no accents.
const MONTHS: [&str; 12] = [
    "jan ene gen",
    "feb fev",
    "mar",
    "apr avr abr",
    "may mai mag",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt out ott",
    "nov",
    "dec dez dic",
];

/// From 1: the first that the text names.
pub fn month(text: &str) -> Option<u32> {
    let text = text.to_lowercase().replace('é', "e").replace('û', "u").replace('ä', "a");
    let mut words = text.split(|letter: char| !letter.is_alphabetic());
    let position = |word: &str| MONTHS.iter().position(|names| names.split(' ').any(|name| word.starts_with(name)));
    words.find_map(position).map(|index| index as u32 + 1)
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

/// `1991`, `1991-10` or `1991-10-05`, if `year` holds one. It may hold the rest of the date too.
pub fn iso(year: &str, month_field: Option<&str>, day_field: Option<&str>) -> Option<String> {
    let position = numbers(year).position(|digits| digits.len() == 4)?;
    let mut rest = numbers(year).skip(position);
    let digits = rest.next()?;
    let mut small = rest.map_while(|part| part.parse::<u32>().ok().filter(|_| part.len() <= 2));
    // Only the order year-month-day is sure; 2011/12 is two years.
    let is_iso = year.starts_with(&format!("{digits}-")) && !year.contains("--");
    let (own_month, own_day) = if is_iso { (small.next(), small.next()) } else { (month(year), None) };
    let first_number = |text: &str| numbers(text).next()?.parse::<u32>().ok();
    let named = month_field.and_then(month);
    let month = named.or_else(|| first_number(month_field?)).or(own_month).filter(|month| (1..=12).contains(month));
    let day = day_field.or(month_field.filter(|_| named.is_some())).and_then(first_number).or(own_day);
    Some(match (month, day.filter(|day| (1..=31).contains(day))) {
        (Some(month), Some(day)) => format!("{digits}-{month:02}-{day:02}"),
        (Some(month), None) => format!("{digits}-{month:02}"),
        (None, _) => digits.into(),
    })
}
