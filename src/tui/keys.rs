//! The one table of keys. It feeds the dispatch, the hint bar and the help.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::Action::{self, *};
use super::action::Way::{Down, Left, Right, Up};
use crate::history::Direction::{Backward, Forward};

/// The heading that a binding has in the help.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Basics,
    Looking,
    Leaps,
    Strategies,
    Program,
    Terminal,
}

/// What the hint bar is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Single,
    Compared,
    Choosing,
    Pointing,
    Graph,
    Playing,
    Busy,
    Gallery,
    Menu,
    Checklist,
    Reading,
}

pub struct Binding {
    pub group: Group,
    /// Each action with the names of its keys, parted by spaces.
    pub keys: &'static [(Action, &'static str)],
    pub help: &'static str,
}

const fn bind(
    group: Group,
    keys: &'static [(Action, &'static str)],
    help: &'static str,
) -> Binding {
    Binding { group, keys, help }
}

#[rustfmt::skip]
pub static BINDINGS: &[Binding] = &[
    bind(Group::Basics, &[(Step(Forward), "→ l"), (Step(Backward), "← h")], "step, back; 12→ is 12 steps"),
    bind(Group::Basics, &[(Extreme(Forward), "end G"), (Extreme(Backward), "home g")], "to the end, to the start"),
    bind(Group::Basics, &[(Play, "space")], "play or pause"),
    bind(Group::Basics, &[(Speed(Forward), "+ ="), (Speed(Backward), "-")], "faster, slower"),
    bind(Group::Basics, &[(Redex(Forward), "tab"), (Redex(Backward), "shift-tab")], "choose among all redexes"),
    bind(Group::Basics, &[(Confirm, "enter")], "contract the chosen one"),
    bind(Group::Basics, &[(Strategy, "s")], "choose a strategy"),
    bind(Group::Basics, &[(Compare, "c")], "compare side by side"),
    bind(Group::Basics, &[(View(Forward), "v"), (View(Backward), "V")], "next, previous view"),
    bind(Group::Basics, &[(Prompt, ":")], "a step, a term or a command"),
    bind(Group::Basics, &[(Gallery, "a")], "all examples: the gallery"),
    bind(Group::Basics, &[(Cancel, "esc")], "stop, or close"),
    bind(Group::Basics, &[(Help, "?")], "this help"),
    bind(Group::Basics, &[(Quit, "q ctrl-c")], "quit"),
    bind(Group::Looking, &[(Cursor(Up), "↑ k"), (Cursor(Down), "↓ j")], "cursor up, down"),
    bind(Group::Looking, &[(Cursor(Left), "H shift-←"), (Cursor(Right), "L shift-→")], "cursor left, right"),
    bind(Group::Looking, &[(Fold, "f")], "fold, unfold; grow the graph"),
    bind(Group::Looking, &[(Pan(Up), "pgup"), (Pan(Down), "pgdn"), (Pan(Left), "<"), (Pan(Right), ">")], "pan"),
    bind(Group::Looking, &[(Recentre, "r")], "return to the redex"),
    bind(Group::Looking, &[(Indices, "i")], "names or de Bruijn indices"),
    bind(Group::Leaps, &[(Subterm(Forward), "n"), (Subterm(Backward), "N")], "finish, unwind the subterm"),
    bind(Group::Leaps, &[(Call, "o")], "step over this call"),
    bind(Group::Leaps, &[(Use(Forward), "u"), (Use(Backward), "U")], "next, previous use of a name"),
    bind(Group::Leaps, &[(Output(Forward), "p"), (Output(Backward), "P")], "next, previous output"),
    bind(Group::Leaps, &[(Largest, "m")], "to the largest term"),
    bind(Group::Leaps, &[(Reverse, "R")], "play the other way"),
    bind(Group::Strategies, &[(Branch(Forward), "b"), (Branch(Backward), "B")], "next, previous branch"),
    bind(Group::Strategies, &[(Eta, "T")], "η-reduction on or off"),
    bind(Group::Strategies, &[(Difference, "d")], "to the first difference"),
    bind(Group::Strategies, &[(Focus, "w")], "step one pane, or all"),
    bind(Group::Strategies, &[(ClosePane, "x")], "close a pane"),
    bind(Group::Program, &[(Term(Forward), "]"), (Term(Backward), "[")], "next, previous term"),
    bind(Group::Program, &[(Source, "S")], "show the source"),
    bind(Group::Program, &[(Edit, "e")], "edit the file"),
    bind(Group::Program, &[(Export, "E")], "export"),
    bind(Group::Program, &[(Copy, "y")], "copy the term"),
    bind(Group::Program, &[(Filter, "/")], "filter the gallery"),
    bind(Group::Terminal, &[(Theme, "t")], "next theme"),
    bind(Group::Terminal, &[(Mouse, "M")], "mouse off, to select text"),
    bind(Group::Terminal, &[(Redraw, "ctrl-l"), (Suspend, "ctrl-z")], "redraw, suspend"),
];

