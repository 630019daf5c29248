//! Comparison of a study's report with its blessed files.
