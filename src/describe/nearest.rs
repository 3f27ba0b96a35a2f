//! The operand of the point that is nearest to some maps' values.
//!
//! Points with equal operands are one *kind*, and all those with numbers are kind 0. Each kind is a link in a chain
//! of choices, so it is computed only where it shows.

use std::sync::Arc;

use super::function::{Function, Input, SettingsLayout, Terms};
use super::noise::{Definition, Noise};
use super::walks::Distinct;
use crate::basics::limits::{MAX_KINDS, MAX_MAPS, MAX_NEAREST_POINTS};
use crate::error::{Error, require};
use crate::kernels::operators::arithmetic::Add;
use crate::kernels::operators::comparison::{Choose, Equals};
use crate::kernels::operators::mixing::Crossfade;
use crate::kernels::operators::nearest::search::{Finds, Search};
use crate::kernels::operators::nearest::share::Share;
use crate::kernels::operators::nearest::table::{FARTHEST, PointSet};

/// # Biomes
impl Noise {
    /// The operand of the point that is nearest to the values of 1 to 8 maps. Each of up to 10,000 points has a
    /// coordinate for each map, and a noise or a number. Only the noises that matter at a place are computed.
    ///
    /// With a `blend` of 0 the borders are sharp, and the first of equally near points wins. Otherwise a point has a
    /// share wherever it is less than `blend` farther than the nearest. So between two points the border fades over
    /// that width, and it is smooth also where three meet.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let [heat, rain] = [1, 2].map(|seed| Noise::perlin(seed).frequency(1.0 / 500.0).fbm(3));
    /// let biome = Noise::nearest([heat, rain], [([0.4, -0.3], 1.0), ([-0.4, 0.0], 2.0), ([0.2, 0.4], 3.0)], 0.0);
    /// assert!([1.0, 2.0, 3.0].contains(&biome.build()?.at([70.0, 20.0])));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn nearest(
        by: impl IntoIterator<Item = impl Into<Noise>>,
        points: impl IntoIterator<Item = (impl AsRef<[f32]>, impl Into<Noise>)>,
        blend: f32,
    ) -> Noise {
        let maps = by.into_iter().take(100).map(Into::into).collect();
        let points = points.into_iter().take(MAX_NEAREST_POINTS + 1);
        let points = points.map(|(place, operand)| (place.as_ref().to_vec(), operand.into()));
        nearest(maps, &points.collect::<Vec<_>>(), blend)
            .unwrap_or_else(|error| Noise::invalid(error.in_step(|| "nearest()".into())))
    }
}

/// Apart from its generic method, for the reason that [`function!`](super::function::function) gives.
#[inline(never)]
fn nearest(mut operands: Vec<Noise>, points: &[(Vec<f32>, Noise)], blend: f32) -> Result<Noise, Error> {
    let maps = operands.len();
    let all = operands.iter().chain(points.iter().map(|point| &point.1));
    all.filter_map(Noise::error).next().cloned().map_or(Ok(()), Err)?;
    require((1..=MAX_MAPS).contains(&maps), "the number of maps", maps, "from 1 to 8")?;
    let is_counted = (1..=MAX_NEAREST_POINTS).contains(&points.len());
    require(is_counted, "the number of points", points.len(), "from 1 to 10000")?;
    let is_width = blend == 0.0 || (1.0 / FARTHEST..=FARTHEST).contains(&blend);
    require(is_width, "blend", blend, "0, or from 1e-15 to 1e15")?;

    let (mut settings, mut kinds) = (vec![maps as f32, blend.abs()], Distinct::default());
    for (place, operand) in points {
        let is_place = place.len() == maps && place.iter().all(|x| x.abs() <= FARTHEST);
        require(
            is_place,
            "the place of a point",
            &place[..place.len().min(20)],
            "a number within ±1e15 for each map",
        )?;
        settings.extend(place);
        settings.extend(match *operand.node {
            Definition::Constant(number) => [0.0, number],
            _ => [1.0 + kinds.place_of(operand) as f32, 0.0],
        });
        let (setting, count) = ("the number of different noises among the points", kinds.noises.len());
        require(count <= MAX_KINDS, setting, count, "at most 1000")?;
    }
    let function = PointTable(&settings).function(kinds.noises.len());
    operands.extend(kinds.noises.into_iter().cloned());
    Ok(operands.remove(0).apply(function, operands))
}

