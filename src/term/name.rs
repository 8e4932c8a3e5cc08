//! Interned names, which are copied and compared as integers.

use std::cell::RefCell;
use std::fmt;
use std::num::NonZeroU32;
use std::rc::Rc;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

#[derive(Default)]
struct Interner {
    texts: Vec<Rc<str>>,
    names: FxHashMap<Rc<str>, Name>,
}

thread_local! {
    static INTERNER: RefCell<Interner> = RefCell::default();
}

impl Name {
    pub fn new(text: &str) -> Self {
        INTERNER.with_borrow_mut(|interner| {
            if let Some(&name) = interner.names.get(text) {
                return name;
            }
            let name = Name(NonZeroU32::MIN.saturating_add(interner.texts.len() as u32));
            let text: Rc<str> = text.into();
            interner.texts.push(text.clone());
            interner.names.insert(text, name);
            name
        })
    }

    /// The name `text`, if anything has been called so.
    pub fn existing(text: &str) -> Option<Self> {
        INTERNER.with_borrow(|interner| interner.names.get(text).copied())
    }

    pub fn append_to(self, text: &mut String) {
        INTERNER.with_borrow(|interner| text.push_str(&interner.texts[self.0.get() as usize - 1]));
    }

    pub fn text(self) -> Rc<str> {
        INTERNER.with_borrow(|interner| interner.texts[self.0.get() as usize - 1].clone())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
