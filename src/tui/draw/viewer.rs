//! The viewer's screen: the status line, one pane or several, and the chart.

use ratatui::layout::{Constraint, Layout, Rect};

use super::Hit;
use super::pane::{self, Manner};
use super::surface::{Surface, padded, row, size_of, take_bottom};
use crate::history::Direction;
use crate::lang::Panel;
use crate::source::text::{self, counted, grouped};
use crate::tui::graph::Shown;
use crate::tui::pane::Pane;
use crate::tui::viewer::Viewer;
use crate::view::chart::{self, Scale};
use crate::view::{Ink, Line, View, graph, verdict};

/// The width at which a pane is comfortable.
const PANE_WIDTH: u16 = 38;
/// From this height on, the chart and the sentences get more rows.
const TALL: u16 = 34;

pub fn draw(surface: &mut Surface, mut area: Rect, viewer: &mut Viewer) {
    let (left, right) = status(viewer);
    surface.both_ends(padded(row(area, 0)), left, &right);
    (area.y, area.height) = (area.y + 1, area.height - 1);
    let is_tall = area.height >= TALL;
    let rows_a_run = if is_tall { if viewer.panes.len() == 1 { 3 } else { 2 } } else { 1 };
    charts(
        surface,
        padded(take_bottom(&mut area, rows_a_run * viewer.panes.len() as u16)),
        viewer,
        rows_a_run,
    );
    let words = padded(take_bottom(&mut area, 2));
    let manner = Manner { view: viewer.view, style: viewer.style, phase: viewer.playback.phase };
    let (main, more) = match viewer.view {
        View::Graph => graph(surface, area, viewer),
        _ if viewer.panes.len() == 1 => single(surface, area, &mut viewer.panes[0], manner),
        _ => {
            compared(surface, area, viewer, manner);
            comparison(viewer)
        }
    };
    let progress = viewer
        .progress()
        .filter(|_| !viewer.playback.is_playing())
        .map(|progress| Line::of(&progress, Ink::Title));
    match progress.as_ref().or(viewer.notice.as_ref()) {
        Some(notice) if notice.width() > words.width.into() || viewer.panes.len() > 1 => {
            surface.paragraph(words, notice)
        }
        Some(notice) => surface.lines(words, [main, notice.clone()]),
        None => sentences(surface, words, main, &more),
    }
}

/// `main`, and as much of `more` as fits after it. Each has a row of its own where it can.
fn sentences(surface: &mut Surface, area: Rect, main: Line, more: &Line) {
    let (columns, rows) = (usize::from(area.width), usize::from(area.height));
    let (first, second) = (main.wrapped(columns, usize::MAX), more.wrapped(columns, usize::MAX));
    let joined = main.clone().and(" ", Ink::Text).then(more);
    if first.len() + second.len() <= rows {
        surface.lines(area, first.into_iter().chain(second));
    } else if first.len() < rows || joined.wrapped(columns, usize::MAX).len() <= rows {
        surface.paragraph(area, &joined);
    } else {
        surface.paragraph(area, &main);
    }
}

fn status(viewer: &Viewer) -> (Line, Line) {
    let (program, pane) = (viewer.program(), viewer.pane());
    let part_of = |noun: &str, (index, count): (usize, usize)| {
        (count > 1).then(|| format!("{noun} {} of {count}", index + 1))
    };
    let strategy = match (viewer.panes.len(), viewer.focus) {
        (1, _) => program.language.title_of(pane.history.strategy()).into(),
        (_, None) => "in lockstep".into(),
        (_, Some(_)) => format!("{} alone", pane.history.strategy()),
    };
    let parts = [
        Some(format!(
            "{}{}",
            program.language.title,
            if program.is_guessed { " (guessed)" } else { "" }
        )),
        part_of("term", viewer.page()),
        part_of("branch", pane.history.branch()),
        pane.history.setup.eta.then(|| "η".into()),
        Some(strategy),
    ];
    let name = std::path::Path::new(program.name())
        .file_name()
        .map_or(program.name().into(), |name| name.to_string_lossy());
    let left =
        parts.iter().flatten().fold(Line::of(&name, Ink::Title).clipped(24), |line, part| {
            line.and(" · ", Ink::Faint).and(part, Ink::Text)
        });
    let playing = match viewer.playback.direction {
        _ if !viewer.playback.is_playing() => String::new(),
        direction => format!(
            "{} {}/s  ",
            if direction == Direction::Forward { "▶" } else { "◀" },
            viewer.playback.steps_a_second()
        ),
    };
    let size = if viewer.moving().len() > 1 {
        String::new()
    } else {
        format!(" · {}", nodes(pane.size()))
    };
    (
        left,
        Line::of(&playing, Ink::Key)
            .and(&format!("step {}", grouped(viewer.step())), Ink::Title)
            .and(&size, Ink::Faint),
    )
}

