//! The WebAssembly module inside the npm package. `web/src/module.ts` is its only caller.
//!
//! Its functions take and give only numbers. All else goes through two buffers that it owns: one of
//! [`words`] for requests and answers, and one for [`sample`]s.

mod describe;
mod geometry;
mod sample;
mod shader;
mod shares;
mod words;

use std::cell::RefCell;

use lanenoise::{Fields, Kernel, Parameter, Scattered};

use describe::Recipes;
use geometry::Geometry;
use sample::{Call, HEADER, Task};
use words::{Failure, Result, Words, malformed, write};

#[derive(Default)]
struct State {
    words: Vec<u8>,
    samples: Vec<f64>,
    /// JavaScript picks each field's slot, and frees it by putting another there.
    slots: Vec<Option<Fields>>,
    recipes: Recipes,
    /// The lists whose addresses the last answer gave.
    scattered: Scattered,
    lines: Vec<f64>,
    geometry: Geometry,
}

thread_local! {
    static STATE: RefCell<State> = RefCell::default();
}

/// Makes the buffer of words so many bytes long, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn words(len: usize) -> *mut u8 {
    STATE.with_borrow_mut(|state| {
        state.words.resize(len, 0);
        state.words.as_mut_ptr()
    })
}

/// Makes room for so many floats after the header, and gives the header's address.
#[unsafe(no_mangle)]
pub extern "C" fn samples(floats: usize) -> *mut f64 {
    STATE.with_borrow_mut(|state| {
        state.samples.resize(HEADER + floats.div_ceil(2), 0.0);
        state.samples.as_mut_ptr()
    })
}

/// Replaces the request in the words by its answer, and gives that one's length. It is negative for a failure.
#[unsafe(no_mangle)]
pub extern "C" fn request() -> isize {
    STATE.with_borrow_mut(|state| {
        let request = std::mem::take(&mut state.words);
        let done = state.answer(&mut Words(&request));
        state.finish(done)
    })
}

/// Does a [`Task`] with the field in a slot. It gives 0, or else a failure as [`request`] does.
#[unsafe(no_mangle)]
pub extern "C" fn sample(slot: usize, task: usize, dimensions: usize, samples: usize, slopes: u32) -> isize {
    STATE.with_borrow_mut(|state| {
        state.words.clear();
        let done = match (state.slots.get(slot), Task::ALL.get(task)) {
            (Some(Some(fields)), Some(&task)) => {
                Call { fields, task, samples, has_slopes: slopes != 0 }.run(dimensions, &mut state.samples)
            }
            _ => Err(malformed()),
        };
        state.finish(done)
    })
}

/// Classic noise at a position of two or three coordinates.
#[unsafe(no_mangle)]
pub extern "C" fn classic(dimensions: u32, x: f64, y: f64, z: f64, seed: u64, period: u32) -> f32 {
    if dimensions == 3 {
        lanenoise::perlin3(x, y, z, seed, period)
    } else {
        lanenoise::perlin2(x, y, seed, period)
    }
}

