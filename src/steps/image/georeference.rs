//! Where an image lies on the Earth, as GeoTIFF says it.

#![allow(missing_docs, reason = "only a hidden module exports it")]
#![cfg_attr(not(feature = "image-files"), allow(dead_code))]

/// GeoTIFF's keys, and some of their values.
const MODEL: u16 = 1024;
const GEOGRAPHIC: u16 = 2;
const RASTER: u16 = 1025;
const PIXEL_IS_POINT: u16 = 2;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const WGS_84: u16 = 4326;
const ANGULAR_UNIT: u16 = 2054;
const DEGREE: [u16; 2] = [9102, 9122];
const PROJECTED_SYSTEM: u16 = 3072;
const WEB_MERCATOR: u16 = 3857;
const LINEAR_UNIT: u16 = 3076;
/// The metre, the foot and the US survey foot.
const METRES_IN: [(u16, f64); 3] = [(9001, 1.0), (9002, 0.3048), (9003, 1200.0 / 3937.0)];

/// WGS 84's radius at the equator, and the square of its eccentricity.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// Takes `[x, y]` to `[a·x + b·y + c, d·x + e·y + f]`, for the rows `[a, b, c]` and `[d, e, f]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Affine(pub [[f64; 3]; 2]);

impl Affine {
    /// Multiplies each coordinate by a scale, and then adds an offset.
    pub const fn scaling(scale: [f64; 2], offset: [f64; 2]) -> Affine {
        Affine([[scale[0], 0.0, offset[0]], [0.0, scale[1], offset[1]]])
    }

    /// What does `first`, and then this.
    pub fn after(self, Affine([xs, ys]): Affine) -> Affine {
        Affine(
            self.0.map(|[a, b, c]| [a * xs[0] + b * ys[0], a * xs[1] + b * ys[1], a * xs[2] + b * ys[2] + c]),
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Georeference {
    /// From a pixel's column and row to the coordinates of its centre.
    pub to_map: Affine,
    /// The three tags that name the system of those coordinates: the directory of keys, and the numbers and the text
    /// that those refer to.
    pub keys: Vec<u16>,
    pub numbers: Vec<f64>,
    pub text: String,
}

impl Georeference {
    /// For samples at longitudes and latitudes on WGS 84.
    pub fn in_degrees(to_map: Affine) -> Georeference {
        let entries = [(MODEL, GEOGRAPHIC), (RASTER, PIXEL_IS_POINT), (GEOGRAPHIC_SYSTEM, WGS_84)];
        let keys = [1, 1, 0, 3].into_iter().chain(entries.into_iter().flat_map(|(key, it)| [key, 0, 1, it]));
        Georeference { to_map, keys: keys.collect(), numbers: Vec::new(), text: String::new() }
    }

    /// How far a pixel's centre lies from the place that a file's own tags give for it, in pixels along each axis.
    pub fn centre(&self) -> f64 {
        if self.key(RASTER) == Some(PIXEL_IS_POINT) { 0.0 } else { 0.5 }
    }

    /// The distance on the ground from the first pixel to the last along x and y, through the image's middle.
    /// Values rest on it, so it is pinned. There is none for unknown units.
    pub fn span_in_metres(&self, size: [usize; 2]) -> Option<[f64; 2]> {
        let (Affine([xs, ys]), last) = (self.to_map, size.map(|side| (side - 1) as f64));
        let middle = ys[0] * last[0] / 2.0 + ys[1] * last[1] / 2.0 + ys[2];
        let [east, north] = self.metres_in_a_unit(middle)?;
        let along = |axis: usize| {
            let (east, north) = (xs[axis] * east, ys[axis] * north);
            (east * east + north * north).sqrt() * last[axis]
        };
        Some([along(0), along(1)])
    }

    /// Along the map's two axes, where its second coordinate is `y`.
    fn metres_in_a_unit(&self, y: f64) -> Option<[f64; 2]> {
        if self.key(MODEL)? == GEOGRAPHIC {
            let degree = std::f64::consts::PI / 180.0;
            let is_in_degrees = DEGREE.contains(&self.key(ANGULAR_UNIT).unwrap_or(DEGREE[0]));
            let cosine = cosh_of_root(-(y * degree) * (y * degree));
            let flattening = 1.0 - ECCENTRICITY_SQUARED * (1.0 - cosine * cosine);
            let across = RADIUS / flattening.sqrt() * degree;
            let metres = [across * cosine, across * (1.0 - ECCENTRICITY_SQUARED) / flattening];
            return (is_in_degrees && y.abs() < 90.0).then_some(metres);
        }
        // Other projections are chosen to be true to scale where they are used, but this one grows towards the poles.
        if self.key(PROJECTED_SYSTEM) == Some(WEB_MERCATOR) {
            return Some([1.0 / cosh_of_root((y / RADIUS) * (y / RADIUS)); 2]);
        }
        let unit = self.key(LINEAR_UNIT).unwrap_or(METRES_IN[0].0);
        METRES_IN.iter().find(|known| known.0 == unit).map(|known| [known.1; 2])
    }

    /// The value of a key that holds its own.
    fn key(&self, key: u16) -> Option<u16> {
        self.keys.as_chunks::<4>().0.iter().skip(1).find(|entry| entry[..2] == [key, 0]).map(|entry| entry[3])
    }
}

/// `cosh(x)` from `x²`, and so `cos(x)` from `-x²`. It is Taylor's series, since platforms round their own differently.
fn cosh_of_root(square: f64) -> f64 {
    (1..=16).rev().fold(1.0, |rest, term| 1.0 + rest * square / f64::from(2 * term * (2 * term - 1)))
}
