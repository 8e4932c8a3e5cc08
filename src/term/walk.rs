//! The one way to visit a whole term: without recursion, and each shared subterm once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Term};

/// Below this size, walking a subterm again is cheaper than remembering it.
const WORTH_REMEMBERING: u64 = 48;

/// What a result depends on, and so when it can be used again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reuse {
    /// Every occurrence is visited, left to right. The caller must bound the work.
    Never,
    PerNode,
    /// It also depends on the number of binders above the node.
    PerNodeAndDepth,
}

pub enum Visit<'a, T> {
    Done(T),
    /// Visit the children. Only for a λ or an application.
    Descend,
    /// Use the result for `content`, or `if_cyclic` where `content` holds this very node.
    Through {
        content: &'a Term,
        if_cyclic: T,
    },
}

pub enum Parts<T> {
    Lam(T),
    App(T, T),
}

enum Task<'a> {
    Enter(&'a Term, u32),
    Leave(&'a Term),
    Remember(&'a Term, u32),
    LeaveContent(&'a Term),
}

/// Folds `root` from its leaves up. `enter` gets each node with the number of binders above it.
pub fn fold<'a, T: Clone>(
    root: &'a Term,
    reuse: Reuse,
    mut enter: impl FnMut(&'a Term, u32) -> Visit<'a, T>,
    mut leave: impl FnMut(&'a Term, Parts<T>) -> T,
) -> T {
    let key = |term: &Term, depth| {
        (term.identity(), if reuse == Reuse::PerNodeAndDepth { depth } else { 0 })
    };
    let mut known: FxHashMap<(usize, u32), T> = FxHashMap::default();
    let mut entered_contents = FxHashSet::default();
    let mut tasks = vec![Task::Enter(root, 0)];
    let mut results: Vec<T> = Vec::new();
    let pop = |results: &mut Vec<T>| results.pop().expect("each child leaves a result");
    while let Some(task) = tasks.pop() {
        match task {
            Task::Enter(term, depth) => match enter(term, depth) {
                Visit::Done(result) => results.push(result),
                Visit::Through { content, if_cyclic } => {
                    if let Some(result) = known.get(&key(content, depth)) {
                        results.push(result.clone());
                    } else if entered_contents.insert(term.identity()) {
                        tasks.push(Task::LeaveContent(term));
                        tasks.extend([Task::Remember(content, depth), Task::Enter(content, depth)]);
                    } else {
                        results.push(if_cyclic);
                    }
                }
                Visit::Descend => {
                    if reuse != Reuse::Never && term.size > WORTH_REMEMBERING && term.is_shared() {
                        if let Some(result) = known.get(&key(term, depth)) {
                            results.push(result.clone());
                            continue;
                        }
                        tasks.push(Task::Remember(term, depth));
                    }
                    tasks.push(Task::Leave(term));
                    match &term.kind {
                        Kind::Lam(lambda) => tasks.push(Task::Enter(&lambda.body, depth + 1)),
                        Kind::App(function, argument) => {
                            tasks.push(Task::Enter(argument, depth));
                            tasks.push(Task::Enter(function, depth));
                        }
                        _ => unreachable!("a leaf has nothing to descend into"),
                    }
                }
            },
            Task::Leave(term) => {
                let last = pop(&mut results);
                let parts = match term.kind {
                    Kind::Lam(_) => Parts::Lam(last),
                    _ => Parts::App(pop(&mut results), last),
                };
                results.push(leave(term, parts));
            }
            Task::Remember(term, depth) => {
                known.extend(results.last().map(|result| (key(term, depth), result.clone())));
            }
            Task::LeaveContent(term) => {
                entered_contents.remove(&term.identity());
            }
        }
    }
    pop(&mut results)
}

/// `term` with new children, in which every bound variable is used as often as before.
pub fn rebuild(term: &Term, parts: Parts<Term>) -> Term {
    match (parts, &term.kind) {
        (Parts::App(function, argument), _) => Term::app(function, argument),
        (Parts::Lam(body), Kind::Lam(lambda)) => lambda.with_body(body),
        (Parts::Lam(_), _) => unreachable!("only a λ has a body"),
    }
}

/// Replaces each subterm for which `replace` gives something, and goes on into the others.
pub fn rewrite(
    root: &Term,
    reuse: Reuse,
    mut replace: impl FnMut(&Term, u32) -> Option<Term>,
) -> Term {
    let enter = |term: &Term, depth| match (replace(term, depth), &term.kind) {
        (Some(replacement), _) => Visit::Done(replacement),
        (None, Kind::Lam(_) | Kind::App(..)) => Visit::Descend,
        (None, _) => Visit::Done(term.clone()),
    };
    fold(root, reuse, enter, rebuild)
}

/// Calls `visit` on the nodes of `root`, and enters those for which it returns true.
pub fn search(root: &Term, mut visit: impl FnMut(&Term) -> bool) {
    let enter = |term: &Term, _| match (visit(term), &term.kind) {
        (true, Kind::Lam(_) | Kind::App(..)) => Visit::Descend,
        _ => Visit::Done(()),
    };
    fold(root, Reuse::PerNode, enter, |_, _| ());
}

impl Parts<u64> {
    pub fn sum(self) -> u64 {
        match self {
            Parts::Lam(body) => body,
            Parts::App(function, argument) => function.saturating_add(argument),
        }
    }
}
