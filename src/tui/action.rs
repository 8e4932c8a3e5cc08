//! What a key can ask for.

use crate::history::Direction;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Up,
    Down,
    Left,
    Right,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Step(Direction),
    /// To the end or the start of a run or a list.
    Extreme(Direction),
    Play,
    Reverse,
    Speed(Direction),
    Subterm(Direction),
    Call,
    Use(Direction),
    Output(Direction),
    Largest,
    Redex(Direction),
    Confirm,
    Branch(Direction),
    Eta,
    Strategy,
    Compare,
    Difference,
    Focus,
    ClosePane,
    View(Direction),
    Cursor(Way),
    Pan(Way),
    Fold,
    Recentre,
    Indices,
    Source,
    Term(Direction),
    Prompt,
    Edit,
    Export,
    Copy,
    Theme,
    Mouse,
    Gallery,
    Filter,
    Cancel,
    Help,
    Redraw,
    Suspend,
    Quit,
}

impl Way {
    /// As columns to the right and rows down.
    pub fn offset(self) -> (i32, i32) {
        [(0, -1), (0, 1), (-1, 0), (1, 0)][self as usize]
    }
}
