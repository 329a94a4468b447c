//! Typed constructors of [`Edit`]s.

use curlscope_physics::Component;
use serde::Serialize;
use serde_json::json;

use crate::boundary::{BoundaryKind, BoundarySpec};
use crate::expression::Expression;
use crate::fix::{Edit, Fix};
use crate::scene::Scene;
use crate::shape::Point;
use crate::source::Axis;
use crate::unit::describe_length;

/// An [`Edit`] of one field of a [`Scene`], written as an assignment. `None` removes the key.
///
/// ```text
/// edit!(method.flux = Flux::Godunov)
/// edit!(regions[k].sigma = 0.0)
/// edit!(mesh.adapt = None)
/// ```
///
/// A field that does not exist, or a value of another type, does not compile.
#[macro_export]
macro_rules! edit {
    ($list:ident[$index:expr].$field:ident = $value:expr) => {
        $crate::Edit::of_field(
            |scene| &scene.$list[0].$field,
            format!("{}.{}.{}", stringify!($list), $index, stringify!($field)),
            $value,
        )
    };
    ($($field:ident).+ = $value:expr) => {
        $crate::Edit::of_field(|scene| &scene$(.$field)+, [$(stringify!($field)),+].join("."), $value)
    };
}

/// A new value for one setting of a source.
#[derive(Debug, Clone, PartialEq)]
pub enum SourceEdit {
    Wavelength(f64),
    Pulse(f64),
    Ramp(f64),
    Phase(f64),
    Angle(f64),
    Mode(u32),
    Gap(f64),
    At(Point),
    Axis(Axis),
    /// Leaves the total-field region to be placed by default.
    WithoutTotalField,
    From([f64; 2]),
    To([f64; 2]),
    /// The formula for one component of a current density.
    Current(Axis, Expression),
}

impl Fix {
    /// The fix that sets the mesh size.
    pub fn mesh_size(scene: &Scene, h: f64) -> Self {
        Self::new(format!("Use h = {}", describe_length(h, scene.unit)), [edit!(mesh.h = h)])
    }
}

impl Edit {
    /// The function behind [`edit!`]. `_field` is never called: it only ties the value's type to the field's.
    #[doc(hidden)]
    pub fn of_field<T: Serialize>(
        _field: fn(&Scene) -> &T,
        path: String,
        value: impl Into<T>,
    ) -> Self {
        Self::at(path, value.into())
    }

    /// Sets the boundary condition under one key of `walls`.
    pub fn wall(name: &str, condition: impl Into<BoundarySpec>) -> Self {
        Self::at(format!("walls.{name}"), condition.into())
    }

    pub fn without_wall(name: &str) -> Self {
        Self::at(format!("walls.{name}"), ())
    }

    /// Gives every wall that has one of the `old` boundary conditions the `new` one.
    pub fn replace_walls(scene: &Scene, old: &[BoundaryKind], new: BoundaryKind) -> Vec<Self> {
        let walls = scene.walls.iter().filter(|(_, wall)| old.contains(&wall.kind()));
        walls.map(|(name, _)| Self::wall(name, new)).collect()
    }

    pub fn source(index: usize, change: SourceEdit) -> Self {
        let (key, value) = match change {
            SourceEdit::Wavelength(wavelength) => ("wavelength", json!(wavelength)),
            SourceEdit::Pulse(periods) => ("pulse", json!(periods)),
            SourceEdit::Ramp(periods) => ("ramp", json!(periods)),
            SourceEdit::Phase(degrees) => ("phase", json!(degrees)),
            SourceEdit::Angle(degrees) => ("angle", json!(degrees)),
            SourceEdit::Mode(number) => ("mode", json!(number)),
            SourceEdit::Gap(width) => ("gap", json!(width)),
            SourceEdit::At(point) => ("at", json!(point)),
            SourceEdit::Axis(axis) => ("axis", json!(axis)),
            SourceEdit::WithoutTotalField => ("total_field", json!(null)),
            SourceEdit::From(point) => ("from", json!(point)),
            SourceEdit::To(point) => ("to", json!(point)),
            SourceEdit::Current(axis, formula) => {
                (["jx", "jy", "jz"][axis as usize], json!(formula))
            }
        };
        Self::at(format!("sources.{index}.{key}"), value)
    }

