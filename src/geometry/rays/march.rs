//! Casts a group of rays together. `scalar_reference/src/rays.rs` defines each hit.
//!
//! In each round, every ray that is still in the air adds a run of its next samples to one list of points. How long the runs
//! are changes only the speed.

use super::ray::{Hit, Ray, Surface};
use crate::basics::local::room;
use crate::geometry::normal;
use crate::{Error, Field};

/// How often the step with the hit is halved.
const HALVINGS: usize = 4;
/// A shorter list takes less time as single samples.
const LEAST_LIST: usize = 4;
/// Runs are multiples of this, so that the samples of a vector lie together and the same layers can be skipped for all.
const RUN: usize = 16;
/// With `GROUP`, this bounds the work space.
const LONGEST_RUN: usize = 128;
/// A round costs as much as some dozens of samples, so a few rays take longer runs.
const LEAST_ROUND: usize = 64;
/// After so many samples, and each time that they have doubled, a ray asks whether anything is left for it to hit.
const FIRST_LOOK_AHEAD: usize = 512;

/// A distance along a ray, and how deep it is there. Solid is above 0.
#[derive(Clone, Copy)]
struct Probe {
    distance: f64,
    depth: f64,
}

/// A ray that is still in the air.
struct Flying {
    number: usize,
    ray: Ray,
    /// Its first sample that has not been taken, and one past its last.
    next: usize,
    end: usize,
    /// The length of its run in this round.
    run: usize,
    /// That of the sample before `next`.
    depth: f64,
    /// How much deeper each sample of its last run was than the one before, on average.
    descent: f64,
    look_ahead: usize,
}

/// A ray whose hit lies between two probes.
struct Landed {
    number: usize,
    ray: Ray,
    air: Probe,
    solid: Probe,
}

#[derive(Default)]
pub struct Work {
    flying: Vec<Flying>,
    landed: Vec<Landed>,
    points: Points,
}

/// A list of positions, and the field's values there.
#[derive(Default)]
struct Points {
    axes: [Vec<f64>; 3],
    values: Vec<f32>,
    slopes: [Vec<f32>; 3],
}

#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub field: &'a Field,
    pub surface: Surface,
}

impl Points {
    fn clear(&mut self) {
        self.axes.iter_mut().for_each(Vec::clear);
    }

    fn add(&mut self, ray: &Ray, distances: impl Iterator<Item = f64> + Clone) {
        for (axis, list) in self.axes.iter_mut().enumerate() {
            list.extend(distances.clone().map(|distance| ray.position(distance)[axis]));
        }
    }

    fn sample(&mut self, Target { field, surface }: Target) -> Result<(), Error> {
        let [x, y, z] = &self.axes;
        let values = room(&mut self.values, x.len());
        match surface {
            Surface::Density if x.len() >= LEAST_LIST => field.fill_points([x, y, z], values)?,
            Surface::Heights if x.len() >= LEAST_LIST => field.fill_points([x, z], values)?,
            Surface::Density => (0..x.len()).for_each(|i| values[i] = field.at([x[i], y[i], z[i]])),
            Surface::Heights => (0..x.len()).for_each(|i| values[i] = field.at([x[i], z[i]])),
        }
        Ok(())
    }

    fn sample_slopes(&mut self, Target { field, surface }: Target) -> Result<(), Error> {
        let [x, y, z] = &self.axes;
        let (values, [dx, dy, dz]) =
            (room(&mut self.values, x.len()), self.slopes.each_mut().map(|list| room(list, x.len())));
        match surface {
            Surface::Density => field.fill_points_with_gradient([x, y, z], values, [dx, dy, dz]),
            Surface::Heights => field.fill_points_with_gradient([x, z], values, [dx, dz]),
        }
    }

    fn depth(&self, surface: Surface, point: usize) -> f64 {
        match surface {
            Surface::Density => self.values[point].into(),
            Surface::Heights => f64::from(self.values[point]) - self.axes[1][point],
        }
    }

    fn normal(&self, surface: Surface, point: usize) -> Option<[f32; 3]> {
        let [dx, dy, dz] = self.slopes.each_ref().map(|list| list[point]);
        match surface {
            Surface::Density => normal::of_density([dx, dy, dz]),
            Surface::Heights => normal::of_heights([dx.into(), dz.into()]),
        }
    }
}

impl Flying {
    /// The samples for its next run. Those past the hit are wasted, but each round has a cost too. So a run ends about where the
    /// last one was heading for the surface, and may be longer the farther the ray has come.
    fn next_run(&self, least: usize) -> usize {
        let run = match self.descent > 0.0 {
            true => ((-self.depth / self.descent) as usize).min((self.next / 2).max(2 * RUN)),
            false => self.next / 8,
        };
        run.clamp(least, LONGEST_RUN).next_multiple_of(RUN).min(self.end - self.next)
    }