fn nodes(size: u64) -> String {
    if (1_000_000_000..u64::MAX).contains(&size) {
        format!("{} nodes", text::rounded(size))
    } else {
        counted(size, "node")
    }
}

/// A row of bars for each run, all to one scale.
fn charts(surface: &mut Surface, area: Rect, viewer: &Viewer, rows: u16) {
    let runs = || viewer.panes.iter().map(|pane| pane.history.run());
    // Bars for steps that were only looked ahead to would squeeze those that matter into one column.
    let horizon = |pane: &Pane| match pane.history.run() {
        run if run.stop().is_some() || viewer.job.is_some() => run.reached(),
        run => run.reached().min(pane.step().saturating_mul(2).max(64).next_power_of_two()),
    };
    let last_step = viewer.panes.iter().map(horizon).max().unwrap_or(0);
    let scale = Scale {
        last_step,
        peak: runs().map(|run| run.timeline().largest(0, last_step)).max().unwrap_or(0),
    };
    let counter = |pane: &Pane| match pane.history.run() {
        run if run.stop().is_some() => {
            format!("  {} of {}", grouped(pane.step()), grouped(run.reached()))
        }
        _ => format!("  {} of ?", grouped(pane.step())),
    };
    let longest = |run: &crate::history::Run| 2 * grouped(run.reached()).len() + 6;
    let counter_width = runs().map(longest).max().unwrap_or(0) as u16;
    let names = viewer.strategies().into_iter().map(|strategy| strategy.name().len() as u16 + 1);
    let name_width = names.filter(|_| viewer.panes.len() > 1).max().unwrap_or(0);
    for (index, pane) in viewer.panes.iter().enumerate() {
        let own = Rect { y: area.y + index as u16 * rows, height: rows, ..area }.intersection(area);
        let [name, bars, count] = Layout::horizontal([
            Constraint::Length(name_width),
            Constraint::Fill(1),
            Constraint::Length(counter_width),
        ])
        .areas(own);
        let run = pane.history.run();
        surface.line(
            row(name, rows - 1),
            &Line::of(pane.history.strategy().name(), Ink::of_run(index)),
        );
        surface.lines(
            bars,
            chart::draw(
                run.timeline(),
                run.reached(),
                pane.step(),
                scale,
                size_of(bars),
                Ink::of_run(index),
            ),
        );
        surface.both_ends(
            row(count, rows - 1),
            Line::default(),
            &Line::of(&counter(pane), Ink::Faint),
        );
        surface.hits.add(bars, move |x, _| {
            Some(Hit::Step {
                step: if x + 1 == bars.width {
                    last_step
                } else {
                    scale.step_at(x.into(), bars.width.into())
                },
            })
        });
    }
}

fn single(surface: &mut Surface, mut area: Rect, pane: &mut Pane, manner: Manner) -> (Line, Line) {
    let text_rows = if manner.view == View::Text || area.height < 8 { 0 } else { 2 };
    let text = padded(take_bottom(&mut area, text_rows));
    let panels = panels(pane, area.height.into());
    if !panels.is_empty() && area.width >= 60 {
        let width = (area.width / 4).clamp(22, 48);
        area.width -= width;
        side_panels(surface, Rect { x: area.right(), width, ..area }, &panels);
    }
    let inside = padded(surface.frame(area, Ink::Border, Line::default(), &Line::default()));
    let scene = pane::scene(pane, manner, inside);
    let way = pane::term(surface, inside, 0, pane, &scene, manner);
    let gap = if way.width() > 0 { "  " } else { "" };
    surface.caption(
        row(area, 0),
        Line::of(manner.view.name(), Ink::Title).and(gap, Ink::Text).then(&way),
        &Line::default(),
    );
    let legend = pane::legend(&scene);
    if legend.width() + 6 <= area.width.into() {
        surface.caption(row(area, area.height.saturating_sub(1)), Line::default(), &legend);
    }
    pane::text(surface, text, pane, &scene, manner.style);
    pane::sentence(pane, &scene)
}

