//! A bounded, unshared copy of a term with names on its variables: what all printing and drawing
//! works on.

use super::{Address, CellId, Kind, Name, Side, Store, Term, naming};

/// A node of a sketch. Nodes are numbered in reading order, so a subtree is a range.
pub type Id = u32;

/// What stands at a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    /// `index` counts binders from 1, where the variable has a binder or stands for an outer one.
    Variable {
        binder: Option<Id>,
        index: Option<u64>,
    },
    Lam {
        body: Id,
    },
    App {
        function: Id,
        argument: Id,
    },
    Const,
    /// A subterm that was left out. It shows as its definition's name, or as a gap.
    Folded,
}

pub(super) struct Entry {
    pub term: Term,
    /// One past the last node of the subtree.
    pub end: Id,
    /// For a variable its binder, if that is in the sketch.
    pub binder: Option<Id>,
    /// The name that a variable, a binder or a folded definition is shown by.
    pub name: Option<Name>,
    /// The binders above it, counting those around the sketch.
    depth: u32,
    folded: bool,
}

/// Which nodes a sketch opens: a tree of the same shape as the part that it covers.
#[derive(Default)]
pub struct Plan {
    children: Vec<[Option<u32>; 2]>,
}

impl Plan {
    /// Opens the root if `parent` is none, else that child. Gives the handle for its children.
    pub fn open(&mut self, parent: Option<(u32, Side)>) -> u32 {
        let handle = self.children.len() as u32;
        self.children.push([None; 2]);
        if let Some((parent, side)) = parent {
            self.children[parent as usize][side as usize] = Some(handle);
        }
        handle
    }
}

pub struct Sketch {
    pub(super) entries: Vec<Entry>,
    /// The nodes that are the content of a cell, in order.
    shared: Vec<(Id, CellId)>,
}

impl Sketch {
    /// The first `budget` or so nodes of `root`, with definitions by name.
    /// `levels` is the number of opened binders around it.
    pub fn of(root: &Term, store: &Store, levels: u32, budget: usize) -> Self {
        Self::build(root, Some(store), levels, (), |term, (), made| {
            (term.label.is_none() && made < budget).then_some([(), ()])
        })
    }

    /// The first `budget` or so nodes of a whole term. A cell in it shows as a gap.
    pub fn unshared(root: &Term, budget: usize) -> Self {
        Self::build(root, None, 0, (), |_, (), made| (made < budget).then_some([(), ()]))
    }

    pub fn planned(root: &Term, store: &Store, levels: u32, plan: &Plan) -> Self {
        let start = (!plan.children.is_empty()).then_some(0);
        Self::build(root, Some(store), levels, start, |_, handle, _| {
            Some(plan.children[handle? as usize])
        })
    }

    /// `open` decides on each node from a token, and gives the tokens of its children.
    fn build<T: Copy>(
        root: &Term,
        store: Option<&Store>,
        levels: u32,
        start: T,
        open: impl Fn(&Term, T, usize) -> Option<[T; 2]>,
    ) -> Self {
        let mut sketch = Self { entries: Vec::new(), shared: Vec::new() };
        let mut binders: Vec<Id> = Vec::new();
        let mut waiting = vec![(root, start, 0)];
        while let Some((term, token, depth)) = waiting.pop() {
            binders.truncate(depth);
            let id = sketch.entries.len() as Id;
            let (term, cell) = store.map_or((term, None), |store| store.look_through(term));
            sketch.shared.extend(cell.map(|cell| (id, cell)));
            // A constant with operands is one node of its language, so it is never cut in two.
            let is_plain_leaf = term.label.is_none() && term.child(Side::First).is_none();
            let opened = open(term, token, id as usize)
                .or_else(|| (is_plain_leaf || term.lacks_operands()).then_some([token; 2]));
            let (mut binder, mut name) = (None, None);
            match (&term.kind, opened) {
                (_, None) | (Kind::Cell(_), _) => name = term.label,
                (Kind::Lam(lambda), Some([body, _])) => {
                    name = Some(lambda.binder.name());
                    binders.push(id);
                    waiting.push((&lambda.body, body, depth + 1));
                }
                (Kind::App(function, argument), Some([first, second])) => {
                    waiting.extend([(argument, second, depth), (function, first, depth)]);
                }
                (Kind::Bound(index), _) => {
                    binder = depth.checked_sub(*index as usize + 1).map(|at| binders[at]);
                }
                (Kind::Open { level, name: own }, _) => {
                    binder =
                        level.checked_sub(levels).and_then(|at| binders.get(at as usize).copied());
                    name = Some(*own);
                }
                (Kind::Free(own), _) => name = Some(*own),
                (Kind::Outer(_) | Kind::Const(_), _) => {}
            }
            let folded = opened.is_none() || matches!(term.kind, Kind::Cell(_));
            let depth = levels + depth as u32;
            sketch.entries.push(Entry {
                term: term.clone(),
                end: id + 1,
                binder,
                name,
                depth,
                folded,
            });
        }
        for id in sketch.ids().rev() {
            if let Shown::Lam { body: last } | Shown::App { argument: last, .. } = sketch.shown(id)
            {
                sketch.entries[id as usize].end = sketch.end(last);
            }
        }
        naming::avoid_capture(&mut sketch);
        sketch
    }

