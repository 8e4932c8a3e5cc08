//! The built-ins on strings, which are bytes.

use super::builtin::{Definition, define};
use super::numbers;
use super::value::{Value, number, text};
use crate::term::{Failure, Term, World};

#[rustfmt::skip]
pub static FUNCTIONS: &[Definition] = &[
    define(".", "ss", concatenate),
    define("length", "s", |a, _| Ok(bytes(&a[0]).map(|s| count(s.len())))),
    define("ord", "s", |a, _| Ok(bytes(&a[0]).map(|s| count(s.first().map_or(0, |&byte| byte.into()))))),
    define("chr", "s", |a, _| Ok(amount(&a[0]).map(|code| text([code as i64 as u8])))),
    define("num_str", "s", |a, _| Ok(amount(&a[0]).map(|x| text(numbers::format(x).into_bytes())))),
    define("str_num", "s", |a, _| Ok(str_num(&a[0]))),
    define("length_common", "ss", |a, _| Ok(length_common(a))),
    define("slice", "sss", |a, _| Ok(slice(a))),
    define("search", "sss", |a, _| Ok(search(a))),
    define("char_width", "ss", |a, _| Ok(char_width(a))),
    define("uc", "s", |a, _| Ok(bytes(&a[0]).map(|s| text(s.to_ascii_uppercase())))),
    define("lc", "s", |a, _| Ok(bytes(&a[0]).map(|s| text(s.to_ascii_lowercase())))),
    define("trim_spaces", "s", |a, _| Ok(bytes(&a[0]).map(|s| text(trim_end(trim_start(s)))))),
];

pub fn bytes(term: &Term) -> Option<&[u8]> {
    if let Value::Text(bytes) = Value::of(term) { Some(bytes) } else { None }
}

fn amount(term: &Term) -> Option<f64> {
    if let Value::Number(number) = Value::of(term) { Some(number) } else { None }
}

fn position(term: &Term) -> Option<usize> {
    amount(term).filter(|&number| number >= 0.0).map(|number| number as usize)
}

fn count(count: usize) -> Term {
    number(count as f64)
}

fn concatenate(arguments: &[Term], world: &mut World) -> Result<Option<Term>, Failure> {
    let Some((left, right)) = bytes(&arguments[0]).zip(bytes(&arguments[1])) else {
        return Ok(None);
    };
    world.reserve((left.len() + right.len()) as u64)?;
    Ok(Some(text([left, right].concat())))
}

/// As C has it, which unlike Rust counts the vertical tab.
fn is_space(byte: &&u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn trim_start(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.iter().take_while(is_space).count()..]
}

fn trim_end(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len() - bytes.iter().rev().take_while(is_space).count()]
}

fn str_num(string: &Term) -> Option<Term> {
    numbers::parse(std::str::from_utf8(trim_start(bytes(string)?)).ok()?).map(number)
}

fn length_common(arguments: &[Term]) -> Option<Term> {
    let pairs = bytes(&arguments[0])?.iter().zip(bytes(&arguments[1])?);
    Some(count(pairs.take_while(|(left, right)| left == right).count()))
}

fn slice(arguments: &[Term]) -> Option<Term> {
    let rest = bytes(&arguments[0])?.get(position(&arguments[1])?..).unwrap_or_default();
    Some(text(&rest[..position(&arguments[2])?.min(rest.len())]))
}

fn search(arguments: &[Term]) -> Option<Term> {
    let from = position(&arguments[2])?;
    let found = memchr::memmem::find(bytes(&arguments[0])?.get(from..)?, bytes(&arguments[1])?)?;
    Some(count(from + found))
}

/// The length that the byte at a position announces for its UTF-8 character, or 0 past the end.
fn char_width(arguments: &[Term]) -> Option<Term> {
    let first = bytes(&arguments[0])?.get(position(&arguments[1])?);
    Some(count(first.map_or(0, |byte| byte.leading_ones().max(1) as usize)))
}
