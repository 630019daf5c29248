//! Study files, their cases, and the results of running them.

mod results;

pub(crate) use results::{Level, Rate, ReceiverError, Series, StudyResults};
