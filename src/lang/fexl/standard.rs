//! The standard context: built-ins, numerals, and the library that is written in Fexl.

use std::rc::Rc;

use super::builtin::Builtin;
use super::files::Files;
use super::situated::Situated;
use super::{numbers, outermost_definitions, read, value};
use crate::source::Source;
use crate::term::{Name, NameMap, Term};

thread_local! {
    static LIBRARY: NameMap<Term> = {
        let source = Source::new("library.fxl", include_str!("library.fxl"));
        let (text, _) = read::read(&source, std::iter::empty(), &primitive).expect("the library is valid");
        let term = text.resolved(|_| None).expect("the library defines its names");
        let (mut values, mut library) = (Vec::new(), NameMap::default());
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
    pub files: Rc<Files>,
}

impl Standard {
    pub fn new(files: Files) -> Self {
        Self { files: Rc::new(files) }
    }

    pub fn meaning(&self, name: Name) -> Option<Term> {
        let text = name.text();
        let is_internal = ["{}", "tuple_items"].contains(&&*text);
        (Situated::named(&text, self).or_else(|| primitive(name)))
            .or_else(|| LIBRARY.with(|library| library.get(&name).cloned()))
            .filter(|_| !is_internal)
    }
}
