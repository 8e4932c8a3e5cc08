//! A term's free variables.

use rustc_hash::FxHashSet;

use super::{Kind, Name, Term, walk};

/// What tells one free variable from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum FreeKey {
    Name(Name),
    Outer(u64),
}

impl Term {
    pub fn free_key(&self) -> Option<FreeKey> {
        match self.kind {
            Kind::Free(name) => Some(FreeKey::Name(name)),
            Kind::Outer(beyond) => Some(FreeKey::Outer(beyond)),
            _ => None,
        }
    }

    pub fn free_name(&self) -> Option<Name> {
        if let Kind::Free(name) = self.kind { Some(name) } else { None }
    }

    /// Each one once, in order of first use.
    pub fn free_variables(&self) -> Vec<Term> {
        let (mut seen, mut variables) = (FxHashSet::default(), Vec::new());
        walk::search(self, |term| {
            if term.free_key().is_some_and(|key| seen.insert(key)) {
                variables.push(term.clone());
            }
            term.has_free_variable()
        });
        variables
    }
}