    /// Whether the field's range proves that all its other samples are air.
    fn is_clear(&self, Target { field, surface }: Target) -> bool {
        let [from, to] =
            [self.next, self.end - 1].map(|sample| self.ray.position(sample as f64 * self.ray.step));
        match surface {
            Surface::Density => field.range(from, to).is_ok_and(|(_, high)| high <= 0.0),
            Surface::Heights => field
                .range([from[0], from[2]], [to[0], to[2]])
                .is_ok_and(|(_, high)| f64::from(high) <= from[1].min(to[1])),
        }
    }
}

impl Work {
    /// The rays must have passed their checks.
    pub fn cast(&mut self, target: Target, rays: &[Ray], hits: &mut [Option<Hit>]) -> Result<(), Error> {
        self.landed.clear();
        self.flying.clear();
        self.flying.extend(rays.iter().enumerate().map(|(number, ray)| {
            let end = (ray.length / ray.step).ceil() as usize + 1;
            Flying {
                number,
                ray: ray.normalised(),
                next: 0,
                end,
                run: 0,
                depth: 0.0,
                descent: 0.0,
                look_ahead: FIRST_LOOK_AHEAD,
            }
        }));
        while !self.flying.is_empty() {
            self.advance(target)?;
        }
        (0..HALVINGS).try_for_each(|_| self.halve(target))?;
        self.finish(target, hits)
    }

    /// One round.
    fn advance(&mut self, target: Target) -> Result<(), Error> {
        let Work { flying, landed, points } = self;
        let least = RUN.max(LEAST_ROUND / flying.len());
        points.clear();
        for own in flying.iter_mut() {
            own.run = own.next_run(least);
            let samples = own.next as i32..(own.next + own.run) as i32;
            points.add(&own.ray, samples.map(|sample| f64::from(sample) * own.ray.step));
        }
        points.sample(target)?;

        let mut first = 0;
        flying.retain_mut(|own| {
            let run = first..first + own.run;
            let depth = |point: usize| points.depth(target.surface, point);
            (first, own.descent) = (run.end, (depth(run.end - 1) - depth(run.start)) / own.run as f64);
            for depth in run.map(depth) {
                if depth > 0.0 {
                    let probe =
                        |sample: usize, depth| Probe { distance: sample as f64 * own.ray.step, depth };
                    // A ray that starts in the solid gets two probes at its start.
                    let (air, solid) = (probe(own.next.saturating_sub(1), own.depth), probe(own.next, depth));
                    landed.push(Landed { number: own.number, ray: own.ray, air, solid });
                    return false;
                }
                (own.next, own.depth) = (own.next + 1, depth);
            }
            if own.next < own.end && own.next >= own.look_ahead {
                own.look_ahead *= 2;
                return !own.is_clear(target);
            }
            own.next < own.end
        });
        Ok(())
    }

    fn halve(&mut self, target: Target) -> Result<(), Error> {
        let Work { landed, points, .. } = self;
        let middle = |own: &Landed| (own.air.distance + own.solid.distance) / 2.0;
        points.clear();
        landed.iter().for_each(|own| points.add(&own.ray, [middle(own)].into_iter()));
        points.sample(target)?;
        for (point, own) in landed.iter_mut().enumerate() {
            let probe = Probe { distance: middle(own), depth: points.depth(target.surface, point) };
            *if probe.depth > 0.0 { &mut own.solid } else { &mut own.air } = probe;
        }
        Ok(())
    }

    fn finish(&mut self, target: Target, hits: &mut [Option<Hit>]) -> Result<(), Error> {
        let Work { landed, points, .. } = self;
        let distance = |Landed { air, solid, .. }: &Landed| {
            let share = air.depth / (air.depth - solid.depth);
            if share.is_nan() {
                solid.distance
            } else {
                air.distance + (solid.distance - air.distance) * share
            }
        };
        landed.retain(|own| distance(own) <= own.ray.length);
        points.clear();
        landed.iter().for_each(|own| points.add(&own.ray, [distance(own)].into_iter()));
        points.sample_slopes(target)?;
        hits.fill(None);
        for (point, own) in landed.iter().enumerate() {
            let back = own.ray.direction.map(|part| (0.0 - part) as f32);
            let (distance, normal) = (distance(own), points.normal(target.surface, point).unwrap_or(back));
            hits[own.number] = Some(Hit { distance, position: own.ray.position(distance), normal });
        }
        Ok(())
    }
}
