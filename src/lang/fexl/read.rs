//! Reads Fexl.

use std::ops::Range;
use std::rc::Rc;

use super::builtin::Builtin;
use super::context::{FreeNames, Unresolved};
use super::situated::Situated;
use super::value;
use crate::lang::names::{intern, word_end};
use crate::source::{Diagnostic, Diagnostics, Severity, Source, is_blank};
use crate::term::{Binder, Name, NameSet, Scope, Term};

fn continues_name(character: char) -> bool {
    !is_blank(character) && !"\0\\()[]{};\"~#=".contains(character)
}

pub fn is_name(word: &str) -> bool {
    !word.is_empty() && word.chars().all(continues_name)
}

/// The names of one text or form.
#[derive(Default)]
struct Names {
    scope: Scope,
    free: FreeNames,
    seen: NameSet,
}

/// What a level is part of. All but the brackets reach to the end of whatever is around them.
enum Construct {
    Text,
    Brackets,
    List(Vec<Term>),
    /// The part of a list after its `;`.
    Tail(Vec<Term>),
    Tuple(Vec<Term>),
    Pivot,
    Lambda,
    /// After `\x=` or `\x==`, where one term is due.
    Value {
        name: Name,
        is_evaluated: bool,
    },
    Definition {
        value: Term,
        is_evaluated: bool,
    },
    Form(Box<Names>),
}

struct Level {
    construct: Construct,
    at: usize,
    term: Option<Term>,
}

struct Reader<'a> {
    source: &'a Rc<Source>,
    at: usize,
    levels: Vec<Level>,
    names: Names,
    notes: Diagnostics,
    /// Gives names their meaning at once, which saves building the term twice.
    context: &'a dyn Fn(Name) -> Option<Term>,
    /// The forms around this place. A name in one is left for its own context.
    forms: usize,
}

/// Reads `source` as if it stood under the binders `around`. Names that `context` lacks stay free.
pub fn read(
    source: &Rc<Source>,
    around: impl Iterator<Item = Binder>,
    context: &dyn Fn(Name) -> Option<Term>,
) -> Result<(Unresolved, Diagnostics), Diagnostic> {
    let mut reader = Reader {
        source,
        at: 0,
        levels: Vec::new(),
        names: Names::default(),
        notes: Diagnostics::default(),
        context,
        forms: 0,
    };
    around.for_each(|binder| reader.names.scope.enter(binder));
    reader.begin(Construct::Text, 0);
    while reader.token()? {}
    let term = reader.close(None, reader.at)?;
    Ok((Unresolved { term, names: reader.names.free.into() }, reader.notes))
}