impl Group {
    pub fn title(self) -> &'static str {
        ["Basics", "Looking", "Larger moves", "Branches and panes", "The program", "The terminal"]
            [self as usize]
    }
}

impl Mode {
    /// The hints, the most wanted first. The last one is always shown.
    #[rustfmt::skip]
    pub fn hints(self) -> &'static [(Action, &'static str)] {
        match self {
            Self::Single => &[(Step(Forward), "step"), (Step(Backward), "back"), (Play, "play"), (Redex(Forward), "redex"),
                (Strategy, "strategy"), (Compare, "compare"), (View(Forward), "view"), (Extreme(Forward), "run"),
                (Cursor(Down), "cursor"), (Prompt, "prompt"), (Gallery, "gallery"), (Quit, "quit"), (Help, "help")],
            Self::Compared => &[(Step(Forward), "step"), (Step(Backward), "back"), (Extreme(Forward), "run"), (Difference, "difference"),
                (Compare, "strategies"), (Focus, "focus"), (ClosePane, "close"), (Play, "play"), (View(Forward), "view"), (Help, "help")],
            Self::Choosing => &[(Confirm, "contract it"), (Redex(Forward), "next redex"), (Redex(Backward), "previous"), (Cancel, "cancel"), (Help, "help")],
            Self::Pointing => &[(Cursor(Up), "up"), (Cursor(Down), "down"), (Cursor(Left), "left"), (Cursor(Right), "right"), (Fold, "fold"),
                (Recentre, "redex"), (Subterm(Forward), "finish"), (Use(Forward), "next use"), (Help, "help")],
            Self::Graph => &[(Cursor(Down), "down"), (Cursor(Up), "up"), (Redex(Forward), "next"), (Confirm, "open"), (Fold, "grow"),
                (Step(Forward), "step"), (View(Forward), "view"), (Compare, "compare"), (Help, "help")],
            Self::Playing => &[(Play, "pause"), (Speed(Forward), "faster"), (Speed(Backward), "slower"), (Reverse, "reverse"),
                (View(Forward), "view"), (Gallery, "gallery"), (Help, "help")],
            Self::Busy => &[(Cancel, "stop")],
            Self::Gallery => &[(Cursor(Down), "choose"), (Step(Forward), "language"), (Confirm, "open"), (Play, "play"), (Filter, "filter"),
                (Quit, "quit"), (Theme, "theme"), (Help, "help")],
            Self::Menu => &[(Cursor(Down), "down"), (Cursor(Up), "up"), (Confirm, "choose"), (Cancel, "cancel")],
            Self::Checklist => &[(Cursor(Down), "down"), (Cursor(Up), "up"), (Play, "add or remove"), (Confirm, "compare"), (Cancel, "cancel")],
            Self::Reading => &[(Cursor(Down), "scroll"), (Pan(Down), "page"), (Cancel, "close")],
        }
    }
}

impl Binding {
    /// All its keys: `→ l / ← h`.
    pub fn label(&self) -> String {
        self.keys.iter().map(|(_, names)| *names).collect::<Vec<_>>().join(" / ")
    }
}

fn entries() -> impl Iterator<Item = &'static (Action, &'static str)> {
    BINDINGS.iter().flat_map(|binding| binding.keys)
}

/// The name of the first key for `action`.
pub fn key_for(action: Action) -> &'static str {
    entries()
        .find(|(bound, _)| *bound == action)
        .and_then(|(_, names)| names.split(' ').next())
        .unwrap_or("")
}

pub fn action_for(key: &KeyEvent) -> Option<Action> {
    let name = name_of(key)?;
    entries()
        .find(|(_, names)| names.split(' ').any(|known| known == name))
        .map(|&(action, _)| action)
}

pub const NAMED_KEYS: [(KeyCode, &str); 13] = [
    (KeyCode::Right, "→"),
    (KeyCode::Left, "←"),
    (KeyCode::Up, "↑"),
    (KeyCode::Down, "↓"),
    (KeyCode::Home, "home"),
    (KeyCode::End, "end"),
    (KeyCode::PageUp, "pgup"),
    (KeyCode::PageDown, "pgdn"),
    (KeyCode::Tab, "tab"),
    (KeyCode::BackTab, "shift-tab"),
    (KeyCode::Enter, "enter"),
    (KeyCode::Esc, "esc"),
    (KeyCode::Char(' '), "space"),
];

fn name_of(key: &KeyEvent) -> Option<String> {
    let name = match (NAMED_KEYS.iter().find(|(code, _)| *code == key.code), key.code) {
        (Some((_, name)), _) => name.to_string(),
        (None, KeyCode::Char(character)) => character.into(),
        _ => return None,
    };
    // Windows reports AltGr, which many layouts need for `[` and `]`, as Control with Alt.
    let is_control =
        key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT);
    let is_shifted = key.modifiers.contains(KeyModifiers::SHIFT)
        && matches!(key.code, KeyCode::Left | KeyCode::Right | KeyCode::Tab);
    Some(format!(
        "{}{name}",
        if is_control {
            "ctrl-"
        } else if is_shifted {
            "shift-"
        } else {
            ""
        }
    ))
}
