//! What a shader's source looks like, what it spares, and what is refused.

use lanenoise::{Error, Image, Language, Noise, Precision, Recipe, Shader};

use crate::cases::{Case, built_in};
use crate::wgsl::{Program, Value};

/// Its layers' names are a keyword, and text that would end a comment or a line.
pub const AWKWARD: &str = r#"
version = 1
output = "loop"
[layers]
hills = { noise = "perlin", seed = 1, frequency = 0.1, octaves = 2 }
"höhe */ \\\n#define __x 1" = { noise = "simplex", seed = 2, frequency = 0.1 }
loop = { add = ["hills", "höhe */ \\\n#define __x 1"] }
"#;

fn wgsl() -> Shader {
    Shader::new(Language::Wgsl)
}

/// For one value.
fn operations(noise: &Noise, precision: Precision, x: i32) -> usize {
    let source = wgsl().precision(precision).write(noise).unwrap();
    let program = Program::read(&source);
    program.call(
        program.named("at")[0],
        vec![Value::Word(x as u32), Value::Word(3), Value::Float(0.3), Value::Float(0.4)],
    );
    program.operations.get()
}

#[test]
fn layers_names_show_and_stay_harmless() {
    let recipe = Recipe::read(AWKWARD).unwrap();
    // An equal description gets the names too, whichever reading of the recipe it came from.
    let noise = Noise::from_recipe(AWKWARD).unwrap().reseed(4);
    for language in [Language::Wgsl, Language::Glsl, Language::Hlsl] {
        let source = Shader::new(language).names_from(&recipe).write(&noise).unwrap();
        assert!(source.contains("field_hills_") && source.contains("_h_he_define_x_1 = "), "{source}");
        assert!(
            source.is_ascii() && ["*/", "\\", "#define", "__x"].iter().all(|harm| !source.contains(harm))
        );
    }
    let layers = ["loop", "a b", "ok", "ok", "layer_1_a_b"].map(|name| (name, noise.clone()));
    let members = "layer_0_loop: f32,layer_1_a_b: f32,ok: f32,layer_3_ok: f32,layer_4_layer_1_a_b: f32,";
    assert!(wgsl().write_layers(layers).unwrap().replace("\n    ", "").contains(members));
}

#[test]
fn a_name_that_would_not_compile_is_refused() {
    for name in [
        "",
        "2d",
        "a b",
        "a__b",
        "a_",
        "_a",
        "höhe",
        "loop",
        "min",
        "vec3",
        "v7",
        "zero",
        "gl",
        &"a".repeat(65),
    ] {
        let error = wgsl().name(name).write(&Noise::perlin(1)).unwrap_err().to_string();
        assert!(error.starts_with("the shader's name is"), "{name}: {error}");
    }
    assert!(wgsl().name("texture").write(&Noise::perlin(1)).is_ok());
    assert!(Shader::new(Language::Glsl).name("texture").write(&Noise::perlin(1)).is_err());
}

#[test]
fn what_no_shader_can_compute_is_refused_by_name() {
    let message = |noise: Noise| wgsl().write(&(noise + Noise::perlin(1))).unwrap_err().to_string();
    let image = Noise::image(Image::new([2, 1], [0u8, 1]).unwrap());
    assert!(message(image.gullies(9.0, 1.0, 2)).contains("`image`"));
    assert!(message(Noise::perlin(1).map(0.0, 1.0, f32::abs)).contains("`custom`"));
    assert!(message(Noise::perlin(1).shift([1.7e308, 0.0])).contains("overflow"));
    #[cfg(all(feature = "path", feature = "stamps", feature = "blur", feature = "rivers"))]
    {
        let path = Noise::path(lanenoise::Paths::new(2.0).line([[0.0, 0.0], [1.0, 1.0]]));
        let stamps = Noise::stamps(lanenoise::Stamps::new(Noise::perlin(1), 1.0).scattered(3.0, 1));
        for (noise, name) in [(path, "`path`"), (stamps, "`stamps`"), (Noise::perlin(1).blur(3.0), "`blur`")]
        {
            assert!(message(noise).contains(name));
        }
        let recipe = Recipe::read(lanenoise::built_in("valleys").unwrap()).unwrap();
        let error = wgsl().names_from(&recipe).write(&recipe.layer("height").unwrap()).unwrap_err();
        assert!(error.to_string().contains("`rivers`, in the layer \"land\""), "{error}");
        assert!(wgsl().write(&recipe.layer("base").unwrap()).is_ok());
    }
    let gullies = Noise::perlin(1).gullies(9.0, 1.0, 2);
    for (noise, dimensions) in [(&gullies, 3), (&Noise::perlin(1), 0), (&Noise::perlin(1), 5)] {
        assert!(matches!(wgsl().dimensions(dimensions).write(noise), Err(Error::Dimensions { .. })));
    }
    assert!(wgsl().write_layers([]).is_err() && wgsl().write(&Noise::perlin(1).fbm(0)).is_err());
}

