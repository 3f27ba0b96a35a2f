//! An image as a source, and its settings.

use std::sync::Arc;

use super::handle::Image;
use super::source::ImageSource;
use crate::basics::settings::{Filter, Outside};
use crate::describe::noise::{Amendment, Definition, Noise};
use crate::describe::per_axis::PerAxis;
use crate::error::{Error, require};

/// # Images
impl Noise {
    /// An image's pixels, and values between them. Pixel `(i, j)` lies at position `(i, j)`. It is the same all along
    /// the axes that it lacks.
    ///
    /// ```
    /// use lanenoise::{Filter, Image, Noise};
    ///
    /// let ramp = Image::new([3, 1], [0.0, 1.0, 4.0])?;
    /// let field = Noise::image(ramp).span(100.0).filter(Filter::Linear).outside(-1.0).build()?;
    /// assert_eq!([50.0, 75.0, 900.0].map(|x| field.at([x, 0.0])), [1.0, 2.5, -1.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn image(image: Image) -> Noise {
        let source = |pixels| ImageSource {
            pixels,
            span: [0.0; 4],
            filter: Filter::Cubic,
            outside: [Outside::Clamp; 3],
        };
        image
            .pixels()
            .map_or_else(Noise::invalid, |pixels| Noise::new(Definition::Extension(Arc::new(source(pixels)))))
    }

    /// Stretches an [`image`](Noise::image), so that its last pixel lies this far from its first. 0 leaves an axis alone.
    ///
    /// ```
    /// use lanenoise::{Image, Noise};
    ///
    /// assert_eq!(Noise::image(Image::new([2, 1], [1.0, 3.0])?).span(500.0).build()?.at([500.0, 0.0]), 3.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn span(self, distance: impl PerAxis<f64>) -> Noise {
        let span = distance.spread(0.0).map(|distance| distance + 0.0);
        let is_valid = span.iter().all(|span| *span == 0.0 || (1e-20..=f64::MAX).contains(span));
        let check = require(is_valid, "span", span, "0, or finite and from 1e-20 up");
        self.amend_image("span", check, |image| image.span = span)
    }

    /// Picks how an [`image`](Noise::image) is read between its pixels.
    ///
    /// ```
    /// use lanenoise::{Filter, Image, Noise};
    ///
    /// assert_eq!(Noise::image(Image::new([2, 1], [1.0, 3.0])?).filter(Filter::Linear).build()?.at([0.25, 0.0]), 1.5);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn filter(self, filter: Filter) -> Noise {
        self.amend_image("filter", Ok(()), |image| image.filter = filter)
    }

    /// Picks what lies beyond an [`image`](Noise::image): an [`Outside`], or a number.
    ///
    /// ```
    /// use lanenoise::{Image, Noise};
    ///
    /// assert_eq!(Noise::image(Image::new([2, 1], [1.0, 3.0])?).outside(-9.0).build()?.at([50.0, 0.0]), -9.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn outside(self, outside: impl Into<Outside>) -> Noise {
        self.outside_axes([outside.into(); 3])
    }

    /// As [`outside`](Noise::outside), with an entry for each of 1 to 3 axes, x first. An axis without one is clamped.
    /// Any numbers among them must be equal.
    ///
    /// ```
    /// use lanenoise::{Image, Noise, Outside};
    ///
    /// // A planet's map goes round in x, and ends at the poles.
    /// let map = Noise::image(Image::new([2, 2], [1.0, 2.0, 3.0, 4.0])?);
    /// let field = map.outside_axes([Outside::Repeat, Outside::Clamp]).build()?;
    /// assert_eq!(field.at([-1.0, -7.0]), 2.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn outside_axes(self, sides: impl IntoIterator<Item = impl Into<Outside>>) -> Noise {
        // The two zeros compare as equal, so they must give the same bits.
        let plain = |side: Outside| side.value().map_or(side, |number| Outside::Value(number + 0.0));
        let sides: Vec<Outside> = sides.into_iter().take(100).map(|side| plain(side.into())).collect();
        let numbers: Vec<f32> = sides.iter().filter_map(|side| side.value()).collect();
        let check = require(
            (1..=3).contains(&sides.len()),
            "the number of entries in outside",
            sides.len(),
            "from 1 to 3",
        )
        .and(numbers.iter().try_for_each(|number| require(number.is_finite(), "outside", number, "finite")))
        .and(require(
            numbers.iter().all(|&number| number == numbers[0]),
            "outside",
            &numbers,
            "the same number along each axis",
        ));
        let outside = std::array::from_fn(|axis| sides.get(axis).copied().unwrap_or(Outside::Clamp));
        self.amend_image("outside", check, |image| image.outside = outside)
    }

    fn amend_image(
        self,
        setting: &'static str,
        check: Result<(), Error>,
        change: impl Fn(&mut ImageSource),
    ) -> Noise {
        self.amend(Amendment { method: setting, needs: "an image", check }, |node| {
            let Definition::Extension(source) = node else { return false };
            let Some(mut image) = source.downcast::<ImageSource>().cloned() else { return false };
            change(&mut image);
            *source = Arc::new(image);
            true
        })
    }
}
