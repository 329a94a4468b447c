/// The known word that `word` is most likely a misspelling of, if any is near.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(64).collect::<String>().to_lowercase();
    let score = |other: &str| {
        let other = other.to_lowercase();
        let is_part =
            word.len().min(other.len()) > 2 && (other.contains(&word) || word.contains(&other));
        strsim::normalized_damerau_levenshtein(&word, &other).max(if is_part { 0.6 } else { 0.0 })
    };
    let scored = known.into_iter().map(|other| (score(other), other));
    scored.filter(|(score, _)| *score >= 0.5).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, w)| w)
}
