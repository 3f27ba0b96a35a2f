//! Paths as they were listed.

/// An x, a y and a height.
pub type Point = [f64; 3];

/// Its numbers have passed their checks, and none is -0.
#[derive(Clone, Default, PartialEq)]
pub struct Layout {
    pub lines: Vec<Vec<Point>>,
    /// Each is a ring and then its holes.
    pub outlines: Vec<Vec<Vec<Point>>>,
    /// Whether a point was listed without a height. Then all the heights are 0.
    pub lacks_heights: bool,
    pub reach: f64,
    pub is_smooth: bool,
    pub following: Option<Following>,
}

/// How paths follow a layer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Following {
    pub smoothing: f64,
    pub grade: Option<f64>,
}

impl Layout {
    /// The greatest power of two within the reach.
    pub fn unit(&self) -> f64 {
        f64::from_bits(self.reach.to_bits() >> 52 << 52)
    }

    /// The open lines, and then each outline's rings with that outline's number.
    pub fn lists(&self) -> impl Iterator<Item = (&[Point], Option<u32>)> + Clone {
        let rings = (0..)
            .zip(&self.outlines)
            .flat_map(|(number, rings)| rings.iter().map(move |ring| (&ring[..], Some(number))));
        self.lines.iter().map(|line| (&line[..], None)).chain(rings)
    }
}
