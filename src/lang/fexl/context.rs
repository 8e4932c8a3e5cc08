//! Forms, and resolving their names in a context, a visible step at a time.

use std::any::Any;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::builtin::{Builtin, Definition, define, named, void};
use super::situated::Situated;
use super::value::{self, Value};
use super::{control, read, strings};
use crate::source::{Diagnostic, Diagnostics, Source, Span, lookalike_hint};
use crate::term::walk::{self, Reuse};
use crate::term::{
    Call, Constant, Explanation, Failure, Kind, NODE_BYTES, Name, NameMap, Signature, Term, World,
};

#[rustfmt::skip]
pub static FUNCTIONS: &[Definition] = &[
    define("evaluate", "ss", |a, world| begin(a, true, world)).saying("evaluate asks the context for each name of the form."),
    define("resolve", "ss", |a, world| begin(a, false, world)).saying("resolve asks the context for each name of the form."),
    define("parse", "ss", parse).saying("parse makes a form of the text."),
];

/// A text's term, whose free names have no meaning yet.
pub struct Unresolved {
    pub term: Term,
    pub names: Rc<FreeNames>,
}

#[derive(Default)]
pub struct FreeNames {
    /// Each name, and where it is first used.
    pub first_uses: Vec<(Name, Span)>,
    /// Where each use of a [`Situated`] name is, by the identity of its node.
    pub places: FxHashMap<usize, Span>,
}

impl Unresolved {
    pub fn resolved(
        &self,
        mut meaning: impl FnMut(Name) -> Option<Term>,
    ) -> Result<Term, Diagnostics> {
        let (mut meanings, mut errors) = (NameMap::default(), Diagnostics::default());
        for (name, span) in &self.names.first_uses {
            match meaning(*name) {
                Some(term) => drop(meanings.insert(*name, term)),
                None => errors.push(undefined(*name, span)),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        // A form inside this one does not count as having free variables, so it is left alone.
        Ok(walk::rewrite(&self.term, Reuse::PerNode, |term, _| match term.kind() {
            Kind::Free(name) => {
                let (meaning, place) =
                    (meanings.get(name)?, self.names.places.get(&term.identity()));
                place
                    .and_then(|place| Situated::placed(meaning, place))
                    .or_else(|| Some(meaning.clone()))
            }
            _ => (!term.has_free_variable()).then(|| term.clone()),
        }))
    }

    pub fn into_form(self) -> Term {
        Term::app(Term::constant(Form { names: self.names }), self.term)
    }
}

fn undefined(name: Name, span: &Span) -> Diagnostic {
    let text = name.text();
    let hint = text.chars().find_map(lookalike_hint).unwrap_or_else(|| {
        if text.starts_with(|first: char| first.is_ascii_digit()) {
            "a number is written like 12, -0.5 or 1e3".into()
        } else {
            format!(
                "define it first, as `\\{text}=…`; a function that calls itself needs `@\\{text}`"
            )
        }
    });
    Diagnostic::error(format!("`{text}` is not defined")).at(span.clone()).hint(hint)
}

/// `\; E`, with E as its operand.
pub struct Form {
    names: Rc<FreeNames>,
}

impl Constant for Form {
    fn signature(&self) -> Signature {
        Signature { operands: 1, quotes: true, ..Signature::of_arity(2) }
    }

    fn text(&self, _: usize) -> String {
        "\\;".into()
    }

    fn same(&self, other: &dyn Any) -> bool {
        other.is::<Self>()
    }

    fn contract(&self, _: &[Term], _: &mut World) -> Result<Term, Failure> {
        Ok(void())
    }

    fn explain(&self, _: &Call) -> Explanation {
        Explanation::new("void", "A form is no function, so applying it gives void.")
    }
}

/// `resolving context form answers answer`: the context is being asked for one of the form's
/// names. The answers so far are a list, newest first.
struct Resolving {
    asked: usize,
    then_run: bool,
}

fn begin(arguments: &[Term], then_run: bool, world: &mut World) -> Result<Option<Term>, Failure> {
    Resolving { asked: 0, then_run }.ask(
        &arguments[0],
        &arguments[1],
        Builtin::sugar("null"),
        world,
    )
}

impl Resolving {
    /// Asks for the next name, or puts all the answers in.
    fn ask(
        self,
        context: &Term,
        form: &Term,
        answers: Term,
        world: &mut World,
    ) -> Result<Option<Term>, Failure> {
        let Value::Form(Form { names }, body) = Value::of(form) else { return Ok(None) };
        if let Some((name, _)) = names.first_uses.get(self.asked) {
            // A text knows the context that it was resolved in as `standard`.
            let question = match &*name.text() {
                "standard" => Term::app(named("later"), context.clone()),
                name => Term::app(context.clone(), value::text(name.as_bytes())),
            };
            return Ok(Some(Term::apply(
                Term::constant(self),
                [context.clone(), form.clone(), answers, question],
            )));
        }
        let mut answers: Vec<&Term> = Value::items(&answers).collect();
        let mut meaning = |_| {
            answers
                .pop()
                .filter(|answer| !Builtin::is(answer, "void"))
                .map(|answer| control::bound(answer, world))
        };
        let term = Unresolved { term: body.clone(), names: names.clone() }
            .resolved(&mut meaning)
            .map_err(Failure::Error)?;
        Ok(Some(if self.then_run { term } else { Term::app(named("later"), term) }))
    }
}

impl Constant for Resolving {
    fn signature(&self) -> Signature {
        Signature { strict: 0b1000, ..Signature::of_arity(4) }
    }

    fn text(&self, _: usize) -> String {
        "resolving".into()
    }

    fn same(&self, other: &dyn Any) -> bool {
        other
            .downcast_ref::<Self>()
            .is_some_and(|other| (other.asked, other.then_run) == (self.asked, self.then_run))
    }

    fn contract(&self, arguments: &[Term], world: &mut World) -> Result<Term, Failure> {
        let answers = value::list(std::iter::once(arguments[3].clone()), arguments[2].clone());
        let next = Self { asked: self.asked + 1, ..*self };
        Ok(next.ask(&arguments[0], &arguments[1], answers, world)?.unwrap_or_else(void))
    }

    fn explain(&self, call: &Call) -> Explanation {
        let name = match Value::of(&call.arguments[1]) {
            Value::Form(form, _) => {
                form.names.first_uses.get(self.asked).map(|(name, _)| name.to_string())
            }
            _ => None,
        };
        let sentence = format!(
            "The context answers {} for the name {}.",
            call.argument(3),
            name.unwrap_or_default()
        );
        Explanation::new("resolve", sentence)
    }
}

/// The form that `source` holds.
pub fn form_of(source: &Rc<Source>, world: &World) -> Result<Term, Failure> {
    world.reserve(source.text.len() as u64 * NODE_BYTES)?;
    let (text, _) = read::read(source, std::iter::empty(), &|_| None)
        .map_err(|error| Failure::Error(error.into()))?;
    Ok(text.into_form())
}

fn parse(arguments: &[Term], world: &mut World) -> Result<Option<Term>, Failure> {
    let Some((text, label)) = strings::bytes(&arguments[0]).zip(strings::bytes(&arguments[1]))
    else {
        return Ok(None);
    };
    let label = String::from_utf8_lossy(label);
    let text = std::str::from_utf8(text).map_err(|_| {
        let error =
            Diagnostic::error(format!("{label}: `parse` reads only text that is valid UTF-8"));
        Failure::Error(error.hint("make other bytes with `chr`").into())
    })?;
    form_of(&Source::verbatim(&label, text), world).map(Some)
}
