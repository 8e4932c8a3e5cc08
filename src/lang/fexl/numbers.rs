//! Fexl's numbers: how they are read and written, and the built-ins on them.

use std::cmp::Ordering;

use super::builtin::{Definition, define, truth};
use super::value::{Value, number};
use crate::term::{Failure, Term};

type Outcome = Result<Option<Term>, Failure>;

#[rustfmt::skip]
pub static FUNCTIONS: &[Definition] = &[
    define("+", "ss", |a, _| binary(a, |x, y| x + y)),
    define("-", "ss", |a, _| binary(a, |x, y| x - y)),
    define("*", "ss", |a, _| binary(a, |x, y| x * y)),
    define("/", "ss", |a, _| binary(a, |x, y| x / y)),
    define("^", "ss", |a, _| binary(a, f64::powf)),
    define("xor", "ss", |a, _| binary(a, |x, y| (x as i64 ^ y as i64) as f64)),
    define("round", "s", |a, _| unary(a, f64::round)),
    define("ceil", "s", |a, _| unary(a, f64::ceil)),
    define("trunc", "s", |a, _| unary(a, f64::trunc)),
    define("abs", "s", |a, _| unary(a, f64::abs)),
    define("sqrt", "s", |a, _| if matches!(Value::of(&a[0]), Value::Number(x) if x < 0.0) { Ok(None) } else { unary(a, f64::sqrt) }),
    define("exp", "s", |a, _| unary(a, f64::exp)),
    define("log", "s", |a, _| unary(a, f64::ln)),
    define("sin", "s", |a, _| unary(a, f64::sin)),
    define("cos", "s", |a, _| unary(a, f64::cos)),
    define("lt", "ss", |a, _| compare(a, |order| order.is_some_and(Ordering::is_lt))),
    define("le", "ss", |a, _| compare(a, |order| order.is_some_and(Ordering::is_le))),
    define("eq", "ss", |a, _| compare(a, |order| order.is_some_and(Ordering::is_eq))),
    define("ne", "ss", |a, _| compare(a, |order| order.is_none_or(Ordering::is_ne))),
    define("ge", "ss", |a, _| compare(a, |order| order.is_some_and(Ordering::is_ge))),
    define("gt", "ss", |a, _| compare(a, |order| order.is_some_and(Ordering::is_gt))),
];

fn unary(arguments: &[Term], function: fn(f64) -> f64) -> Outcome {
    Ok(if let Value::Number(x) = Value::of(&arguments[0]) {
        Some(number(function(x)))
    } else {
        None
    })
}

fn binary(arguments: &[Term], function: fn(f64, f64) -> f64) -> Outcome {
    Ok(match (Value::of(&arguments[0]), Value::of(&arguments[1])) {
        (Value::Number(x), Value::Number(y)) => Some(number(function(x, y))),
        _ => None,
    })
}

fn compare(arguments: &[Term], holds: fn(Option<Ordering>) -> bool) -> Outcome {
    Ok(match (Value::of(&arguments[0]), Value::of(&arguments[1])) {
        (Value::Number(x), Value::Number(y)) => Some(truth(holds(x.partial_cmp(&y)))),
        (Value::Text(x), Value::Text(y)) => Some(truth(holds(Some(x.cmp(y))))),
        _ => None,
    })
}

/// The value of a decimal numeral such as `007`, `+5`, `-.5`, `5.` or `2.5E-2`.
pub fn parse(word: &str) -> Option<f64> {
    // Rust also reads `inf` and `nan`, which are no numerals.
    word.bytes()
        .all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
        .then(|| word.parse().ok())?
}

/// As C's `%.15g` writes it.
pub fn format(number: f64) -> String {
    const DIGITS: i32 = 15;
    if !number.is_finite() {
        let sign = if number.is_sign_negative() { "-" } else { "" };
        return format!("{sign}{}", if number.is_nan() { "nan" } else { "inf" });
    }
    let trimmed = |digits: &str| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits.to_owned(),
    };
    let scientific = format!("{number:.*e}", DIGITS as usize - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    match exponent.parse().unwrap_or(0) {
        exponent @ -4..DIGITS => trimmed(&format!("{number:.*}", (DIGITS - 1 - exponent) as usize)),
        exponent => format!("{}e{exponent:+03}", trimmed(mantissa)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_to_fifteen_digits() {
        let written =
            [0.1 + 0.2, 1e15 - 1.0, 1e15 - 0.25, 0.0001, 0.000025, -0.0, 100.0].map(format);
        assert_eq!(written, ["0.3", "999999999999999", "1e+15", "0.0001", "2.5e-05", "-0", "100"]);
    }

    #[test]
    fn only_decimal_numerals_are_numbers() {
        assert_eq!(
            ["007", "+5", "-.5", "5.", "1e3"].map(parse),
            [7.0, 5.0, -0.5, 5.0, 1000.0].map(Some)
        );
        assert_eq!(["inf", "nan", ".", "-", "e", "1e", "1.2.3", "0x10"].map(parse), [None; 8]);
    }
}
