//! Every threshold that a verdict depends on, each with its evidence.
//!
//! "Hurried studies" are the seeded studies of the wave solver that `docs/verdicts.md` describes. The thresholds were
//! set on its calibration seeds.

// Which levels are fitted

/// Two levels give the line, and a third checks it.
pub(super) const FEWEST_LEVELS: usize = 3;

/// Levels whose resolutions are closer than this are one level, written twice.
pub(super) const SAME_RESOLUTION: f64 = 1e-9;

/// The round-off that is assumed in errors of unknown origin: that of a solution of size 1, after some 10⁴ operations.
pub(super) const USUAL_ROUND_OFF: f64 = 1e-12;

/// Local rates that agree to this share are steady, which round-off never is.
pub(super) const STEADY: f64 = 0.1;

/// A probe moves an error if it leaves less than this share of it. A move of 5% at one of two levels, a factor of 2
/// apart, moves their rate by 0.07, which is within the usual tolerance.
pub(super) const UNMOVED: f64 = 0.95;

/// An error this many times above a floor is clear of it: where errors add in squares, it is raised by 5%.
pub(super) const CLEARANCE: f64 = 3.0;

/// Where errors add in squares, the floor is the larger part of an error if a probe leaves less than this share.
pub(super) const DOMINATED: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// The noise in ln(error) that any level may have. Voronoi meshes of a few hundred cells give this much.
pub(super) const NOISE: f64 = 0.02;

// Algebraic rates

/// A local rate under this is no convergence at all: the error falls by a tenth as the step halves.
pub(super) const STALLED_RATE: f64 = 0.15;

/// A local rate is this uncertain on the coarsest irregular meshes. A larger standard error means that the errors
/// follow no one power, and an estimated limit of the local rates may be this far off.
pub(super) const RATE_NOISE: f64 = 0.15;

/// What ln(error) may be too high at the last level before that counts as the start of a plateau. A fall of the local
/// rate by as much is worth a probe. It is five times the usual noise.
pub(super) const BEND: f64 = 0.1;

/// Local rates are evidence of a trend only between levels whose steps differ by this factor. Between closer ones
/// they are mostly noise. It is just under √2, by which h falls as the cells of a plane mesh double.
pub(super) const LEAST_SPACING: f64 = 1.35;

/// Two local rates can agree by chance, so their difference counts this many times more than that among three.
pub(super) const CHANCE_AGREEMENT: f64 = 20.0;

/// Two local rates that differ by less than this follow one power. Chance has brought them within 0.005.
pub(super) const ONE_POWER: f64 = 1e-4;

/// While a term of one order higher fades, the local rates fall by up to 0.17 as the step halves, for about six levels.
/// Falls that shrink by this factor add up to as much.
pub(super) const SLOWEST_SHRINK: f64 = 0.85;

// Exponential decay

/// A pace under this, a tenth of the error per degree, is no convergence at all.
pub(super) const STALLED_PACE: f64 = 0.1;

/// The share of the usual pace under which the last step is worth a probe.
pub(super) const SLOWED_PACE: f64 = 0.8;

/// The share of the usual pace under which a step is flat. Odd and even degrees differ by less than this.
pub(super) const FLAT_PACE: f64 = 0.4;

/// The largest standard error of the pace, as a share of it: the pace is then about three standard errors from zero.
pub(super) const ERRATIC_PACE: f64 = 0.35;

/// Fewer degrees cannot tell a power from an exponential: t^4.5 decays exponentially over its first five.
pub(super) const TELLING_DEGREE: f64 = 7.0;

/// A fall of the error by this factor tells them apart too. Those first five degrees of t^4.5 gain only 1,500.
pub(super) const TELLING_FALL: f64 = 1e5;

// Blow-ups

/// A smaller error is that of a solution which is unresolved, but bounded.
pub(super) const LARGE_ERROR: f64 = 10.0;

/// Superconvergence and pre-asymptotic levels add a few orders to a rate, but not this many.
pub(super) const EXCESS_RATE: f64 = 8.0;

/// Between close levels noise gives any rate, so the error must also fall by this factor more than it should.
pub(super) const EXCESS_FALL: f64 = 100.0;
