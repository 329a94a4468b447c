//! The controls and formulas of the method of moments.

use curlscope_scene::{IntegralEquation, Testing};
use serde_json::json;

use crate::profile::{
    Account, Choice, Condition, Control, Input, Names, Profile, Slot, otherwise, settings, when,
};

const IN_2D: Condition = Condition::Dimension { is: 2 };
const IN_3D: Condition = Condition::Dimension { is: 3 };

fn testings() -> [Choice; 2] {
    [
        Choice::new("testing", Testing::Galerkin, "Galerkin"),
        Choice::new("testing", Testing::Point, "point matching"),
    ]
}

fn testing_control() -> Control {
    Control::new(Slot::Testing, "Testing", Input::select(testings()))
}

fn is_point_matching() -> Condition {
    Condition::is("testing", Testing::Point)
}

pub fn of_waves() -> Profile {
    let equations = [
        (IntegralEquation::Cfie, "CFIE"),
        (IntegralEquation::Efie, "EFIE"),
        (IntegralEquation::Mfie, "MFIE"),
    ]
    .map(|(equation, name)| Choice::new("equation", equation, name));
    let is = |equation: IntegralEquation| [Condition::is("equation", equation)];
    let equation = vec![
        when(
            [IN_3D],
            Account {
                formula: r"Z_{mn} = j\eta \textstyle\iint \big(k\,\mathbf f_m\cdot\mathbf f_n - f_m' f_n'/k\big)\,G",
                sentence: "The current is a sum of triangles along the wires, and the electric field along each wire is zero but in the gaps.",
            },
        ),
        when(
            is(IntegralEquation::Efie),
            Account {
                formula: r"\hat n\times\mathbf E^{s}(\mathbf J) = -\hat n\times\mathbf E^{i}",
                sentence: "The tangential E is zero on each conductor. The matrix is singular where a closed one's inside would resonate.",
            },
        ),
        when(
            is(IntegralEquation::Mfie),
            Account {
                formula: r"\mathbf J/2 - \hat n\times\mathbf H^{s}(\mathbf J) = \hat n\times\mathbf H^{i}",
                sentence: "The current is the tangential H on each closed conductor. This too fails at interior resonances. Sheets take the EFIE.",
            },
        ),
        otherwise(Account {
            formula: r"\tfrac12\,\mathrm{EFIE} + \tfrac12\,\eta\,\mathrm{MFIE}",
            sentence: "The mean of the two equations has one solution at every frequency. Sheets take the EFIE, and dielectrics PMCHWT.",
        }),
    ];
    let testing = vec![
        when(
            [IN_2D, is_point_matching()],
            Account {
                formula: r"Z_{mn} = (L f_n)(\mathbf r_m)",
                sentence: "The current is constant on each straight segment, and the equation holds at each one's middle.",
            },
        ),
        when(
            [IN_2D],
            Account {
                formula: r"Z_{mn} = \langle f_m, L f_n\rangle",
                sentence: "The segments follow the curves, and the basis functions test the equation too.",
            },
        ),
    ];
    let in_2d = |choice: &Choice| when([choice.conditions(), vec![IN_2D]].concat(), &choice.label);
    Profile {
        label: "Method of moments",
        defaults: settings(
            json!({ "equation": IntegralEquation::default(), "testing": Testing::default() }),
        ),
        names: Names {
            scheme: vec![otherwise("Moments")],
            variety: equations.iter().map(in_2d).collect(),
            remark: testings().iter().map(in_2d).collect(),
        },
        controls: vec![
            Control::new(Slot::Equation, "Equation", Input::select(equations)).only_if(IN_2D),
            testing_control().only_if(IN_2D),
        ],
        card: vec![equation, testing],
        pairs: None,
        has_long_steps: false,
        keeps_div_b: false,
    }
}

pub fn of_statics() -> Profile {
    let account = |sentence| Account {
        formula: r"\textstyle\int \sigma(\mathbf r')\,G(\mathbf r, \mathbf r')\,dS' = \varepsilon_0 V(\mathbf r)",
        sentence,
    };
    Profile {
        label: "Method of moments (static)",
        defaults: settings(json!({ "testing": Testing::default() })),
        controls: vec![testing_control()],
        card: vec![vec![
            when(
                [is_point_matching()],
                account(
                    "The charge is constant on each of the equal panels, and the potential is matched at each one's centre.",
                ),
            ),
            otherwise(account(
                "The charge is constant on each panel, and the potential is matched in the mean over each. The panels crowd towards the edges, as the charge does.",
            )),
        ]],
        names: Names {
            scheme: vec![otherwise("Moments")],
            variety: testings().iter().map(Choice::as_name).collect(),
            ..Names::default()
        },
        pairs: None,
        has_long_steps: false,
        keeps_div_b: false,
    }
}
