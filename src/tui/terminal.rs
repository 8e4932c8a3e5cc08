//! Takes the terminal over, and gives it back on every way out.

use std::io::{self, BufWriter, Stdout};
use std::path::Path;
use std::process::{Command, Stdio};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::{App, Effect};

pub struct Session {
    /// Never dropped: its own drop prints to stderr, and so panics, once the terminal is gone.
    terminal: std::mem::ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

fn take_over(has_mouse: bool) -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, cursor::Hide)?;
    // An old Windows console has no bracketed paste, and works without.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    if has_mouse { execute!(io::stdout(), EnableMouseCapture) } else { Ok(()) }
}

/// Each part is tried, because the terminal may be gone, or lack one of them.
fn give_back() {
    let _ = execute!(io::stdout(), EndSynchronizedUpdate, DisableMouseCapture);
    let _ = execute!(io::stdout(), DisableBracketedPaste);
    let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

impl Session {
    pub fn begin(has_mouse: bool) -> io::Result<Self> {
        // The message of a panic is printed before anything is dropped, and must not be wiped.
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report(panic);
        }));
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let session = Self { terminal: std::mem::ManuallyDrop::new(Terminal::new(backend)?) };
        take_over(has_mouse)?;
        Ok(session)
    }

    pub fn draw(&mut self, app: &mut App) -> io::Result<()> {
        queue!(self.terminal.backend_mut(), BeginSynchronizedUpdate)?;
        self.terminal.draw(|frame| {
            if let Some(caret) = app.draw(frame.buffer_mut()) {
                frame.set_cursor_position(caret);
            }
        })?;
        execute!(self.terminal.backend_mut(), EndSynchronizedUpdate)
    }

    pub fn perform(&mut self, effect: Effect, app: &mut App) -> io::Result<()> {
        match effect {
            Effect::Quit | Effect::Redraw => {}
            Effect::Copy(text) => {
                return execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text));
            }
            Effect::Mouse(true) => return execute!(io::stdout(), EnableMouseCapture),
            Effect::Mouse(false) => return execute!(io::stdout(), DisableMouseCapture),
            Effect::Suspend => {
                give_back();
                #[cfg(unix)]
                signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
            }
            Effect::Edit(file) => {
                give_back();
                app.after_editing(edit(&file));
            }
        }
        take_over(app.has_mouse)?;
        // Unlike clearing, this does not ask the terminal anything, so it cannot race the input thread.
        let area = self.terminal.size()?.into();
        self.terminal.resize(area)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            give_back();
        }
    }
}

fn edit(file: &Path) -> Result<(), String> {
    let setting = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.trim().is_empty());
    let editor = setting.ok_or("set VISUAL or EDITOR to the editor that you want")?;
    // The setting may hold arguments, and the file's name is never part of the shell's script.
    let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    match cfg!(windows) {
        true => command.args(["/C", &editor]),
        false => command.args(["-c", &format!("{editor} \"$1\""), "sh"]),
    };
    let keyboard = std::fs::File::open("/dev/tty").map_or_else(|_| Stdio::inherit(), Stdio::from);
    match command.arg(std::path::absolute(file).as_deref().unwrap_or(file)).stdin(keyboard).status()
    {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("`{editor}` ended with {status}")),
        Err(error) => Err(format!("`{editor}` could not be started: {error}")),
    }
}
