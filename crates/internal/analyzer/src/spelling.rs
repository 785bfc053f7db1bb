//! Likely misspellings.

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (lower, most) = (name.to_lowercase(), name.chars().count() / 3);
    let near =
        candidates.into_iter().filter(|it| *it != name && it.len() < 100 && it.len().abs_diff(name.len()) <= 2 * most);
    let distances = near.map(|it| (strsim::osa_distance(&lower, &it.to_lowercase()), it));
    distances.filter(|(distance, _)| *distance <= most).min().map(|(_, it)| it)
}