/// The language's own table, the vars, and the end of the output: whichever there are.
fn panels(pane: &Pane, rows: usize) -> Vec<Panel> {
    let (program, machine) = (pane.history.program(), &pane.moment.machine);
    let own = program.dialect.panel(pane.lit().map(|step| &**step));
    let (place, vars) = (pane.base(), machine.store().vars());
    let shown =
        |(index, content)| format!("var{} = {}", index + 1, program.brief(content, &place, 40));
    let skipped = vars.len().saturating_sub(rows / 2);
    let vars: Vec<String> = vars.enumerate().skip(skipped).map(shown).collect();
    let vars = (!vars.is_empty()).then_some(Panel { title: "vars", rows: vars, in_use: None });
    let output = program.language.prints.then(|| Panel {
        title: "output",
        rows: last_output(pane, rows),
        in_use: None,
    });
    own.into_iter().chain(vars).chain(output).collect()
}

/// The end of what has been printed: enough lines to fill `rows`.
fn last_output(pane: &Pane, rows: usize) -> Vec<String> {
    let output = pane.history.output(&pane.moment.machine);
    let end = String::from_utf8_lossy(&output[output.len().saturating_sub(rows * 64)..]);
    end.lines().map(|line| line.replace('\t', "  ")).collect()
}

fn side_panels(surface: &mut Surface, mut area: Rect, panels: &[Panel]) {
    for (nth, panel) in panels.iter().enumerate() {
        let height = if nth + 1 == panels.len() {
            area.height
        } else {
            (panel.rows.len() as u16 + 2).min(area.height / 2)
        };
        let inside = padded(surface.frame(
            Rect { height, ..area },
            Ink::Border,
            Line::of(panel.title, Ink::Title),
            &Line::default(),
        ));
        (area.y, area.height) = (area.y + height, area.height - height);
        let rows = usize::from(inside.height);
        let lines: Vec<Line> = match panel.in_use {
            Some(used) => {
                (panel.rows.iter().enumerate().skip((used + 1).saturating_sub(rows)).take(rows))
                    .map(|(at, row)| {
                        if at == used {
                            Line::of(&format!("▶ {row}"), Ink::Redex)
                        } else {
                            Line::of(&format!("  {row}"), Ink::Text)
                        }
                    })
                    .collect()
            }
            None => {
                let last = &panel.rows[panel.rows.len().saturating_sub(rows)..];
                last.iter()
                    .flat_map(|row| {
                        Line::of(row, Ink::Text).wrapped(inside.width.into(), usize::MAX)
                    })
                    .collect()
            }
        };
        surface.lines(inside, lines[lines.len().saturating_sub(rows)..].to_vec());
    }
}

/// Panes go in one row where they fit or there is no height for two, and else in a grid.
fn tiles(area: Rect, count: usize) -> Vec<Rect> {
    let in_a_row = area.width >= PANE_WIDTH * count as u16
        || count == 2
        || (area.height < 22 && area.width >= 25 * count as u16);
    let across = if in_a_row { count } else { 2 };
    let rows = Layout::vertical(vec![Constraint::Fill(1); count.div_ceil(across)]).split(area);
    let tiles_of = |(nth, &row): (usize, &Rect)| {
        Layout::horizontal(vec![Constraint::Fill(1); across.min(count - nth * across)])
            .split(row)
            .to_vec()
    };
    rows.iter().enumerate().flat_map(tiles_of).collect()
}

