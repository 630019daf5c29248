//! Evaluates formulas at many points and times.
//!
//! Each node has a register that holds its values at a batch of points. Nodes without x are evaluated
//! once per time, nodes without t once per batch, and only the rest for every pair.

use std::collections::HashSet;

use nalgebra::{DMatrix, Vector3};

use super::Formula;
use super::graph::{Graph, Id, Node, values_at};
use super::operation::{Binary, Coordinate, Unary, select};
use super::trigonometry;
use crate::error::{Error, Result};
use crate::simd;

/// Registers are whole multiples of this, so that vector loops have no remainder.
const LANES: usize = 8;
const LARGEST_BATCH: usize = 128;
/// Long formulas get shorter batches, to stay near this many numbers.
const REGISTER_BUDGET: usize = 1 << 18;

/// Formulas compiled together, so that they share their common parts.
pub(crate) struct Program {
    formulas: Vec<Formula>,
    nodes: Vec<Node>,
    roots: Vec<Id>,
    /// Nodes without x that a register must hold: those without t, and those with it.
    constants: Vec<Id>,
    clocks: Vec<Id>,
    /// Nodes with x: those without t, and those with it.
    steady: Vec<Id>,
    moving: Vec<Id>,
}

impl Program {
    pub(crate) fn new(formulas: impl IntoIterator<Item = Formula>) -> Self {
        let formulas: Vec<Formula> = formulas.into_iter().collect();
        let mut graph = Graph::default();
        let roots: Vec<Id> = formulas.iter().map(|formula| graph.import_with(formula, with_powers_expanded)).collect();
        let (spatial, uniform): (Vec<Id>, Vec<Id>) = (0..graph.nodes.len()).partition(|&id| graph.depends_on_space(id));
        // A node without x needs a register only if it is an output, or an operand of a node with x.
        let operands = spatial.iter().flat_map(|&id| graph.nodes[id].operands());
        let in_registers: HashSet<Id> = operands.chain(roots.iter().copied()).collect();
        let has_time = |id: &Id| graph.depends_on(*id, Coordinate::T);
        let (clocks, constants) = uniform.into_iter().filter(|id| in_registers.contains(id)).partition(has_time);
        let (moving, steady) = spatial.into_iter().partition(has_time);
        Self { formulas, nodes: graph.nodes, roots, constants, clocks, steady, moving }
    }

    pub(crate) fn outputs(&self) -> usize {
        self.roots.len()
    }

    /// Prepares to evaluate at these times. Each thread needs a sampler of its own.
    pub(crate) fn sampler<'a>(&'a self, times: &'a [f64]) -> Sampler<'a> {
        let batch = (REGISTER_BUDGET / self.nodes.len().max(1)).clamp(LANES, LARGEST_BATCH) / LANES * LANES;
        let mut registers = vec![0.0; batch * self.nodes.len()];
        let mut readings = Vec::with_capacity(times.len() * self.clocks.len());
        for (index, &time) in times.iter().enumerate() {
            let values = values_at(&self.nodes, [time, 0.0, 0.0, 0.0]);
            readings.extend(self.clocks.iter().map(|&id| values[id]));
            if index == 0 {
                for &id in &self.constants {
                    registers[id * batch..][..batch].fill(values[id]);
                }
            }
        }
        Sampler { program: self, times, readings, registers, batch }
    }

    /// Formulas of t alone, one to a row, with a column per time. The values may not be finite.
    pub(crate) fn histories(&self, times: &[f64]) -> DMatrix<f64> {
        let columns = times.iter().flat_map(|&time| {
            let values = values_at(&self.nodes, [time, 0.0, 0.0, 0.0]);
            self.roots.iter().map(move |&root| values[root])
        });
        DMatrix::from_iterator(self.outputs(), times.len(), columns)
    }
}

/// Small whole powers become products.
fn with_powers_expanded(graph: &mut Graph, node: Node) -> Id {
    if let Node::Binary(Binary::Power, base, exponent) = node
        && let Some(count) =
            graph.as_number(exponent).filter(|count| count.fract() == 0.0 && (2.0..=8.0).contains(count))
    {
        return (1..count as usize).fold(base, |power, _| graph.insert(Node::Binary(Binary::Multiply, power, base)));
    }
    graph.insert(node)
}

/// A program at fixed times, with its working space.
pub(crate) struct Sampler<'a> {
    program: &'a Program,
    times: &'a [f64],
    /// The program's clocks, time by time.
    readings: Vec<f64>,
    registers: Vec<f64>,
    batch: usize,
}

