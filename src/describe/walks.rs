//! Visiting, comparing and printing descriptions.
//!
//! A part can be used many times over, so a description can have far more paths than parts. No
//! walk follows every path, and none recurses, so that a small stack will do.

use std::collections::{HashMap, HashSet};
use std::fmt;

use super::generator_settings::Placement;
use super::noise::{Definition, Fractal, Noise, Step};

/// The most steps that are printed.
const MAX_PRINTED: usize = 10_000;

impl Noise {
    /// Calls `enter` with this description, and then with the parts of each for which that returns true.
    pub(crate) fn visit(&self, mut enter: impl FnMut(&Noise) -> bool) {
        let mut waiting = vec![self];
        while let Some(part) = waiting.pop() {
            if enter(part) {
                waiting.extend(part.parts());
            }
        }
    }

    /// A copy in which each part is what `change` makes of it. That gets the part, and its copy so far.
    #[cfg(feature = "recipes")]
    pub(crate) fn rewritten(&self, change: &dyn Fn(&Noise, Noise) -> Noise) -> Noise {
        let (mut copies, mut waiting) = (HashMap::<_, Noise>::new(), vec![self]);
        while let Some(part) = waiting.pop() {
            if copies.contains_key(&part.address()) {
                continue;
            }
            let inner: Option<Vec<Noise>> =
                part.parts().map(|it| copies.get(&it.address()).cloned()).collect();
            let copy = match (inner, &*part.node) {
                (Some(inner), Definition::Step(_, step)) => {
                    inner[0].clone().then(Ok(()), step.with_operands(&inner[1..]))
                }
                (Some(_), _) => part.clone(),
                (None, _) => {
                    waiting.extend([part].into_iter().chain(part.parts()));
                    continue;
                }
            };
            copies.insert(part.address(), change(part, copy));
        }
        copies[&self.address()].clone()
    }
}

/// Pairs of parts that have been found equal.
type EqualPairs = HashSet<[*const Definition; 2]>;

/// If they are not equal, `known` is of no further use, and is emptied.
fn are_equal(a: &Noise, b: &Noise, known: &mut EqualPairs) -> bool {
    let mut pairs = vec![(a, b)];
    while let Some((a, b)) = pairs.pop() {
        if a.address() != b.address() && known.insert([a.address(), b.address()]) {
            if a.hash != b.hash || !are_alike(&a.node, &b.node) {
                known.clear();
                return false;
            }
            pairs.extend(a.parts().zip(b.parts()));
        }
    }
    true
}

/// Whether two nodes are equal but for their parts.
fn are_alike(a: &Definition, b: &Definition) -> bool {
    match (a, b) {
        (Definition::Invalid(a), Definition::Invalid(b)) => a == b,
        (Definition::Generator(a, place, _), Definition::Generator(b, other, _)) => a == b && place == other,
        (Definition::Constant(a), Definition::Constant(b)) => a == b,
        (Definition::Coordinate(a), Definition::Coordinate(b)) => a == b,
        (Definition::Extension(a), Definition::Extension(b)) => a == b,
        // With the very same operands, comparing the steps does not recurse.
        (Definition::Step(_, a), Definition::Step(_, b)) => {
            a.operands().len() == b.operands().len() && *a == b.with_operands(a.operands())
        }
        _ => false,
    }
}

impl PartialEq for Noise {
    fn eq(&self, other: &Noise) -> bool {
        are_equal(self, other, &mut EqualPairs::new())
    }
}

/// The different ones among some descriptions. Parts that they share are compared only once.
#[derive(Default)]
pub struct Distinct<'a> {
    /// In the order in which they first came.
    pub noises: Vec<&'a Noise>,
    /// Their places, under their hashes.
    places: HashMap<u64, Vec<usize>>,
    known: EqualPairs,
}

impl<'a> Distinct<'a> {
    /// The place of the one that is equal to this, which is added if there is none.
    pub fn place_of(&mut self, noise: &'a Noise) -> usize {
        let places = self.places.entry(noise.hash).or_default();
        let equal =
            places.iter().copied().find(|&place| are_equal(self.noises[place], noise, &mut self.known));
        equal.unwrap_or_else(|| {
            places.push(self.noises.len());
            self.noises.push(noise);
            self.noises.len() - 1
        })
    }
}

/// A step and its settings, without its operands.
fn label(step: &Step) -> String {
    match step {
        Step::Apply(function, _) => format!("{function:?}"),
        Step::Extension(extension, _) => format!("{extension:?}"),
        Step::Warp { strength, .. } => format!("Warp {{ strength: {strength:?} }}"),
        Step::WarpAxes { strength, .. } => format!("WarpAxes {{ strength: {strength:?} }}"),
        Step::Lookup(_) => "Lookup".into(),
        Step::Position(_) => "Position".into(),
        Step::Fractal(fractal) => format!("{:?}", Fractal { gain_from: None, ..fractal.clone() }),
        _ => format!("{step:?}"),
    }
}

enum Printed<'a> {
    Text(String),
    Part(&'a Noise),
}

/// Lists the steps in order, as the chain of calls does.
impl fmt::Debug for Noise {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        use Printed::{Part, Text};
        let (mut pieces, mut printed) = (vec![Part(self)], 0);
        while let Some(piece) = pieces.pop() {
            let noise = match piece {
                Text(text) => {
                    f.write_str(&text)?;
                    continue;
                }
                Part(_) if printed == MAX_PRINTED => return f.write_str("…"),
                Part(noise) => noise,
            };
            printed += 1;
            let parts = match &*noise.node {
                Definition::Step(input, step) if step.operands().is_empty() => {
                    vec![Part(input), Text(format!(".{}", label(step)))]
                }
                Definition::Step(input, step) => {
                    let mut parts = vec![Part(input), Text(format!(".{}(", label(step)))];
                    parts.extend(
                        step.operands().iter().flat_map(|operand| [Part(operand), Text(", ".into())]),
                    );
                    parts.pop();
                    parts.push(Text(")".into()));
                    parts
                }
                Definition::Generator(generator, Placement { is_staggered, is_tilted }, _) => {
                    let [stagger, tilt] = [(is_staggered, ".Stagger"), (is_tilted, ".Tilt")]
                        .map(|(&is_set, name)| if is_set { name } else { "" });
                    vec![Text(format!("{generator:?}{stagger}{tilt}"))]
                }
                Definition::Extension(source) => vec![Text(format!("{source:?}"))],
                node => vec![Text(format!("{node:?}"))],
            };
            pieces.extend(parts.into_iter().rev());
        }
        Ok(())
    }
}
