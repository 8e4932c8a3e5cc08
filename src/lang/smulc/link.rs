//! Gives a line the values of the `let`s before it.
//!
//! A line runs as if inside `(λname. line) value` for each of them, oldest outermost. Where that
//! only copies the value, it is put in by name, at no step's cost. An action is left as that redex,
//! so it can be seen being spent, and so is a value whose free names another `let` could capture.

use std::collections::BTreeSet;

use crate::lang::Values;
use crate::term::walk::{self, Reuse};
use crate::term::{Kind, Name, Term};

pub fn link(line: &Term, earlier: &Values, abbreviations: &[(Name, Term)]) -> Term {
    let mut waiting = BTreeSet::new();
    let mut term = walk::rewrite(line, Reuse::PerNode, |term, _| match term.kind() {
        Kind::Free(name) => match earlier.find(*name, usize::MAX) {
            Some(position) => {
                let value = &earlier.get(position).1;
                if value.binds_specially() || !mentioned(value, earlier, usize::MAX).is_empty() {
                    waiting.insert(position);
                    return None;
                }
                Some(value.named(*name))
            }
            None => {
                abbreviations.iter().find(|(short, _)| short == name).map(|(_, term)| term.clone())
            }
        },
        _ => (!term.has_free_variable()).then(|| term.clone()),
    });
    while let Some(position) = waiting.pop_last() {
        let (name, value) = earlier.get(position);
        waiting.extend(mentioned(value, earlier, position));
        term = Term::app(term.abstracted(*name), value.clone());
    }
    term
}

/// The positions, among the first `count`, of the values whose names are free in `term`.
fn mentioned(term: &Term, earlier: &Values, count: usize) -> Vec<usize> {
    term.free_variables()
        .iter()
        .filter_map(|variable| earlier.find(variable.free_name()?, count))
        .collect()
}
