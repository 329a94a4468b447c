//! Text in a CSV file.

/// The characters with which a spreadsheet starts a formula, in their ASCII and full-width forms.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// A cell of text, on one line, and quoted if it must be. Text that a spreadsheet would run as a formula gets
/// an apostrophe, which keeps it text.
pub fn text_cell(text: &str) -> String {
    let line = text.replace(char::is_control, " ");
    let guard = if line.trim_start().starts_with(FORMULA_STARTS) { "'" } else { "" };
    if line.contains([',', ';', '"']) {
        format!("\"{guard}{}\"", line.replace('"', "\"\""))
    } else {
        format!("{guard}{line}")
    }
}
