//! Names that are defined through one another, in any order.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Value;
use crate::error::Result;
use crate::formula::Scope;

/// Defines each name after those that it uses.
pub(in crate::study) fn resolve(values: &[&Value]) -> Result<Scope> {
    let mut scope = Arc::new(Scope::default());
    let mut waiting: Vec<(&Value, Vec<String>)> = values.iter().map(|&value| (value, value.names())).collect();
    while !waiting.is_empty() {
        let pending: BTreeSet<&str> = waiting.iter().map(|(value, _)| value.key()).collect();
        let (ready, blocked): (Vec<_>, Vec<_>) =
            waiting.into_iter().partition(|(_, names)| !names.iter().any(|name| pending.contains(name.as_str())));
        if ready.is_empty() {
            let names: Vec<&str> = blocked.iter().take(5).map(|(value, _)| value.key()).collect();
            let error = blocked[0].0.error(format!("the definitions of {} go round in a circle", names.join(", ")));
            return Err(error.with_help("a name cannot be defined through itself"));
        }
        for (value, _) in ready {
            let meaning = value.in_scope(&scope).tensor()?;
            Arc::make_mut(&mut scope).define_tensor(value.key(), meaning);
        }
        waiting = blocked;
    }
    Ok(Arc::unwrap_or_clone(scope))
}
