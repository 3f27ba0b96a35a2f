//! What Rust programmers try first, and what they are told when it fails.

use lanenoise::{Error, Fields, Filter, Grid, Noise};

fn layer(seed: u64) -> Noise {
    Noise::value(seed).frequency(0.1)
}

#[test]
fn references_and_assignments_make_the_same_noise() {
    let [a, b] = [1, 2].map(layer);
    let mut built = 2.0 * &a;
    built += &b;
    built -= 1.0;
    built *= &a / &b;
    built /= -&b;
    assert_eq!(built, (2.0 * a.clone() + b.clone() - 1.0) * (a.clone() / b.clone()) / -b.clone());
    assert_eq!([&a, &b, &a].into_iter().sum::<Noise>(), &a + &b + &a);
    assert_eq!([&a, &b].into_iter().product::<Noise>(), &a * &b);
    assert_eq!(std::iter::empty::<Noise>().sum::<Noise>(), Noise::constant(0.0));
    assert!(Noise::min_of([0f32; 0]).build().unwrap_err().to_string().contains("at least 1"));
}

#[test]
fn thousands_of_noises_combine_from_the_left_on_a_small_stack() {
    let run = || {
        let (layers, at) = (|| (0..3000).map(layer), [3.0, 4.0]);
        let values = || layers().map(|layer| layer.build().unwrap().at(at));
        for (noise, expected) in [
            (layers().sum(), values().sum()),
            (layers().reduce(|sum, layer| layer + sum).unwrap(), values().sum()),
            (Noise::min_of(layers()), values().fold(1.0, f32::min)),
            (Noise::max_of(layers()), values().fold(-1.0, f32::max)),
        ] {
            let field = noise.build().unwrap();
            assert_eq!([field.at(at), field.grid_values(&Grid::new([20, 20])).unwrap()[83]], [expected; 2]);
            #[cfg(feature = "recipes")]
            assert!(Noise::from_recipe(noise.to_recipe().unwrap()).unwrap() == noise);
        }
        assert_eq!((0..100_000).map(Noise::white).sum::<Noise>().build().unwrap_err(), Error::TooCostly);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
}

/// As glam's vectors are.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Vec3(f32, f32, f32);

impl From<Vec3> for [f32; 3] {
    fn from(Vec3(x, y, z): Vec3) -> [f32; 3] {
        [x, y, z]
    }
}

impl From<[f32; 3]> for Vec3 {
    fn from([x, y, z]: [f32; 3]) -> Vec3 {
        Vec3(x, y, z)
    }
}

#[test]
fn lists_of_positions_give_what_single_samples_do() {
    let (field, both) = (layer(1).build().unwrap(), Fields::new([layer(2), layer(1)]).unwrap());
    for len in [0, 1, 4096, 9001] {
        let positions: Vec<Vec3> = (0..len).map(|i| Vec3(i as f32 * 0.3, 7.0, -(i as f32))).collect();
        let single = |&at: &Vec3| field.at_with_gradient(<[f32; 3]>::from(at).map(f64::from));
        let expected: (Vec<f32>, Vec<Vec3>) =
            positions.iter().map(single).map(|it| (it.0, Vec3::from(it.1))).unzip();
        let (mut values, mut gradients) = (vec![0.0; len], positions.clone());
        field.fill_at_with_gradient(&positions, &mut values, &mut gradients).unwrap();
        assert!((values, gradients) == expected && field.values_at(&positions).unwrap() == expected.0);
        let [mut first, mut second] = [(); 2].map(|()| vec![0.0; len]);
        both.fill_at(&positions, &mut [&mut first, &mut second]).unwrap();
        assert!(second == expected.0);
    }
}

#[test]
fn a_call_that_cannot_work_names_the_cause() {
    let (map, mut out) = (layer(1).gullies(9.0, 0.1, 2).build().unwrap(), [7.0; 2]);
    for (result, words) in [
        (map.fill_at(&[[0.0; 2]; 3], &mut out), "the output slice has 2 entries, but there are 3"),
        (map.fill_at_with_gradient(&[[0.0; 2]; 2], &mut out, &mut [[0.0; 2]]), "the gradient slice has 1"),
        (map.fill_at(&[[0.0; 3]; 2], &mut out), "1 or 2 dimensions"),
        (map.values_at(&[[0.0; 3]; 0]).map(drop), "1 or 2 dimensions"),
        (map.grid_values(&Grid::new([usize::MAX / 4, 2])).map(drop), "fill the grid in chunks"),
        (map.try_at([f64::INFINITY, 0.0]).map(drop), "the position is [inf, 0.0], but it must be finite"),
    ] {
        let error = result.unwrap_err().to_string();
        assert!(error.contains(words), "{error:?} lacks {words:?}");
    }
    assert_eq!(out, [7.0; 2]);
}

#[test]
fn an_error_names_its_step() {
    let own = |low, high| Noise::from_fn(low, high, |_| 0.0);
    for (noise, step) in [
        (layer(7).fbm(0).abs(), "value(7).frequency(0.1).fbm(0)"),
        (layer(7).gain(0.5), "value(7).frequency(0.1).gain()"),
        (layer(7).fbm(2).gain(-1.0), "value(7).frequency(0.1).fbm(2).gain()"),
        (layer(7).clamp(1.0, 0.0), "value(7).frequency(0.1).clamp()"),
        (layer(7) * f32::NAN, "value(7).frequency(0.1).multiply()"),
        (Noise::coordinate(9).abs(), "coordinate(9)"),
        (layer(7).tile(15.0), "value(7).frequency(0.1).tile(15)"),
        (
            layer(7).interpolate(3.0, Filter::Linear).tile(10.0),
            "value(7).frequency(0.1).interpolate(3).tile(10)",
        ),
        (
            (0..9).fold(layer(7), |it, _| it.abs()).shift(f64::NAN),
            "value(7)….abs().abs().abs().abs().abs().shift(NaN, NaN, NaN, NaN)",
        ),
        (own(1.0, 0.0), "custom()"),
        (own(0.0, 1.0).tile(8.0), "custom().tile(8)"),
    ] {
        let error = (layer(1) + noise).build().unwrap_err();
        assert_eq!(error.step(), Some(step));
        assert!(error.to_string().ends_with(&format!(" (in {step})")));
    }
}

#[cfg(feature = "recipes")]
mod recipes {
    use std::io::ErrorKind;

    use lanenoise::{Noise, Recipe, RecipeFile, WarningKind};

    const WORLD: &str = "version = 1\noutput = 'world'\nparameters.size = 2\n[layers]\n\
        own = { custom = 'Craters', frequency = '1 / size' }\npart = { use = 'parts/a.toml' }\nworld = { add = ['own', 'part'] }";

    fn read(text: &str, craters: &Noise) -> Result<Recipe, lanenoise::Error> {
        Recipe::read_with_files(text, |name| match name {
            "Craters" => Ok(RecipeFile::from(craters.clone())),
            "parts/a.toml" => Ok(RecipeFile::Bytes("version = 1\nlayers.it.custom = 'Craters'".into())),
            _ => Err(ErrorKind::NotFound.into()),
        })
    }

    #[test]
    fn a_recipe_names_a_source_and_is_written_with_that_name() {
        let craters = Noise::from_fn(0.0, 99.0, |at| at[0] as f32);
        let recipe = read(WORLD, &craters).unwrap().with_parameters([("size", 4)]).unwrap();
        let world = recipe.layer("world").unwrap();
        assert_eq!(world.build().unwrap().at([8.0, 0.0]), 10.0);
        let again = read(&world.to_recipe().unwrap(), &craters).unwrap();
        assert_eq!(again.layer(again.output()).unwrap(), world);
    }

    #[test]
    fn code_that_a_recipe_cannot_have_is_a_clear_error() {
        let craters = Noise::from_fn(0.0, 1.0, |_| 0.0);
        let with =
            |layer: &str| read(&format!("version = 1\n\nlayers.it = {{ {layer} }}"), &craters).unwrap_err();
        for (error, words) in [
            (
                Noise::from_recipe(WORLD).unwrap_err(),
                "line 5: layers.own.custom: the source \"Craters\" was not handed over",
            ),
            (with("custom = 'parts/a.toml'"), "that is a file"),
            (with("custom = 3"), "line 3: layers.it.custom: expected a source's name"),
            (with("image = 'Craters'"), "named with the key `custom`"),
            (with("use = 'Craters'"), "named with the key `custom`"),
            ((Noise::perlin(1) + &craters).to_recipe().unwrap_err(), "a recipe cannot hold your own code"),
            (Noise::perlin(1).map(0.0, 1.0, f32::abs).to_recipe().unwrap_err(), "`map`"),
        ] {
            assert!(error.to_string().contains(words), "{error} lacks {words:?}");
        }
    }

    #[test]
    fn warnings_are_data_with_the_same_words() {
        let text = "version = 1\noutput = 'b'\n[layers]\nA = { noise = 'cellular', seed = 1, frequency = [0.1] }\n\
            b = { from = 'a', octaves = 2, fractal = 'ridged', shift = [1,5, 2] }\nc = { noise = 'simplex', seed = 1, period = 3 }";
        let recipe = Recipe::read(text).unwrap();
        let found = recipe.find_warnings("b", 2);
        assert!(
            found.iter().map(|it| (it.kind, it.line, it.layer.as_deref())).eq([
                (WarningKind::DecimalComma, 5, None),
                (WarningKind::MissingFrequency, 4, Some("a")),
                (WarningKind::NeverFolds, 5, Some("b")),
                (WarningKind::UnusedLayer, 6, Some("c")),
            ]),
            "{found:?}"
        );
        assert!(found.iter().map(ToString::to_string).eq(recipe.warnings("b", 2)));
    }

    #[test]
    fn a_key_with_an_escape_has_its_line() {
        let json = "{\"version\": 1, \"output\": \"a\", \"layers\": {\n\"\\u00e4\\u00e4\": {\"constant\": 1},\n\n\"\\u00f6\": {}}}";
        assert!(Recipe::read(json).unwrap_err().to_string().starts_with("line 4: layers.ö: a layer needs"));
    }
}
