//! The files that `use` may read: those at or below the program's own folder.

use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::{Diagnostic, Source};

#[derive(Default)]
pub struct Files {
    folder: PathBuf,
    /// A step must give the same result when it is replayed, so each file is read once.
    read: RefCell<FxHashMap<String, Result<Rc<Source>, Diagnostic>>>,
}

impl Files {
    /// The folder of `source`, or the current one for a text that is no file.
    pub fn beside(source: &Source) -> Self {
        let folder =
            source.path.as_deref().and_then(Path::parent).map(Into::into).unwrap_or_default();
        Self { folder, ..Self::default() }
    }

    pub fn get(&self, name: &str) -> Result<Rc<Source>, Diagnostic> {
        self.read.borrow_mut().entry(name.into()).or_insert_with(|| self.open(name)).clone()
    }

    fn open(&self, name: &str) -> Result<Rc<Source>, Diagnostic> {
        let path = self.folder.join(name);
        // A file that is not there is judged by its name, so that a refusal tells nothing about it.
        let is_inside = match (path.canonicalize(), self.folder.join(".").canonicalize()) {
            (Ok(real), Ok(folder)) => real.starts_with(folder),
            _ => Path::new(name)
                .components()
                .all(|part| matches!(part, Component::Normal(_) | Component::CurDir)),
        };
        if !is_inside {
            let error = Diagnostic::error(format!(
                "{name}: `use` reads only at or below the program's own folder"
            ));
            return Err(error.hint("put a copy of the file there"));
        }
        if path.exists() && !path.is_file() {
            return Err(Diagnostic::error(format!("{name}: `use` reads only plain files")));
        }
        Source::open(&path)
    }
}