    pub fn ids(&self) -> std::ops::Range<Id> {
        0..self.entries.len() as Id
    }

    pub fn shown(&self, id: Id) -> Shown {
        let entry = &self.entries[id as usize];
        let variable = |index| Shown::Variable { binder: entry.binder, index };
        match entry.term.kind {
            _ if entry.folded => Shown::Folded,
            Kind::Lam(_) => Shown::Lam { body: id + 1 },
            Kind::App(..) => Shown::App { function: id + 1, argument: self.end(id + 1) },
            Kind::Bound(index) => variable(Some(u64::from(index) + 1)),
            Kind::Open { level, .. } => variable(Some(entry.depth.saturating_sub(level).into())),
            Kind::Outer(beyond) => {
                variable(Some(beyond.saturating_add(u64::from(entry.depth) + 1)))
            }
            Kind::Free(_) => variable(None),
            Kind::Const(_) | Kind::Cell(_) => Shown::Const,
        }
    }

    pub fn term(&self, id: Id) -> &Term {
        &self.entries[id as usize].term
    }

    pub fn name(&self, id: Id) -> Option<Name> {
        self.entries[id as usize].name
    }

    pub fn end(&self, id: Id) -> Id {
        self.entries[id as usize].end
    }

    /// Whether `id` is `ancestor` or lies under it.
    pub fn contains(&self, ancestor: Id, id: Id) -> bool {
        (ancestor..self.end(ancestor)).contains(&id)
    }

    /// The cell whose content this node is.
    pub fn cell(&self, id: Id) -> Option<CellId> {
        let at = self.shared.binary_search_by_key(&id, |&(id, _)| id).ok()?;
        Some(self.shared[at].1)
    }

    pub fn children(&self, id: Id) -> impl DoubleEndedIterator<Item = (Side, Id)> + use<> {
        let (first, second) = match self.shown(id) {
            Shown::Lam { body } => (Some(body), None),
            Shown::App { function, argument } => (Some(function), Some(argument)),
            _ => (None, None),
        };
        [first.map(|id| (Side::First, id)), second.map(|id| (Side::Second, id))]
            .into_iter()
            .flatten()
    }

    pub fn child(&self, id: Id, side: Side) -> Option<Id> {
        self.children(id).nth(side as usize).map(|(_, child)| child)
    }

    /// The way down from `ancestor` to `id`.
    pub fn path(&self, mut ancestor: Id, id: Id) -> Vec<Side> {
        let mut path = Vec::new();
        while let Some((side, child)) = self.children(ancestor).find(|&(_, c)| self.contains(c, id))
        {
            path.push(side);
            ancestor = child;
        }
        path
    }

    /// The function and arguments of `id`, if it has exactly `N` arguments on its spine or more.
    pub fn call<const N: usize>(&self, mut id: Id) -> Option<(Id, [Id; N])> {
        let mut arguments = [0; N];
        for slot in arguments.iter_mut().rev() {
            let Shown::App { function, argument } = self.shown(id) else { return None };
            (id, *slot) = (function, argument);
        }
        Some((id, arguments))
    }

    /// The address of every node, given the root's.
    pub fn addresses(&self, root: Address) -> Vec<Address> {
        let mut addresses = vec![root; self.entries.len()];
        for id in self.ids() {
            for (side, child) in self.children(id) {
                addresses[child as usize] = addresses[id as usize].child(side);
            }
        }
        addresses
    }
}
