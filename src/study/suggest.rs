//! "Did you mean" hints.

/// A hint that names the candidate which `word` most likely stands for.
pub fn suggest<S: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = S>) -> Option<String> {
    let length = word.chars().count();
    if length > 100 {
        return None;
    }
    let lower = word.to_lowercase();
    let (distance, nearest) = candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref().chars().count().abs_diff(length) <= length / 3 + 1)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.as_ref().to_lowercase()), candidate))
        .min_by_key(|(distance, _)| *distance)?;
    let nearest = nearest.as_ref();
    match distance {
        0 => Some(format!("did you mean `{nearest}`? Upper and lower case differ")),
        _ if distance <= (length + 1) / 3 => Some(format!("did you mean `{nearest}`?")),
        _ => None,
    }
}

/// The first few names, quoted.
pub fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    const SHOWN: usize = 40;
    let mut quoted: Vec<_> = names.into_iter().take(SHOWN + 1).map(|name| format!("`{}`", name.as_ref())).collect();
    if let Some(last) = quoted.get_mut(SHOWN) {
        *last = "…".into();
    }
    quoted.join(", ")
}

/// The message and hint for a name that is not among the `known` ones of its kind.
pub fn unknown<S: AsRef<str>>(what: &str, name: &str, known: impl Iterator<Item = S> + Clone) -> (String, String) {
    let hint = suggest(name, known.clone()).unwrap_or_else(|| match listed(known) {
        none if none.is_empty() => format!("no {what} is declared"),
        all => format!("choose from {all}"),
    });
    (format!("unknown {what} `{name}`"), hint)
}