impl Sampler<'_> {
    /// The values at `origin` + each offset, with a row per point, and a column per formula for each time in turn.
    /// A value that is not finite is an error.
    pub(crate) fn sample(&mut self, origin: &Vector3<f64>, offsets: &[Vector3<f64>]) -> Result<DMatrix<f64>> {
        let (rows, outputs) = (offsets.len(), self.program.outputs());
        let mut values = DMatrix::zeros(rows, outputs * self.times.len());
        let finite = simd::vectorised(
            #[inline(always)]
            || {
                for (index, batch) in offsets.chunks(self.batch).enumerate() {
                    self.run_batch(origin, batch, &mut values.as_mut_slice()[index * self.batch..], rows);
                }
                values.as_slice().iter().fold(true, |finite, value| finite & value.is_finite())
            },
        );
        if !finite && let Some(bad) = values.iter().position(|value| !value.is_finite()) {
            let (point, column) = (origin + offsets[bad % rows], bad / rows);
            let formula = &self.program.formulas[column % outputs];
            return Err(formula.not_finite(values[bad], [self.times[column / outputs], point.x, point.y, point.z]));
        }
        Ok(values)
    }

    /// Evaluates at one batch of points. `values` starts at the batch's first row, and has `rows` to a column.
    #[inline(always)]
    fn run_batch(&mut self, origin: &Vector3<f64>, offsets: &[Vector3<f64>], values: &mut [f64], rows: usize) {
        let Self { program, batch, .. } = *self;
        let width = offsets.len().next_multiple_of(LANES);
        for &id in &program.steady {
            if let Node::Coordinate(coordinate) = program.nodes[id] {
                let (axis, register) = (coordinate as usize - 1, &mut self.registers[id * batch..][..width]);
                // The spare lanes repeat a real point, so that they stay in the range of the fast sine.
                register.fill(origin[axis] + offsets[0][axis]);
                register.iter_mut().zip(offsets).for_each(|(value, offset)| *value = origin[axis] + offset[axis]);
            } else {
                execute(program.nodes[id], id, &mut self.registers, batch, width);
            }
        }
        for time in 0..self.times.len() {
            for (&id, &reading) in program.clocks.iter().zip(&self.readings[time * program.clocks.len()..]) {
                self.registers[id * batch..][..width].fill(reading);
            }
            for &id in &program.moving {
                execute(program.nodes[id], id, &mut self.registers, batch, width);
            }
            for (output, &root) in program.roots.iter().enumerate() {
                let column = &mut values[(time * program.outputs() + output) * rows..][..offsets.len()];
                column.copy_from_slice(&self.registers[root * batch..][..offsets.len()]);
            }
        }
    }
}

/// Fills the first `width` entries of register `id`. Each cheap operation has a loop of its own, which vectorises.
#[inline(always)]
fn execute(node: Node, id: Id, registers: &mut [f64], batch: usize, width: usize) {
    let (earlier, own) = registers.split_at_mut(id * batch);
    let (own, read) = (&mut own[..width], |id: Id| &earlier[id * batch..][..width]);
    macro_rules! fill {
        ($($operand:ident),+ => $value:expr) => {{
            $(let $operand = read($operand);)+
            for lane in 0..width {
                $(let $operand = $operand[lane];)+
                own[lane] = $value;
            }
        }};
    }
    match node {
        Node::Unary(Unary::Sin, a) if in_range(read(a)) => fill!(a => trigonometry::sin(a)),
        Node::Unary(Unary::Cos, a) if in_range(read(a)) => fill!(a => trigonometry::cos(a)),
        Node::Unary(Unary::Negate, a) => fill!(a => -a),
        Node::Unary(function, a) => fill!(a => function.apply(a)),
        Node::Binary(Binary::Add, a, b) => fill!(a, b => a + b),
        Node::Binary(Binary::Subtract, a, b) => fill!(a, b => a - b),
        Node::Binary(Binary::Multiply, a, b) => fill!(a, b => a * b),
        Node::Binary(Binary::Divide, a, b) => fill!(a, b => a / b),
        Node::Binary(operation, a, b) => fill!(a, b => operation.apply(a, b)),
        Node::If(a, b, c) => fill!(a, b, c => select(a, b, c)),
        Node::Number(_) | Node::Pi | Node::Coordinate(_) => {}
    }
}

#[inline(always)]
fn in_range(angles: &[f64]) -> bool {
    angles.iter().fold(true, |inside, angle| inside & (angle.abs() < trigonometry::RANGE))
}

impl Formula {
    /// The error that this formula has `value` at (t, x, y, z).
    pub(crate) fn bad_value(&self, value: impl std::fmt::Display, place: [f64; 4]) -> Error {
        let shown = Coordinate::ALL.into_iter().filter(|&coordinate| match coordinate {
            Coordinate::T => self.uses(coordinate),
            Coordinate::Z => self.uses(coordinate) || place[3] != 0.0,
            _ => true,
        });
        let at: Vec<String> = shown.map(|axis| format!("{} = {}", axis.name(), place[axis as usize] as f32)).collect();
        let error = Error::new(format!("{} = {:.200} is {value} at {}", self.name, self.tidied(), at.join(", ")));
        match self.line {
            Some(line) => error.on_line(line),
            None => error,
        }
    }

    fn not_finite(&self, value: f64, place: [f64; 4]) -> Error {
        self.bad_value(if value.is_nan() { "NaN" } else { "infinite" }, place)
            .with_help("a finite value is needed there; if(a < b, then, else) can give a limit its value")
    }
}
