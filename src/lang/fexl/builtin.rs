//! What all of Fexl's built-in functions have in common.

use std::any::Any;

use rustc_hash::FxHashMap;

use super::{context, control, numbers, strings};
use crate::term::{Call, Constant, Explanation, Failure, Name, Signature, Term, World};

/// Gives nothing where an argument has the wrong type, which makes the result `void`.
pub type Run = fn(&[Term], &mut World) -> Result<Option<Term>, Failure>;

pub struct Definition {
    pub name: &'static str,
    /// A letter for each argument: `s` for one that is evaluated first, `_` for one that is not.
    pub arguments: &'static str,
    pub run: Run,
    /// The sentence, with `{0}` for the first argument and so on, and `{=}` for the result. An
    /// empty one stands for "the call is the result".
    pub sentence: &'static str,
}

pub const fn define(name: &'static str, arguments: &'static str, run: Run) -> Definition {
    Definition { name, arguments, run, sentence: "" }
}

impl Definition {
    pub const fn saying(self, sentence: &'static str) -> Self {
        Self { sentence, ..self }
    }
}

pub struct Builtin {
    pub definition: &'static Definition,
    signature: Signature,
    /// The source had brackets or `=` for it, so it is shown that way.
    is_sugar: bool,
}

thread_local! {
    /// One node for each built-in: as a name, and as sugar.
    static NODES: FxHashMap<&'static str, [Term; 2]> = {
        let tables = [control::FUNCTIONS, numbers::FUNCTIONS, strings::FUNCTIONS, context::FUNCTIONS];
        let nodes = |definition| [false, true].map(|is_sugar| Term::constant(Builtin::new(definition, is_sugar)));
        tables.into_iter().flatten().map(|definition| (definition.name, nodes(definition))).collect()
    };
}

/// The built-in `name`, which must be one.
pub fn named(name: &str) -> Term {
    Builtin::find(name).expect("the name is a built-in's")
}

pub fn void() -> Term {
    named("void")
}

pub fn truth(holds: bool) -> Term {
    named(if holds { "T" } else { "F" })
}

impl Builtin {
    fn new(definition: &'static Definition, is_sugar: bool) -> Self {
        let letters = definition.arguments.bytes();
        let strict =
            letters.clone().rev().fold(0, |bits, letter| bits << 1 | u8::from(letter == b's'));
        let operands = u8::from(definition.name == "{}");
        let signature = Signature { strict, operands, ..Signature::of_arity(letters.len() as u8) };
        Self { definition, signature, is_sugar }
    }

    pub fn find(name: &str) -> Option<Term> {
        NODES.with(|nodes| nodes.get(name).map(|[plain, _]| plain.clone()))
    }

    pub fn sugar(name: &str) -> Term {
        NODES.with(|nodes| nodes[name][1].clone())
    }

    pub fn is(term: &Term, name: &str) -> bool {
        term.as_constant::<Self>().is_some_and(|builtin| builtin.definition.name == name)
    }

    pub fn is_sugar(term: &Term, name: &str) -> bool {
        term.as_constant::<Self>()
            .is_some_and(|builtin| builtin.is_sugar && builtin.definition.name == name)
    }
}

impl Constant for Builtin {
    fn signature(&self) -> Signature {
        self.signature
    }

    fn text(&self, _: usize) -> String {
        match self.definition.name {
            "null" if self.is_sugar => "[]",
            "I" if self.is_sugar => "()",
            name => name,
        }
        .into()
    }

    fn name(&self) -> Option<Name> {
        (!self.is_sugar).then(|| Name::new(self.definition.name))
    }

    fn same(&self, other: &dyn Any) -> bool {
        other
            .downcast_ref::<Self>()
            .is_some_and(|other| std::ptr::eq(other.definition, self.definition))
    }

    fn contract(&self, arguments: &[Term], world: &mut World) -> Result<Term, Failure> {
        Ok((self.definition.run)(arguments, world)?.unwrap_or_else(void))
    }

    fn explain(&self, call: &Call) -> Explanation {
        let Definition { name, sentence: template, .. } = *self.definition;
        let is_void = self.signature.strict != 0
            && call.result.is_some_and(|result| Self::is(result, "void"));
        let whole = || call.arguments.iter().cloned().fold(named(name), Term::app);
        let sentence = match template {
            _ if is_void && name != "var_get" => {
                format!("{} has no sensible result, so it is void.", (call.show)(&whole()))
            }
            "" => format!("{} is {}.", (call.show)(&whole()), call.shown_result()),
            _ => fill(template, call),
        };
        Explanation::new(if name == "{}" { "tuple" } else { name }, sentence)
    }
}

/// Only the template is searched for holes, never what is put into them.
fn fill(template: &str, call: &Call) -> String {
    let mut parts = template.split(['{', '}']);
    let mut sentence = parts.next().unwrap_or_default().to_owned();
    while let (Some(hole), Some(text)) = (parts.next(), parts.next()) {
        sentence +=
            &hole.parse().map_or_else(|_| call.shown_result(), |position| call.argument(position));
        sentence += text;
    }
    sentence
}
