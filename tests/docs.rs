//! Runs the commands in the manual's `console` blocks, and compares what they print.
//! `UPDATE_DOCS=1 cargo test --test docs` writes the real output into the pages.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn pages(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let within = |path: PathBuf| if path.is_dir() { pages(&path) } else { vec![path] };
    entries
        .flat_map(within)
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect()
}

fn output_of(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_betascope")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", path)
        .current_dir(folder)
        .stdin(Stdio::null());
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

/// `page` with each command followed by what it really prints.
fn with_real_output(page: &str, folder: &Path) -> String {
    let (mut real, mut is_in_block) = (String::new(), false);
    for line in page.split_inclusive('\n') {
        if line.starts_with("```") {
            is_in_block = line.trim_end() == "```console";
            real += line;
        } else if !is_in_block {
            real += line;
        } else if let Some(command) = line.strip_prefix("$ ") {
            real += &format!("{line}{}", output_of(command, folder));
        }
    }
    real
}

#[test]
fn the_manual_shows_what_its_commands_print_and_links_to_what_exists() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut commands = 0;
    for path in pages(&root.join("docs")).into_iter().chain([root.join("README.md")]) {
        let page = std::fs::read_to_string(&path).unwrap();
        let real = with_real_output(&page, tempfile::tempdir().unwrap().path());
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, &real).unwrap();
        } else {
            assert!(real == page, "{} should read:\n{real}", path.display());
        }
        commands += page.matches("\n$ ").count();
        let links = page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.starts_with("http")) {
            assert!(
                path.with_file_name(link).exists() || link.is_empty(),
                "{} links to {link}",
                path.display()
            );
        }
    }
    assert!(commands > 0);
}
