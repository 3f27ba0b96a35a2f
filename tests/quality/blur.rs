//! A blur is a round average with a smooth slope.

use lanenoise::{Filter, Grid, Image, Noise, Outside};

use crate::support::{Random, fill};
use crate::{check_ranges, deviation, mean, share_of_wrong_slopes};

fn map(noise: Noise, step: f64) -> Vec<f32> {
    fill(&noise.build().unwrap(), &Grid::new([128, 128]).step(step))
}

#[test]
fn level_ground_and_even_slopes_stay_as_they_are() {
    assert!(map(Noise::constant(0.3).blur(30.0), 3.0).iter().all(|&value| value == 0.3));
    let ramp = Noise::coordinate(0) * 0.5 - Noise::coordinate(1) * 0.25;
    assert!(map(ramp.clone().blur(30.0), 3.0).iter().zip(map(ramp, 3.0)).all(|(a, b)| (a - b).abs() < 1e-4));
}

#[test]
fn a_wave_is_damped_as_by_a_bell_in_every_direction() {
    for (degrees, wavelength) in
        [0.0, 20.0, 45.0, 77.0].into_iter().flat_map(|it| [(it, 120.0), (it, 60.0), (it, 20.0), (it, 11.0)])
    {
        let rate = std::f64::consts::TAU / wavelength;
        let wave = (Noise::coordinate(0) * rate as f32).sin().rotate(degrees);
        let (left, expected) = (
            deviation(&map(wave.blur(30.0), 7.3)) * 2f64.sqrt(),
            (-0.5 * (0.486 * 30.0 * rate).powi(2)).exp(),
        );
        assert!((left - expected).abs() < 0.025, "{left}, not {expected}, at {degrees}° and {wavelength}");
    }
}

#[test]
fn a_blurred_disc_is_round_wherever_it_lies_among_the_cells() {
    for centre in [0.0, 3.0, 6.1] {
        let disc = Noise::length([0, 1].map(Noise::coordinate))
            .smoothstep(45.0, 35.0)
            .shift(-centre)
            .blur(30.0)
            .build()
            .unwrap();
        let on_the_rim = |degrees: i32| {
            let (y, x) = f64::from(degrees).to_radians().sin_cos();
            let (value, [dx, dy]) = disc.at_with_gradient([centre + 40.0 * x, centre + 40.0 * y]);
            (value, dx.hypot(dy))
        };
        let (values, slopes): (Vec<f32>, Vec<f32>) = (0..360).map(on_the_rim).unzip();
        assert!(
            deviation(&values) < 0.002 && deviation(&slopes) < 0.01 * mean(&slopes),
            "{} {}",
            deviation(&values),
            deviation(&slopes)
        );
    }
}

#[test]
fn it_averages_an_images_finest_detail() {
    for pixels in [[0.0, 1.0, 1.0, 0.0], [0.0, 1.0, 0.0, 1.0], [0.0, 0.0, 1.0, 1.0]] {
        let image = Noise::image(Image::new([2, 2], pixels).unwrap()).outside(Outside::Repeat);
        for distance in [4.0, 8.0, 10.0, 16.0, 20.0, 30.0, 32.0, 50.0, 64.0, 100.0, 128.0, 256.0] {
            let values = map(image.clone().blur(distance), distance / 3.0);
            assert!(
                values.iter().all(|value| (value - 0.5).abs() < 0.1),
                "{pixels:?} by {distance}: {}",
                deviation(&values)
            );
        }
    }
    let white = Noise::white(1);
    assert!(deviation(&map(white.clone().blur(30.0), 30.0)) < 0.08 * deviation(&map(white, 30.0)));
}

#[test]
fn it_cures_the_terraces_of_an_8_bit_sketch() {
    let levels: Vec<u8> = (0..400u32).map(|x| (x / 10) as u8).collect();
    let sketch = Noise::image(Image::new([400], levels).unwrap()).filter(Filter::Nearest) * 2550.0;
    let slopes = map(sketch.blur(20.0).dx().shift([100.0, 0.0]), 1.0);
    assert!(slopes.iter().all(|slope| (slope - 1.0).abs() < 0.1), "{}", deviation(&slopes));
}

#[test]
fn gradients_ranges_and_tiles_fit_the_values() {
    let (random, land) = (&mut Random::new(1), Noise::perlin(1).frequency(1.0 / 32.0).fbm(4));
    let field = (land.clone() * 50.0).blur(9.0).frequency([0.8, -1.1]).build().unwrap();
    assert_eq!(share_of_wrong_slopes(&field, &random.lists(2, 500, 200.0), 0.01, 0.005), 0.0);
    check_ranges(&field, random, 200.0);
    let tiled = land.blur(9.0).tile([128.0, 64.0]);
    assert!(map(tiled.clone(), 1.0) == map(tiled.shift([-128.0, 640.0]), 1.0));
}

#[test]
fn mistakes_in_blurs_are_named() {
    let land = || Noise::perlin(1);
    for (noise, dimensions, cause) in [
        (land().blur(0.0), 2, "blur is 0.0"),
        (land().blur(30.0), 3, "give them `axes`"),
        (land().blur(30.0).tile(4.0), 2, "at least half the blur"),
        (land().blur(1.0).blur(100.0).blur(1e4), 2, "nest fewer"),
    ] {
        let message = noise.build().and_then(|field| field.bounds(dimensions)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
