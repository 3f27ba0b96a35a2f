//! The C interface to lanenoise. `include/lanenoise.h` is written from it, and opens with its rules.

mod arrays;
mod cursor;
mod field;
mod files;
mod mesh;
mod mode;
mod outputs;
mod rays;
mod rivers;
mod sample;
mod scatter;
mod sources;
mod status;

#[cfg(test)]
mod tests {
    #[test]
    fn the_header_is_current() {
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
        let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
        let bindings = cbindgen::Builder::new()
            .with_config(config)
            .with_src(root.join("src/lib.rs"))
            .generate()
            .unwrap();
        let (path, mut text) = (root.join("include/lanenoise.h"), Vec::new());
        bindings.write(&mut text);
        if std::env::var_os("LANENOISE_WRITE_GOLDEN").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        assert!(std::fs::read(path).unwrap() == text, "the header is stale; see docs/development.md");
    }
}
