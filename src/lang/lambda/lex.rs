//! Splits λ-calculus text into tokens.

use std::ops::Range;
use std::rc::Rc;

use crate::lang::names::{continues_name, intern, is_lambda_sign, starts_name, word_end};
use crate::source::{Diagnostic, Source, is_blank};
use crate::term::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Word(Name),
    Lambda,
    /// Ends a λ's parameters.
    Dot,
    Open,
    Close,
    Semicolon,
    Equals,
    Let,
    In,
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub symbol: Symbol,
    pub start: u32,
    pub end: u32,
    /// How far its line is indented.
    pub indent: u32,
    pub begins_line: bool,
}

impl Token {
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn word(&self) -> Option<Name> {
        if let Symbol::Word(name) = self.symbol { Some(name) } else { None }
    }
}

const SIGNS: [(&str, Symbol); 9] = [
    (".", Symbol::Dot),
    ("->", Symbol::Dot),
    ("→", Symbol::Dot),
    ("(", Symbol::Open),
    (")", Symbol::Close),
    (";", Symbol::Semicolon),
    ("=", Symbol::Equals),
    (":=", Symbol::Equals),
    ("≜", Symbol::Equals),
];

/// The tokens of `source`, with an `End` last.
pub fn tokens(source: &Rc<Source>) -> Result<Vec<Token>, Diagnostic> {
    let text = source.text.as_str();
    let mut tokens = Vec::new();
    let (mut at, mut indent, mut begins_line) = (0, 0, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if is_blank(first) {
            match first {
                '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => (indent, begins_line) = (0, true),
                '\t' if begins_line => indent += 8 - indent % 8,
                _ => indent += u32::from(begins_line && first.is_whitespace()),
            }
            at += first.len_utf8();
            continue;
        }
        if ["--", "#", "//"].iter().any(|sign| rest.starts_with(sign)) {
            at += rest.find(['\n', '\u{85}', '\u{2028}', '\u{2029}']).unwrap_or(rest.len());
            continue;
        }
        let (symbol, end) = if starts_name(first) {
            let end = word_end(source, at, continues_name)?;
            match &text[at..end] {
                "let" => (Symbol::Let, end),
                "in" => (Symbol::In, end),
                word => (Symbol::Word(intern(word)), end),
            }
        } else if is_lambda_sign(first) {
            (Symbol::Lambda, at + first.len_utf8())
        } else {
            let sign = SIGNS.iter().find(|(sign, _)| rest.starts_with(sign));
            let (sign, symbol) =
                sign.ok_or_else(|| source.stray(at, "the λ-calculus", hint_for(first)))?;
            (*symbol, at + sign.len())
        };
        tokens.push(Token { symbol, start: at as u32, end: end as u32, indent, begins_line });
        (at, begins_line) = (end, false);
    }
    let end = tokens.last().map_or(0, |last: &Token| last.end);
    tokens.push(Token { symbol: Symbol::End, start: end, end, indent: 0, begins_line: true });
    Ok(tokens)
}

fn hint_for(character: char) -> &'static str {
    match character {
        '[' | ']' | '{' | '}' => "only round brackets group",
        '+' | '*' | '-' | '^' => {
            "arithmetic is written with names, as in `plus 2 3` and `mult 2 3`"
        }
        ':' => "terms have no types here; a definition is `name = term` or `name := term`",
        ',' => "parameters and arguments are parted by spaces, as in `\\x y.f x y`",
        _ => "a term is a name, `\\x.body` or `f x`, and a comment starts with `--`",
    }
}
