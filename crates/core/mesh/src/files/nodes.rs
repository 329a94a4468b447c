//! The nodes that a mesh with curved edges is written with.

use std::collections::HashMap;

use nalgebra::Vector3;

use super::curves::Curves;
use super::elements::Elements;
use crate::lattice::lattice;

pub struct Nodes<'a> {
    curves: &'a Curves,
    /// Every element is written at this order.
    pub order: usize,
    pub places: Vec<Vector3<f64>>,
    /// Each higher-order node's number, keyed by the corners that it lies between and their
    /// weights.
    numbers: HashMap<Vec<(u32, usize)>, u32>,
}

impl<'a> Nodes<'a> {
    pub fn new(Elements { nodes, curves, .. }: &'a Elements) -> Self {
        Self { curves, order: curves.order(), places: nodes.clone(), numbers: HashMap::new() }
    }

    /// All the nodes of an element, from its corners. Those that are new are added.
    pub fn of(&mut self, corners: &[u32]) -> Vec<u32> {
        let order = self.order;
        let mut nodes = corners.to_vec();
        match *corners {
            _ if order == 1 => {}
            [a, b] => nodes.extend((1..order).map(|k| self.number(vec![(a, order - k), (b, k)]))),
            _ => {
                for shares in &lattice(order)[3..] {
                    nodes.push(self.number(corners.iter().copied().zip(*shares).collect()));
                }
            }
        }
        nodes
    }

    fn number(&mut self, mut shares: Vec<(u32, usize)>) -> u32 {
        shares.retain(|&(_, share)| share > 0);
        shares.sort_unstable();
        if !self.numbers.contains_key(&shares) {
            self.numbers.insert(shares.clone(), self.places.len() as u32);
            self.places.push(self.place(&shares));
        }
        self.numbers[&shares]
    }

    /// The position of a higher-order node. Each curved side moves it as in [`crate::CellMap`].
    fn place(&self, shares: &[(u32, usize)]) -> Vector3<f64> {
        let share = |k: usize| shares[k].1 as f64 / self.order as f64;
        let corner = |k: usize| self.places[shares[k].0 as usize];
        let mut place: Vector3<f64> = (0..shares.len()).map(|k| share(k) * corner(k)).sum();
        for j in 0..shares.len() {
            for i in 0..j {
                if let Some(curve) = self.curves.between([shares[i].0, shares[j].0]) {
                    let s = (1.0 + share(j) - share(i)) / 2.0;
                    let off_chord = curve(s) - corner(i).lerp(&corner(j), s);
                    place += off_chord * share(i) * share(j) / (s * (1.0 - s));
                }
            }
        }
        place
    }
}
