//! The recipes that come with the library. Their values are pinned, like all others.

/// Each one's name and text.
pub const BUILT_IN: [(&str, &str); 8] = [
    ("islands", include_str!("../../recipes/islands.toml")),
    ("mountains", include_str!("../../recipes/mountains.toml")),
    ("canyons", include_str!("../../recipes/canyons.toml")),
    ("caves", include_str!("../../recipes/caves.toml")),
    ("texture", include_str!("../../recipes/texture.toml")),
    ("planet", include_str!("../../recipes/planet.toml")),
    ("alps", include_str!("../../recipes/alps.toml")),
    ("valleys", include_str!("../../recipes/valleys.toml")),
];

/// The text of the one that has this name, in any letter case.
pub fn built_in(name: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|recipe| recipe.0.eq_ignore_ascii_case(name)).map(|recipe| recipe.1)
}

/// How built-in recipes and images' files are read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Edition {
    /// As in this version.
    #[default]
    Current,
    /// As in that version, with its faults, to go on with a world of tiles that it began.
    V0_1_1,
}

impl Edition {
    /// The text of a built-in recipe.
    pub fn built_in(self, name: &str) -> Option<String> {
        let text = built_in(name)?;
        Some(match self {
            // The tunnels of `caves` faded, which turned all its rock to air.
            Edition::V0_1_1 if name.eq_ignore_ascii_case("caves") => text.replace("keep_detail = true", ""),
            _ => text.into(),
        })
    }
}
