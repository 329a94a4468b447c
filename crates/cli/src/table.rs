//! A study's levels as a table, and what they come to.

use std::io::IsTerminal;

use curlscope_analysis::convergence::{Findings, Level, Measure, Refine};
use curlscope_analysis::report::Status;
use curlscope_scene::{brief, rounded};

use crate::print::plain;

struct Column {
    name: &'static str,
    width: usize,
    cell: fn(&Level) -> Option<String>,
}

fn column(name: &'static str, width: usize, cell: fn(&Level) -> Option<String>) -> Column {
    Column { name, width, cell }
}

fn unless_blown(level: &Level, text: Option<String>) -> Option<String> {
    if level.report.status == Status::Ok { text } else { Some("blew up".into()) }
}

fn error(level: &Level, error: Option<f64>) -> Option<String> {
    unless_blown(level, error.map(|error| format!("{error:.4e}")))
}

fn columns(levels: &[Level], refine: Refine, measure: Option<Measure>) -> Vec<Column> {
    let mut columns = vec![match refine {
        Refine::H => column("h", 10, |level| Some(brief(level.h))),
        Refine::Dt => column("dt", 10, |level| level.report.dt.map(brief)),
        Refine::Degree => column("degree", 10, |level| Some(level.degree?.to_string())),
        Refine::Adapt => column("round", 10, |level| Some(level.report.round?.to_string())),
    }];
    columns.push(match refine {
        Refine::H | Refine::Dt => column("cells", 9, |level| Some(level.report.cells.to_string())),
        _ => column("unknowns", 9, |level| Some(level.report.unknowns.to_string())),
    });

    let true_error =
        column("error", 12, |level| error(level, level.report.error.map(|errors| errors.l2)));
    if let Some(measure) = measure {
        columns.push(column(measure.name(), 18, |level| {
            unless_blown(level, level.value.map(|value| to_figures(value, 12)))
        }));
    } else if refine == Refine::Adapt {
        if levels.iter().any(|level| level.report.error.is_some()) {
            columns.push(true_error);
            columns.push(column("est./true", 9, |level| {
                Some(format!("{:.2}", level.report.effectivity?))
            }));
        }
        columns.push(column("estimate", 12, |level| error(level, level.report.estimate)));
    } else if levels.iter().any(|level| level.difference.is_some()) {
        columns.push(column("difference", 12, |level| error(level, level.difference)));
    } else {
        columns.push(true_error);
    }

    if refine != Refine::Degree {
        columns.push(column("order", 7, |level| Some(format!("{:.2}", level.order?))));
    } else if measure.is_none() {
        columns.push(column("factor", 7, |level| Some(format!("{:.2}", level.factor?))));
    }
    columns.push(column("seconds", 9, |level| {
        let seconds = level.report.seconds;
        Some(format!("{:.3}", seconds.mesh + seconds.setup + seconds.solve))
    }));
    columns
}

fn decade(value: f64) -> i32 {
    if value == 0.0 { 0 } else { value.abs().log10().floor() as i32 }
}

fn to_figures(value: f64, figures: i32) -> String {
    let decimals = figures - 1 - decade(value);
    if decade(value) >= -3 && decimals >= 0 {
        format!("{value:.*}", decimals as usize)
    } else {
        format!("{value:.*e}", figures as usize - 1)
    }
}

/// To the second figure of the bar, which is rounded up far enough to cover the value's rounding too.
fn with_bar(value: f64, uncertainty: f64) -> String {
    if uncertainty == 0.0 {
        return brief(value);
    }
    let last = decade(uncertainty) - 1;
    let unit = 10f64.powi(last);
    let units = (uncertainty / unit + 0.5).ceil();
    // 101 units have three figures, and would be rounded down again when written with two.
    let bar = if units > 100.0 { 110.0 } else { units } * unit;
    format!("{} ± {}", to_figures(value, (decade(value) - last + 1).max(1)), to_figures(bar, 2))
}

fn conclusion(findings: &Findings, measure: Option<Measure>) -> String {
    let expected = |order: f64| brief(rounded(order, 3));
    let orders = findings.order.zip(findings.expected_order);
    if let Some(measure) = measure {
        let order = orders.map(|(order, due)| {
            format!("Observed order {order:.2}; expected {}.\n", expected(due))
        });
        let limit = findings.extrapolated.zip(findings.uncertainty).map(|(value, uncertainty)| {
            format!(
                "Extrapolated, the {} tends to {}.\n",
                measure.name(),
                with_bar(value, uncertainty)
            )
        });
        return order.unwrap_or_default() + &limit.unwrap_or_default();
    }
    match (orders, findings.slope, findings.factor) {
        (Some((_, due)), Some(slope), _) => format!(
            "The estimate's slope against the unknowns is {slope:.2}; expected {}.\n",
            expected(-due / 2.0)
        ),
        (Some((order, due)), ..) => {
            format!("Fitted order {order:.2}; expected {}.\n", expected(due))
        }
        (.., Some(factor)) => {
            format!("Each degree divides the error by {}, on average.\n", expected(factor))
        }
        _ => "No order can be fitted.\n".into(),
    }
}

pub fn findings(findings: &Findings, refine: Refine, measure: Option<Measure>) -> String {
    let columns = columns(&findings.levels, refine, measure);
    let line = |text: &dyn Fn(&Column) -> String| {
        let cells: Vec<_> =
            columns.iter().map(|column| format!("{:>1$}", text(column), column.width)).collect();
        cells.join(" ") + "\n"
    };
    let mut text = line(&|column| column.name.into());
    for level in &findings.levels {
        let row = line(&|column| (column.cell)(level).unwrap_or("-".into()));
        text += &if level.left_out { row.replace('\n', "  not fitted\n") } else { row };
    }
    text += "\n";
    text += &conclusion(findings, measure);
    // A saved table keeps its notes. On a terminal, standard error has just shown them.
    if !std::io::stdout().is_terminal() {
        text.extend(findings.notes.iter().map(|note| format!("{}\n", plain(note))));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_printed_error_bar_covers_the_true_bar_and_the_rounding() {
        assert_eq!(with_bar(9.639_723, 0.001_21), "9.6397 ± 0.0013");
        assert_eq!(with_bar(9.639_723, 0.001_29), "9.6397 ± 0.0014");
        assert_eq!(with_bar(-1.234_56e-7, 2.01e-10), "-1.2346e-7 ± 2.1e-10");
        assert_eq!(with_bar(5.000_4, 0.099_9), "5.000 ± 0.11");
        assert_eq!(with_bar(2.0, 0.0), "2");
    }
}
