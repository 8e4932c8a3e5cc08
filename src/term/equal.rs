//! Equality up to the names of bound variables.

use std::any::Any;

use rustc_hash::FxHashSet;

use super::{Kind, Term};

/// Compares pairs of terms, and remembers large shared pairs so that none is walked twice.
#[derive(Default)]
pub struct Comparison<'a> {
    waiting: Vec<(&'a Term, &'a Term)>,
    seen: FxHashSet<(usize, usize)>,
}

impl<'a> Comparison<'a> {
    /// After an answer of false, the comparison must not be used again.
    pub fn same(&mut self, left: &'a Term, right: &'a Term) -> bool {
        let mut next = Some((left, right));
        while let Some((left, right)) = next.take().or_else(|| self.waiting.pop()) {
            if left.is(right) {
                continue;
            }
            if left.size != right.size || left.loose != right.loose {
                return false;
            }
            let may_recur = left.size > 48 && (left.is_shared() || right.is_shared());
            if may_recur && !self.seen.insert((left.identity(), right.identity())) {
                continue;
            }
            match (&left.kind, &right.kind) {
                (Kind::App(f, a), Kind::App(g, b)) => {
                    if !a.is(b) {
                        self.waiting.push((a, b));
                    }
                    next = Some((f, g));
                }
                (Kind::Lam(a), Kind::Lam(b)) => next = Some((&a.body, &b.body)),
                (Kind::Bound(a), Kind::Bound(b)) if a == b => {}
                (Kind::Open { level: a, .. }, Kind::Open { level: b, .. }) if a == b => {}
                (Kind::Free(a), Kind::Free(b)) if a == b => {}
                (Kind::Outer(a), Kind::Outer(b)) if a == b => {}
                (Kind::Cell(a), Kind::Cell(b)) if a == b => {}
                (Kind::Const(a), Kind::Const(b)) if a.same(&**b as &dyn Any) => {}
                _ => return false,
            }
        }
        true
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        Comparison::default().same(self, other)
    }
}
