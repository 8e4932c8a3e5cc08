//! Shows Fexl as its tutorial's derivations do: with the source's sugar, and with `;` where
//! brackets would pile up on the right.

use super::builtin::Builtin;
use super::context::Form;
use crate::lang::dialect::plain_shape;
use crate::lang::print::{Slot, Writer};
use crate::lang::{Shape, Style};
use crate::term::{Id, Shown, Sketch};

/// Several nodes of the term that are written as one construct.
enum Sugar {
    Definition { lambda: Id, value: Id, body: Id, sign: &'static str },
    List { items: Vec<Id>, tail: Option<Id> },
    Tuple { items: Vec<Id> },
    Form { body: Id },
}

fn is_sugar(sketch: &Sketch, id: Id, name: &str) -> bool {
    sketch.shown(id) == Shown::Const && Builtin::is_sugar(sketch.term(id), name)
}

fn cons(sketch: &Sketch, id: Id) -> Option<[Id; 2]> {
    sketch.call(id).filter(|&(head, _)| is_sugar(sketch, head, "cons")).map(|(_, parts)| parts)
}

/// The items of the list at `id`, and its tail unless that is `[]`.
fn items(sketch: &Sketch, mut id: Id) -> (Vec<Id>, Option<Id>) {
    let mut items = Vec::new();
    while let Some([item, rest]) = cons(sketch, id) {
        items.push(item);
        id = rest;
    }
    (items, (!is_sugar(sketch, id, "null")).then_some(id))
}

fn definition(sketch: &Sketch, id: Id) -> Option<Sugar> {
    let (function, [last]) = sketch.call(id)?;
    let (lambda, value, sign) = match sketch.call(function) {
        Some((head, [value])) if is_sugar(sketch, head, "eval") => (last, value, "="),
        _ if sketch.term(function).as_lambda()?.binder.defines() => (function, last, "=="),
        _ => return None,
    };
    let Shown::Lam { body } = sketch.shown(lambda) else { return None };
    Some(Sugar::Definition { lambda, value, body, sign })
}

fn sugar(sketch: &Sketch, id: Id) -> Option<Sugar> {
    let (function, [last]) = sketch.call(id)?;
    if cons(sketch, id).is_some() {
        let (items, tail) = items(sketch, id);
        Some(Sugar::List { items, tail })
    } else if is_sugar(sketch, function, "{}") {
        let (items, left_out) = items(sketch, last);
        Some(Sugar::Tuple { items: items.into_iter().chain(left_out).collect() })
    } else if sketch.term(function).as_constant::<Form>().is_some() {
        Some(Sugar::Form { body: last })
    } else {
        definition(sketch, id)
    }
}

/// Whether the node would need brackets as an argument.
fn is_compound(sketch: &Sketch, id: Id) -> bool {
    match sketch.shown(id) {
        Shown::App { function, .. } => {
            cons(sketch, id).is_none() && !is_sugar(sketch, function, "{}")
        }
        shown => matches!(shown, Shown::Lam { .. }),
    }
}

fn write_items(out: &mut Writer, items: &[Id]) {
    for (position, &item) in items.iter().enumerate() {
        out.fixed(if position == 0 { "" } else { " " });
        out.node(item, Slot::Argument);
    }
}

pub fn write(out: &mut Writer, id: Id, slot: Slot) {
    let sketch = out.sketch;
    let is_enclosed = slot != Slot::Free;
    match (sugar(sketch, id), sketch.shown(id)) {
        (Some(Sugar::List { items, tail }), _) => {
            out.fixed("[");
            write_items(out, &items);
            if let Some(tail) = tail {
                out.fixed("; ");
                out.node(tail, Slot::Free);
            }
            out.fixed("]");
        }
        (Some(Sugar::Tuple { items }), _) => {
            out.fixed("{");
            write_items(out, &items);
            out.fixed("}");
        }
        (Some(Sugar::Form { body }), _) => out.bracketed(is_enclosed, |out| {
            out.fixed("\\; ");
            out.node(body, Slot::Free);
        }),
        (Some(Sugar::Definition { lambda, value, body, sign }), _) => {
            out.bracketed(is_enclosed, |out| {
                out.fixed("\\");
                out.binder(lambda);
                out.fixed(sign);
                out.node(value, Slot::Argument);
                out.fixed(" ");
                out.node(body, Slot::Free);
            })
        }
        (None, Shown::Lam { body }) => out.bracketed(is_enclosed, |out| {
            out.fixed("\\");
            out.binder(id);
            let is_lambda = matches!(sketch.shown(body), Shown::Lam { .. });
            out.fixed(if is_lambda && !out.style.indices { "" } else { " " });
            out.node(body, Slot::Free);
        }),
        (None, Shown::App { function, argument }) => out.bracketed(slot == Slot::Argument, |out| {
            out.node(function, Slot::Function);
            let piles_up = is_compound(sketch, argument)
                && sketch.call(argument).is_some_and(|(_, [last])| {
                    is_compound(sketch, last) || definition(sketch, argument).is_some()
                });
            let is_recursion = Builtin::is(sketch.term(function), "@")
                && matches!(sketch.shown(argument), Shown::Lam { .. });
            let (gap, slot) = match slot {
                Slot::Function => (" ", Slot::Argument),
                _ if is_recursion => ("", Slot::Free),
                _ if piles_up => ("; ", Slot::Free),
                _ => (" ", Slot::Argument),
            };
            out.fixed(gap);
            out.node(argument, slot);
        }),
        (None, _) if id == 0 && is_sugar(sketch, id, "I") => out.fixed("I"),
        (None, _) => out.leaf(id),
    }
}

pub fn shape(sketch: &Sketch, id: Id, style: Style, is_singled_out: &dyn Fn(Id) -> bool) -> Shape {
    let (label, children) = match sugar(sketch, id) {
        Some(Sugar::Definition { lambda, value, body, sign }) => {
            (plain_shape(sketch, lambda, style, "\\").label + sign, vec![value, body])
        }
        Some(Sugar::List { items, tail: None }) => ("[ ]".into(), items),
        Some(Sugar::List { items, tail }) => {
            ("[ ; ]".into(), items.into_iter().chain(tail).collect())
        }
        Some(Sugar::Tuple { items }) => ("{ }".into(), items),
        Some(Sugar::Form { body }) => ("\\;".into(), vec![body]),
        None => return call_shape(sketch, id, style, is_singled_out),
    };
    Shape { label, children }
}

/// A built-in is drawn above its arguments. Any other application is `(·)`, since `@` is a name here.
fn call_shape(sketch: &Sketch, id: Id, style: Style, is_singled_out: &dyn Fn(Id) -> bool) -> Shape {
    let shape = plain_shape(sketch, id, style, "\\");
    let (mut head, mut arguments) = (id, Vec::new());
    while let Shown::App { function, argument } = sketch.shown(head)
        && sketch.term(function).head() == crate::term::Head::Partial
        && !is_singled_out(function)
        && sugar(sketch, function).is_none()
    {
        arguments.insert(0, argument);
        head = function;
    }
    match sketch.shown(head) {
        _ if !matches!(sketch.shown(id), Shown::App { .. }) => shape,
        Shown::Const if sketch.term(head).as_constant::<Builtin>().is_some() => {
            Shape { label: plain_shape(sketch, head, style, "").label, children: arguments }
        }
        _ => Shape { label: "(·)".into(), ..shape },
    }
}
