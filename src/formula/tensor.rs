//! Vectors and matrices of expressions, and their calculus.
//!
//! Space always has three dimensions here. A vector of the plane has a third component of 0, and nothing in a plane
//! problem depends on z, so the same operators serve in one, two and three dimensions.

use super::graph::{Graph, Id};
use super::operation::{Binary, Coordinate, Unary};
use super::{Formula, Scope, SyntaxError, parser};

/// A scalar, a vector or a matrix: 1, 3 or 9 entries, row by row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tensor<T = Id> {
    pub entries: Vec<T>,
}

/// The cause for which an operator refuses its operands.
pub(super) type Shaped<T = Tensor> = Result<T, String>;

impl<T> Tensor<T> {
    pub(crate) fn scalar(value: T) -> Self {
        Self { entries: vec![value] }
    }

    fn from_fn(rank: u32, entry: impl FnMut(usize) -> T) -> Self {
        Self { entries: (0..3usize.pow(rank)).map(entry).collect() }
    }

    pub(crate) fn rank(&self) -> u32 {
        self.entries.len().ilog(3)
    }

    pub(crate) fn kind(&self) -> &'static str {
        ["a scalar", "a vector", "a matrix"][self.rank() as usize]
    }

    pub(crate) fn map<U>(&self, each: impl FnMut(&T) -> U) -> Tensor<U> {
        Tensor { entries: self.entries.iter().map(each).collect() }
    }

    fn require_rank(&self, ranks: &[u32], operator: &str) -> Shaped<()> {
        if ranks.contains(&self.rank()) { Ok(()) } else { Err(format!("`{operator}` cannot take {}", self.kind())) }
    }
}

impl Tensor<Formula> {
    /// Parses a text that may give a vector or a matrix, such as `[y, -x]` or `grad(u)`.
    pub(crate) fn parse_in(text: &str, scope: &Scope) -> Result<Self, SyntaxError> {
        parser::tensor(text, scope)
    }

    /// The vector of one to three components.
    pub(crate) fn vector(mut entries: Vec<Formula>) -> Option<Self> {
        (1..=3).contains(&entries.len()).then(|| {
            entries.resize(3, Formula::number(0.0));
            Self { entries }
        })
    }

    pub(crate) fn as_scalar(&self) -> Option<&Formula> {
        if let [scalar] = &self.entries[..] { Some(scalar) } else { None }
    }

    /// The sum of two tensors of one rank.
    pub(super) fn plus(&self, other: &Self) -> Self {
        Self { entries: self.entries.iter().zip(&other.entries).map(|(a, b)| a.plus(b)).collect() }
    }
}

impl Graph {
    /// The vector of these scalars, or the matrix of these rows, filled up with zeros.
    pub(super) fn stack(&mut self, rows: &[Tensor]) -> Shaped {
        if rows.len() > 3 || rows.iter().any(|row| row.rank() != rows[0].rank() || row.rank() == 2) {
            return Err("a vector has up to three scalars, and a matrix up to three vectors".into());
        }
        let mut entries: Vec<Id> = rows.iter().flat_map(|row| row.entries.clone()).collect();
        entries.resize(3 * rows[0].entries.len(), self.number(0.0));
        Ok(Tensor { entries })
    }

    /// a + b, a − b, a·b, a/b or a^b. A matrix times a vector or a matrix is their product.
    pub(super) fn arithmetic(&mut self, operation: Binary, a: &Tensor, b: &Tensor) -> Shaped {
        use Binary::*;
        match (operation, a.rank(), b.rank()) {
            (_, 0, 0) | (Multiply | Divide, _, 0) => Ok(a.map(|&a| self.binary(operation, a, b.entries[0]))),
            (Multiply, 0, _) => Ok(b.map(|&b| self.times(a.entries[0], b))),
            (Multiply, 2, _) => self.dot(a, b),
            (Add | Subtract, left, right) if left == right => {
                Ok(Tensor::from_fn(left, |i| self.binary(operation, a.entries[i], b.entries[i])))
            }
            (Multiply, ..) => Err(format!("`*` cannot join {} and {}; write dot(a, b)", a.kind(), b.kind())),
            _ => Err(format!("`{}` cannot join {} and {}", operation.name().trim(), a.kind(), b.kind())),
        }
    }

    /// Σ term(k) for k < count.
    fn total(&mut self, count: usize, mut term: impl FnMut(&mut Self, usize) -> Id) -> Id {
        let mut sum = self.number(0.0);
        for k in 0..count {
            let term = term(self, k);
            sum = self.binary(Binary::Add, sum, term);
        }
        sum
    }

