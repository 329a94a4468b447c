//! The curved cells of a mesh.

use crate::bend::{Bend, CellMap};
use crate::mesh::{Mesh, NONE, TriMesh};

impl<const N: usize> Mesh<N> {
    /// A cell's map, if the cell is curved. Only triangles ever are.
    pub fn curved(&self, cell: usize) -> Option<CellMap<'_>> {
        let bends = self.bends.get(cell)?.as_deref()?;
        let corners = self.corners(cell);
        Some(CellMap { corners: [corners[0], corners[1], corners[2]], bends: Some(bends) })
    }
}

impl TriMesh {
    #[inline]
    pub fn map(&self, cell: usize) -> CellMap<'_> {
        self.curved(cell).unwrap_or(CellMap { corners: self.corners(cell), bends: None })
    }

    /// The true curve of a cell's side.
    pub fn arc(&self, cell: usize, side: usize) -> Bend {
        self.arcs.get(cell).and_then(Option::as_deref).map_or(Bend::default(), |arcs| arcs[side])
    }

    /// Whether a cell's side is left straight where the true one is curved.
    pub fn is_chord(&self, cell: usize, side: usize) -> bool {
        !self.arc(cell, side).is_straight() && !self.map(cell).is_bent(side)
    }

    /// Makes every cell straight. The true curves are still known.
    pub fn straighten(&mut self) {
        self.bends.clear();
        self.unbent.clear();
    }

    fn set_bend(&mut self, edge: usize, bend: Bend) {
        self.bends.resize(self.cells.len(), None);
        let sides = [(self.edges[edge].left, bend), (self.edges[edge].right, bend.reversed())];
        for (cell, bend) in sides.into_iter().filter(|&(cell, _)| cell != NONE) {
            let side = self.side_of(cell as usize, edge);
            let cell_bends = &mut self.bends[cell as usize];
            cell_bends.get_or_insert_default()[side] = bend;
            cell_bends.take_if(|bends| bends.iter().all(Bend::is_straight));
        }
    }

    /// Bends edges, each from its first node to its second. A cell that would fold stays straight.
    pub(crate) fn bend(&mut self, bends: impl IntoIterator<Item = (usize, Bend)>) {
        for (edge, bend) in bends {
            self.set_bend(edge, bend);
        }
        self.arcs = self.bends.clone();
        // Straightening one cell can leave its neighbour folded.
        loop {
            let cells = 0..self.bends.len();
            let folded: Vec<_> = cells.filter(|&cell| self.map(cell).is_folded()).collect();
            if folded.is_empty() {
                return;
            }
            for &cell in &folded {
                for edge in self.cell_edges[cell] {
                    self.set_bend(edge as usize, Bend::default());
                }
            }
            self.unbent.extend(folded);
        }
    }
}
