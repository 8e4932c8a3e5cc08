//! The whole application as a state that events change. It knows no terminal.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::action::Action;
use super::draw::Hits;
use super::gallery::Gallery;
use super::look::Look;
use super::overlay::{self, Menu, Overlay, Prompt, rows_moved};
use super::viewer::{Settings, Viewer};
use super::{commands, keys};
use crate::lang::Options;
use crate::lang::load::Origin;
use crate::source::{Diagnostic, Diagnostics, text};
use crate::view::View;

/// An editor may write a file in several goes.
const RELOAD_DELAY: Duration = Duration::from_millis(60);
/// Terminals drop a longer OSC 52 sequence without a word.
const LONGEST_COPY: usize = 74_000;

/// What only the terminal can do.
pub enum Effect {
    Quit,
    Suspend,
    Redraw,
    Mouse(bool),
    Copy(String),
    Edit(PathBuf),
}

pub struct App {
    /// The open program. It is kept while the gallery is shown.
    pub viewer: Option<Viewer>,
    pub gallery: Gallery,
    pub shows_gallery: bool,
    pub overlay: Option<Overlay>,
    pub look: Look,
    pub has_mouse: bool,
    pub options: Options,
    settings: Settings,
    /// The digits typed before a key.
    pub count: Option<u64>,
    typed_lines: Vec<String>,
    reload_at: Option<Instant>,
    pub hits: Hits,
}

impl App {
    pub fn new(
        viewer: Option<Viewer>,
        settings: Settings,
        options: Options,
        look: Look,
        has_mouse: bool,
    ) -> Self {
        Self {
            shows_gallery: viewer.is_none(),
            viewer,
            gallery: Gallery::default(),
            overlay: None,
            look,
            has_mouse,
            options,
            settings,
            count: None,
            typed_lines: Vec::new(),
            reload_at: None,
            hits: Hits::default(),
        }
    }

    pub fn viewer(&mut self) -> Result<&mut Viewer, Diagnostic> {
        self.viewer.as_mut().ok_or_else(|| Diagnostic::error("no program is open"))
    }

    pub fn open(&mut self, origin: Origin) -> Result<(), Diagnostics> {
        let program = origin.load()?;
        (self.viewer, self.shows_gallery) =
            (Some(Viewer::new(origin, program, &self.settings)), false);
        Ok(())
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.viewer.iter().flat_map(|viewer| viewer.origin.files()).map(Into::into).collect()
    }

    pub fn note_file_change(&mut self) -> Option<Effect> {
        self.reload_at = Some(Instant::now() + RELOAD_DELAY);
        None
    }

    pub fn after_editing(&mut self, outcome: Result<(), String>) {
        match (&mut self.viewer, outcome) {
            (Some(viewer), Ok(())) => viewer.reload(),
            (Some(viewer), Err(cause)) => viewer.say(&text::capitalised(&cause)),
            (None, _) => {}
        }
    }

    pub fn is_busy(&self) -> bool {
        self.viewer.as_ref().is_some_and(|viewer| viewer.job.is_some())
    }

    /// When something will happen without any input.
    pub fn next_wake(&self) -> Option<Instant> {
        self.viewer.iter().filter_map(|viewer| viewer.playback.due).chain(self.reload_at).min()
    }

    /// Does what is due, for about `time` at the most. True if the screen has changed.
    pub fn work(&mut self, now: Instant, time: Duration) -> bool {
        let Some(viewer) = &mut self.viewer else { return false };
        if self.reload_at.take_if(|due| *due <= now).is_some() {
            viewer.reload();
        } else if viewer.job.is_some() {
            viewer.work(time);
        } else {
            return viewer.tick(now);
        }
        true
    }

