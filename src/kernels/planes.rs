//! Values and their slopes, in memory.

/// The one NaN that a field returns.
pub const NAN: f32 = f32::from_bits(0x7FC0_0000);

/// The most samples in a list of zeros: a block of points, or a strip.
pub const MOST_ZEROS: usize = 4096;
pub static ZEROS: [f64; MOST_ZEROS] = [0.0; MOST_ZEROS];

/// Gives every zero of a slope one sign and every NaN one pattern, in which CPUs would otherwise differ.
#[inline(always)]
pub fn tidy(slope: f32) -> f32 {
    if slope.is_nan() { NAN } else { slope + 0.0 }
}

/// A value and its slopes, to be read.
#[derive(Clone, Copy, Default)]
pub struct View<'a> {
    pub values: &'a [f32],
    pub slopes: &'a [f32],
    /// From the slopes along one axis to those along the next.
    pub stride: usize,
}

impl<'a> View<'a> {
    /// With slopes of 0, for up to `MOST_ZEROS` samples.
    #[inline(always)]
    pub fn without_slopes(values: &'a [f32]) -> View<'a> {
        View { values, slopes: bytemuck::cast_slice(&ZEROS), stride: 0 }
    }

    /// Of planes that start `stride` apart.
    #[inline(always)]
    pub fn strided(floats: &'a [f32], stride: usize) -> View<'a> {
        View { values: floats, slopes: &floats[stride..], stride }
    }

    /// The values are plane 0.
    #[inline(always)]
    pub fn plane(self, plane: usize, len: usize) -> &'a [f32] {
        if plane == 0 { &self.values[..len] } else { &self.slopes[(plane - 1) * self.stride..][..len] }
    }
}

/// A slice of values, and one of slopes for each axis if there are any; all equally long.
pub struct Planes<'a> {
    pub slices: [&'a mut [f32]; 5],
    pub count: usize,
}

impl<'a> Planes<'a> {
    #[inline]
    pub fn new<const N: usize>(values: &'a mut [f32], slopes: [&'a mut [f32]; N]) -> Self {
        let mut slices = [values, &mut [], &mut [], &mut [], &mut []];
        slices[1..].iter_mut().zip(slopes).for_each(|(to, slope)| *to = slope);
        Planes { slices, count: 1 + N }
    }

    /// `count` planes of `len` floats, which start `stride` apart in `floats`.
    #[inline]
    pub fn strided(mut floats: &'a mut [f32], count: usize, len: usize, stride: usize) -> Self {
        let mut slices: [&mut [f32]; 5] = Default::default();
        for slice in &mut slices[..count] {
            let step = stride.min(floats.len());
            *slice = &mut cut(&mut floats, step)[..len];
        }
        Planes { slices, count }
    }

    /// Takes `count` planes of `len` floats off the start of `spare`.
    pub fn cut(spare: &mut &'a mut [f32], count: usize, len: usize) -> Self {
        Planes::strided(cut(spare, count * len), count, len, len)
    }

    /// `len` samples of each slice, from `first` on.
    #[inline(always)]
    pub fn part(&mut self, first: usize, len: usize) -> Planes<'_> {
        fn part(slice: &mut [f32], first: usize, len: usize) -> &mut [f32] {
            slice.get_mut(first..first + len).unwrap_or_default()
        }
        let [a, b, c, d, e] = &mut self.slices;
        let slices = [
            part(a, first, len),
            part(b, first, len),
            part(c, first, len),
            part(d, first, len),
            part(e, first, len),
        ];
        Planes { slices, count: self.count }
    }

    #[inline]
    pub fn values(self) -> &'a mut [f32] {
        let [values, ..] = self.slices;
        values
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.slices[0].len()
    }

    #[inline]
    pub fn all(&mut self) -> &mut [&'a mut [f32]] {
        &mut self.slices[..self.count]
    }

    #[inline]
    pub fn slopes(&mut self) -> &mut [&'a mut [f32]] {
        &mut self.slices[1..self.count]
    }

    #[inline]
    pub fn has_slopes(&self) -> bool {
        self.count > 1
    }

    /// One value everywhere, with no slope.
    #[inline(always)]
    pub fn level(&mut self, value: f32) {
        self.slices[0].fill(value);
        self.slopes().iter_mut().for_each(|slope| slope.fill(0.0));
    }
}

/// Takes `len` floats off the start of `spare`.
#[inline]
pub fn cut<'a>(spare: &mut &'a mut [f32], len: usize) -> &'a mut [f32] {
    let (mine, rest) = std::mem::take(spare).split_at_mut(len);
    *spare = rest;
    mine
}

/// Takes so many `T` from the start of some floats.
#[inline(always)]
pub fn cut_as<'a, T: bytemuck::Pod>(floats: &mut &'a mut [f32], count: usize) -> &'a mut [T] {
    bytemuck::cast_slice_mut(cut(floats, count * size_of::<T>() / size_of::<f32>()))
}

/// One sample's value, and its slopes if they are wanted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sloped {
    pub value: f32,
    pub slopes: [f32; 4],
}

impl Sloped {
    pub const NAN: Sloped = Sloped { value: NAN, slopes: [NAN; 4] };

    pub fn flat(value: f32) -> Sloped {
        Sloped { value, slopes: [0.0; 4] }
    }
}
