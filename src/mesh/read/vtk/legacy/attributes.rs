//! The arrays of data that follow the points and cells of a legacy file.

use super::Reader;
use crate::error::Result;
use crate::mesh::read::binary::Scalar;
use crate::mesh::read::vtk::{Field, Grid};
use crate::mesh::read::words::quoted;

impl Reader<'_> {
    pub(super) fn attributes(&mut self, grid: &mut Grid) -> Result<()> {
        while self.words.peek().is_some() {
            let (things, count, fields) = if self.words.accept("POINT_DATA") {
                ("points", grid.points.len(), &mut grid.point_data)
            } else {
                self.words.expect("CELL_DATA")?;
                ("cells", grid.types.len(), &mut grid.cell_data)
            };
            let declared = self.words.integer(&format!("the number of {things}"))?;
            if declared != count {
                return Err(self.words.error(format!("there are data for {declared} {things}, but {count} {things}")));
            }
            let ends_section =
                |word: &[u8]| word.eq_ignore_ascii_case(b"POINT_DATA") || word.eq_ignore_ascii_case(b"CELL_DATA");
            while self.words.peek().is_some_and(|word| !ends_section(word)) {
                for field in self.attribute(count)? {
                    if Some(field.values.len()) != count.checked_mul(field.components) || field.components == 0 {
                        return Err(self
                            .words
                            .error(format!("the array `{}` is not one for {count} {things}", field.name)));
                    }
                    fields.push(field);
                }
            }
        }
        Ok(())
    }

    /// The arrays under one keyword, for `count` points or cells. Colours are passed over.
    fn attribute(&mut self, count: usize) -> Result<Vec<Field>> {
        if self.words.accept("FIELD") {
            return self.field_arrays();
        }
        let keyword = quoted(self.words.next().unwrap_or_default()).to_uppercase();
        let unknown =
            self.words.error(format!("expected a keyword such as `SCALARS`, found `{keyword}`; is a count too small?"));
        let name = self.name();
        let (scalar, components) = match keyword.as_str() {
            "SCALARS" => self.scalars_header()?,
            "VECTORS" | "NORMALS" => (self.scalar()?, 3),
            "TENSORS" => (self.scalar()?, 9),
            "TENSORS6" => (self.scalar()?, 6),
            "GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS" => (self.scalar()?, 1),
            "TEXTURE_COORDINATES" => {
                let components = self.words.number_of("components")?;
                (self.scalar()?, components)
            }
            "COLOR_SCALARS" | "LOOKUP_TABLE" => {
                let tuples = if keyword == "LOOKUP_TABLE" { 4 } else { count };
                let values = self.words.number_of("colours")?.saturating_mul(tuples);
                self.array(Scalar::Unsigned(1), values, "a colour")?;
                return Ok(Vec::new());
            }
            _ => return Err(unknown),
        };
        let values = self.array(scalar, count.saturating_mul(components), &format!("a value of `{name}`"))?;
        Ok(vec![Field { name, components, values }])
    }

    /// The type, an optional number of components, and the name of a table of colours.
    fn scalars_header(&mut self) -> Result<(Scalar, usize)> {
        let scalar = self.scalar()?;
        let has_components = self.words.clone().rest_of_line().peek().is_some_and(|word| word[0].is_ascii_digit());
        let components = if has_components { self.words.number_of("components")? } else { 1 };
        if self.words.accept("LOOKUP_TABLE") {
            self.words.next();
        }
        Ok((scalar, components))
    }

    /// The arrays of numbers after the keyword `FIELD`.
    pub(super) fn field_arrays(&mut self) -> Result<Vec<Field>> {
        self.words.next();
        let mut fields = Vec::new();
        for _ in 0..self.words.number_of("arrays")? {
            let name = self.name();
            if name == "NULL_ARRAY" {
                continue;
            }
            let components = self.words.number_of("components")?;
            let count = components.saturating_mul(self.words.number_of("tuples")?);
            if self.words.accept("string") {
                self.skip_strings(count)?;
            } else {
                let values = self.typed_array(count, &format!("a value of `{name}`"))?;
                fields.push(Field { name, components, values });
            }
        }
        Ok(fields)
    }

    fn name(&mut self) -> String {
        quoted(self.words.next().unwrap_or_default()).replace("%20", " ")
    }

    /// Text has a line for each string. Binary gives its length first, in 8, 4, 2 or 1 bytes as the top two bits say.
    fn skip_strings(&mut self, count: usize) -> Result<()> {
        self.words.rest_of_line();
        for _ in 0..self.words.check_room(count, "strings")? {
            if self.order.is_none() {
                self.words.rest_of_line();
                continue;
            }
            let first = self.words.bytes(1, "a string")?[0];
            let rest = self.words.bytes((8 >> (first >> 6)) - 1, "a string")?;
            let length = rest.iter().fold(usize::from(first & 0x3f), |length, &byte| length << 8 | usize::from(byte));
            self.words.bytes(length, "a string")?;
        }
        self.skip_metadata();
        Ok(())
    }
}
