//! Gmsh's numbers for its types of element.

/// The highest order of any type that Gmsh has.
const MAX_ORDER: usize = 10;
/// The most nodes of any type that is read: those of a complete tetrahedron of the highest order.
pub const MAX_NODES: usize = (MAX_ORDER + 1) * (MAX_ORDER + 2) * (MAX_ORDER + 3) / 6;

/// An element lists its corners first, and then the nodes inside each edge in turn.
#[derive(Debug, PartialEq)]
pub struct ElementType {
    pub dimension: usize,
    pub corners: usize,
    pub order: usize,
    pub nodes: usize,
}

/// The types of one shape, by rising order.
struct Family {
    dimension: usize,
    corners: usize,
    edges: usize,
    /// The Lagrange types, from order 1.
    complete: [i64; MAX_ORDER],
    /// The serendipity types, which have nodes only on their edges. The last is of the highest order.
    incomplete: &'static [i64],
}

const FAMILIES: [Family; 4] = [
    Family {
        dimension: 1,
        corners: 2,
        edges: 1,
        complete: [1, 8, 26, 27, 28, 62, 63, 64, 65, 66],
        incomplete: &[],
    },
    Family {
        dimension: 2,
        corners: 3,
        edges: 3,
        complete: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
        incomplete: &[20, 22, 24, 52, 53, 54, 55, 56],
    },
    Family {
        dimension: 2,
        corners: 4,
        edges: 4,
        complete: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51],
        incomplete: &[16, 39, 40, 41, 57, 58, 59, 60, 61],
    },
    Family {
        dimension: 3,
        corners: 4,
        edges: 6,
        complete: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
        incomplete: &[137, 32, 33, 79, 80, 81, 82, 83],
    },
];

const POINT: i64 = 15;

/// The shapes that are not read, each with its complete types from order 1, and its incomplete ones from order 2.
const UNREAD: [(&str, [i64; 9], [i64; 8]); 3] = [
    ("hexahedra", [5, 12, 92, 93, 94, 95, 96, 97, 98], [17, 99, 100, 101, 102, 103, 104, 105]),
    ("prisms", [6, 13, 90, 91, 106, 107, 108, 109, 110], [18, 111, 112, 113, 114, 115, 116, 117]),
    (
        "pyramids",
        [7, 14, 118, 119, 120, 121, 122, 123, 124],
        [19, 125, 126, 127, 128, 129, 130, 131],
    ),
];

fn position(types: &[i64], number: i64) -> Option<usize> {
    types.iter().position(|&listed| listed == number)
}

impl ElementType {
    /// The type with this number, if it is one that is read.
    pub fn numbered(number: i64) -> Option<Self> {
        if number == POINT {
            return Some(Self { dimension: 0, corners: 1, order: 1, nodes: 1 });
        }
        FAMILIES.iter().find_map(|&Family { dimension, corners, edges, complete, incomplete }| {
            if let Some(index) = position(incomplete, number) {
                let order = MAX_ORDER + 1 + index - incomplete.len();
                return Some(Self {
                    dimension,
                    corners,
                    order,
                    nodes: corners + edges * (order - 1),
                });
            }
            let order = position(&complete, number)? + 1;
            let of_simplex = (1..=dimension).fold(1, |count, k| count * (order + k) / k);
            let nodes = if corners == dimension + 1 { of_simplex } else { (order + 1).pow(2) };
            Some(Self { dimension, corners, order, nodes })
        })
    }
}

/// Why elements of a type cannot be read.
pub fn refusal(number: i64) -> String {
    let known = UNREAD.iter().find_map(|(shape, complete, incomplete)| {
        let order =
            1 + position(complete, number).or(position(incomplete, number).map(|k| k + 1))?;
        Some(if order > 1 { format!("{shape} of order {order}") } else { (*shape).into() })
    });
    format!(
        "the mesh has {}; only triangles, quadrangles and tetrahedra can be read, to order {MAX_ORDER}",
        known.unwrap_or(format!("elements of type {number}"))
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn node_counts_are_those_in_the_names_of_gmshs_types() {
        for (number, order, nodes) in [
            (8, 2, 3),
            (66, 10, 11),
            (20, 3, 9),
            (25, 5, 21),
            (43, 7, 36),
            (46, 10, 66),
            (56, 10, 30),
            (16, 2, 8),
            (51, 10, 121),
            (61, 10, 40),
            (137, 3, 16),
            (31, 5, 56),
            (75, 10, 286),
            (83, 10, 58),
        ] {
            let found = ElementType::numbered(number).unwrap();
            assert_eq!((found.order, found.nodes), (order, nodes), "type {number}");
        }
        assert!(
            refusal(92).contains("hexahedra of order 3")
                && refusal(18).contains("prisms of order 2")
        );
    }
}