    pub fn handle(&mut self, event: &Event) -> Option<Effect> {
        let key = event.as_key_event();
        match event {
            Event::Key(KeyEvent { kind: KeyEventKind::Release, .. }) => return None,
            Event::Mouse(mouse) => return self.mouse(mouse),
            Event::Key(_) | Event::Paste(_) => {}
            _ => return None,
        }
        // What was drawn may no longer be there.
        self.hits = Hits::default();
        self.viewer.iter_mut().for_each(|viewer| viewer.notice = None);
        let action = key.as_ref().and_then(keys::action_for);
        let is_control = key.is_some_and(|key| key.modifiers.contains(KeyModifiers::CONTROL));
        if is_control && matches!(action, Some(Action::Quit | Action::Suspend | Action::Redraw)) {
            return self.act(action?);
        }
        match (self.overlay.take(), key.map(|key| key.code)) {
            (Some(overlay), _) => self.in_overlay(overlay, event, action),
            (None, code) if self.shows_gallery && self.gallery.is_filtering => {
                self.in_filter(event, code, action)
            }
            (None, None) if !self.shows_gallery => {
                self.in_overlay(Overlay::Prompt(Prompt::default()), event, None)
            }
            (None, Some(KeyCode::Char(digit @ '0'..='9'))) if !self.shows_gallery => {
                self.count = Some(
                    self.count
                        .unwrap_or(0)
                        .saturating_mul(10)
                        .saturating_add(u64::from(digit as u8 - b'0')),
                );
                None
            }
            (None, _) => self.act(action?),
        }
    }

    pub fn act(&mut self, action: Action) -> Option<Effect> {
        let count = self.count.take();
        let mut message = None;
        let mut effect = None;
        match action {
            Action::Quit => return Some(Effect::Quit),
            Action::Suspend => return Some(Effect::Suspend),
            Action::Redraw => return Some(Effect::Redraw),
            Action::Help => self.overlay = Some(Overlay::Help { scroll: 0 }),
            Action::Theme if !self.look.has_colour => {
                message = Some("Colour is switched off, so themes do not show.".into())
            }
            Action::Theme => {
                self.look.next_theme();
                message = Some(format!("Theme: {}.", self.look.theme.name));
            }
            Action::Mouse => {
                self.has_mouse = !self.has_mouse;
                effect = Some(Effect::Mouse(self.has_mouse));
                message = Some(
                    if self.has_mouse {
                        "The mouse is on."
                    } else {
                        "The mouse is off, so text can be selected."
                    }
                    .into(),
                );
            }
            _ if self.shows_gallery => self.in_gallery(action),
            _ => return self.in_viewer(action, count),
        }
        self.viewer
            .iter_mut()
            .zip(message)
            .for_each(|(viewer, message): (_, String)| viewer.say(&message));
        effect
    }

    fn in_viewer(&mut self, action: Action, count: Option<u64>) -> Option<Effect> {
        let viewer = self.viewer.as_mut()?;
        let menu = |viewer: &Viewer, takes_several: bool| {
            let strategies = viewer.program().language.strategies();
            let selected = strategies
                .iter()
                .position(|&known| known == viewer.pane().history.strategy())
                .unwrap_or(0);
            Overlay::Menu(Menu {
                strategies,
                selected,
                checked: takes_several.then(|| viewer.strategies()),
            })
        };
        self.overlay = match action {
            Action::Compare if viewer.panes.len() == 1 => {
                viewer.halt();
                viewer.compare_with_contrast();
                None
            }
            Action::Compare => Some(menu(viewer, true)),
            Action::Strategy => Some(menu(viewer, viewer.moving().len() > 1)),
            Action::Source => Some(Overlay::Source { scroll: 0 }),
            Action::Prompt => Some(Overlay::Prompt(Prompt::default())),
            Action::Export => {
                let extension =
                    if matches!(viewer.view, View::Text | View::Outline) { "md" } else { "svg" };
                Some(Overlay::Prompt(Prompt::with(format!(
                    "export {}.{extension}",
                    viewer.file_stem()
                ))))
            }
            Action::Gallery => {
                self.shows_gallery = true;
                viewer.halt();
                None
            }
            Action::Edit => {
                let file = viewer.origin.files().last().map(|file| Effect::Edit(file.into()));
                return file.or_else(|| {
                    viewer.say("This program is not a file. Type a new term after :");
                    None
                });
            }
            Action::Copy => return copy(viewer),
            Action::Extreme(_) if count.is_some() => {
                viewer.halt();
                viewer.seek(count?);
                None
            }
            _ => {
                viewer.act(action, count);
                return None;
            }
        };
        if self.overlay.is_some() {
            viewer.halt();
        }
        None
    }

