//! What the theory predicts for a curve of errors, and what was found.

/// The quantity that errors are fitted against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    /// The mesh size.
    H,
    /// The slab length.
    Dt,
    /// The degree in space.
    K,
    /// The degree in time.
    R,
}

impl Variable {
    pub fn name(self) -> &'static str {
        match self {
            Self::H => "h",
            Self::Dt => "dt",
            Self::K => "k",
            Self::R => "r",
        }
    }

    /// Whether refining raises it.
    pub fn is_degree(self) -> bool {
        matches!(self, Self::K | Self::R)
    }
}

/// How the error should fall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Prediction {
    /// As x^rate for a step size x, or as x^−rate for a degree x.
    Algebraic(f64),
    /// As exp(−c·x) for a degree x and some c > 0.
    Exponential,
}

/// The outcome of comparing a fitted rate with the predicted one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Within the tolerance of the prediction; for degrees, decaying as predicted.
    Match,
    /// Faster than predicted, which an upper bound on the error allows.
    Above,
    /// Round-off at every level, so that there is no rate.
    Exact,
    /// Slower than predicted.
    Below,
    /// Too few usable levels, or errors too erratic to fit.
    Inconclusive,
}

impl Verdict {
    /// The word that stands for it in reports, such as `match`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Match => "match",
            Self::Above => "above",
            Self::Exact => "exact",
            Self::Below => "below",
            Self::Inconclusive => "inconclusive",
        }
    }

    /// `sharp` says that the prediction is the true rate, not just a bound.
    pub(crate) fn passes(self, sharp: bool) -> bool {
        match self {
            Self::Match | Self::Exact => true,
            Self::Above => !sharp,
            Self::Below | Self::Inconclusive => false,
        }
    }
}

/// A verdict and the sentence that explains it.
pub(super) type Ruling = (Verdict, String);

/// A level that was left out of a fit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dropped {
    pub level: usize,
    /// A few words, such as "pre-asymptotic", "round-off" or "space error".
    pub cause: String,
}

/// A fit and its verdict.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Judgement {
    pub prediction: Option<Prediction>,
    /// The fitted rate, in the sense of the prediction: `rate`, or `c`.
    pub observed: Option<f64>,
    /// The standard error of `observed`.
    pub uncertainty: Option<f64>,
    /// The levels fitted, counted from 0.
    pub levels: Vec<usize>,
    pub dropped: Vec<Dropped>,
    /// The least error, if the verdict is `below` because the errors level off there.
    pub plateau: Option<f64>,
    pub verdict: Verdict,
    pub passed: bool,
    /// Why, and what to do. It covers the dropped levels.
    pub reason: String,
}
