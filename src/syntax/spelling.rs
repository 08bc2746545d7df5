//! Guessing which name a misspelt one was meant to be.

/// Comparing longer texts would take long, and nobody types them.
const LONGEST: usize = 200;

/// The candidate that `text` is most likely a misspelling of.
pub fn closest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let tolerance = (text.len() / 3).clamp(1, 4);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST)
        .filter(|candidate| candidate.len().abs_diff(text.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(text, candidate), candidate))
        .filter(|&(distance, _)| distance <= tolerance && distance < text.len())
        .min()
        .map(|(_, candidate)| candidate)
}
