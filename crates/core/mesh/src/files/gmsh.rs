//! Reading Gmsh's formats 2.2 and 4.1, as text or binary.

use std::collections::{BTreeMap, HashMap};

use nalgebra::Vector3;

use super::bad;
use super::cursor::Cursor;
use super::curves::Curves;
use super::element_types::{ElementType, MAX_NODES, refusal};
use super::elements::{Elements, Set, halves};
use super::text::{decode, utf16_order};
use crate::error::{MeshError, check_count};

/// A Gmsh entity or physical group: its dimension and its tag.
type Key = (usize, i64);

struct Reader<'a> {
    cursor: Cursor<'a>,
    max_cells: usize,
    nodes: Vec<Vector3<f64>>,
    numbers: HashMap<u64, u32>,
    names: HashMap<Key, String>,
    /// The physical groups of each entity.
    entities: HashMap<Key, Vec<i64>>,
    /// The corners of the simplices of each dimension.
    simplices: [Vec<u32>; 4],
    /// The simplices in each physical group.
    groups: BTreeMap<Key, Vec<u32>>,
    memberships: usize,
    curves: Curves,
}

pub fn read_gmsh(bytes: &[u8], max_cells: usize) -> Result<Elements, MeshError> {
    if utf16_order(bytes).is_some() {
        return read_utf8(decode(bytes).as_bytes(), max_cells);
    }
    read_utf8(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes), max_cells)
}

fn read_utf8(bytes: &[u8], max_cells: usize) -> Result<Elements, MeshError> {
    let cursor = Cursor::new(bytes);
    let mut reader = Reader {
        cursor,
        max_cells,
        nodes: Default::default(),
        numbers: Default::default(),
        names: Default::default(),
        entities: Default::default(),
        simplices: Default::default(),
        groups: Default::default(),
        memberships: 0,
        curves: Default::default(),
    };
    let mut format = None;
    loop {
        let word = reader.cursor.word();
        if word.is_empty() {
            return if format.is_some() {
                reader.finish()
            } else {
                bad("this is not a Gmsh file: it has no $MeshFormat")
            };
        } else if word == b"$NOD" || word == b"$NOE" {
            return bad("this is Gmsh format 1, a version that is not read; save it as 2.2 or 4.1");
        } else if !word.starts_with(b"$") || !word[1..].iter().all(u8::is_ascii_alphanumeric) {
            reader.cursor.rest_of_line();
            continue;
        }
        let section = String::from_utf8_lossy(&word[..word.len().min(40)]).into_owned();
        reader.cursor.section.clone_from(&section);
        reader.cursor.rest_of_line();
        match (section.as_str(), format) {
            ("$MeshFormat", _) => format = Some(reader.format()?),
            ("$PhysicalNames", _) => reader.physical_names()?,
            ("$Entities", Some((4, binary))) => reader.entities(binary, false)?,
            ("$PartitionedEntities", Some((4, binary))) => reader.entities(binary, true)?,
            ("$Nodes", Some((4, binary))) => reader.node_blocks(binary)?,
            ("$Elements", Some((4, binary))) => reader.element_blocks(binary)?,
            ("$Nodes" | "$ParametricNodes", Some((_, binary))) => {
                reader.node_list(binary, section != "$Nodes")?
            }
            ("$Elements", Some((_, binary))) => reader.element_list(binary)?,
            _ => {
                reader.cursor.skip_section()?;
                continue;
            }
        }
        let end = reader.cursor.word();
        if end != format!("$End{}", &section[1..]).as_bytes() {
            let what = if end.is_empty() {
                "it seems to be truncated"
            } else {
                "it does not match its count"
            };
            return reader.cursor.fail(format!("the section does not end where it should; {what}"));
        }
        reader.cursor.is_binary = false;
    }
}

