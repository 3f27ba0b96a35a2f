//! A recipe's data, whatever its syntax.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::nesting::{MAX_NESTING, TOO_DEEP};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// JSON's. No setting takes it, but a manifest has it beside its recipe.
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
    List(Vec<Value>),
    /// In order, and with any repeated keys.
    Table(Vec<Member>),
}

/// One key of a table, with its value.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub key: String,
    /// The byte at which the key stands, if it was read from a text.
    pub at: Option<usize>,
    pub value: Value,
}

impl Value {
    pub fn table(entries: Vec<(impl Into<String>, Value)>) -> Value {
        Value::Table(
            entries.into_iter().map(|(key, value)| Member { key: key.into(), at: None, value }).collect(),
        )
    }

    pub fn text(text: impl ToString) -> Value {
        Value::Text(text.to_string())
    }

    /// The shortest decimal, unless reading that through `f64` would round it the other way.
    pub fn single(number: f32) -> Value {
        let short = number.to_string().parse().ok().filter(|&short: &f64| short as f32 == number);
        Value::double(short.unwrap_or(number.into()))
    }

    /// A number that takes care to parse is written as text, which we parse ourselves. Some JSON
    /// readers get the last bit wrong, or drop the sign of a zero.
    pub fn double(number: f64) -> Value {
        let easy = number.to_string().len() <= 15 && number.to_bits() != (-0f64).to_bits();
        if easy { Value::Float(number) } else { Value::Text(format!("{number:?}")) }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Null => f.write_str("null"),
            Value::Bool(value) => write!(f, "{value}"),
            Value::Integer(value) => write!(f, "{value}"),
            Value::Float(value) => write!(f, "{value:?}"),
            Value::Text(text) => write!(f, "{:?}", text.chars().take(60).collect::<String>()),
            Value::List(list) => write!(f, "a list of {}", list.len()),
            Value::Table(_) => write!(f, "a table"),
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Null => serializer.serialize_unit(),
            Value::Bool(value) => serializer.serialize_bool(*value),
            // TOML's integers end at 2^63, and many JSON readers' at 2^53.
            Value::Integer(value) if value.abs() >= 1 << 53 => serializer.collect_str(value),
            Value::Integer(value) => serializer.serialize_i64(*value as i64),
            Value::Float(value) => serializer.serialize_f64(*value),
            Value::Text(text) => serializer.serialize_str(text),
            Value::List(list) => serializer.collect_seq(list),
            Value::Table(entries) => serializer.collect_map(entries.iter().map(|it| (&it.key, &it.value))),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Value, D::Error> {
        Reader::new(&KeyFinder::new("")).deserialize(deserializer)
    }
}

/// Finds where in a text each key stands.
pub struct KeyFinder<'t> {
    text: &'t str,
    /// The end of the last key.
    last: Cell<usize>,
}

impl<'t> KeyFinder<'t> {
    pub fn new(text: &'t str) -> Self {
        KeyFinder { text, last: Cell::new(0) }
    }

    /// Both parsers hand over a key as a slice of the text, unless it has an escape. Then it is at the next backslash.
    fn find(&self, key: &str) -> Option<usize> {
        let after = |start: usize, mark: char| Some(start + self.text.get(start..)?.find(mark)?);
        let within =
            key.as_ptr().addr().checked_sub(self.text.as_ptr().addr()).filter(|&at| at < self.text.len());
        let at = within.or_else(|| after(self.last.get(), '\\'))?;
        self.last.set(within.map(|at| at + key.len()).or_else(|| after(at, '"'))?);
        Some(at)
    }
}

impl<'de> DeserializeSeed<'de> for &KeyFinder<'_> {
    type Value = (String, Option<usize>);

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl de::Visitor<'_> for &KeyFinder<'_> {
    type Value = (String, Option<usize>);

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E>(self, key: &str) -> Result<Self::Value, E> {
        Ok((key.into(), self.find(key)))
    }
}

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    finder: &'a KeyFinder<'a>,
    levels_left: usize,
}

impl<'a> Reader<'a> {
    pub fn new(finder: &'a KeyFinder) -> Self {
        Reader { finder, levels_left: MAX_NESTING }
    }

    /// The reader of a list's or a table's items.
    fn inner<E: de::Error>(self) -> Result<Self, E> {
        Ok(Reader {
            levels_left: self.levels_left.checked_sub(1).ok_or_else(|| E::custom(TOO_DEEP))?,
            ..self
        })
    }
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($method:ident $type:ty => $variant:ident),*) => {$(
        fn $method<E>(self, value: $type) -> Result<Value, E> {
            Ok(Value::$variant(value.into()))
        }
    )*};
}

impl<'de> de::Visitor<'de> for Reader<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number, a name, a list or a table")
    }

    scalars!(
        visit_bool bool => Bool, visit_i64 i64 => Integer, visit_u64 u64 => Integer, visit_i128 i128 => Integer,
        visit_f64 f64 => Float, visit_str &str => Text
    );

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let (inner, mut items) = (self.inner()?, Vec::new());
        while let Some(item) = list.next_element_seed(inner)? {
            items.push(item);
        }
        Ok(Value::List(items))
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut table: A) -> Result<Value, A::Error> {
        let (inner, mut entries) = (self.inner()?, Vec::new());
        while let Some((key, at)) = table.next_key_seed(self.finder)? {
            entries.push(Member { key, at, value: table.next_value_seed(inner)? });
        }
        Ok(Value::Table(entries))
    }
}
