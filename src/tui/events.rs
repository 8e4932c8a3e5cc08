//! Everything that wakes the viewer: input, signals and changes to the open files.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use crossterm::event::{self, Event};
use notify::Watcher;

/// More events than this in one go are left for after the next frame.
const MOST_AT_ONCE: usize = 256;

#[cfg_attr(not(unix), allow(dead_code, reason = "only Unix has signals"))]
pub enum Message {
    Input(Event),
    FileChanged,
    Suspend,
    Resumed,
    /// End now, with this exit status.
    Terminate(u8),
}

pub struct Inbox {
    messages: Receiver<io::Result<Message>>,
    sender: Sender<io::Result<Message>>,
    /// The input thread reads one event for each permit. Without one it leaves the terminal
    /// alone, so it takes no keys from an editor.
    permits: Sender<()>,
    is_reading: bool,
    watched: Vec<PathBuf>,
    watcher: Option<notify::RecommendedWatcher>,
}

impl Inbox {
    pub fn new() -> io::Result<Self> {
        // This starts the watch for resizes, so that none is missed after the first frame.
        event::poll(Duration::ZERO)?;
        let (sender, messages) = mpsc::channel();
        let (permits, granted) = mpsc::channel();
        let input = sender.clone();
        thread::spawn(move || {
            granted.iter().try_for_each(|()| input.send(event::read().map(Message::Input)))
        });
        #[cfg(unix)]
        forward_signals(sender.clone())?;
        #[cfg(unix)]
        notice_hangup(sender.clone());
        Ok(Self {
            messages,
            sender,
            permits,
            is_reading: false,
            watched: Vec::new(),
            watcher: None,
        })
    }

    /// What has come in, after waiting for `patience`, or with none until something does.
    pub fn receive(&mut self, patience: Option<Duration>) -> io::Result<Vec<Message>> {
        if !std::mem::replace(&mut self.is_reading, true) {
            self.permits.send(()).map_err(io::Error::other)?;
        }
        let first = match patience {
            Some(patience) => self.messages.recv_timeout(patience).ok(),
            None => self.messages.recv().ok(),
        };
        let mut messages =
            first.into_iter().chain(self.messages.try_iter()).collect::<io::Result<Vec<_>>>()?;
        self.is_reading = !messages.iter().any(|message| matches!(message, Message::Input(_)));
        while !self.is_reading
            && messages.len() < MOST_AT_ONCE
            && event::poll(Duration::from_micros(1))?
        {
            messages.push(Message::Input(event::read()?));
        }
        Ok(messages)
    }

    /// Reports changes to `files` from now on. Where that cannot be done, there are no reports.
    pub fn watch(&mut self, files: &[PathBuf]) {
        if self.watched == files {
            return;
        }
        self.watched = files.to_vec();
        let real: Vec<PathBuf> = files.iter().filter_map(|file| file.canonicalize().ok()).collect();
        let (sender, wanted) = (self.sender.clone(), real.clone());
        let report = move |change: notify::Result<notify::Event>| {
            let matters = |change: notify::Event| {
                !change.kind.is_access() && change.paths.iter().any(|path| wanted.contains(path))
            };
            if change.is_ok_and(matters) {
                let _ = sender.send(Ok(Message::FileChanged));
            }
        };
        self.watcher = notify::recommended_watcher(report).ok();
        // Many editors save by replacing the file, which only its folder sees.
        for folder in real.iter().map(PathBuf::as_path).filter_map(Path::parent) {
            let _ = self
                .watcher
                .as_mut()
                .map(|watcher| watcher.watch(folder, notify::RecursiveMode::NonRecursive));
        }
    }
}

#[cfg(unix)]
fn forward_signals(sender: Sender<io::Result<Message>>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let mut signals =
        signal_hook::iterator::Signals::new([SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    thread::spawn(move || {
        signals.forever().try_for_each(|signal| {
            sender.send(Ok(match signal {
                SIGTSTP => Message::Suspend,
                SIGCONT => Message::Resumed,
                _ => Message::Terminate(128 + signal as u8),
            }))
        })
    });
    Ok(())
}

/// A process that is not in the terminal's session gets no `SIGHUP` when that closes.
#[cfg(unix)]
fn notice_hangup(sender: Sender<io::Result<Message>>) {
    use rustix::event::{PollFd, PollFlags, poll};
    thread::spawn(move || {
        let terminal = io::stdout();
        let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            let _ = sender.send(Ok(Message::Terminate(128 + signal_hook::consts::SIGHUP as u8)));
        }
    });
}
