//! Chooses the names that a sketch shows: the user's own, unless one would capture a variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Id, Kind, Name, Shown, Sketch};

/// Who an occurrence refers to: a binder of the sketch, or whatever has that name outside it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Binder(Id),
    Outside(Name),
}

pub(super) fn avoid_capture(sketch: &mut Sketch) {
    let mut namer = Namer::new(sketch);
    // The binders around the current node, each with the one of its name that it hides.
    let mut around: Vec<(Id, Name, Option<Id>)> = Vec::new();
    for id in sketch.ids() {
        while let Some((_, name, hidden)) = around.pop_if(|(binder, ..)| sketch.end(*binder) <= id)
        {
            match hidden {
                Some(binder) => namer.visible.insert(name, binder),
                None => namer.visible.remove(&name),
            };
        }
        if let Some(binder) = sketch.entries[id as usize].binder {
            sketch.entries[id as usize].name = sketch.name(binder);
        } else if let (Shown::Lam { .. }, Some(own)) = (sketch.shown(id), sketch.name(id)) {
            let name = namer.choose(own, id, sketch);
            sketch.entries[id as usize].name = Some(name);
            around.push((id, name, namer.visible.insert(name, id)));
        }
    }
}

struct Namer {
    /// Where each owner is referred to, in order.
    occurrences: FxHashMap<Owner, Vec<Id>>,
    /// The innermost binder that is shown by each name.
    visible: FxHashMap<Name, Id>,
    /// The names that binders have of their own. A new name keeps clear of them.
    written: FxHashSet<Name>,
    /// The last number that was put after each name.
    last_suffix: FxHashMap<Name, u32>,
}

impl Namer {
    fn new(sketch: &Sketch) -> Self {
        let mut occurrences: FxHashMap<Owner, Vec<Id>> = FxHashMap::default();
        let mut written = FxHashSet::default();
        for (id, entry) in sketch.ids().zip(&sketch.entries) {
            let owner = match (sketch.shown(id), entry.term.kind()) {
                (Shown::Lam { .. }, _) => {
                    written.extend(entry.name);
                    None
                }
                (Shown::App { .. }, _) => None,
                (Shown::Const, Kind::Const(constant)) => constant.name().map(Owner::Outside),
                _ => entry.binder.map(Owner::Binder).or(entry.name.map(Owner::Outside)),
            };
            if let Some(owner) = owner {
                occurrences.entry(owner).or_default().push(id);
            }
        }
        Self {
            occurrences,
            written,
            visible: FxHashMap::default(),
            last_suffix: FxHashMap::default(),
        }
    }

    /// Whether calling `binder` by `name` would hide something that its body refers to.
    fn captures(&self, name: Name, binder: Id, sketch: &Sketch) -> bool {
        let owner = self.visible.get(&name).map_or(Owner::Outside(name), |&id| Owner::Binder(id));
        self.occurrences.get(&owner).is_some_and(|ids| {
            ids.get(ids.partition_point(|&id| id < binder))
                .is_some_and(|&id| id < sketch.end(binder))
        })
    }

    /// A letter goes before the number of a name that could be read as a numeral. Numbers, unlike
    /// primes, are part of a name in every language.
    fn choose(&mut self, own: Name, binder: Id, sketch: &Sketch) -> Name {
        if !self.captures(own, binder, sketch) {
            return own;
        }
        let text = own.text();
        let stem = match text.trim_end_matches(|c: char| c.is_ascii_digit()) {
            stem if stem.contains(char::is_alphabetic) || stem.starts_with('_') => stem,
            _ => "v",
        };
        // Small numbers are tried afresh each time; the counter keeps a deep nest of clashes linear.
        let resume = self.last_suffix.get(&own).map_or(0, |&last| last).max(3) + 1;
        let (suffix, name) = (1..=3)
            .chain(resume..)
            .map(|suffix| (suffix, Name::new(&format!("{stem}{suffix}"))))
            .find(|(_, name)| !self.written.contains(name) && !self.captures(*name, binder, sketch))
            .expect("a finite term leaves a number free");
        if suffix > 3 {
            self.last_suffix.insert(own, suffix);
        }
        name
    }
}
