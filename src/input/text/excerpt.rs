//! Quoting a user's text.

/// A user's text as it may be quoted in a message: short, and without control characters.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String =
        text.trim().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.trim().chars().nth(60).is_some() {
        shown += "...";
    }
    format!("`{shown}`")
}
