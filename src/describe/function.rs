//! A function of values, as a description holds it.

use std::fmt;
use std::sync::Arc;

use crate::graph::builder::GraphBuilder;
use crate::graph::ids::ValueId;
use crate::kernels::operators::arithmetic::{Add, Multiply, Subtract};
use crate::kernels::operators::choices::{Max, Min};
use crate::kernels::operators::operator::Operator;
use crate::kernels::operators::wide::WideRule;

/// The most settings that are printed. A curve has no more.
const MAX_PRINTED: usize = 512;

#[derive(Clone)]
pub struct Function {
    /// That of its word in the vocabulary.
    pub name: &'static str,
    /// The numbers that its method was given, in order. Its terms follow from these and the name.
    pub settings: Arc<[f32]>,
    /// Most functions have one. The last gives the result.
    pub terms: Arc<[Term]>,
    #[cfg_attr(not(feature = "recipes"), expect(dead_code, reason = "only the writer of recipes reads it"))]
    pub layout: SettingsLayout,
    /// What it counts towards the limit on a description's cost.
    pub cost: u64,
}

/// How a function's settings are to be read.
#[derive(Clone, Copy, PartialEq)]
pub enum SettingsLayout {
    /// As its method's parameters, in order.
    Parameters,
    /// An input and a slope for each knot of a spline.
    Knots,
    /// As `nearest::PointTable` reads them.
    Points,
}

/// One operator within a function.
#[derive(Clone)]
pub enum Term {
    Apply(Operator, Vec<Input>),
    ApplyWide(Arc<dyn WideRule>, Vec<Input>),
}

#[derive(Clone, Copy)]
pub enum Input {
    /// One of the function's own.
    Operand(usize),
    /// The result of an earlier term.
    Term(usize),
    Constant(f32),
}

/// A function's terms so far.
#[derive(Default)]
pub struct Terms(Vec<Term>);

impl Terms {
    pub fn apply(&mut self, operator: impl Into<Operator>, inputs: &[Input]) -> Input {
        self.push(Term::Apply(operator.into(), inputs.into()))
    }

    pub fn apply_wide(&mut self, rule: impl WideRule + 'static, inputs: &[Input]) -> Input {
        self.push(Term::ApplyWide(Arc::new(rule), inputs.into()))
    }

    fn push(&mut self, term: Term) -> Input {
        self.0.push(term);
        Input::Term(self.0.len() - 1)
    }

    pub fn finish(self, name: &'static str) -> Function {
        let cost = |term: &Term| match term {
            Term::Apply(operator, _) => operator.cost() as u64,
            Term::ApplyWide(rule, _) => rule.cost() as u64,
        };
        let (layout, cost) = (SettingsLayout::Parameters, self.0.iter().map(cost).sum());
        Function { name, settings: Arc::default(), terms: self.0.into(), layout, cost }
    }
}

/// [`Function::new`], for a generic method.
///
/// Such a method is compiled in the crate that calls it, perhaps without optimisation. If it made the operator itself,
/// the operator's loops would be compiled there too. `.ci/instructions` checks that none is.
macro_rules! function {
    ($name:expr, $rule:expr) => {{
        #[inline(never)]
        fn made_here() -> $crate::describe::function::Function {
            $crate::describe::function::Function::new($name, $rule)
        }
        made_here()
    }};
}
pub(crate) use function;

impl Function {
    /// One operator, on the function's operands. A generic method must use [`function!`].
    pub fn new(name: &'static str, operator: impl Into<Operator>) -> Function {
        let operator: Operator = operator.into();
        let inputs = (0..operator.operand_count()).map(Input::Operand).collect();
        Terms(vec![Term::Apply(operator, inputs)]).finish(name)
    }

    pub fn with_settings(self, settings: &[f32]) -> Function {
        Function { settings: settings.into(), ..self }
    }

    /// Whether it is a sum, a difference, a product, a minimum or a maximum, which people build up in loops.
    pub fn accumulates(&self) -> bool {
        matches!(&*self.terms, [Term::Apply(it, _)]
            if it.is::<Add>() || it.is::<Subtract>() || it.is::<Multiply>() || it.is::<Min>() || it.is::<Max>())
    }

    /// Adds its terms to a graph, and returns the last.
    pub fn lower(&self, graph: &mut GraphBuilder, operands: &[ValueId]) -> ValueId {
        let mut results: Vec<ValueId> = Vec::with_capacity(self.terms.len());
        for term in self.terms.iter() {
            let (Term::Apply(_, inputs) | Term::ApplyWide(_, inputs)) = term;
            let input = |input: &Input| match *input {
                Input::Operand(place) => operands[place],
                Input::Term(place) => results[place],
                Input::Constant(value) => graph.constant(value),
            };
            let inputs: Vec<ValueId> = inputs.iter().map(input).collect();
            results.push(match term {
                Term::Apply(operator, _) => graph.simplified(operator.clone(), &inputs),
                Term::ApplyWide(rule, _) => graph.apply_wide(rule.clone(), &inputs),
            });
        }
        results[results.len() - 1]
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        self.name == other.name && self.settings == other.settings
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.settings.len() {
            0 => f.write_str(self.name),
            1..=MAX_PRINTED => write!(f, "{}{:?}", self.name, self.settings),
            _ => write!(f, "{}{:?}…", self.name, &self.settings[..MAX_PRINTED]),
        }
    }
}
