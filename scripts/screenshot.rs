//! Makes the README's picture: `cargo run --example screenshot` runs the real viewer in a
//! pseudo-terminal, and writes its screen to `docs/viewer.svg`.

#[path = "../tests/support/terminal.rs"]
#[allow(dead_code, reason = "the tests use more of it")]
mod terminal;

use std::process::ExitCode;

use terminal::{Terminal, command};

const SIZE: (u16, u16) = (96, 26);
const CELL: (u16, u16) = (9, 19);
const MARGIN: u16 = 12;

fn hex(colour: vt100::Color) -> String {
    let vt100::Color::Rgb(red, green, blue) = colour else { return "#d8dce8".into() };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Lines and bars are drawn as shapes, because fonts leave gaps between them.
fn shape(character: char) -> Option<String> {
    let (width, height) = (f32::from(CELL.0), f32::from(CELL.1));
    let arms =
        [("─━═", "lr"), ("│", "ud"), ("┌┏╔╭", "rd"), ("┐┓╗╮", "ld"), ("╰", "ru"), ("╯", "lu")];
    let weight = if "━┏┓═╔╗".contains(character) { 2.6 } else { 1.0 };
    let (left, top) = ((width - weight) / 2.0, (height - weight) / 2.0);
    let arm = |arm| match arm {
        'l' => format!("M0 {top}h{}v{weight}H0z", left + weight),
        'r' => format!("M{left} {top}H{width}v{weight}H{left}z"),
        'u' => format!("M{left} 0h{weight}v{}H{left}z", top + weight),
        _ => format!("M{left} {top}h{weight}V{height}H{left}z"),
    };
    match "▁▂▃▄▅▆▇█".chars().position(|bar| bar == character) {
        Some(nth) => Some(format!("M0 {}H{width}V{height}H0z", height * (7 - nth) as f32 / 8.0)),
        None => arms
            .iter()
            .find(|(glyphs, _)| glyphs.contains(character))
            .map(|(_, arms)| arms.chars().map(arm).collect()),
    }
}

fn svg(screen: &vt100::Screen) -> String {
    let (width, height) = (SIZE.0 * CELL.0 + 2 * MARGIN, SIZE.1 * CELL.1 + 2 * MARGIN);
    let ground = hex(screen.cell(0, 0).unwrap().bgcolor());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\" font-size=\"15\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n<rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{ground}\"/>\n"
    );
    for (row, column) in (0..SIZE.1).flat_map(|row| (0..SIZE.0).map(move |column| (row, column))) {
        let cell = screen.cell(row, column).unwrap();
        let Some(character) = cell.contents().chars().next().filter(|&character| character != ' ')
        else {
            continue;
        };
        let (x, y, mut ink) =
            (MARGIN + column * CELL.0, MARGIN + row * CELL.1, hex(cell.fgcolor()));
        if cell.inverse() {
            svg += &format!(
                "<path d=\"M{x} {y}h{0}v{1}h-{0}z\" fill=\"{ink}\" shape-rendering=\"crispEdges\"/>",
                CELL.0, CELL.1
            );
            ink = ground.clone();
        }
        let weight = if cell.bold() { " font-weight=\"bold\"" } else { "" };
        svg += &match shape(character) {
            Some(path) => format!(
                "<path transform=\"translate({x} {y})\" d=\"{path}\" fill=\"{ink}\" shape-rendering=\"crispEdges\"/>\n"
            ),
            None => format!(
                "<text x=\"{x}\" y=\"{}\" fill=\"{ink}\"{weight}>&#{};</text>\n",
                y + 14,
                u32::from(character)
            ),
        };
    }
    svg + "</svg>\n"
}

fn main() -> ExitCode {
    // Started with arguments, this program is the viewer.
    if std::env::args().len() > 1 {
        return betascope::main();
    }
    let own = std::env::current_exe().unwrap();
    let arguments = ["--theme", "dark", "--step", "20", "examples/factorial.lam"];
    let mut terminal = Terminal::start(command(own.to_str().unwrap(), &arguments), SIZE.0, SIZE.1);
    terminal.press("", "step 20");
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/viewer.svg"), svg(terminal.screen()))
        .unwrap();
    ExitCode::SUCCESS
}
