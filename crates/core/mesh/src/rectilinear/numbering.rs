//! Consecutive numbers for those points of a lattice that are present.

/// A position on a lattice: its index along x, y and z.
pub type Site = [usize; 3];

/// The present points of a lattice, numbered with x running fastest. It stores only where each run of
/// consecutive points starts, so a full lattice takes no memory.
#[derive(Debug, Clone)]
pub struct Numbering {
    shape: [u32; 3],
    /// For each run, its first point's offset in the whole lattice, and that point's number.
    runs: Vec<(u32, u32)>,
    count: u32,
}

impl Numbering {
    pub fn full(shape: Site) -> Self {
        let shape = shape.map(|count| count as u32);
        Self { shape, runs: vec![(0, 0)], count: shape.iter().product() }
    }

    pub fn of(shape: Site, mut is_present: impl FnMut(Site) -> bool) -> Self {
        let mut numbering = Self { runs: Vec::new(), count: 0, ..Self::full(shape) };
        let mut was_present = false;
        for (site, offset) in sites(shape).zip(0..) {
            let is_here = is_present(site);
            if is_here && !was_present {
                numbering.runs.push((offset, numbering.count));
            }
            numbering.count += u32::from(is_here);
            was_present = is_here;
        }
        numbering
    }

    pub fn count(&self) -> usize {
        self.count as usize
    }

    pub fn is_full(&self) -> bool {
        self.count == self.shape.iter().product::<u32>()
    }

    /// The number of the point at a site. `None` if it is absent, or off the lattice.
    #[inline]
    pub fn number(&self, [i, j, k]: Site) -> Option<usize> {
        let [nx, ny, nz] = self.shape.map(|count| count as usize);
        if i >= nx || j >= ny || k >= nz {
            return None;
        }
        let offset = (i + nx * (j + ny * k)) as u32;
        let run = self.runs.partition_point(|&(start, _)| start <= offset).checked_sub(1)?;
        let (start, first) = self.runs[run];
        let end = self.runs.get(run + 1).map_or(self.count, |&(_, next)| next);
        Some(first + (offset - start)).filter(|&number| number < end).map(|number| number as usize)
    }

    #[inline]
    pub fn site(&self, number: usize) -> Site {
        let run = self.runs.partition_point(|&(_, first)| first as usize <= number) - 1;
        let (start, first) = self.runs[run];
        self.site_at(start + (number as u32 - first))
    }

    #[inline]
    fn site_at(&self, offset: u32) -> Site {
        let [nx, ny, _] = self.shape;
        [offset % nx, offset / nx % ny, offset / nx / ny].map(|index| index as usize)
    }

    /// Visits the present points in order, as pieces of rows along x: each one's first site, and its length.
    pub fn for_each_row(&self, mut visit: impl FnMut(Site, usize)) {
        let ends = self.runs.iter().skip(1).map(|&(_, next)| next).chain([self.count]);
        for (&(start, first), end) in self.runs.iter().zip(ends) {
            let mut offset = start;
            while offset < start + (end - first) {
                let site = self.site_at(offset);
                let length = (self.shape[0] - site[0] as u32).min(start + (end - first) - offset);
                visit(site, length as usize);
                offset += length;
            }
        }
    }
}

/// Every site of a lattice, with x running fastest.
pub fn sites([nx, ny, nz]: Site) -> impl Iterator<Item = Site> {
    (0..nz).flat_map(move |k| (0..ny).flat_map(move |j| (0..nx).map(move |i| [i, j, k])))
}
