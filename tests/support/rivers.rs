//! Rivers: named ones, and the library's description of each.

use lanenoise::Noise;
use scalar_reference::latest::{Noise as Spec, OfRivers, Rivers};
use scalar_reference::{Fractal, Generator};

use super::catalogue::{FBM, scaled};

pub const ALL: [(&str, OfRivers); 6] = [
    ("rivers", OfRivers::Land),
    ("water", OfRivers::Water),
    ("bank", OfRivers::Bank),
    ("flow", OfRivers::Flow),
    ("current-x", OfRivers::CurrentX),
    ("current-y", OfRivers::CurrentY),
];

pub fn translate(spec: &Rivers, which: OfRivers, map: Noise) -> Noise {
    let rivers = lanenoise::Rivers::new(spec.size, spec.depth).sea(spec.sea);
    let rivers = spec.width.into_iter().fold(rivers, lanenoise::Rivers::width);
    let land = map.rivers(spec.reach.into_iter().fold(rivers, lanenoise::Rivers::reach));
    match which {
        OfRivers::Land => land,
        OfRivers::Water => land.water(),
        OfRivers::Bank => land.bank(),
        OfRivers::Flow => land.flow(),
        OfRivers::CurrentX => land.current_x(),
        _ => land.current_y(),
    }
}

/// From -1 to 1.
pub fn hills(seed: u64, frequency: f32, octaves: u32) -> Spec {
    Spec::Fractal(
        Box::new(scaled(&Spec::Generator(Generator::Perlin(seed)), frequency)),
        Fractal { octaves, ..FBM },
    )
}

/// The short reach keeps the reference quick.
pub fn compositions() -> Vec<(String, Spec)> {
    let rivers = Rivers {
        map: hills(5, 0.002, 3),
        size: 24.0,
        depth: 0.08,
        sea: -0.4,
        width: None,
        reach: Some(200.0),
    };
    ALL.map(|(name, which)| (name.to_string(), Spec::Rivers(Box::new(rivers.clone()), which))).into()
}
