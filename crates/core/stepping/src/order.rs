//! A tableau's order, from Butcher's conditions. There is one for each rooted tree.

use crate::tableau::{MAX_STAGES, Row, Tableau, dot};

/// The highest order whose conditions are checked. No explicit method of eight stages has order 7.
const MAX_ORDER: usize = 7;
/// An order condition is met if it is this close, which allows for weights that are given to ten
/// figures.
const ORDER_TOLERANCE: f64 = 1e-9;
const INDICES: [char; MAX_ORDER] = ['ᵢ', 'ⱼ', 'ₖ', 'ₗ', 'ₘ', 'ₙ', 'ₚ'];
const POWERS: [&str; MAX_ORDER] = ["", "", "²", "³", "⁴", "⁵", "⁶"];

#[derive(Debug, Clone, PartialEq)]
pub struct Order {
    pub order: usize,
    /// The first order condition that fails, written as a sum, and the value found for it.
    pub sum: String,
    pub found: f64,
    /// The density of that condition's tree: the sum should be 1 / density.
    pub density: usize,
}

/// A rooted tree, as the subtrees that hang from its root.
#[derive(Clone)]
struct Tree(Vec<Tree>);

impl Tree {
    fn size(&self) -> usize {
        1 + self.0.iter().map(Self::size).sum::<usize>()
    }

    fn density(&self) -> usize {
        self.size() * self.0.iter().map(Self::density).product::<usize>()
    }

    /// The elementary weights: for each stage, the product over the branches of a times their own
    /// weights.
    fn weights(&self, tableau: &Tableau) -> Row {
        let branches = self.0.iter().map(|branch| tableau.apply(&branch.weights(tableau)));
        branches.fold([1.0; MAX_STAGES], |so_far, factors| {
            std::array::from_fn(|i| so_far[i] * factors[i])
        })
    }

    /// The elementary weights as text, such as "cᵢ aᵢⱼ cⱼ". `used` counts the indices so far, the
    /// last being the root's.
    fn written(&self, used: &mut usize) -> String {
        let index = INDICES[*used - 1];
        let leaves = self.0.iter().filter(|branch| branch.0.is_empty()).count();
        let mut text =
            if leaves == 0 { String::new() } else { format!(" c{index}{}", POWERS[leaves]) };
        for branch in self.0.iter().filter(|branch| !branch.0.is_empty()) {
            text += &format!(" a{index}{}", INDICES[*used]);
            *used += 1;
            text += &branch.written(used);
        }
        text
    }
}

/// Every multiset of `trees` that has `nodes` nodes in all.
fn forests(trees: &[Tree], nodes: usize) -> Vec<Vec<Tree>> {
    if nodes == 0 {
        return vec![Vec::new()];
    }
    let fitting = trees.iter().enumerate().filter(|(_, first)| first.size() <= nodes);
    let with_first = |(k, first): (usize, &Tree)| {
        let rests = forests(&trees[k..], nodes - first.size());
        rests.into_iter().map(|rest| [vec![first.clone()], rest].concat()).collect::<Vec<_>>()
    };
    fitting.flat_map(with_first).collect()
}

impl Tableau {
    pub fn order(&self) -> Order {
        let mut trees = Vec::new();
        for size in 1..=MAX_ORDER {
            let of_size: Vec<_> = forests(&trees, size - 1).into_iter().map(Tree).collect();
            for tree in &of_size {
                let found = dot(&self.b, &tree.weights(self));
                let density = tree.density();
                let is_met = (found - 1.0 / density as f64).abs() <= ORDER_TOLERANCE;
                if !is_met {
                    return Order {
                        order: size - 1,
                        sum: format!("Σ bᵢ{}", tree.written(&mut 1)),
                        found,
                        density,
                    };
                }
            }
            trees.extend(of_size);
        }
        // Only weights so large that they are all rounding come this far.
        Order { order: 0, sum: "Σ bᵢ".into(), found: f64::NAN, density: 1 }
    }

    /// The order on a linear problem with no sources, which feels only some of the conditions.
    pub fn linear_order(&self) -> usize {
        let mut exact = 1.0;
        let is_met = |(k, term): &(usize, f64)| {
            exact /= (k + 1) as f64;
            (term - exact).abs() <= ORDER_TOLERANCE
        };
        self.polynomial().into_iter().enumerate().take_while(is_met).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_as_many_order_conditions_as_rooted_trees() {
        let mut trees = Vec::new();
        for (nodes, count) in [1, 1, 2, 4, 9, 20, 48].into_iter().enumerate() {
            let of_size = forests(&trees, nodes);
            assert_eq!(of_size.len(), count);
            trees.extend(of_size.into_iter().map(Tree));
        }
    }

    #[test]
    fn the_first_condition_that_fails_is_named_with_its_sum() {
        let a: [&[f64]; 4] = [&[], &[0.5], &[0.0, 1.0 / 3.0], &[0.0, 0.0, 1.0]];
        let found = Tableau::new(&a, &[1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0]).order();
        assert_eq!((found.order, found.sum.as_str(), found.density), (1, "Σ bᵢ cᵢ", 2));
        assert!((found.found - 4.0 / 9.0).abs() < 1e-15);
    }
}
