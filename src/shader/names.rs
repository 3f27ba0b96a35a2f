//! Makes users' names safe to write into a shader.

use super::settings::Language;
use crate::error::{Error, require};

/// WebGL takes names of up to 256 characters.
const LONGEST: usize = 64;

/// These keep the words that a language reserves, and the names of its functions that a field could well be given.
const IN_ALL: &str = "abs acos active all any asin asm atan attribute bool break case cast ceil centroid clamp class coherent common const \
    continue cos cross default degrees discard distance do dot double else enum exp exp2 extern external false filter floor fma \
    for fract goto half if in inline inout int interface length log log2 main max min mix namespace noinline noperspective normalize \
    out packed part partition patch pow precise precision public radians reflect refract resource restrict return round shared \
    sign sin sizeof smooth smoothstep sqrt static step struct subroutine switch tan template this transpose true trunc typedef uint \
    uniform union unsigned using varying void volatile whole while writeonly zero";
const IN_WGSL: &str = "NULL Self abstract alias alignas alignof array as asm_fragment async atomic auto await become bitcast catch co_await \
    co_return co_yield column_major compile compile_fragment concept const_assert const_cast consteval constexpr constinit continuing \
    countLeadingZeros crate debugger decltype delete demote demote_to_helper diagnostic dynamic_cast enable explicit export extends \
    fallthrough final finally fn friend from fxgroup get groupshared highp impl implements import instanceof layout let loop lowp macro \
    macro_rules match mediump meta mod module move mut mutable new nil noexcept nointerpolation non_coherent noncoherent null nullptr of \
    operator override package packoffset pass pixelfragment premerge priv private protected ptr pub readonly ref regardless register \
    reinterpret_cast require requires sampler saturate select self set snorm static_assert static_cast std super target thread_local \
    throw trait try type typeid typename typeof unless unorm unsafe unsized use var virtual wgsl where with yield";
const IN_GLSL: &str = "buffer equal fixed flat float floatBitsToUint highp input invariant inverse layout long lowp mediump mod not output \
    readonly roundEven sample sampler short superp texture uintBitsToFloat";
const IN_HLSL: &str = "asfloat asint asuint auto catch cbuffer char clip column_major compile ddx ddy delete dword explicit export firstbithigh \
    float fmod frac friend fxgroup groupshared lerp line lineadj linear lit long mad matrix mul mutable new noise nointerpolation operator \
    packoffset pass point private protected rcp register row_major sample sampler saturate select short signed snorm stateblock string \
    tbuffer technique texture throw triangle triangleadj try unorm vector virtual";
/// With a digit after one of these, a word is a type's name or one of the source's own.
const BEFORE_DIGITS: &str = "v i u f vec ivec uvec bvec dvec hvec fvec mat dmat bool int uint half float double min sampler isampler usampler \
    image iimage uimage Texture RWTexture";

fn is_reserved(word: &str, language: Language) -> bool {
    let own = match language {
        Language::Wgsl => IN_WGSL,
        Language::Glsl => IN_GLSL,
        Language::Hlsl => IN_HLSL,
    };
    let stem = word.find(|letter: char| letter.is_ascii_digit()).map(|digit| &word[..digit]);
    [IN_ALL, own].iter().flat_map(|words| words.split(' ')).any(|reserved| reserved == word)
        || BEFORE_DIGITS.split(' ').any(|reserved| Some(reserved) == stem)
        // All that the source defines starts with the name and an underscore.
        || ["gl_", "GL_", "webgl_"].iter().any(|start| format!("{word}_").starts_with(start))
}

/// Any text, as ASCII letters and digits with lone underscores between them. That may be a part of any name.
pub fn harmless(text: &str) -> String {
    let words: Vec<&str> =
        text.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let joined = if words.is_empty() { "layer".into() } else { words.join("_") };
    joined[..joined.len().min(LONGEST)].trim_end_matches('_').into()
}

fn is_plain(name: &str) -> bool {
    name.starts_with(|letter: char| letter.is_ascii_alphabetic()) && harmless(name) == name
}

pub fn check(name: &str, language: Language) -> Result<(), Error> {
    let plain =
        "up to 64 ASCII letters and digits, with a letter first and only single underscores between them";
    require(is_plain(name), "the shader's name", name, plain)?;
    let free = format!(
        "a word that {} does not use itself, such as `my_{name}`",
        language.to_string().to_uppercase()
    );
    require(!is_reserved(name, language), "the shader's name", name, &free)
}

/// The members of a struct of layers. One whose own name would not do is `layer_`, its place from 0, and what is left of that name.
pub fn members(layers: &[&str], language: Language) -> Vec<String> {
    let member = |(place, &name): (usize, &&str)| {
        let is_numbered =
            name.strip_prefix("layer_").is_some_and(|rest| rest.starts_with(|it: char| it.is_ascii_digit()));
        match is_plain(name)
            && !is_reserved(name, language)
            && !is_numbered
            && !layers[..place].contains(&name)
        {
            true => name.into(),
            false => format!("layer_{place}_{}", harmless(name)),
        }
    };
    layers.iter().enumerate().map(member).collect()
}
