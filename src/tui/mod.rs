//! The viewer: its state, actions, keys and screens, and the terminal that it runs in.

mod action;
mod app;
mod commands;
mod comparison;
mod draw;
mod events;
mod gallery;
mod graph;
mod keys;
mod look;
mod mouse;
mod movement;
mod overlay;
mod pane;
mod playback;
mod record;
mod terminal;
#[cfg(test)]
mod tests;
mod viewer;

use std::io;
use std::time::{Duration, Instant};

pub use app::App;
pub use look::Look;
pub use viewer::{MOST_PANES, Settings, Viewer};

use app::Effect;
use events::{Inbox, Message};
use terminal::Session;

/// The time between two frames while something is running.
const FRAME: Duration = Duration::from_millis(33);

/// Runs `app` until it ends, and gives the exit status.
pub fn run(mut app: App) -> io::Result<u8> {
    let mut inbox = Inbox::new()?;
    let mut session = Session::begin(app.has_mouse)?;
    let mut is_stale = true;
    loop {
        if std::mem::take(&mut is_stale) {
            session.draw(&mut app)?;
            inbox.watch(&app.files());
        }
        let patience = match app.is_busy() {
            true => Some(Duration::ZERO),
            false => app.next_wake().map(|due| due.saturating_duration_since(Instant::now())),
        };
        // All that has piled up is handled before the next frame, so a held key builds no backlog.
        for message in inbox.receive(patience)? {
            let effect = match message {
                Message::Input(event) => app.handle(&event),
                Message::FileChanged => app.note_file_change(),
                Message::Suspend => Some(Effect::Suspend),
                Message::Resumed => Some(Effect::Redraw),
                Message::Terminate(status) => return Ok(status),
            };
            is_stale = true;
            match effect {
                Some(Effect::Quit) => return Ok(0),
                Some(effect) => session.perform(effect, &mut app)?,
                None => {}
            }
        }
        is_stale |= app.work(Instant::now(), FRAME);
    }
}
