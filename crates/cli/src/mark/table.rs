//! A class's marks as a table and as JSON. The JSON's keys are public.

use curlscope_analysis::homework::{Column, Row};
use serde_json::{Value, json};

use crate::print::plain;

pub fn json(columns: &[Column], rows: &[Row]) -> Value {
    let exercise = |column: &Column| json!({ "step": column.step + 1, "marks": column.marks, "written": column.is_written });
    let student = |row: &Row| {
        let marks: Vec<_> =
            (0..columns.len()).map(|k| row.marks.get(k).and_then(|mark| mark.marks)).collect();
        json!({
            "name": row.name, "id": row.id, "marks": marks, "total": row.total(),
            "flagged": row.is_flagged(), "notes": row.notes(), "file": row.file,
        })
    };
    json!({
        "exercises": columns.iter().map(exercise).collect::<Vec<_>>(),
        "students": rows.iter().map(student).collect::<Vec<_>>(),
    })
}

/// The numbers come first, as names in some scripts have no one width. Under each row is what needs the
/// lecturer's eye: a file that cannot be marked, a flag, or a run that gave no mark.
pub fn text(columns: &[Column], rows: &[Row]) -> String {
    let cell =
        |marks: Option<f64>| format!("{:>6}", marks.map_or("-".into(), |marks| marks.to_string()));
    let mut text: String = (1..=columns.len()).map(|number| format!("{number:>6}")).collect();
    text += " total  student\n";
    text.extend(columns.iter().map(|column| cell(Some(column.marks))));
    text += &format!("{}  (out of)\n", cell(Some(columns.iter().map(|column| column.marks).sum())));
    for row in rows {
        text.extend((0..columns.len()).map(|k| cell(row.marks.get(k).and_then(|mark| mark.marks))));
        let who =
            if row.id.is_empty() { row.file.clone() } else { format!("{} ({})", row.name, row.id) };
        text += &format!(
            "{}  {}{}\n",
            cell(row.total()),
            plain(&who),
            if row.is_flagged() { ", flagged" } else { "" }
        );
        let mut marks = row.marks.clone();
        for (mark, column) in marks.iter_mut().zip(columns) {
            mark.remark
                .take_if(|_| !mark.is_flagged && (mark.marks.is_some() || column.is_written));
        }
        text.extend(
            Row { marks, ..row.clone() }
                .notes()
                .iter()
                .map(|note| format!("        {}\n", plain(note))),
        );
    }
    if columns.iter().any(|column| column.is_written) {
        text += "\nWritten answers are not in the totals. To mark them, drop the same files on the page.\n";
    }
    text
}
