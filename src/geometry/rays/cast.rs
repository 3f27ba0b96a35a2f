//! The public calls that cast rays.

use super::march::{Target, Work};
use super::ray::{Hit, Ray, Surface};
use crate::basics::local::{Local, with_local};
use crate::sample::sampler::check_length;
use crate::{Error, Field};

/// So many rays go together, which bounds the work space.
const GROUP: usize = 256;

thread_local! {
    static WORK: Local<Box<Work>> = Local::default();
}

/// # Rays
///
/// These need the Cargo feature `rays`.
impl Field {
    /// Where a ray first meets what is solid, if it does within its length.
    ///
    /// The ray is sampled at each multiple of its step. The step that ends at the first solid sample is halved four times, and
    /// the hit is interpolated within what is left. So it has the same bits on every CPU, and a greater length does not move it.
    ///
    /// ```
    /// use lanenoise::{Noise, Ray, Surface};
    ///
    /// let hills = (Noise::perlin(1).frequency(0.01).fbm(5) * 40.0).build()?;
    /// let ray = Ray { start: [0.0, 50.0, 0.0], direction: [3.0, -1.0, 0.0], length: 400.0, step: 1.0 };
    /// let [x, y, z] = hills.cast_ray(Surface::Heights, ray)?.expect("it ends far below the hills").position;
    /// assert!((f64::from(hills.at([x, z])) - y).abs() < 1e-3);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Setting`] for a number that is not finite, a direction of length 0, a step that is not above 0, or a length that is
    /// negative or more than 2^24 steps. [`Error::Dimensions`] if the field does not exist in the surface's dimensions.
    pub fn cast_ray(&self, surface: Surface, ray: Ray) -> Result<Option<Hit>, Error> {
        let mut hit = [None];
        self.cast_rays(surface, &[ray], &mut hit).map(|()| hit[0])
    }

    /// Writes the [hit](Field::cast_ray) of each ray. This is much faster than casting them one by one.
    ///
    /// ```
    /// use lanenoise::{Noise, Ray, Surface};
    ///
    /// let floor = (0.0 - Noise::coordinate(1)).build()?;
    /// let rays = [-1.0, 1.0].map(|y| Ray { start: [0.0, 5.0, 0.0], direction: [0.0, y, 0.0], length: 9.0, step: 1.0 });
    /// let mut hits = [None; 2];
    /// floor.cast_rays(Surface::Density, &rays, &mut hits)?;
    /// assert_eq!(hits.map(|hit| hit.map(|hit| hit.distance)), [Some(5.0), None]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of `cast_ray`, and [`Error::Length`] unless there is one entry in `hits` for each ray.
    pub fn cast_rays(&self, surface: Surface, rays: &[Ray], hits: &mut [Option<Hit>]) -> Result<(), Error> {
        check_length("output", hits.len(), rays.len())?;
        self.check_rays(surface, rays)?;
        with_local(&WORK, |work| {
            let mut groups = rays.chunks(GROUP).zip(hits.chunks_mut(GROUP));
            groups.try_for_each(|(rays, hits)| work.cast(Target { field: self, surface }, rays, hits))
        })
    }

    /// For the packages that cast a long list in parts, so that an error counts rays from the start of the list.
    #[doc(hidden)]
    pub fn check_rays(&self, surface: Surface, rays: &[Ray]) -> Result<(), Error> {
        self.bounds(if surface == Surface::Density { 3 } else { 2 })?;
        rays.iter().enumerate().try_for_each(|(number, ray)| {
            ray.check().map_err(|error| {
                if rays.len() > 1 { error.in_step(|| format!("ray {number}")) } else { error }
            })
        })
    }
}
