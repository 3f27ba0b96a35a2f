//! The public way to list paths.

use super::layout::{Following, Layout, Point};
use crate::basics::limits::MAX_LISTED;
use crate::describe::noise::Noise;
use crate::error::{Error, require};
use crate::steps::placed::{LARGEST, check_count};

/// Lines and outlines on a map, for [`Noise::path`]. It needs the Cargo feature `path`.
///
/// A point is an x, a y and perhaps a height, each within ±1e15. There may be 4,000,000 points in all. As in a [`Noise`], a
/// mistake is kept for `build` to report.
///
/// ```
/// use lanenoise::{Noise, Paths};
///
/// let land = Noise::perlin(1).frequency(0.004).fbm(5) * 90.0;
/// let route = [[0.0, 0.0], [400.0, 90.0], [700.0, 600.0]];
/// let road = Noise::path(Paths::new(30.0).line(route).smooth().heights(&land).grade(0.08));
/// let ground = road.clone().along().blend(land, road.smoothstep(6.0, 20.0)).build()?;
/// assert!((ground.at([401.0, 90.0]) - ground.at([400.0, 90.0])).abs() <= 0.08);
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "each method returns new settings"]
pub struct Paths {
    layout: Layout,
    points: usize,
    heights: Option<Noise>,
    smoothing: Option<f64>,
    grade: Option<f64>,
    check: Result<(), Error>,
}