    pub(super) fn in_gallery(&mut self, action: Action) {
        match action {
            Action::Confirm | Action::Play => {
                let Some(example) = self.gallery.selected().cloned() else { return };
                if self.open(Origin::example(example, Options::default())).is_ok()
                    && action == Action::Play
                {
                    self.in_viewer(Action::Play, None);
                }
            }
            Action::Step(direction) => self.gallery.change_language(direction),
            Action::Filter => self.gallery.is_filtering = true,
            Action::Cancel if !self.gallery.filter.value().is_empty() => {
                self.gallery.filter.reset()
            }
            Action::Cancel | Action::Gallery => self.shows_gallery = self.viewer.is_none(),
            _ => self.gallery.move_by(rows_moved(action).unwrap_or(0)),
        }
    }

    fn in_filter(
        &mut self,
        event: &Event,
        code: Option<KeyCode>,
        action: Option<Action>,
    ) -> Option<Effect> {
        if let Some(KeyCode::Enter | KeyCode::Esc | KeyCode::Up | KeyCode::Down) = code {
            self.gallery.is_filtering = matches!(code, Some(KeyCode::Up | KeyCode::Down));
            if code != Some(KeyCode::Esc) || !self.gallery.filter.value().is_empty() {
                self.in_gallery(action?);
            }
        } else if overlay::edit(&mut self.gallery.filter, event).is_ok() {
            self.gallery.select(0);
        }
        None
    }

    /// The overlay has been taken off, and is put back unless the event closes it.
    pub(super) fn in_overlay(
        &mut self,
        mut overlay: Overlay,
        event: &Event,
        action: Option<Action>,
    ) -> Option<Effect> {
        let code = event.as_key_event().map(|key| key.code);
        match (&mut overlay, action) {
            (_, Some(Action::Cancel)) => return None,
            (Overlay::Prompt(prompt), _) if code == Some(KeyCode::Enter) => {
                let line = prompt.input.value().to_owned();
                self.typed_lines.retain(|known| *known != line);
                self.typed_lines.push(line.clone());
                match commands::run(self, &line) {
                    Ok(effect) => return effect,
                    Err(error) => prompt.error = Some(error),
                }
            }
            (Overlay::Prompt(prompt), _) => prompt.handle(event, &self.typed_lines),
            (Overlay::Overwrite { path, text, note }, _) => {
                let viewer = self.viewer.as_mut()?;
                if !matches!(code, Some(KeyCode::Char('y' | 'Y'))) {
                    viewer.say("Nothing was written.");
                } else if let Err(error) = commands::save(viewer, path, text, note.take()) {
                    viewer.say(&error.headline());
                }
                return None;
            }
            (_, Some(Action::Quit))
            | (Overlay::Help { .. }, Some(Action::Help))
            | (Overlay::Source { .. }, Some(Action::Source)) => return None,
            (Overlay::Menu(menu), Some(action)) => {
                if menu.act(action, self.viewer.as_mut()?) {
                    return None;
                }
            }
            (Overlay::Help { scroll } | Overlay::Source { scroll }, Some(action)) => {
                *scroll = scroll.saturating_add_signed(rows_moved(action).unwrap_or(0));
            }
            (_, None) => {}
        }
        self.overlay = Some(overlay);
        None
    }
}

fn copy(viewer: &mut Viewer) -> Option<Effect> {
    let term = viewer.pane().whole();
    let printed = (term.size() <= LONGEST_COPY as u64).then(|| viewer.program().print(term).text);
    let Some(text) = printed.filter(|text| text.len() <= LONGEST_COPY) else {
        viewer.say("This term is too long for a terminal's clipboard. `betascope run` prints it.");
        return None;
    };
    viewer.say("The term has been sent to the terminal's clipboard.");
    Some(Effect::Copy(text))
}
