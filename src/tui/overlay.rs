//! What can lie over the screen and take the keys: menus, texts, the prompt and a question.

use std::path::PathBuf;

use crossterm::event::{Event, KeyCode};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;

use super::action::{Action, Way};
use super::viewer::{MOST_PANES, Viewer};
use crate::history::Direction;
use crate::reduce::Strategy;
use crate::source::Diagnostic;

/// More than this is not pasted into a line: it belongs in a file.
const LONGEST_INPUT: usize = 100_000;
const PAGE: isize = 12;

pub enum Overlay {
    Help {
        scroll: usize,
    },
    Source {
        scroll: usize,
    },
    Menu(Menu),
    Prompt(Prompt),
    /// Asks before `text` replaces the file.
    Overwrite {
        path: PathBuf,
        text: String,
        note: Option<String>,
    },
}

pub struct Menu {
    pub strategies: Vec<Strategy>,
    pub selected: usize,
    /// The strategies to compare, in a menu that takes several.
    pub checked: Option<Vec<Strategy>>,
}

#[derive(Default)]
pub struct Prompt {
    pub input: Input,
    pub error: Option<Diagnostic>,
    /// How far back in the history the input is from, and what had been typed before going there.
    recalled: Option<(usize, String)>,
}

/// The rows by which `action` moves in a list or a text.
pub fn rows_moved(action: Action) -> Option<isize> {
    match action {
        Action::Cursor(way @ (Way::Up | Way::Down)) => Some(way.offset().1 as isize),
        Action::Pan(way @ (Way::Up | Way::Down)) => Some(way.offset().1 as isize * PAGE),
        Action::Redex(direction) => Some(direction.sign()),
        Action::Extreme(direction) => Some(direction.sign() * (isize::MAX / 2)),
        _ => None,
    }
}

/// Edits `input` by a key or a paste. A pasted line break stays, since it may end a comment.
pub fn edit(input: &mut Input, event: &Event) -> Result<(), Diagnostic> {
    let Event::Paste(pasted) = event else {
        input.handle_event(event);
        return Ok(());
    };
    if input.value().len() + pasted.len() > LONGEST_INPUT {
        return Err(Diagnostic::error("that is too much to paste here")
            .hint("save it as a file, and open that"));
    }
    let pasted = pasted.replace("\r\n", "\n").replace('\r', "\n");
    let pasted = pasted.trim_end_matches('\n');
    let (before, after): (String, String) = (
        input.value().chars().take(input.cursor()).collect(),
        input.value().chars().skip(input.cursor()).collect(),
    );
    *input = Input::new(format!("{before}{pasted}{after}"))
        .with_cursor(input.cursor() + pasted.chars().count());
    Ok(())
}

impl Menu {
    /// True if the menu is done with.
    pub fn act(&mut self, action: Action, viewer: &mut Viewer) -> bool {
        let strategy = self.strategies[self.selected];
        match (action, &mut self.checked) {
            (Action::Confirm, None) => viewer.go_on_by(strategy),
            (Action::Confirm, Some(checked)) => viewer.compare(checked),
            (Action::Play, Some(checked)) => {
                if !checked.contains(&strategy) {
                    checked.extend((checked.len() < MOST_PANES).then_some(strategy));
                } else if checked.iter().any(|&other| other != strategy) {
                    checked.retain(|&other| other != strategy);
                }
            }
            _ => {
                self.selected = self
                    .selected
                    .saturating_add_signed(rows_moved(action).unwrap_or(0))
                    .min(self.strategies.len() - 1)
            }
        }
        action == Action::Confirm
    }
}

impl Prompt {
    pub fn with(text: String) -> Self {
        Self { input: Input::new(text), ..Self::default() }
    }

    /// Takes any event but Enter and Escape. `history` has the oldest line first.
    pub fn handle(&mut self, event: &Event, history: &[String]) {
        let direction = match event.as_key_event().map(|key| key.code) {
            Some(KeyCode::Up) => Direction::Forward,
            Some(KeyCode::Down) => Direction::Backward,
            _ => {
                self.error = edit(&mut self.input, event).err();
                return;
            }
        };
        let (back, draft) = self.recalled.take().unwrap_or_else(|| (0, self.input.value().into()));
        let back = back.saturating_add_signed(direction.sign()).min(history.len());
        self.input = Input::new(history.get(history.len() - back).unwrap_or(&draft).clone());
        (self.recalled, self.error) = ((back > 0).then_some((back, draft)), None);
    }
}
