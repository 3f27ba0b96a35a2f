//! Making and freeing fields.

use std::ffi::{CString, c_char, c_int};
use std::sync::{Arc, LazyLock};

use lanenoise::{Kernel, Noise, Recipe};

use crate::arrays::{Array, text_at};
use crate::files::File;
use crate::sources::{Callbacks, Owned};
use crate::status::{Failure, Result, guarded};

/// A recipe that is ready to be sampled.
pub struct Field {
    choice: Choice,
    pub(crate) built: Built,
}

/// One output has paths of its own, which allocate nothing.
pub(crate) enum Built {
    One(lanenoise::Field),
    Several(lanenoise::Fields),
}

/// What the command's `--recipe`, `--layer`, `--seed` and `--finest` choose.
#[derive(Clone)]
struct Choice {
    recipe: Arc<Recipe>,
    layers: Vec<String>,
    seed: Option<u64>,
    finest: Option<f64>,
}

impl Choice {
    fn build(self) -> Result<Field> {
        let noise = |name: &String| {
            let noise = self.seed.into_iter().fold(self.recipe.layer(name)?, Noise::reseed);
            Ok(self.finest.into_iter().fold(noise, Noise::finest))
        };
        let built = match &self.layers[..] {
            [name] => Built::One(noise(name)?.build()?),
            names => {
                Built::Several(lanenoise::Fields::new(names.iter().map(noise).collect::<Result<Vec<_>>>()?)?)
            }
        };
        Ok(Field { choice: self, built })
    }
}

impl Field {
    /// # Safety
    /// The pointer must be null, or a field that is not freed for the lifetime.
    #[inline(always)]
    pub(crate) unsafe fn at<'a>(field: *const Field) -> Result<&'a Field> {
        Array::new(field, 1, "field")?;
        // SAFETY: it is not null, so the caller vouches that `make` boxed it. A field never changes.
        Ok(unsafe { &*field })
    }

    /// Its one output, which something needs.
    pub(crate) fn only(&self, user: &str) -> Result<&lanenoise::Field> {
        match &self.built {
            Built::One(field) => Ok(field),
            Built::Several(_) => Err(Failure::argument(format_args!(
                "the field has {} outputs, but {user} needs one",
                self.outputs()
            ))),
        }
    }

    #[inline(always)]
    pub(crate) fn outputs(&self) -> usize {
        self.choice.layers.len()
    }
}

/// Builds a field and hands it over. That must start no thread: a plugin's globals are made while its loader
/// holds a lock, which a new thread would wait for.
///
/// # Safety
/// `out` must be null or writable.
unsafe fn make(out: *mut *mut Field, choose: impl FnOnce() -> Result<Choice>) -> Result<()> {
    Array::new(out, 1, "out")?;
    let field = choose()?.build()?;
    // SAFETY: it is not null, and the caller vouches for the rest.
    unsafe { out.write_unaligned(Box::into_raw(Box::new(field))) };
    Ok(())
}

/// # Safety
/// As for [`Field::at`] and [`make`].
unsafe fn vary(
    field: *const Field,
    out: *mut *mut Field,
    change: impl FnOnce(&mut Choice) -> Result<()>,
) -> c_int {
    guarded(|| {
        // SAFETY: the caller vouches for it.
        let mut choice = unsafe { Field::at(field) }?.choice.clone();
        change(&mut choice)?;
        // SAFETY: likewise.
        unsafe { make(out, || Ok(choice)) }
    })
}

/// # Safety
/// There must be so many pointers, each as for [`text_at`].
unsafe fn texts_at(names: *const *const c_char, count: usize, what: &'static str) -> Result<Vec<String>> {
    // SAFETY: the caller vouches for the list and for each of its entries.
    unsafe { Array::new(names, count, "names")?.read().iter().map(|&name| text_at(name, what)).collect() }
}

/// Makes the field of a recipe in TOML or JSON, given as `length` bytes of UTF-8 or UTF-16 with no NUL at the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_new(
    recipe: *const c_char,
    length: usize,
    out: *mut *mut Field,
) -> c_int {
    // SAFETY: there are no files, and the header's rules cover the rest.
    unsafe { lanenoise_field_new_with_files(recipe, length, std::ptr::null(), 0, out) }
}

/// As lanenoise_field_new, for a recipe that names any of `count` parts and images. They are copied. The library
/// opens no file by itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_new_with_files(
    recipe: *const c_char,
    length: usize,
    files: *const File,
    count: usize,
    out: *mut *mut Field,
) -> c_int {
    // SAFETY: there are no sources, and the header's rules cover the rest.
    unsafe { lanenoise_field_new_with_sources(recipe, length, files, count, std::ptr::null(), 0, out) }
}

