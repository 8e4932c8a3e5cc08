//! The real binary in a pseudo-terminal.
#![cfg(unix)]

#[path = "support/terminal.rs"]
mod terminal;

use terminal::{Terminal, command};

const BINARY: &str = env!("CARGO_BIN_EXE_betascope");
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";

fn viewer(arguments: &[&str]) -> Terminal {
    let mut terminal = Terminal::start(command(BINARY, arguments), 80, 24);
    terminal.press("", "step 0");
    terminal
}

/// `script`, in which `$0` is the binary.
fn shell(script: &str) -> Terminal {
    Terminal::start(command("sh", &["-c", script, BINARY]), 80, 24)
}

fn signal(terminal: &Terminal, name: &str) {
    let script = format!("kill -{name} {}", terminal.child.process_id().unwrap());
    assert!(std::process::Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

fn is_restored(terminal: &Terminal) -> bool {
    let (screen, modes) =
        (terminal.screen(), format!("{:?}", terminal.pty.get_termios().unwrap().local_flags));
    let is_plain = !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste();
    is_plain
        && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        && modes.contains("ICANON")
}

#[test]
fn the_readme_example_steps_both_ways_to_its_result() {
    let mut terminal = viewer(&["examples/factorial.lam"]);
    assert!(!is_restored(&terminal));
    terminal.press(RIGHT, "step 1 ");
    terminal.press("G", "It reads as 6.");
    terminal.press(LEFT, "step 645 ");
    terminal.press("g", "step 0 ");
    terminal.send("q");
    assert_eq!(terminal.finish(), 0);
    assert!(is_restored(&terminal));
}

#[test]
fn signals_end_it_with_the_terminal_restored() {
    for (name, status) in [("TERM", 143), ("HUP", 129)] {
        let mut terminal = viewer(&["--example", "skk"]);
        signal(&terminal, name);
        assert_eq!(terminal.finish(), status);
        assert!(is_restored(&terminal));
    }
}

#[test]
fn it_can_be_suspended_and_resumed() {
    let mut terminal = Terminal::start(command("sh", &["-i"]), 80, 24);
    terminal.press(&format!("'{BINARY}' --example skk\n"), "step 0");
    terminal.send("\x1a");
    terminal.wait_for("Stopped");
    assert!(!terminal.screen().alternate_screen());
    terminal.press("fg\n", "step 0");
    terminal.press(RIGHT, "step 1 ");
}

#[test]
fn any_size_is_survived() {
    let mut terminal = viewer(&["--example", "lazy"]);
    terminal.resize(20, 4);
    terminal.wait_for("Too small");
    terminal.resize(100, 30);
    terminal.wait_for("Here they part");
}

#[test]
fn a_piped_program_has_a_working_keyboard() {
    let mut terminal = shell("cat examples/skk.lam | \"$0\" -");
    terminal.press("", "step 0");
    terminal.press(RIGHT, "step 1 ");
}

#[test]
fn no_color_means_no_colour_and_a_dumb_terminal_gets_a_trace() {
    let mut terminal = shell("NO_COLOR=1 \"$0\" --theme dark --example skk");
    terminal.press("", "[x]");
    let mut cells = (0..24)
        .flat_map(|row| (0..80).map(move |column| (row, column)))
        .filter_map(|(row, column)| terminal.screen().cell(row, column));
    assert!(
        cells.all(|cell| (cell.fgcolor(), cell.bgcolor())
            == (vt100::Color::Default, vt100::Color::Default))
    );

    let mut terminal = shell("TERM=dumb \"$0\" --example capture");
    assert_eq!(terminal.finish(), 0);
    assert!(
        terminal.screen().contents().contains("Normal form") && !terminal.bytes.contains(&0x1b)
    );
}

#[test]
fn saving_reloads_and_the_editor_gets_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("my term.lam");
    std::fs::write(&file, "id first").unwrap();
    let mut editing = command(BINARY, &[file.to_str().unwrap()]);
    editing.env("EDITOR", "echo id third >");
    let mut terminal = Terminal::start(editing, 80, 24);
    terminal.press("", "first");
    // A frame after the first shows that the watch has begun.
    terminal.press("r", "first");
    std::fs::write(&file, "id second").unwrap();
    terminal.wait_for("second");
    terminal.press("e", "third");
    terminal.press(RIGHT, "step 1 ");
}

#[test]
fn a_long_batch_run_shows_progress_and_ctrl_c_names_the_step() {
    let mut terminal = Terminal::start(
        command(BINARY, &["run", "-e", "12 10 id a", "--max-steps", "99999999999"]),
        80,
        24,
    );
    terminal.wait_for(" steps");
    terminal.send("\x03");
    assert_eq!(terminal.finish(), 130);
    assert!(terminal.screen().contents().contains("interrupted at step "));
}

#[test]
fn smulc_at_a_terminal_prompts_and_outlives_a_faulty_line() {
    let mut terminal = Terminal::start(command(BINARY, &["run", "-l", "smulc", "-"]), 80, 24);
    terminal.wait_for(">");
    terminal.send("let n be g -> a\n(\n");
    terminal.wait_for("<stdin>:2:1");
    terminal.send("c n n\n");
    terminal.wait_for("c a (g a)");
    terminal.send("\x04");
    assert_eq!(terminal.finish(), 0);
}
