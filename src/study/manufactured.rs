//! A manufactured solution of any equation: `[problem]` gives u and the equation, and f follows.

use super::{Case, Term};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Coordinate, Equation, Formula, Tensor};

/// The problem of one case.
pub(crate) struct Manufactured {
    /// The solution of each unknown, by its name.
    pub unknowns: Vec<(String, Tensor<Formula>)>,
    /// The forcing of each equation, named `f` or `f_EQUATION`, with the case's slip in it.
    pub forcings: Vec<(String, Tensor<Formula>)>,
    /// With their names, which are empty unless `equation` is a table.
    equations: Vec<(String, Equation)>,
}

impl Manufactured {
    /// `None` if the study gives no `u`.
    pub(crate) fn of(case: &Case) -> Result<Option<Self>> {
        let (problem, scope) = (case.section("problem")?, case.scope()?);
        let mut unknowns = Vec::new();
        for value in case.unknowns() {
            unknowns.push((value.key().to_owned(), value.in_scope(&scope).tensor()?));
        }
        let mut equations = Vec::new();
        match problem.get("equation") {
            Some(equation) if unknowns.is_empty() => {
                let error = equation.error("there is an equation, but no solution to apply it to");
                return Err(error.with_help("give `u` under [problem]"));
            }
            Some(table) if table.is_table() => {
                for entry in table.entries()? {
                    equations.push((entry.key().to_owned(), entry.parse(Equation::parse_in)?));
                }
            }
            Some(equation) => equations.push((String::new(), equation.parse(Equation::parse_in)?)),
            None if unknowns.is_empty() => return Ok(None),
            None => {}
        }
        let forcing = |(name, equation): &(String, Equation)| {
            let slipped = case.slip.as_ref().and_then(|slip| {
                let term = equation.terms.iter().find(|term| term_name(name, &term.text) == slip.term)?;
                Some((term.text.as_str(), slip.size))
            });
            (if name.is_empty() { "f".to_owned() } else { format!("f_{name}") }, equation.forcing(slipped))
        };
        Ok(Some(Self { unknowns, forcings: equations.iter().map(forcing).collect(), equations }))
    }

    /// The summands of all equations.
    pub(super) fn terms(&self) -> Vec<Term> {
        let mut terms: Vec<Term> = Vec::new();
        for (equation, summand) in
            self.equations.iter().flat_map(|(name, one)| one.terms.iter().map(move |t| (name, t)))
        {
            let name = term_name(equation, &summand.text);
            let is_zero = summand.value.entries.iter().all(|entry| entry.tidied().constant() == Some(0.0));
            if terms.iter().all(|known| known.name != name) {
                let advice = "choose a u for which it is not, such as one with exp or sin of every variable";
                terms.push(Term { name, vanishes: is_zero.then(|| advice.to_owned()) });
            }
        }
        terms
    }
}

fn term_name(equation: &str, summand: &str) -> String {
    if equation.is_empty() { summand.to_owned() } else { format!("{equation}: {summand}") }
}

/// A formula of a study, as [`Case::function`] gives it.
#[derive(Clone, Debug)]
pub struct Function(Formula);

impl Function {
    /// The value at a point and a time.
    pub fn at(&self, x: f64, y: f64, z: f64, t: f64) -> f64 {
        self.0.at([t, x, y, z])
    }
}

impl Case {
    /// A function of (x, y, z, t): the solution `u`, the forcing `f` that the equation gives it, or a name of
    /// `[define]`. A derivative is named like `u_t` or `u_x`.
    ///
    /// In a system the unknowns have their own names, and the forcings are named like `f_momentum`. The components
    /// of a vector are named like `velocity[0]` and `velocity[0]_x`.
    pub fn function(&self, name: &str) -> Result<Function> {
        let forcings = Manufactured::of(self)?.map(|problem| problem.forcings).unwrap_or_default();
        let scope = self.scope()?;
        let named = || scope.iter().chain(forcings.iter().map(|(name, value)| (name.as_str(), value)));
        let find = |wanted: &str| {
            let (wanted, component) = match wanted.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
                Some((vector, index)) => (vector, Some(index.parse::<usize>().ok()?)),
                None => (wanted, None),
            };
            let (_, value) = named().find(|(name, _)| *name == wanted)?;
            component.map_or_else(|| value.as_scalar(), |index| value.entries.get(index)).cloned()
        };
        let derivative = || {
            let (base, variable) = name.rsplit_once('_')?;
            let place = ["t", "x", "y", "z"].iter().position(|known| *known == variable)?;
            Some(find(base)?.derivative(Coordinate::ALL[place]))
        };
        find(name).or_else(derivative).map(Function).ok_or_else(|| {
            let names: Vec<&str> = named().map(|(name, _)| name).collect();
            let help = match names.is_empty() {
                true => "give `u` and `equation` under [problem]".to_owned(),
                false => format!("it has {}", names.join(", ")),
            };
            let error = Error::new(format!("the study has no function `{name}`"));
            error.of_kind(ErrorKind::Missing { name: name.into() }).with_help(help)
        })
    }
}