/// As lanenoise_field_new_with_files, for a recipe that also names any of `source_count` sources of your own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_new_with_sources(
    recipe: *const c_char,
    length: usize,
    files: *const File,
    file_count: usize,
    sources: *const Callbacks,
    source_count: usize,
    out: *mut *mut Field,
) -> c_int {
    guarded(|| {
        // SAFETY: the header's rules ask for so many bytes, files and sources, and for what each of those says.
        let (bytes, files) = unsafe {
            // All are taken over first, so that each is released whatever fails.
            let sources: Vec<Owned> = Array::new(sources, source_count, "sources")?
                .read()
                .iter()
                .map(|&it| Owned::new(it))
                .collect();
            let files = Array::new(files, file_count, "files")?.read();
            let files =
                files.iter().map(|file| file.copied()).chain(sources.into_iter().map(|it| it.into_file()));
            let files = files.collect::<Result<Vec<_>>>();
            (Array::new(recipe.cast::<u8>(), length, "recipe")?.read(), files?)
        };
        let open = |name: &str| match files.iter().find(|file| file.0 == name) {
            Some(file) => Ok(file.1.clone()),
            None => Err(std::io::Error::other("it is not among the files that were given")),
        };
        let choose = || {
            let recipe = Arc::new(Recipe::read_with_files(&bytes, open)?);
            Ok(Choice { layers: vec![recipe.output().into()], recipe, seed: None, finest: None })
        };
        // SAFETY: they ask for a writable `out` too.
        unsafe { make(out, choose) }
    })
}

/// Makes a new field with `count` of the recipe's parameters set, as the command's `--set` does. What was set
/// before stays. The names are in UTF-8 and end in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_with_parameters(
    field: *const Field,
    names: *const *const c_char,
    values: *const f64,
    count: usize,
    out: *mut *mut Field,
) -> c_int {
    let change = |choice: &mut Choice| {
        // SAFETY: the header's rules ask for so many names and values.
        let (names, values) = unsafe {
            (texts_at(names, count, "a parameter's name")?, Array::new(values, count, "values")?.read())
        };
        choice.recipe = Arc::new(choice.recipe.with_parameters(names.iter().zip(values.iter()))?);
        Ok(())
    };
    // SAFETY: they cover both of these pointers too.
    unsafe { vary(field, out, change) }
}

/// Makes a new field of another world, as the command's `--seed` does. The seed replaces any that was given
/// before. Every seed, 0 too, gives another world than the recipe's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_with_seed(
    field: *const Field,
    seed: u64,
    out: *mut *mut Field,
) -> c_int {
    let change = |choice: &mut Choice| {
        choice.seed = Some(seed);
        Ok(())
    };
    // SAFETY: the header's rules cover both pointers.
    unsafe { vary(field, out, change) }
}

/// Makes a new field at a level of detail, as the command's `--finest` does: octaves fade out as their
/// wavelength falls from twice this to this. It replaces any that was given before, and 0 keeps everything.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_with_finest(
    field: *const Field,
    wavelength: f64,
    out: *mut *mut Field,
) -> c_int {
    let change = |choice: &mut Choice| {
        choice.finest = Some(wavelength);
        Ok(())
    };
    // SAFETY: the header's rules cover both pointers.
    unsafe { vary(field, out, change) }
}

/// Makes a new field of any of the recipe's layers, with the same seed and level of detail. The name is in
/// UTF-8 and ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_with_layer(
    field: *const Field,
    name: *const c_char,
    out: *mut *mut Field,
) -> c_int {
    // SAFETY: this is a list of one name, and the header's rules cover the rest.
    unsafe { lanenoise_field_with_layers(field, &raw const name, 1, out) }
}

/// As lanenoise_field_with_layer, with one output for each of `count` names. They are sampled in one pass, and
/// the work that they share is done once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_with_layers(
    field: *const Field,
    names: *const *const c_char,
    count: usize,
    out: *mut *mut Field,
) -> c_int {
    let change = |choice: &mut Choice| {
        // SAFETY: the header's rules ask for so many names.
        choice.layers = unsafe { texts_at(names, count, "a layer's name") }?;
        Ok(())
    };
    // SAFETY: they cover both of these pointers too.
    unsafe { vary(field, out, change) }
}

/// How many outputs a field has, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_outputs(field: *const Field) -> usize {
    // SAFETY: the header's rules ask for a field that has not been freed.
    unsafe { Field::at(field) }.map_or(0, Field::outputs)
}

/// Frees a field, which no other thread may be using. Fields that were made from it stay valid. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_field_free(field: *mut Field) {
    if !field.is_null() {
        guarded(|| {
            // SAFETY: `make` boxed it, and the caller gives it up.
            drop(unsafe { Box::from_raw(field) });
            Ok(())
        });
    }
}

/// The name of the kernel that fields run on here, such as "avx2" or "neon". All give the same bits. It is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn lanenoise_kernel() -> *const c_char {
    static NAME: LazyLock<CString> =
        LazyLock::new(|| CString::new(Kernel::available()[0].to_string()).unwrap_or_default());
    NAME.as_ptr()
}

/// The library's version, such as "0.1.2". It is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn lanenoise_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
