//! The sections on physical groups. In version 4 an element is in the groups of its entity.
//!
//! A negative tag means the same group, with the entity turned over.

use std::collections::{BTreeMap, HashMap};

use super::super::words::Words;
use super::fields::Fields;
use crate::error::Result;
use crate::text;

/// The physical tags of each entity, by its dimension and its own tag.
pub(super) type Entities = HashMap<(usize, i64), Vec<i64>>;

/// `$PhysicalNames`, which is text even in a binary file.
pub(super) fn names(mut words: Words) -> Result<BTreeMap<(usize, i64), String>> {
    let mut names = BTreeMap::new();
    for _ in 0..words.number_of("names")? {
        let mut line = words.line("a name")?;
        let dimension = line.integer("a dimension")?;
        let tag = line.parse("a tag", |word| word.parse::<i32>().ok())?;
        let name = text::decode(line.remainder());
        names.insert((dimension, i64::from(tag).abs()), name.trim().trim_matches('"').to_owned());
    }
    Ok(names)
}

/// `$Entities` or `$PartitionedEntities`.
pub(super) fn entities(mut fields: Fields, are_partitioned: bool) -> Result<Entities> {
    if are_partitioned {
        fields.size("the number of partitions")?;
        let ghosts = fields.count("ghost entities")?;
        fields.skip_ints(2 * ghosts, "a ghost entity")?;
    }
    let counts = (0..4).map(|_| fields.count("entities")).collect::<Result<Vec<_>>>()?;
    let mut entities = Entities::new();
    for (dimension, count) in counts.into_iter().enumerate() {
        for _ in 0..count {
            let entity = fields.signed("an entity")?;
            let mut parent_dimension = dimension;
            if are_partitioned {
                parent_dimension = fields.int("a dimension")?;
                fields.skip_ints(1, "a parent")?;
                counted_tags(&mut fields)?;
            }
            // A point has its position, and anything else its bounding box and, last, its boundary.
            fields.point(if dimension == 0 { 0 } else { 3 })?;
            let physical = counted_tags(&mut fields)?;
            if dimension > 0 {
                counted_tags(&mut fields)?;
            }
            // The cuts between partitions inherit the tags of the region that they cut.
            if parent_dimension == dimension {
                entities.insert((dimension, entity), physical);
            }
        }
    }
    Ok(entities)
}

fn counted_tags(fields: &mut Fields) -> Result<Vec<i64>> {
    let count = fields.count("tags")?;
    fields.ints(count, "a tag")
}