fn compared(surface: &mut Surface, area: Rect, viewer: &mut Viewer, manner: Manner) {
    let areas = tiles(area, viewer.panes.len());
    for (index, (pane, area)) in viewer.panes.iter_mut().zip(areas).enumerate() {
        let has_focus = viewer.focus == Some(index);
        let title = Line::of(if has_focus { "▶ " } else { "" }, Ink::Key)
            .and(pane.history.strategy().name(), Ink::of_run(index));
        let size = if area.width >= PANE_WIDTH {
            format!(" · {}", nodes(pane.size()))
        } else {
            String::new()
        };
        let count =
            Line::of(&format!("step {}", grouped(pane.step())), Ink::Text).and(&size, Ink::Faint);
        let mut inside = padded(surface.frame(
            area,
            if has_focus { Ink::of_run(index) } else { Ink::Border },
            title,
            &count,
        ));
        let words = match inside.height {
            0..6 => 1,
            6..12 => 2,
            _ => 3,
        };
        let words = take_bottom(&mut inside, words + u16::from(area.width < 30 && words > 2));
        let text = take_bottom(
            &mut inside,
            if manner.view == View::Text || area.height < 13 { 0 } else { 2 },
        );
        let scene = pane::scene(pane, manner, inside);
        let mut foot = pane::term(surface, inside, index, pane, &scene, manner);
        if let Some(last) = last_output(pane, 1).pop() {
            foot = Line::of("output ", Ink::Faint).and(&last, Ink::Text);
        }
        surface.caption(row(area, area.height.saturating_sub(1)), foot, &Line::default());
        pane::text(surface, text, pane, &scene, manner.style);
        let (main, more) = pane::sentence(pane, &scene);
        sentences(surface, words, main, &more);
    }
}

/// The verdict once all have stopped, and before that how they differ where they first do.
fn comparison(viewer: &mut Viewer) -> (Line, Line) {
    let stopped =
        |pane: &Pane| Some((pane.history.strategy(), pane.moment.stop.clone()?, pane.step()));
    if let Some(runs) = viewer.panes.iter().map(stopped).collect::<Option<Vec<_>>>() {
        let agreement = viewer.agreement().map_or("", verdict::agreement);
        return (
            Line::of(&(verdict::outcomes(&runs) + "."), Ink::Title),
            Line::of(agreement, Ink::Text),
        );
    }
    let line = match viewer.early_difference() {
        Some((step, how)) if viewer.panes.iter().all(|pane| pane.step() == step) => {
            Line::of("Here they part: ", Ink::Text).and(&how, Ink::Title).and(".", Ink::Title)
        }
        Some((step, how)) if viewer.step() >= step => {
            Line::of(&format!("They parted at step {}: {how}.", grouped(step)), Ink::Faint)
        }
        Some((step, _)) => {
            Line::of(&format!("They take the same steps until step {}.", grouped(step)), Ink::Faint)
        }
        None => Line::default(),
    };
    (line, Line::default())
}

fn graph(surface: &mut Surface, area: Rect, viewer: &mut Viewer) -> (Line, Line) {
    let (program, strategies, pan) =
        (viewer.program().clone(), viewer.strategies(), viewer.pane().pan);
    let inside = padded(surface.frame(area, Ink::Border, Line::default(), &Line::default()));
    let Shown { graph, drawing, selected, current } = viewer.shown_graph(Some(inside.width.into()));
    let picture = drawing.draw(selected, &current, size_of(inside), pan);
    surface.picture(inside, &picture);
    surface.hits.add_picture(inside, picture, Hit::GraphNode);
    let summary =
        Line::of(&graph::summary(graph), if graph.is_cut() { Ink::Warning } else { Ink::Faint });
    surface.caption(row(area, 0), Line::of("graph", Ink::Title), &summary);
    let runs = strategies.iter().enumerate().fold(Line::default(), |line, (run, name)| {
        line.and(&format!("━ {name}  "), Ink::of_run(run))
    });
    let legend = runs
        .and("● now  ", Ink::Faint)
        .and("■", Ink::Good)
        .and(" normal form  ", Ink::Faint)
        .and("↺", Ink::Warning)
        .and(" cycle", Ink::Faint);
    surface.caption(row(area, area.height.saturating_sub(1)), legend, &Line::default());
    let node = &graph.nodes[selected];
    let takers: Vec<&str> = (0..strategies.len())
        .filter(|&run| graph.paths[run].contains(&selected))
        .map(|run| strategies[run].name())
        .collect();
    let kind = match node.successors.len() {
        _ if node.is_normal() => "A normal form.".into(),
        _ if node.is_cut => "It leads on to terms that are not drawn; f grows the graph.".into(),
        count => format!("It leads to {}.", counted(count as u64, "term")),
    };
    let passed = if takers.is_empty() {
        String::new()
    } else {
        format!(" On the way of {}.", text::listed(&takers))
    };
    (
        Line::of(
            &program.brief(&node.term.unnamed(), &node.state.place(), inside.width.into()),
            Ink::Text,
        ),
        Line::of(&(kind + &passed), Ink::Faint),
    )
}