    /// Puts one key of `method` back to its default.
    pub fn without_method_setting(key: &str) -> Self {
        Self::at(format!("method.{key}"), ())
    }

    pub fn without_source(scene: &Scene, index: usize) -> Self {
        edit!(sources = without(&scene.sources, index))
    }

    pub fn without_region(scene: &Scene, index: usize) -> Self {
        edit!(regions = without(&scene.regions, index))
    }

    pub fn without_sheet(scene: &Scene, index: usize) -> Self {
        edit!(sheets = without(&scene.sheets, index))
    }

    pub fn without_initial_component(component: Component) -> Self {
        Self::at(format!("initial.{}", component.name()), ())
    }

    /// Takes the shape at `path` out of its union, difference or intersection. `None` if it is in none.
    pub fn without_shape(scene: &Scene, path: &str) -> Option<Self> {
        let (parent, index) = path.rsplit_once(".of.")?;
        let parts = scene.shape_at(parent)?.parts();
        Some(Self::at(format!("{parent}.of"), without(parts, index.parse().ok()?)))
    }
}

fn without<T: Clone>(items: &[T], index: usize) -> Vec<T> {
    items.iter().enumerate().filter(|&(k, _)| k != index).map(|(_, item)| item.clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::method::Flux;

    fn scene() -> Scene {
        let disc = |radius: f64| json!({ "shape": "disc", "radius": radius });
        Scene::from_value(json!({
            "domain": { "shape": "difference", "of": [disc(3.0), disc(2.0), disc(1.0)] },
            "mesh": { "h": 0.1 },
            "walls": { "default": "pml", "a.b": "pml", "c": "pmc" },
            "regions": [{ "where": disc(1.0) }],
            "initial": { "ez": "x", "u": "y" },
            "sources": [
                { "kind": "point", "at": [0, 0], "wavelength": 1 },
                { "kind": "plane-wave", "wavelength": 1 },
                { "kind": "guide-mode", "from": [0, 0], "to": [0, 1], "wavelength": 1 },
                { "kind": "current", "jz": 1 },
            ],
        }))
        .unwrap()
    }

    #[test]
    fn the_macro_sets_and_removes_fields() {
        let edits = [
            edit!(method.flux = Flux::Godunov),
            edit!(mesh.h = None),
            edit!(regions[0].sigma = 2.0),
        ];
        let edited = scene().edited(edits).unwrap();
        assert_eq!(
            (edited.method.flux, edited.mesh.h, edited.regions[0].sigma),
            (Flux::Godunov, None, 2.0)
        );
    }

    #[test]
    fn every_source_edit_names_a_key_of_the_format() {
        for (index, change) in [
            (0, SourceEdit::Wavelength(2.0)),
            (0, SourceEdit::Pulse(2.0)),
            (0, SourceEdit::At(Point(vec![1.0, 2.0]))),
            (0, SourceEdit::Ramp(2.0)),
            (0, SourceEdit::Phase(2.0)),
            (1, SourceEdit::Angle(2.0)),
            (2, SourceEdit::Mode(2)),
            (2, SourceEdit::From([2.0, 2.0])),
            (2, SourceEdit::To([2.0, 2.0])),
            (3, SourceEdit::Current(Axis::Y, Expression::Number(2.0))),
        ] {
            let edit = Edit::source(index, change);
            let edited = json!(scene().edited([edit.clone()]).unwrap());
            assert_eq!(
                edited.pointer(&format!("/{}", edit.path.replace('.', "/"))),
                Some(&edit.value)
            );
        }
    }

    #[test]
    fn walls_shapes_and_components_are_edited_by_name() {
        let mut edits = Edit::replace_walls(&scene(), &[BoundaryKind::Pml], BoundaryKind::Pec);
        edits.extend([Edit::without_wall("c"), Edit::without_initial_component(Component::U)]);
        edits.extend(Edit::without_shape(&scene(), "domain.of.1"));
        let edited = json!(scene().edited(edits).unwrap());
        assert_eq!(edited["walls"], json!({ "a.b": "pec", "default": "pec" }));
        assert_eq!(edited["initial"], json!({ "ez": "x" }));
        assert_eq!(edited["domain"]["of"][1]["radius"], 1.0);
        assert_eq!(Edit::without_shape(&scene(), "domain"), None);
    }
}
