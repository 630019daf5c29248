//! The table `[output]`.

use crate::error::Result;
use crate::mesh::Point;
use crate::study::file::{Table, Value};
use crate::wave::solver::Recording;

pub(super) fn recording(table: &Table, end: f64) -> Result<Recording> {
    let time = |value: &Value| {
        let is_within = |time| (0.0..=end * (1.0 + Recording::SAME_TIME)).contains(&time);
        Ok(value.real(format_args!("times from 0 to T = {end}"), is_within)?.min(end))
    };
    let mut snapshots = table.read("snapshots", |times| times.each(time))?.unwrap_or_default();
    snapshots.sort_by(f64::total_cmp);
    snapshots.dedup();
    Ok(Recording {
        receivers: table.read("receivers", points)?.unwrap_or_default(),
        receiver_times: Vec::new(),
        snapshots,
        energy: table.read("energy", Value::boolean)?.unwrap_or(false),
    })
}

/// A list of points, or one point.
fn points(list: &Value) -> Result<Vec<Point>> {
    if list.list().iter().all(Value::is_list) { list.each(point) } else { Ok(vec![point(list)?]) }
}

fn point(list: &Value) -> Result<Point> {
    match list.each(Value::finite)?[..] {
        [x, y] => Ok(Point::new(x, y, 0.0)),
        [x, y, z] => Ok(Point::new(x, y, z)),
        _ => Err(list.expected("a list of points, such as [[0.5, 0.5]]")),
    }
}