#[test]
fn a_huge_noise_is_refused_soon() {
    let layers = (0..700).map(|seed| Noise::simplex(seed).fbm(64).lacunarity(1.01));
    let error = wgsl().write(&layers.sum()).unwrap_err();
    assert!(error.to_string().contains("over two million"), "{error}");
}

#[test]
fn octaves_are_loops() {
    for fractal in [Noise::fbm, Noise::ridged] {
        let lines = |octaves| wgsl().write(&fractal(Noise::perlin(1), octaves)).unwrap().lines().count();
        // A further octave is a row in a table or two.
        assert!(lines(40) - lines(4) <= 2 * 36, "{} and {}", lines(4), lines(40));
    }
    let lines = |octaves| wgsl().write(&Noise::perlin(1).gullies(9.0, 1.0, octaves)).unwrap().lines().count();
    assert!(lines(12) - lines(3) <= 2 * 9);
}

#[test]
fn shared_work_is_done_once_and_hidden_work_not_at_all() {
    let (hills, x) = (Noise::perlin(1).frequency(0.1).fbm(12), Noise::coordinate(0));
    for precision in [Precision::Exact, Precision::Fast] {
        let alone = operations(&hills, precision, 0);
        assert!(operations(&(&hills * &hills + hills.clone().abs()), precision, 0) < alone * 11 / 10);
        let mask = x.clone().smoothstep(0.0, 10.0);
        for noise in [
            &hills * &mask + 1.0,
            Noise::constant(2.0).blend(hills.clone(), mask),
            x.clone().min(hills.clone()),
        ] {
            let [hidden, shown] = [-20, 5].map(|x| operations(&noise, precision, x));
            assert!(hidden < alone / 2 && shown > alone, "{noise:?}: {hidden} and {shown} of {alone}");
        }
    }
}

#[test]
fn exact_sources_leave_nothing_to_the_devices_own_routines() {
    for Case { noise, dimensions, .. } in built_in(|dimensions| vec![vec![(0, 0.0); dimensions]]) {
        let source = wgsl().dimensions(dimensions).write(&noise).unwrap();
        assert!(["fma(", "sqrt(", "pow(", " / "].iter().all(|routine| !source.contains(routine)));
    }
}

#[test]
fn a_self_test_passes_but_catches_a_device_that_does_not_fuse() {
    let noise = Noise::perlin(1).frequency(0.01).fbm(6);
    let failures = |source: &str| {
        let program = Program::read(source);
        let fails = |check: &str| {
            (0..64).filter(|&index| program.call(check, vec![Value::Word(index)]).bits() == [0]).count()
        };
        program.named("check").into_iter().map(fails).collect::<Vec<_>>()
    };
    let [exact, fused, fast] = [Precision::Exact, Precision::Fused, Precision::Fast]
        .map(|it| wgsl().precision(it).self_test(true).write(&noise).unwrap());
    assert!([&exact, &fused, &fast].iter().all(|source| failures(source) == [0, 0]));
    let unfused = "fn field_unfused(v0: f32, v1: f32, v2: f32) -> f32 {\nreturn (v0 * v1) + v2;\n}\n"
        .to_string()
        + &fused.replace("fma(", "field_unfused(");
    assert!(failures(&unfused).iter().all(|&count| count > 16), "{:?}", failures(&unfused));
}

#[test]
fn each_precision_takes_the_operations_that_the_manual_says() {
    let hills = Noise::perlin(1).frequency(1.0 / 300.0).fbm(6);
    let counts = [Precision::Exact, Precision::Fused, Precision::Fast]
        .map(|precision| operations(&hills, precision, 1000));
    assert_eq!(counts, [6536, 2480, 916]);
}