    /// Sums over the last index of a and the first of b.
    pub(super) fn dot(&mut self, a: &Tensor, b: &Tensor) -> Shaped {
        if a.rank() == 0 && b.rank() == 0 {
            return self.inner(a, b);
        }
        a.require_rank(&[1, 2], "dot")?;
        b.require_rank(&[1, 2], "dot")?;
        let columns = b.entries.len() / 3;
        Ok(Tensor::from_fn(a.rank() + b.rank() - 2, |entry| {
            let (i, j) = (entry / columns, entry % columns);
            self.total(3, |graph, k| graph.times(a.entries[3 * i + k], b.entries[k * columns + j]))
        }))
    }

    /// Sums over every index.
    pub(super) fn inner(&mut self, a: &Tensor, b: &Tensor) -> Shaped {
        if a.rank() != b.rank() {
            return Err(format!("`inner` cannot join {} and {}", a.kind(), b.kind()));
        }
        Ok(Tensor::scalar(self.total(a.entries.len(), |graph, k| graph.times(a.entries[k], b.entries[k]))))
    }

    pub(super) fn norm(&mut self, a: &Tensor) -> Shaped {
        Ok(self.inner(a, a)?.map(|&square| self.unary(Unary::Sqrt, square)))
    }

    pub(super) fn outer(&mut self, a: &Tensor, b: &Tensor) -> Shaped {
        a.require_rank(&[1], "outer")?;
        b.require_rank(&[1], "outer")?;
        Ok(Tensor::from_fn(2, |entry| self.times(a.entries[entry / 3], b.entries[entry % 3])))
    }

    /// The vector of εᵢⱼₖ term(j, k).
    fn alternating(&mut self, mut term: impl FnMut(&mut Self, usize, usize) -> Id) -> Tensor {
        Tensor::from_fn(1, |i| {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            let (forward, backward) = (term(self, j, k), term(self, k, j));
            self.binary(Binary::Subtract, forward, backward)
        })
    }

    pub(super) fn cross(&mut self, a: &Tensor, b: &Tensor) -> Shaped {
        a.require_rank(&[1], "cross")?;
        b.require_rank(&[1], "cross")?;
        Ok(self.alternating(|graph, j, k| graph.times(a.entries[j], b.entries[k])))
    }

    pub(super) fn identity(&mut self, dimension: usize) -> Tensor {
        Tensor::from_fn(2, |entry| self.number(f64::from(entry / 3 == entry % 3 && entry / 3 < dimension)))
    }

    pub(super) fn transpose(&mut self, a: &Tensor) -> Shaped {
        a.require_rank(&[2], "transpose")?;
        Ok(Tensor::from_fn(2, |entry| a.entries[3 * (entry % 3) + entry / 3]))
    }

    /// (A + Aᵀ)/2.
    pub(super) fn symmetric_part(&mut self, a: &Tensor) -> Shaped {
        a.require_rank(&[2], "sym")?;
        let (transposed, half) = (self.transpose(a)?, self.number(0.5));
        Ok(self.arithmetic(Binary::Add, a, &transposed)?.map(|&sum| self.times(half, sum)))
    }

    pub(super) fn trace(&mut self, a: &Tensor) -> Shaped {
        a.require_rank(&[2], "trace")?;
        Ok(Tensor::scalar(self.total(3, |_, k| a.entries[4 * k])))
    }

    /// (∇a)ᵢⱼ = ∂aᵢ/∂xⱼ.
    pub(super) fn gradient(&mut self, a: &Tensor) -> Shaped {
        a.require_rank(&[0, 1], "grad")?;
        Ok(Tensor::from_fn(a.rank() + 1, |entry| self.derivative(a.entries[entry / 3], Coordinate::SPACE[entry % 3])))
    }

    /// (div A)ᵢ = Σⱼ ∂Aᵢⱼ/∂xⱼ.
    pub(super) fn divergence(&mut self, a: &Tensor) -> Shaped {
        a.require_rank(&[1, 2], "div")?;
        Ok(Tensor::from_fn(a.rank() - 1, |i| {
            self.total(3, |graph, j| graph.derivative(a.entries[3 * i + j], Coordinate::SPACE[j]))
        }))
    }

    pub(super) fn laplacian(&mut self, a: &Tensor) -> Shaped {
        a.require_rank(&[0, 1], "laplacian")?;
        let gradient = self.gradient(a)?;
        self.divergence(&gradient)
    }

    /// A scalar ψ counts as (0, 0, ψ), so that its curl is (∂ψ/∂y, −∂ψ/∂x).
    pub(super) fn curl(&mut self, a: &Tensor) -> Shaped {
        a.require_rank(&[0, 1], "curl")?;
        let zero = self.number(0.0);
        let field = if a.rank() == 0 { vec![zero, zero, a.entries[0]] } else { a.entries.clone() };
        Ok(self.alternating(|graph, j, k| graph.derivative(field[k], Coordinate::SPACE[j])))
    }
}