impl Paths {
    /// No paths yet. The distance to them stops at `reach`, which is from 1e-9 to 1e15. Keep that near to the greatest
    /// distance that you use: places beyond it cost almost nothing, and heights are averaged over 1/32 of it.
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// assert_eq!(Noise::path(Paths::new(60.0)).build()?.at([0.0, 0.0]), 60.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn new(reach: f64) -> Paths {
        let check =
            require((1e-9..=1e15).contains(&reach), "the path's reach", reach, "above 0: from 1e-9 to 1e15");
        Paths {
            layout: Layout { reach, ..Layout::default() },
            points: 0,
            heights: None,
            smoothing: None,
            grade: None,
            check,
        }
    }

    /// Adds a line through some points. One point alone is a spot.
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// let crossroads = Paths::new(60.0).line([[-90.0, 0.0], [90.0, 0.0]]).line([[0.0, -90.0], [0.0, 90.0]]);
    /// assert_eq!(Noise::path(crossroads).build()?.at([7.0, 20.0]), 7.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn line(mut self, points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Paths {
        let points = self.listed(points);
        self.check =
            self.check.and(require(!points.is_empty(), "a line's number of points", 0, "at least 1"));
        self.layout.lines.push(points);
        self
    }

    /// Adds a closed line through at least three points, within which the distance is negative. Outlines that overlap join.
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// let field = Paths::new(60.0).outline([[0.0, 0.0], [50.0, 0.0], [50.0, 50.0], [0.0, 50.0]]);
    /// assert_eq!(Noise::path(field).build()?.at([7.0, 20.0]), -7.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn outline(mut self, points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Paths {
        self.layout.outlines.push(Vec::new());
        self.hole(points)
    }

    /// Cuts a hole in the last [`outline`](Paths::outline).
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// let square = |half: f64| [[-half, -half], [half, -half], [half, half], [-half, half]];
    /// let moat = Noise::path(Paths::new(60.0).outline(square(40.0)).hole(square(30.0))).build()?;
    /// assert_eq!([0.0, 35.0].map(|x| moat.at([x, 0.0])), [30.0, -5.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn hole(mut self, points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Paths {
        let ring = self.listed(points);
        let check = require(ring.len() >= 3, "an outline's number of points", ring.len(), "at least 3");
        let added = self.layout.outlines.last_mut().map(|rings| rings.push(ring));
        self.check = self
            .check
            .and(check)
            .and(added.ok_or(Error::misplaced("a hole", "an outline that comes before it")));
        self
    }

    /// Joins the points by curves, and not by straight lines.
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// let bend = Noise::path(Paths::new(60.0).line([[0.0, 0.0], [90.0, 0.0], [90.0, 90.0]]).smooth()).build()?;
    /// assert!(bend.at([90.0, 0.0]) < 0.001 && bend.at([50.0, 0.0]) > 5.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn smooth(mut self) -> Paths {
        self.layout.is_smooth = true;
        self
    }

    /// Takes the heights from a layer, in place of the points' own. They are smoothed along each path, and agree where
    /// paths cross or where one ends at another. No [`finest`](Noise::finest) changes them.
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// let road = Noise::path(Paths::new(60.0).line([[0.0, 0.0], [400.0, 0.0]]).heights(Noise::coordinate(0) * 0.5));
    /// assert!((road.along().build()?.at([200.0, 9.0]) - 100.0).abs() < 0.001);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn heights(self, layer: impl Into<Noise>) -> Paths {
        Paths { heights: Some(layer.into()), ..self }
    }

    /// About the distance along a path over which its [`heights`](Paths::heights) are averaged. The default is the reach. A
    /// line that ends within 1/16 of this of another joins that.
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// let bumpy = Noise::perlin(1).frequency(0.02) * 10.0;
    /// let railway = Paths::new(30.0).line([[0.0, 0.0], [4000.0, 0.0]]).heights(bumpy).smoothing(500.0);
    /// assert!(Noise::path(railway).along().build()?.at([2000.0, 0.0]).abs() < 2.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn smoothing(self, distance: f64) -> Paths {
        let check = require(
            (1e-9..=1e15).contains(&distance),
            "the path's smoothing",
            distance,
            "above 0: from 1e-9 to 1e15",
        );
        Paths { smoothing: Some(distance), check: self.check.and(check), ..self }
    }

    /// The most that the [`heights`](Paths::heights) rise for each unit along a path: 0.08 is 8%. A steeper stretch is cut at
    /// its top and filled at its foot, and dead ends stay on the ground if the grade allows. With 0, paths that meet have one level.
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// let pad = Paths::new(20.0).outline([[0.0, 0.0], [50.0, 0.0], [0.0, 50.0]]).heights(Noise::coordinate(1)).grade(0.0);
    /// let level = Noise::path(pad).along().build()?;
    /// assert_eq!(level.at([1.0, 1.0]), level.at([1.0, 45.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn grade(self, steepest: f64) -> Paths {
        let check = require((0.0..=1e15).contains(&steepest), "the path's grade", steepest, "from 0 to 1e15");
        Paths { grade: Some(steepest + 0.0), check: self.check.and(check), ..self }
    }

    fn listed(&mut self, points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Vec<Point> {
        let room = (MAX_LISTED + 1).saturating_sub(self.points);
        points.into_iter().take(room).map(|point| self.point(point.as_ref())).collect()
    }

    fn point(&mut self, numbers: &[f64]) -> Point {
        self.points += 1;
        self.layout.lacks_heights |= numbers.len() == 2;
        if self.check.is_ok() {
            let is_valid =
                (2..=3).contains(&numbers.len()) && numbers.iter().all(|number| number.abs() <= LARGEST);
            let expected = "an x, a y and perhaps a height, each finite and within ±1e15";
            self.check = require(is_valid, "a path's point", &numbers[..numbers.len().min(6)], expected)
                .and(check_count("the paths' number of points", self.points));
        }
        std::array::from_fn(|axis| numbers.get(axis).map_or(0.0, |number| number + 0.0))
    }

    /// The layout, and any layer that it follows.
    pub(super) fn finished(self) -> Result<(Layout, Option<Noise>), Error> {
        let Paths { mut layout, heights, smoothing, grade, check, .. } = self;
        check?;
        for (setting, value) in [("grade", grade), ("smoothing", smoothing)] {
            if value.is_some() && heights.is_none() {
                return Err(Error::misplaced(setting, "a path that takes its `heights` from a layer"));
            }
        }
        layout.following =
            heights.is_some().then_some(Following { smoothing: smoothing.unwrap_or(layout.reach), grade });
        if layout.lacks_heights {
            let all = layout.lines.iter_mut().chain(layout.outlines.iter_mut().flatten());
            all.flatten().for_each(|point| point[2] = 0.0);
        }
        Ok((layout, heights))
    }
}

impl std::fmt::Debug for Paths {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Paths")
            .field("points", &self.points)
            .field("reach", &self.layout.reach)
            .finish_non_exhaustive()
    }
}