impl State {
    fn answer(&mut self, request: &mut Words) -> Result<()> {
        (self.scattered, self.lines) = Default::default();
        let mut say = |word: &str| write(&mut self.words, word);
        match request.text()? {
            "version" => say(env!("CARGO_PKG_VERSION")),
            "kernels" => Kernel::available().iter().for_each(|kernel| say(&kernel.to_string())),
            "build" => {
                let slot: usize = request.number()?;
                let kernels = request.list(|words| Ok(words.text()?.parse::<Kernel>()?))?;
                let fields = Fields::new(describe::noises(request, &mut self.recipes)?)?;
                let fields = kernels.into_iter().try_fold(fields, Fields::with_kernel)?;
                say(&fields.kernel().to_string());
                self.slots.resize(self.slots.len().max(slot + 1), None);
                self.slots[slot] = Some(fields);
            }
            "write" => {
                for noise in describe::noises(request, &mut self.recipes)? {
                    say(&noise.to_recipe()?);
                }
            }
            "scatter" => {
                let (fields, [from, to]) = fields_and_box(request, &self.slots)?;
                let (spacings, seed) = (request.list(Words::number)?, request.number()?);
                self.scattered = match (&spacings[..], [request.number()?, request.number()?]) {
                    (&[spacing], [0.0, 0.0]) => fields.scatter(from, to, spacing, seed),
                    (_, tile) => fields.scatter_kinds(from, to, &spacings, seed, Some(tile)),
                }?;
                let Scattered { x, y, id, kind, values, .. } = &mut self.scattered;
                id.iter_mut().for_each(|id| *id = (*id as f64).to_bits());
                let lists = [
                    id.len(),
                    x.as_ptr().expose_provenance(),
                    y.as_ptr().expose_provenance(),
                    id.as_ptr().expose_provenance(),
                    kind.as_ptr().expose_provenance(),
                ];
                let values = values.iter().map(|values| values.as_ptr().expose_provenance());
                lists.into_iter().chain(values).for_each(|number| say(&number.to_string()));
            }
            "river lines" => {
                let (fields, [from, to]) = fields_and_box(request, &self.slots)?;
                for line in fields.only()?.river_lines(from, to)? {
                    self.lines.extend([line.points.len() as f64, line.is_in_lake.into()]);
                    self.lines.extend(
                        line.points
                            .iter()
                            .zip(line.widths)
                            .flat_map(|(&[x, y, level], width)| [x, y, level, width]),
                    );
                }
                [self.lines.len(), self.lines.as_ptr().expose_provenance()]
                    .iter()
                    .for_each(|number| say(&number.to_string()));
            }
            "geometry" => self.geometry.answer(request, &self.slots, &mut say)?,
            "shader" => say(&shader::source(request, &mut self.recipes)?),
            "check" => drop(describe::noises(request, &mut self.recipes)?),
            "names" => {
                let recipe = self.recipes.read(request.bytes()?)?;
                say(recipe.output());
                recipe.names().for_each(say);
            }
            "parameters" => {
                for Parameter { name, value, range, .. } in self.recipes.read(request.bytes()?)?.parameters()
                {
                    let range = range.map(|(low, high)| format!(" {low} {high}"));
                    say(&format!("{name} {value}{}", range.unwrap_or_default()));
                }
            }
            "has colours" => self.recipes.read(request.bytes()?)?.colours().iter().for_each(|_| say("")),
            "has water" => self
                .recipes
                .read(request.bytes()?)?
                .layer(request.text()?)?
                .water_cover()
                .iter()
                .for_each(|_| say("")),
            "shares" => shares::answer(self.recipes.read(request.bytes()?)?, request, &mut say)?,
            "inputs" => {
                self.recipes.read(request.bytes()?)?.inputs(request.text()?)?.into_iter().for_each(say)
            }
            "warnings" => {
                let recipe = self.recipes.read(request.bytes()?)?;
                recipe.warnings(request.text()?, request.number()?).iter().for_each(|warning| say(warning));
            }
            _ => return Err(malformed()),
        }
        Ok(())
    }

    fn finish(&mut self, done: Result<()>) -> isize {
        let Err(Failure { message, line }) = done else { return self.words.len() as isize };
        self.words.clear();
        write(&mut self.words, &message);
        line.iter().for_each(|line| write(&mut self.words, &line.to_string()));
        -(self.words.len() as isize)
    }
}

/// Reads a slot's number, and then the two corners of a box on its map.
fn fields_and_box<'f>(
    request: &mut Words,
    slots: &'f [Option<Fields>],
) -> Result<(&'f Fields, [[f64; 2]; 2])> {
    let fields = slots.get(request.number::<usize>()?).and_then(Option::as_ref).ok_or_else(malformed)?;
    Ok((fields, [[request.number()?, request.number()?], [request.number()?, request.number()?]]))
}