impl Reader<'_> {
    fn rest(&self) -> &str {
        &self.source.text[self.at..]
    }

    fn error(&self, range: Range<usize>, message: &str, hint: &str) -> Diagnostic {
        self.source.error(range, message).hint(hint)
    }

    fn begin(&mut self, construct: Construct, at: usize) {
        self.levels.push(Level { construct, at, term: None });
    }

    fn construct(&mut self) -> &mut Construct {
        &mut self.levels.last_mut().expect("the text is a level").construct
    }

    fn skip_filler(&mut self) {
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            let comment =
                if rest.starts_with('#') { rest.find('\n').unwrap_or(rest.len()) } else { 0 };
            self.at = self.source.text.len() - rest.len() + comment;
            if comment == 0 {
                return;
            }
        }
    }

    fn accept(&mut self, sign: &str) -> bool {
        let is_there = self.rest().starts_with(sign);
        self.at += if is_there { sign.len() } else { 0 };
        is_there
    }

    fn name(&mut self) -> Result<Name, Diagnostic> {
        let start = self.at;
        self.at = word_end(self.source, start, continues_name)?;
        Ok(intern(&self.source.text[start..self.at]))
    }

    fn add(&mut self, term: Term) {
        let level = self.levels.last_mut().expect("the text is a level");
        match &mut level.construct {
            Construct::List(items) | Construct::Tuple(items) => items.push(term),
            &mut Construct::Value { name, is_evaluated } => {
                self.names.scope.enter(if is_evaluated {
                    Binder::new(name)
                } else {
                    Binder::definition(name)
                });
                level.construct = Construct::Definition { value: term, is_evaluated };
            }
            _ => level.term = level.term.take().into_iter().chain([term]).reduce(Term::app),
        }
    }

    /// Reads one token. False at the end of the input.
    fn token(&mut self) -> Result<bool, Diagnostic> {
        self.skip_filler();
        let start = self.at;
        let Some(first) = self.rest().chars().next() else { return Ok(false) };
        if let Some(after) = self.rest().strip_prefix("\\\\") {
            if after.starts_with(continues_name) {
                let message = "`\\\\` ends the input here, but this looks like newer Fexl";
                let hint = "this is the Fexl of 2019, where `\\x` is already lazy";
                self.notes.push(
                    self.error(start..start + 2, message, hint).lowered_to(Severity::Warning),
                );
            }
            return Ok(false);
        }
        if continues_name(first) {
            let name = self.name()?;
            let known = self.names.scope.variable(name).or_else(|| {
                let meaning = (self.forms == 0).then(|| (self.context)(name))??;
                Situated::placed(&meaning, &self.source.span(start..self.at)).or(Some(meaning))
            });
            let term = known.unwrap_or_else(|| {
                if self.names.seen.insert(name) {
                    self.names.free.first_uses.push((name, self.source.span(start..self.at)));
                }
                let variable = Term::free(name);
                if Situated::has_name(&self.source.text[start..self.at]) {
                    self.names
                        .free
                        .places
                        .insert(variable.identity(), self.source.span(start..self.at));
                }
                variable
            });
            self.add(term);
            return Ok(true);
        }
        self.at += first.len_utf8();
        match first {
            '(' => self.begin(Construct::Brackets, start),
            '[' => self.begin(Construct::List(Vec::new()), start),
            '{' => self.begin(Construct::Tuple(Vec::new()), start),
            ')' | ']' | '}' => {
                let term = self.close(Some(first), start)?;
                self.add(term);
            }
            '"' | '~' => self.string(start)?,
            ';' | '\\' => self.open_ended(first, start)?,
            '=' => {
                return Err(self.error(
                    start..self.at,
                    "this `=` is not in a definition",
                    "write `\\name=value`",
                ));
            }
            _ => return Err(self.source.stray(start, "Fexl", "only a string may hold it")),
        }
        Ok(true)
    }

    fn string(&mut self, start: usize) -> Result<(), Diagnostic> {
        let text = &self.source.text;
        let mut delimiter = "\"";
        if text[start..].starts_with('~') {
            let (length, blank) = text[start..]
                .char_indices()
                .find(|(_, next)| next.is_whitespace())
                .unwrap_or((text.len() - start, '\0'));
            delimiter = &text[start..start + length];
            self.at = (start + length + blank.len_utf8()).min(text.len());
        }
        let Some(length) = self.rest().find(delimiter) else {
            let hint = format!("end it with another {}", crate::source::text::clip(delimiter, 20));
            return Err(self.error(
                start..start + delimiter.len(),
                "this string is never closed",
                &hint,
            ));
        };
        let string = value::text(&self.rest().as_bytes()[..length]);
        self.at += length + delimiter.len();
        self.add(string);
        Ok(())
    }

    fn missing_value(&self) -> Diagnostic {
        let at = self.levels.last().map_or(0, |level| level.at);
        let hint = "after `=` comes one name, string or bracketed term, as in `\\f=(\\x x)`";
        self.error(at..at + 1, "this definition has no value", hint)
    }

    /// Reads a `;` or what a `\` begins.
    fn open_ended(&mut self, sign: char, start: usize) -> Result<(), Diagnostic> {
        match (self.construct(), sign) {
            (Construct::List(items), ';') => {
                *self.construct() = Construct::Tail(std::mem::take(items));
                return Ok(());
            }
            (Construct::List(_) | Construct::Tuple(_), _) => {
                let message = format!("a `{sign}` cannot stand directly among these items");
                return Err(self.error(
                    start..self.at,
                    &message,
                    "put the item that it belongs to in round brackets",
                ));
            }
            (Construct::Value { .. }, _) => return Err(self.missing_value()),
            _ => {}
        }
        self.skip_filler();
        let construct = if sign == ';' {
            Construct::Pivot
        } else if self.accept(";") {
            self.forms += 1;
            Construct::Form(Box::new(std::mem::take(&mut self.names)))
        } else if self.rest().starts_with(continues_name) {
            let name = self.name()?;
            self.skip_filler();
            if self.accept("=") {
                Construct::Value { name, is_evaluated: !self.accept("=") }
            } else {
                self.names.scope.enter(Binder::new(name));
                Construct::Lambda
            }
        } else {
            return Err(self.error(
                start..start + 1,
                "this `\\` has no name after it",
                "a function is `\\x body`",
            ));
        };
        self.begin(construct, start);
        Ok(())
    }

    /// Ends every level up to the bracket that `closer` closes, or with none the whole text.
    fn close(&mut self, closer: Option<char>, at: usize) -> Result<Term, Diagnostic> {
        loop {
            if matches!(self.construct(), Construct::Value { .. }) {
                return Err(self.missing_value());
            }
            let level = self.levels.pop().expect("the text is a level");
            let body = level.term.unwrap_or_else(|| Builtin::sugar("I"));
            let list = |items: Vec<Term>| value::list(items.into_iter(), Builtin::sugar("null"));
            let term = match (level.construct, closer) {
                (Construct::Text, None) | (Construct::Brackets, Some(')')) => return Ok(body),
                (Construct::List(items), Some(']')) => return Ok(list(items)),
                (Construct::Tail(items), Some(']')) => {
                    return Ok(value::list(items.into_iter(), body));
                }
                (Construct::Tuple(items), Some('}')) => {
                    return Ok(Term::app(Builtin::sugar("{}"), list(items)));
                }
                (Construct::Pivot, _) => body,
                (Construct::Lambda, _) => self.names.scope.leave(body),
                (Construct::Definition { value, is_evaluated: true }, _) => {
                    Term::apply(Builtin::sugar("eval"), [value, self.names.scope.leave(body)])
                }
                (Construct::Definition { value, .. }, _) => {
                    Term::app(self.names.scope.leave(body), value)
                }
                (Construct::Form(outer), _) => {
                    self.forms -= 1;
                    let names = std::mem::replace(&mut self.names, *outer).free.into();
                    Unresolved { term: body, names }.into_form()
                }
                (Construct::Text, Some(closer)) => {
                    return Err(self.error(
                        at..at + 1,
                        &format!("this `{closer}` closes nothing"),
                        "remove it",
                    ));
                }
                _ => {
                    let message = format!(
                        "this `{}` is never closed",
                        &self.source.text[level.at..=level.at]
                    );
                    return Err(self.error(
                        level.at..level.at + 1,
                        &message,
                        "add its partner where it should end",
                    ));
                }
            };
            self.add(term);
        }
    }
}
