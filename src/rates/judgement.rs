//! What the theory predicts for a curve of errors, and what was found.

/// The quantity that errors are fitted against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    /// The mesh size.
    H,
    /// The time step.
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
pub enum Prediction {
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
    /// The rate has settled under the prediction, and no floor explains it.
    Below,
    /// The levels do not decide: they are too few, short of the asymptotic range, or on a floor.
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

/// The change to the levels that would give better evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// Leave out this level, which is unusable.
    Drop(usize),
    /// Make the other discretisation finer, to lower the floor.
    Tighten,
    /// Add a coarser level, since the fine ones are at round-off.
    Coarser,
    /// Add a level between this one and the next finer, which is at round-off.
    After(usize),
    /// Add a finer level.
    Finer,
}

/// A verdict and the sentences that explain it.
#[derive(Clone, Debug)]
pub(super) struct Finding {
    pub verdict: Verdict,
    pub reason: String,
    pub remedy: Option<Remedy>,
}

impl Finding {
    pub fn decided(verdict: Verdict, reason: impl Into<String>) -> Self {
        Self { verdict, reason: reason.into(), remedy: None }
    }

    pub fn open(reason: impl Into<String>, remedy: Remedy) -> Self {
        Self { verdict: Verdict::Inconclusive, reason: reason.into(), remedy: Some(remedy) }
    }
}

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
    /// The least error, if the curve fails and levels off there.
    pub plateau: Option<f64>,
    pub verdict: Verdict,
    pub passed: bool,
    /// Why, and what to do. It covers the dropped levels.
    pub reason: String,
    /// What would decide the verdict. A pass has one too while its rates have not settled.
    pub remedy: Option<Remedy>,
}

impl Judgement {
    /// `inconclusive`, with nothing fitted.
    pub fn refused(reason: String) -> Self {
        Self {
            prediction: None,
            observed: None,
            uncertainty: None,
            levels: Vec::new(),
            dropped: Vec::new(),
            plateau: None,
            verdict: Verdict::Inconclusive,
            passed: false,
            reason,
            remedy: None,
        }
    }

    /// Adds sentences to the reason.
    pub fn remark(&mut self, sentences: impl IntoIterator<Item = String>) {
        for sentence in sentences {
            self.reason = format!("{} {sentence}", self.reason);
        }
    }

    /// Makes a failure `inconclusive`, for a cause that the errors alone do not show.
    pub fn withhold(&mut self, cause: &str, remedy: Option<Remedy>) {
        (self.verdict, self.remedy) = (Verdict::Inconclusive, remedy);
        self.remark([cause.to_owned()]);
    }
}
