//! The standard context: built-ins, numerals, and the library that is written in Fexl.

use std::any::Any;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::builtin::{Builtin, named, void};
use super::files::Files;
use super::{context, numbers, outermost_definitions, read, strings, value};
use crate::source::Source;
use crate::term::{Call, Constant, Explanation, Failure, Name, Signature, Term, Work, World};

thread_local! {
    static LIBRARY: FxHashMap<Name, Term> = {
        let source = Source::new("library.fxl", include_str!("library.fxl"));
        let (text, _) = read::read(&source, std::iter::empty()).expect("the library is valid");
        let term = text.resolved(primitive).expect("the library defines its names");
        let (mut values, mut library) = (Vec::new(), FxHashMap::default());
        for definition in outermost_definitions(&term) {
            let name = definition.binder.name();
            values.push(definition.term.instantiate(&values).named(name));
            library.extend(values.last().map(|value| (name, value.clone())));
        }
        library
    };
}

fn primitive(name: Name) -> Option<Term> {
    let text = name.text();
    Builtin::find(&text).or_else(|| match &*text {
        "pi" => Some(value::number(std::f64::consts::PI)),
        "NL" => Some(value::text(*b"\n").named(name)),
        "TAB" => Some(value::text(*b"\t").named(name)),
        "QU" => Some(value::text(*b"\"").named(name)),
        _ => numbers::parse(&text).map(value::number),
    })
}

#[derive(Clone)]
pub struct Standard {
    files: Rc<Files>,
}

impl Standard {
    pub fn new(files: Files) -> Self {
        Self { files: Rc::new(files) }
    }

    pub fn meaning(&self, name: Name) -> Option<Term> {
        match &*name.text() {
            "standard" => Some(Term::constant(Entrance::Standard(self.clone()))),
            "use" => Some(Term::constant(Entrance::Use(self.clone()))),
            "{}" => None,
            _ => primitive(name).or_else(|| LIBRARY.with(|library| library.get(&name).cloned())),
        }
    }
}

/// The two functions that depend on where the program is.
pub enum Entrance {
    Standard(Standard),
    Use(Standard),
}

impl Constant for Entrance {
    fn signature(&self) -> Signature {
        Signature {
            strict: 1,
            ..Signature::of_arity(if matches!(self, Self::Use(_)) { 2 } else { 1 })
        }
    }

    fn text(&self, _: usize) -> String {
        if matches!(self, Self::Use(_)) { "use" } else { "standard" }.into()
    }

    fn name(&self) -> Option<Name> {
        Some(Name::new(&self.text(0)))
    }

    fn same(&self, other: &dyn Any) -> bool {
        other.downcast_ref::<Self>().is_some_and(|other| other.text(0) == self.text(0))
    }

    fn contract(&self, arguments: &[Term], world: &mut World) -> Result<Term, Failure> {
        let Some(name) = strings::bytes(&arguments[0]).map(String::from_utf8_lossy) else {
            return Ok(void());
        };
        Ok(match self {
            Self::Standard(standard) => match standard.meaning(Name::new(&name)) {
                // Asking for `nl` must not print.
                Some(meaning) if meaning.has(Work::WEAK_HEAD) => Term::app(named("later"), meaning),
                meaning => meaning.unwrap_or_else(void),
            },
            Self::Use(standard) => {
                let source =
                    standard.files.get(&name).map_err(|error| Failure::Error(error.into()))?;
                Term::apply(
                    named("evaluate"),
                    [arguments[1].clone(), context::form_of(&source, world)?],
                )
            }
        })
    }

    fn explain(&self, call: &Call) -> Explanation {
        let name = call.argument(0);
        match self {
            Self::Standard(_) => {
                Explanation::new("standard", format!("The standard context looks up {name}."))
            }
            Self::Use(_) => Explanation::new(
                "use",
                format!("use reads {name} as a form, to evaluate it in the context."),
            ),
        }
    }
}