/// The number of maps and the blend. Then for each point its coordinates, its kind, and its number or 0.
#[derive(Clone, Copy)]
pub struct PointTable<'a>(pub &'a [f32]);

pub struct Point<'a> {
    pub place: &'a [f32],
    pub kind: usize,
    pub number: f32,
}

impl<'a> PointTable<'a> {
    pub fn maps(self) -> usize {
        self.0[0] as usize
    }

    pub fn blend(self) -> f32 {
        self.0[1]
    }

    pub fn points(self) -> impl Iterator<Item = Point<'a>> {
        let maps = self.maps();
        self.0[2..].chunks(maps + 2).map(move |it| Point {
            place: &it[..maps],
            kind: it[maps] as usize,
            number: it[maps + 1],
        })
    }

    /// The function's operands are the maps, and then the noise of each kind but 0.
    fn function(self, last_kind: usize) -> Function {
        let mut by_kind = vec![Vec::new(); 1 + last_kind];
        self.points().for_each(|point| by_kind[point.kind].push((point.place, point.number)));
        let mut chain = Choosing { settings: self, terms: Terms::default(), by_kind };
        if self.blend() == 0.0 {
            chain.sharp()
        } else {
            chain.blended()
        }
        Function { layout: SettingsLayout::Points, ..chain.terms.finish("nearest").with_settings(self.0) }
    }
}

struct Choosing<'a> {
    settings: PointTable<'a>,
    terms: Terms,
    /// Each kind's points, with their numbers.
    by_kind: Vec<Vec<(&'a [f32], f32)>>,
}

impl Choosing<'_> {
    fn search(&mut self, finds: Finds, table: PointSet, reach: Option<Input>) -> Input {
        let inputs: Vec<Input> = (0..self.settings.maps()).map(Input::Operand).chain(reach).collect();
        self.terms.apply_wide(Search { table: Arc::new(table), finds, width: self.settings.blend() }, &inputs)
    }

    /// All the points, each with its kind.
    fn table_of_kinds(&self) -> PointSet {
        PointSet::new(
            &self.settings.points().map(|point| (point.place, point.kind as f32)).collect::<Vec<_>>(),
        )
    }

    /// Those that have points.
    fn kinds(&self) -> std::ops::Range<usize> {
        usize::from(self.by_kind[0].is_empty())..self.by_kind.len()
    }

    /// A kind's value, which counts only where it has a weight.
    fn value(&mut self, kind: usize, reach: Option<Input>) -> Input {
        match kind {
            0 => self.search(
                if reach.is_some() { Finds::Mean } else { Finds::Label },
                PointSet::new(&self.by_kind[0]),
                reach,
            ),
            _ => Input::Operand(self.settings.maps() + kind - 1),
        }
    }

    fn sharp(&mut self) {
        if self.kinds() == (0..1) {
            self.value(0, None);
            return;
        }
        let (nearest, mut so_far) = (self.search(Finds::Label, self.table_of_kinds(), None), None);
        for kind in self.kinds() {
            let (is_it, value) =
                (self.terms.apply(Equals { number: kind as f32 }, &[nearest]), self.value(kind, None));
            let choose = Choose { counts_third: so_far.is_some() };
            so_far = Some(self.terms.apply(choose, &[is_it, value, so_far.unwrap_or(Input::Constant(0.0))]));
        }
    }

    /// Each kind is faded in over those before it, by its share of all their weights.
    fn blended(&mut self) {
        let reach = Some(self.search(Finds::Reach, self.table_of_kinds(), None));
        if self.kinds() == (0..1) {
            self.value(0, reach);
            return;
        }
        let mut so_far = None;
        for kind in self.kinds() {
            let (weight, value) = (
                self.search(Finds::Weight, PointSet::new(&self.by_kind[kind]), reach),
                self.value(kind, reach),
            );
            so_far = Some(match so_far {
                None => (
                    weight,
                    self.terms.apply(Choose { counts_third: false }, &[weight, value, Input::Constant(0.0)]),
                ),
                Some((weights, result)) => {
                    let weights = self.terms.apply(Add, &[weights, weight]);
                    let share = self.terms.apply(Share, &[weight, weights]);
                    (weights, self.terms.apply(Crossfade, &[result, value, share]))
                }
            });
        }
    }
}
