//! `lanenoise shader`.

use lanenoise::{Language, Precision, Recipe, Shader};

use crate::Place;

#[test]
fn the_file_is_the_librarys_source() {
    let (place, recipe) = (Place::new(), Recipe::read(lanenoise::built_in("alps").unwrap()).unwrap());
    place.run("shader --recipe alps -o alps.WGSL");
    let source =
        Shader::new(Language::Wgsl).names_from(&recipe).write(&recipe.layer(recipe.output()).unwrap());
    assert!(place.read("alps.WGSL") == source.unwrap().as_bytes());

    place.run("shader --recipe alps --layers snow,rock --seed 3 --finest 8 --precision fast --name land --self-test -o alps.hlsl");
    let layers = ["snow", "rock"].map(|name| (name, recipe.layer(name).unwrap().reseed(3).finest(8.0)));
    let shader = Shader::new(Language::Hlsl)
        .precision(Precision::Fast)
        .name("land")
        .self_test(true)
        .names_from(&recipe);
    assert!(place.read("alps.hlsl") == shader.write_layers(layers).unwrap().as_bytes());

    place.run("shader --noise simplex --octaves 3 --dimensions 4 -o flags.glsl");
    assert!(
        String::from_utf8(place.read("flags.glsl"))
            .unwrap()
            .contains("float field(ivec4 whole, vec4 part, uint zero)")
    );
}

#[test]
fn mistakes_are_named_and_write_nothing() {
    let place = Place::new();
    place.fails("shader --recipe islands -o islands.metal", ".wgsl, .glsl or .hlsl");
    place.fails("shader --recipe valleys -o valleys.wgsl", "`rivers`, in the layer \"land\"");
    place.fails("shader --recipe islands --name fn -o islands.wgsl", "`my_fn`");
    place.fails("shader --recipe islands --layers land,land -o islands.wgsl", "twice");
    place.fails("shader --recipe islands --layers lnd -o islands.wgsl", "land");
    place.fails("shader --recipe islands --precision half -o islands.wgsl", "exact, fused, fast");
    assert!(place.files("").is_empty());
}
