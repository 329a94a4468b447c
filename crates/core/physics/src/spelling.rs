/// The similarity given to a word that contains the other: enough to be suggested, but less than a
/// single slip in most words.
const SUBSTRING_SIMILARITY: f64 = 0.6;
/// A word is suggested only if the edits to reach it number at most half its letters.
const MIN_SIMILARITY: f64 = 0.5;

/// The known word that `word` is most likely a misspelling of, if any is near.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(64).collect::<String>().to_lowercase();
    let score = |other: &str| {
        let other = other.to_lowercase();
        let is_part =
            word.len().min(other.len()) > 2 && (other.contains(&word) || word.contains(&other));
        strsim::normalized_damerau_levenshtein(&word, &other).max(if is_part {
            SUBSTRING_SIMILARITY
        } else {
            0.0
        })
    };
    let scored = known.into_iter().map(|other| (score(other), other));
    scored
        .filter(|(score, _)| *score >= MIN_SIMILARITY)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, w)| w)
}
