//! The list of built-in examples.

use tui_input::Input;

use super::pane::Pane;
use crate::history::{Direction, History, Limits, Setup};
use crate::lang::Options;
use crate::lang::examples::{self, Example};
use crate::lang::load::Origin;

pub struct Gallery {
    examples: Vec<Example>,
    pub filter: Input,
    /// Keys go to the filter.
    pub is_filtering: bool,
    /// A position among the examples that match.
    selected: usize,
    /// The first state of the example of this name.
    preview: Option<(String, Pane)>,
}

impl Default for Gallery {
    fn default() -> Self {
        Self {
            examples: examples::all(),
            filter: Input::default(),
            is_filtering: false,
            selected: 0,
            preview: None,
        }
    }
}

impl Gallery {
    pub fn matching(&self) -> Vec<&Example> {
        let filter = self.filter.value().to_lowercase();
        let matches = |example: &&Example| {
            let language = example.language();
            let text =
                format!("{} {} {} {}", example.name(), language.id, language.title, example.watch)
                    .to_lowercase();
            filter.split_whitespace().all(|word| text.contains(word))
        };
        self.examples.iter().filter(matches).collect()
    }

    pub fn position(&self) -> usize {
        self.selected.min(self.matching().len().saturating_sub(1))
    }

    pub fn selected(&self) -> Option<&Example> {
        self.matching().get(self.position()).copied()
    }

    pub fn select(&mut self, position: usize) {
        self.selected = position;
    }

    pub fn move_by(&mut self, rows: isize) {
        self.selected = self.position().saturating_add_signed(rows);
    }

    /// Goes to the first example of the next language.
    pub fn change_language(&mut self, direction: Direction) {
        let languages: Vec<&str> =
            self.matching().iter().map(|example| example.language().id).collect();
        let firsts: Vec<usize> = (0..languages.len())
            .filter(|&at| at == 0 || languages[at] != languages[at - 1])
            .collect();
        if let Some(current) = firsts.iter().rposition(|&first| first <= self.position()) {
            self.selected = firsts[direction.around(current, firsts.len())];
        }
    }

    pub fn preview(&mut self) -> Option<&mut Pane> {
        let example = self.selected()?.clone();
        if self.preview.as_ref().is_none_or(|(name, _)| name != example.name()) {
            let origin = Origin::example(example.clone(), Options::default());
            let setup = Setup {
                program: origin.load().ok()?.into(),
                entry: 0,
                eta: false,
                limits: Limits::default(),
            };
            let strategy = setup.program.language.canonical(origin.preferences(&[]).0[0]);
            self.preview = Some((example.name().into(), Pane::new(History::new(setup, strategy))));
        }
        self.preview.as_mut().map(|(_, pane)| pane)
    }
}
