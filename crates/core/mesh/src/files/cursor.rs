//! Reading the numbers of a Gmsh file, as text or as binary.

use super::bad;
use super::foreign::shown;
use crate::error::MeshError;

pub struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    pub section: String,
    /// Whether the numbers in the current section are binary.
    pub is_binary: bool,
    pub is_big_endian: bool,
    /// The width of a binary count or tag.
    pub size_width: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            position: 0,
            section: "the header".into(),
            is_binary: false,
            is_big_endian: false,
            size_width: 4,
        }
    }

    pub fn fail<T>(&self, what: impl std::fmt::Display) -> Result<T, MeshError> {
        let place = if self.is_binary {
            format!("byte {}", self.position)
        } else {
            format!(
                "line {}",
                self.bytes[..self.position].iter().filter(|&&b| b == b'\n').count() + 1
            )
        };
        bad(format!("{place}, in {}: {what}", self.section))
    }

    /// The next word, which is empty at the end of the file.
    pub fn word(&mut self) -> &'a [u8] {
        let rest = self.bytes[self.position..].trim_ascii_start();
        let length = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        self.position = self.bytes.len() - rest.len() + length;
        &rest[..length]
    }

    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let rest = &self.bytes[self.position..];
        let length = rest.iter().position(|&b| b == b'\n' || b == b'\r').unwrap_or(rest.len());
        let ending = if rest[length..].starts_with(b"\r\n") { 2 } else { 1 };
        self.position = (self.position + length + ending).min(self.bytes.len());
        &rest[..length]
    }

    /// Moves past the end of a section that is of no use to us.
    pub fn skip_section(&mut self) -> Result<(), MeshError> {
        let end = format!("$End{}", &self.section[1..]);
        let mut starts = (self.position..self.bytes.len()).filter(|&k| self.bytes[k] == b'$');
        match starts.find(|&k| self.bytes[k..].starts_with(end.as_bytes())) {
            Some(start) => self.position = start + end.len(),
            None => {
                return self.fail(format!("the file ends before {end}; it seems to be truncated"));
            }
        }
        Ok(())
    }

    fn text<T: std::str::FromStr>(&mut self, wanted: &str) -> Result<T, MeshError> {
        let word = self.word();
        match str::from_utf8(word).ok().and_then(|word| word.parse().ok()) {
            Some(value) => Ok(value),
            None if word.is_empty() => {
                self.fail("the file ends too soon; it seems to be truncated")
            }
            None if word.starts_with(b"$") => {
                self.fail("the section holds less than its count says")
            }
            None => self.fail(format!("expected {wanted}, found {}", shown(word))),
        }
    }

    fn binary(&mut self, width: usize) -> Result<u64, MeshError> {
        let Some(bytes) = self.bytes.get(self.position..self.position + width) else {
            return self.fail("the file ends too soon; it seems to be truncated");
        };
        self.position += width;
        let join = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        Ok(if self.is_big_endian {
            bytes.iter().fold(0, join)
        } else {
            bytes.iter().rev().fold(0, join)
        })
    }

    pub fn int(&mut self) -> Result<i64, MeshError> {
        if self.is_binary {
            Ok((self.binary(4)? as i32).into())
        } else {
            self.text("a whole number")
        }
    }

    pub fn size(&mut self) -> Result<u64, MeshError> {
        if self.is_binary { self.binary(self.size_width) } else { self.text("a whole number") }
    }

    /// A count of things that each take at least a byte, and so cannot outnumber those left.
    pub fn count(&mut self) -> Result<usize, MeshError> {
        match self.size()? {
            count if count <= (self.bytes.len() - self.position) as u64 => Ok(count as usize),
            count => self.fail(format!(
                "the count {count} is larger than the rest of the file; is it truncated?"
            )),
        }
    }

    pub fn real(&mut self) -> Result<f64, MeshError> {
        if self.is_binary { self.binary(8).map(f64::from_bits) } else { self.text("a number") }
    }
}