impl Reader<'_> {
    /// The major version, and whether the data are binary.
    fn format(&mut self) -> Result<(u8, bool), MeshError> {
        let cursor = &mut self.cursor;
        let version = cursor.real()?;
        let is_binary = cursor.int()? == 1;
        let width = cursor.int()?;
        if !(2.0..3.0).contains(&version) && version != 4.1 {
            return cursor.fail(format!(
                "this is Gmsh format {version}, a version that is not read; save it as 2.2 or 4.1"
            ));
        }
        cursor.size_width = if version == 4.1 && width == 8 { 8 } else { 4 };
        if is_binary {
            cursor.rest_of_line();
            cursor.is_binary = true;
            cursor.is_big_endian = false;
            cursor.is_big_endian = cursor.int()? != 1;
        }
        Ok((version as u8, is_binary))
    }

    fn physical_names(&mut self) -> Result<(), MeshError> {
        for _ in 0..self.cursor.count()? {
            let key = (self.cursor.size()? as usize, self.cursor.int()?);
            let name = decode(self.cursor.rest_of_line());
            self.names.insert(key, name.trim().trim_matches('"').to_owned());
        }
        Ok(())
    }

    /// Reads the physical groups of each entity. A partitioned mesh's elements belong to pieces of
    /// the model's entities, listed apart.
    fn entities(&mut self, is_binary: bool, is_partitioned: bool) -> Result<(), MeshError> {
        let cursor = &mut self.cursor;
        cursor.is_binary = is_binary;
        if is_partitioned {
            let _partitions = cursor.size()?;
            let ghosts = cursor.count()?;
            (0..2 * ghosts).try_for_each(|_| cursor.int().map(drop))?;
        }
        let counts = [cursor.count()?, cursor.count()?, cursor.count()?, cursor.count()?];
        let tags = |cursor: &mut Cursor| {
            (0..cursor.count()?).map(|_| cursor.int().map(i64::saturating_abs)).collect()
        };
        for (dimension, count) in counts.into_iter().enumerate() {
            for _ in 0..count {
                let tag = cursor.int()?;
                let mut is_partition_interface = false;
                if is_partitioned {
                    let parent_dimension = cursor.int()?;
                    let _parent = cursor.int()?;
                    is_partition_interface = parent_dimension != dimension as i64;
                    tags(cursor)?;
                }
                (0..if dimension == 0 { 3 } else { 6 })
                    .try_for_each(|_| cursor.real().map(drop))?;
                let groups: Result<Vec<_>, _> = tags(cursor);
                // An interface between partitions lists the groups of the surface or volume it is
                // in.
                let groups = groups?;
                self.entities.insert(
                    (dimension, tag),
                    if is_partition_interface { Vec::new() } else { groups },
                );
                if dimension > 0 {
                    tags(cursor)?;
                }
            }
        }
        Ok(())
    }

    fn node(&mut self, tag: u64) -> Result<(), MeshError> {
        let p = Vector3::new(self.cursor.real()?, self.cursor.real()?, self.cursor.real()?);
        if !p.iter().all(|x| x.is_finite()) {
            let [x, y, z] = p.into();
            return self
                .cursor
                .fail(format!("node {tag} is at [{x}, {y}, {z}], which is not a finite position"));
        }
        if self.numbers.insert(tag, self.nodes.len() as u32).is_some() {
            return self.cursor.fail(format!("node {tag} is given twice"));
        }
        self.nodes.push(p);
        Ok(())
    }

    fn node_list(&mut self, is_binary: bool, is_parametric: bool) -> Result<(), MeshError> {
        let count = self.cursor.count()?;
        self.cursor.rest_of_line();
        self.cursor.is_binary = is_binary;
        for _ in 0..count {
            let tag = self.cursor.size()?;
            self.node(tag)?;
            if is_parametric {
                let dimension = self.cursor.int()?;
                let _entity = self.cursor.int()?;
                (0..dimension % 3).try_for_each(|_| self.cursor.real().map(drop))?;
            }
        }
        Ok(())
    }

    /// Reads a 4.1 section's header, and returns its number of blocks.
    fn blocks(&mut self, is_binary: bool) -> Result<usize, MeshError> {
        self.cursor.is_binary = is_binary;
        let blocks = self.cursor.count()?;
        let _total = self.cursor.count()?;
        let _lowest_and_highest_tag = (self.cursor.size()?, self.cursor.size()?);
        Ok(blocks)
    }

    fn node_blocks(&mut self, is_binary: bool) -> Result<(), MeshError> {
        for _ in 0..self.blocks(is_binary)? {
            let dimension = self.cursor.int()?;
            let _entity = self.cursor.int()?;
            let is_parametric = self.cursor.int()? == 1;
            let tags: Result<Vec<_>, _> =
                (0..self.cursor.count()?).map(|_| self.cursor.size()).collect();
            for tag in tags? {
                self.node(tag)?;
                (0..if is_parametric { dimension } else { 0 })
                    .try_for_each(|_| self.cursor.real().map(drop))?;
            }
        }
        Ok(())
    }

    fn element_list(&mut self, is_binary: bool) -> Result<(), MeshError> {
        let mut left = self.cursor.count()?;
        self.cursor.rest_of_line();
        self.cursor.is_binary = is_binary;
        // In binary, one header serves a run of elements.
        let mut kind = 0;
        let mut run = 0;
        let mut tags = 0;
        while left > 0 {
            if is_binary && run == 0 {
                kind = self.cursor.int()?;
                run = self.cursor.count()?;
                tags = self.cursor.count()?;
                continue;
            }
            let tag = self.cursor.size()?;
            if !is_binary {
                kind = self.cursor.int()?;
                run = 1;
                tags = self.cursor.count()?;
            }
            let group = if tags > 0 { self.cursor.int()?.saturating_abs() } else { 0 };
            (1..tags).try_for_each(|_| self.cursor.int().map(drop))?;
            self.element(tag, kind, &[group][..usize::from(group != 0)])?;
            left -= 1;
            run -= 1;
        }
        Ok(())
    }

    fn element_blocks(&mut self, is_binary: bool) -> Result<(), MeshError> {
        for _ in 0..self.blocks(is_binary)? {
            let entity = (self.cursor.int()? as usize, self.cursor.int()?);
            let kind = self.cursor.int()?;
            let groups = self.entities.get(&entity).cloned().unwrap_or_default();
            for _ in 0..self.cursor.count()? {
                let tag = self.cursor.size()?;
                self.element(tag, kind, &groups)?;
            }
        }
        Ok(())
    }

    fn element(&mut self, tag: u64, kind: i64, groups: &[i64]) -> Result<(), MeshError> {
        let Some(ElementType { dimension, corners, order, nodes: count }) =
            ElementType::numbered(kind)
        else {
            return self.cursor.fail(refusal(kind));
        };
        let mut numbers = [0; MAX_NODES];
        for number in &mut numbers[..count] {
            let node = self.cursor.size()?;
            match self.numbers.get(&node) {
                Some(&known) => *number = known,
                None => {
                    return self.cursor.fail(format!(
                        "element {tag} uses node {node}, which the file does not list"
                    ));
                }
            }
        }
        if dimension == 2 && count > corners {
            self.curved_sides(&numbers[..corners], &numbers[corners..], order);
        }
        let c = [numbers[0], numbers[1], numbers[2], numbers[3]];
        let list = &mut self.simplices[dimension];
        let first = list.len() / (dimension + 1);
        if (dimension, corners) == (2, 4) {
            list.extend(halves(&self.nodes, c));
        } else {
            list.extend(&c[..corners]);
        }
        let end = list.len() / (dimension + 1);
        for &group in groups {
            self.groups.entry((dimension, group)).or_default().extend(first as u32..end as u32);
        }
        // Format 2.2 repeats an element for each group, so only a gross excess is refused here.
        self.memberships += groups.len().max(1);
        check_count(self.memberships as f64 / 8.0, self.max_cells.max(100_000))
    }

    /// Records an element's curved sides. After its corners, it lists the nodes inside each side in
    /// turn.
    fn curved_sides(&mut self, corners: &[u32], rest: &[u32], order: usize) {
        for (k, inner) in rest.chunks(order - 1).take(corners.len()).enumerate() {
            let ends = [corners[k], corners[(k + 1) % corners.len()]];
            let nodes = [&ends[..1], inner, &ends[1..]].concat();
            self.curves.add(ends, nodes.iter().map(|&node| self.nodes[node as usize]).collect());
        }
    }

    fn finish(mut self) -> Result<Elements, MeshError> {
        let Some(dimension) = (2..4).rfind(|&d| !self.simplices[d].is_empty()) else {
            return bad(
                "the file has no triangles or tetrahedra; if it has physical groups, put the surface or volume in one",
            );
        };
        let mut sets = Vec::new();
        for (key @ (group_dimension, tag), members) in self.groups {
            let name = self.names.remove(&key).unwrap_or_else(|| tag.to_string());
            if group_dimension == dimension {
                sets.push(Set { name, cells: members, facets: Vec::new() });
            } else if group_dimension + 1 == dimension {
                let corners = |&k: &u32| {
                    &self.simplices[group_dimension][k as usize * dimension..][..dimension]
                };
                sets.push(Set {
                    name,
                    cells: Vec::new(),
                    facets: members.iter().flat_map(corners).copied().collect(),
                });
            }
        }
        let cells = std::mem::take(&mut self.simplices[dimension]);
        let curves = if dimension == 2 { self.curves } else { Curves::default() };
        Ok(Elements { dimension, corners: dimension + 1, nodes: self.nodes, cells, sets, curves }
            .without_repeats())
    }
}
