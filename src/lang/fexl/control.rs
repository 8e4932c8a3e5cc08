//! The built-ins for control, data, output and vars.

use super::builtin::{Definition, define, named, truth, void};
use super::numbers;
use super::value::{Atom, Value};
use crate::source::Diagnostic;
use crate::term::{Failure, Term, World};

type Outcome = Result<Option<Term>, Failure>;

fn give(term: &Term) -> Outcome {
    Ok(Some(term.clone()))
}

fn call<const N: usize>(function: &Term, arguments: [&Term; N]) -> Outcome {
    Ok(Some(Term::apply(function.clone(), arguments.into_iter().cloned())))
}

fn test(term: &Term, holds: fn(Value) -> bool) -> Outcome {
    Ok(Some(truth(holds(Value::of(term)))))
}

#[rustfmt::skip]
pub static FUNCTIONS: &[Definition] = &[
    define("I", "_", |a, _| give(&a[0])).saying("I passes on its input, {0}."),
    define("T", "__", |a, _| give(&a[0])).saying("T chooses its first input, {0}."),
    define("F", "__", |a, _| give(&a[1])).saying("F chooses its second input, {1}."),
    define("void", "_", |_, _| Ok(None)).saying("void absorbs its input, {0}."),
    define("@", "_", |a, _| fixed_point(&a[0])).saying("@ f is f (@ f): the function gets itself as its input."),
    define("eval", "s_", |a, world| eval(&a[0], &a[1], world)).saying("{0} is a value now, so it is passed on."),
    define("later", "__", |a, _| call(&a[0], [&a[1]])).saying("{0} is applied, so it can wait no longer."),
    define("once", "__", |a, _| call(&a[0], [&a[1]])).saying("{0} is applied, so it can wait no longer."),

    define("null", "__", |a, _| give(&a[0])).saying("The empty list chooses its first input, {0}."),
    define("cons", "____", |a, _| call(&a[3], [&a[0], &a[1]]))
        .saying("A list gives its head, {0}, and its tail to its second input."),
    define("{}", "__", |a, _| Ok(Some(Term::apply(a[1].clone(), Value::items(&a[0]).cloned()))))
        .saying("A tuple gives its items to its input, {1}."),
    define("tuple_items", "s", |a, _| if let Value::Tuple(items) = Value::of(&a[0]) { give(items) } else { Ok(None) }),

    define("is_void", "s", |a, _| test(&a[0], |value| matches!(value, Value::Void))),
    define("is_good", "s", |a, _| test(&a[0], |value| !matches!(value, Value::Void))),
    define("is_num", "s", |a, _| test(&a[0], |value| matches!(value, Value::Number(_)))),
    define("is_str", "s", |a, _| test(&a[0], |value| matches!(value, Value::Text(_)))),
    define("is_bool", "s", |a, _| test(&a[0], |value| matches!(value, Value::Truth(_)))),
    define("is_list", "s", |a, _| test(&a[0], |value| matches!(value, Value::Null | Value::Cons(..)))),
    define("is_tuple", "s", |a, _| test(&a[0], |value| matches!(value, Value::Tuple(_)))),
    define("is_var", "s", |a, _| test(&a[0], |value| matches!(value, Value::Var(_)))),

    define("put", "s", |a, world| put(&a[0], world)).saying("put prints {0}."),
    define("nl", "", |_, world| { world.print(b"\n"); give(&named("I")) }).saying("nl prints a line break."),
    define("say", "_", |a, _| call(&named("put"), [&a[0], &named("nl")])).saying("say x is put x nl."),

    define("var_new", "", |_, world| Ok(Some(Term::constant(Atom::Var(world.store.new_var(void()))))))
        .saying("var_new makes {=}, which holds void."),
    define("var_put", "ss", |a, world| var_put(&a[0], &a[1], world)).saying("var_put stores {1} in {0}."),
    define("var_get", "s", |a, world| if let Value::Var(var) = Value::of(&a[0]) { give(world.store.var(var)) } else { Ok(None) })
        .saying("var_get reads {0}, and gives {=}."),
];

/// The function's first parameter is what it calls itself, so `@ f` is shown by that name.
fn fixed_point(function: &Term) -> Outcome {
    let again = Term::app(named("@"), function.clone());
    let again =
        function.as_lambda().map_or(again.clone(), |lambda| again.named(lambda.binder.name()));
    Ok(Some(Term::app(function.clone(), again)))
}

/// What a value stands for once it is bound: `later x` is x, and `once x` is a shared x.
pub fn bound(value: &Term, world: &mut World) -> Term {
    match Value::of(value) {
        Value::Later(delayed) => delayed.clone(),
        // A cell cannot hold the variable of a λ that is being reduced.
        Value::Once(delayed) if delayed.levels() > 0 => delayed.clone(),
        Value::Once(delayed) => world.store.share(delayed.clone()),
        _ => value.clone(),
    }
}

fn eval(value: &Term, next: &Term, world: &mut World) -> Outcome {
    let value = match next.as_lambda() {
        Some(lambda) if value.as_lambda().is_some() && value.label().is_none() => {
            value.named(lambda.binder.name())
        }
        _ => bound(value, world),
    };
    Ok(Some(Term::app(next.clone(), value)))
}

fn put(value: &Term, world: &mut World) -> Outcome {
    match Value::of(value) {
        Value::Text(bytes) => {
            world.reserve(bytes.len() as u64)?;
            world.print(bytes);
        }
        Value::Number(number) => world.print(numbers::format(number).as_bytes()),
        Value::Truth(holds) => world.print(if holds { b"T" } else { b"F" }),
        Value::Cons(head, tail) => {
            return call(&named("put"), [head, &Term::app(named("put"), tail.clone())]);
        }
        _ => {}
    }
    give(&named("I"))
}

fn var_put(var: &Term, value: &Term, world: &mut World) -> Outcome {
    let Value::Var(var) = Value::of(var) else { return Ok(None) };
    if value.levels() > 0 {
        let error =
            Diagnostic::error("a var cannot hold the parameter of a λ that is being reduced under");
        return Err(Failure::Error(
            error.hint("use a strategy that stays out of λs, such as native").into(),
        ));
    }
    let content = bound(value, world);
    world.store.set_var(var, content);
    give(&named("I"))
}
