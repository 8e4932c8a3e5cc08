//! The reducer beside the `lambda_calculus` crate, Fexl's speed, and how reading scales.
//!
//! `Run::finish` takes the path that `End` takes in the viewer, with history and loop detection on.

#[path = "../tests/support/reference.rs"]
#[allow(dead_code, reason = "only its reader is needed here")]
mod reference;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use betascope::{Program, Run, Status, Strategy};
use lambda_calculus::reduction::Order::{self, APP, CBV, NOR};

const ORDERS: [(Strategy, Order); 3] =
    [(Strategy::Normal, NOR), (Strategy::Applicative, APP), (Strategy::Value, CBV)];
const CRATE_PATIENCE: Duration = Duration::from_secs(45);
const REPEATS: usize = 9;
/// A run that has not ended after this many steps is taken not to end.
const PATIENCE: u64 = 2_500_000;

fn workload(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads").join(name)
}

fn lambda_workloads() -> Vec<PathBuf> {
    let lennart = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../shared/conformance/lambda-n-ways/lennart.lam");
    let own = ["factorial.lam", "sort.lam", "power.lam", "parity.lam"].map(workload);
    own.into_iter().chain(lennart.exists().then_some(lennart)).collect()
}

/// The least of several times. Slow work is done once.
fn best(once: impl Fn() -> Duration) -> Duration {
    let mut times = Vec::new();
    while times.len() < REPEATS && times.iter().sum::<Duration>() < Duration::from_secs(8) {
        times.push(once());
    }
    times.into_iter().min().unwrap()
}

/// What this program prints when it is run with `arguments`.
fn in_own_process(arguments: &[&str]) -> Vec<f64> {
    let output = Command::new(std::env::current_exe().unwrap()).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout)
        .unwrap()
        .split_whitespace()
        .map(|figure| figure.parse().unwrap())
        .collect()
}

fn finished(file: &Path, strategy: Strategy) -> (Duration, Run) {
    let (program, started) = (Program::open(file).unwrap(), Instant::now());
    let mut run = program.start(0, strategy).unwrap();
    assert_eq!(run.finish(), Status::Done);
    (started.elapsed(), run)
}

/// The time of a run in a new process, as the viewer has it, and such a run.
fn ours(file: &Path, strategy: Strategy) -> (Duration, Run) {
    let once = || {
        Duration::from_secs_f64(
            in_own_process(&["--time", strategy.name(), file.to_str().unwrap()])[0],
        )
    };
    (best(once), finished(file, strategy).1)
}

fn whole_process(file: &Path) -> Duration {
    best(|| {
        let (mut command, started) =
            (Command::new(env!("CARGO_BIN_EXE_betascope")), Instant::now());
        assert!(
            command
                .arg("run")
                .arg(file)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .status()
                .unwrap()
                .success()
        );
        started.elapsed()
    })
}

fn for_the_crate(term: &reference::Term) -> lambda_calculus::Term {
    match term {
        reference::Term::Var(index) => lambda_calculus::Var(index + 1),
        reference::Term::Lam(body) => lambda_calculus::abs(for_the_crate(body)),
        reference::Term::App(function, argument) => {
            lambda_calculus::app(for_the_crate(function), for_the_crate(argument))
        }
        reference::Term::Free(name) => panic!("{name} is free"),
    }
}

/// Runs in a process of its own. Prints the crate's time, once it is seen to agree with ours.
fn crate_once(strategy: &str, file: &Path) {
    let (strategy, order) = ORDERS.into_iter().find(|(known, _)| known.name() == strategy).unwrap();
    let start = Program::open(file).unwrap().start(0, Strategy::Name).unwrap().term();
    let mut term = for_the_crate(&reference::parse(&start));
    std::thread::spawn(|| {
        std::thread::sleep(CRATE_PATIENCE);
        std::process::exit(0);
    });
    let started = Instant::now();
    let (steps, time) = (term.reduce(order, 0), started.elapsed());
    let mut run = finished(file, strategy).1;
    assert_eq!(steps as u64, run.position());
    assert!(term == for_the_crate(&reference::parse(&run.term())), "the results differ");
    println!("{}", time.as_secs_f64());
}

/// The crate's time for reducing alone, unless it takes too long.
fn theirs(file: &Path, strategy: Strategy) -> Option<Duration> {
    let seconds = || in_own_process(&["--crate", strategy.name(), file.to_str().unwrap()]).pop();
    Some(best(|| seconds().map_or(CRATE_PATIENCE, Duration::from_secs_f64)))
        .filter(|&time| time < CRATE_PATIENCE)
}

fn ms(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1e3)
}

fn stem(file: &Path) -> String {
    file.file_stem().unwrap().to_string_lossy().into()
}

fn normal_order() {
    println!(
        "\n| Normal order | Steps | Crate | betascope | Ratio | Whole process | Ratio | `need` | Its steps |"
    );
    let mut ratios = Vec::new();
    for file in lambda_workloads() {
        let (time, mut run) = ours(&file, Strategy::Normal);
        let (their_time, process) =
            (theirs(&file, Strategy::Normal).expect("it finishes"), whole_process(&file));
        let (need_time, mut need) = ours(&file, Strategy::Need);
        assert!(
            reference::parse(&need.term()) == reference::parse(&run.term()),
            "need ends elsewhere"
        );
        let [ratio, process_ratio] = [time, process].map(|time| their_time.div_duration_f64(time));
        let [their_time, time, process, need_time] = [their_time, time, process, need_time].map(ms);
        let (name, steps, need_steps) = (stem(&file), run.position(), need.position());
        println!(
            "| {name} | {steps} | {their_time} | {time} | {ratio:.1}× | {process} | {process_ratio:.1}× | {need_time} | {need_steps} |"
        );
        ratios.push([ratio, process_ratio]);
    }
    let [mean, process_mean] = [0, 1].map(|nth| {
        (ratios.iter().map(|ratios| ratios[nth].ln()).sum::<f64>() / ratios.len() as f64).exp()
    });
    println!("| geometric mean | | | | {mean:.1}× | | {process_mean:.1}× | | |");
}

fn strict_orders() {
    println!("\n| Strategy | Workload | Steps | Crate | betascope | Ratio |");
    for (strategy, _) in ORDERS.into_iter().skip(1) {
        for file in lambda_workloads() {
            let program = Program::open(&file).unwrap();
            let mut trial = program.start(0, strategy).unwrap();
            trial.seek(PATIENCE);
            if trial.status() != Status::Done {
                println!("| {strategy} | {} | does not finish | | | |", stem(&file));
                continue;
            }
            if trial.position() < 10 {
                println!(
                    "| {strategy} | {} | {} | too few to time | | |",
                    stem(&file),
                    trial.position()
                );
                continue;
            }
            let (time, run) = ours(&file, strategy);
            let (their_time, ratio) = match theirs(&file, strategy) {
                Some(theirs) => (ms(theirs), format!("{:.1}×", theirs.div_duration_f64(time))),
                None => (format!("over {} s", CRATE_PATIENCE.as_secs()), String::new()),
            };
            println!(
                "| {strategy} | {} | {} | {their_time} | {} | {ratio} |",
                stem(&file),
                run.position(),
                ms(time)
            );
        }
    }
}

fn fexl() {
    println!("\n| Fexl | Steps | Time | Steps a second | Prints |");
    for name in ["fib.fxl", "countdown.fxl", "deep.fxl"] {
        let (time, mut run) = ours(&workload(name), Strategy::Native);
        let (steps, output) =
            (run.position(), String::from_utf8_lossy(run.output()).trim().to_owned());
        println!(
            "| {name} | {steps} | {} | {:.1} million | {output} |",
            ms(time),
            steps as f64 / time.as_secs_f64() / 1e6
        );
    }
}

/// A program of `count` parts that all differ.
fn large_program(language: &str, count: usize) -> String {
    let parts = |part: fn(usize) -> String| (1..=count).map(part).collect::<String>();
    match language {
        "lambda" => {
            format!("d0 = \\x.x\n{}", parts(|n| format!("d{n} = \\f x.f (d{} x) (x f)\n", n - 1)))
        }
        "ulex" => {
            format!("M0 = *<\n{}M0\n", parts(|n| format!("M{n} = ((**|M{})|(*|**))<<\n", n - 1)))
        }
        "smulc" => parts(|n| format!("let d{n} be \\f.\\x.f (d{} -> x) (x f)\n", n - 1)),
        "utral" => format!("g{}", parts(|n| format!(" {{ -x{n} () . }} .\n"))),
        "fexl" => {
            format!("\\d0=I\n{}", parts(|n| format!("\\d{n}=(\\x d{} [x \"s\" {n}])\n", n - 1)))
        }
        _ => parts(|n| {
            format!(
                "{}abcabcabcabcabcabcabc",
                char::from_u32(0x4e00 + (n % 20_000) as u32).unwrap()
            )
        }),
    }
}

/// The peak of this process's memory in KiB, where the system tells.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok())
}

/// Runs in a process of its own, so that the memory is this program's alone.
fn read_once(language: &str, count: usize) {
    let (text, before, started) = (large_program(language, count), peak_memory(), Instant::now());
    let _program = Program::parse(&text, Some(language)).unwrap();
    println!(
        "{} {}",
        started.elapsed().as_secs_f64() * 1e3,
        peak_memory().zip(before).map_or(f64::NAN, |(after, before)| after - before)
    );
}

fn reading() {
    println!("\n| Reading | 50,000 parts | 500,000 parts | Time | Memory |");
    for language in ["lambda", "ulex", "utral", "smulc", "fexl", "apraxia"] {
        let once = |count: usize| {
            let figures = in_own_process(&["--read", language, &count.to_string()]);
            (figures[0], figures[1] / 1024.0)
        };
        // Ten small runs take as long as a large one, so a slow spell of the machine hits both alike.
        let round = |_| {
            let small = (0..10)
                .map(|_| once(50_000))
                .fold((0.0, 0.0), |sum, (time, memory)| (sum.0 + time / 10.0, memory));
            (small, once(500_000))
        };
        let mut rounds: Vec<_> = (0..5).map(round).collect();
        rounds.sort_by(|a, b| (a.1.0 / a.0.0).total_cmp(&(b.1.0 / b.0.0)));
        let (small, large) = rounds[rounds.len() / 2];
        let shown = |(time, memory): (f64, f64)| format!("{time:.0} ms, {memory:.0} MiB");
        println!(
            "| {language} | {} | {} | {:.1}× | {:.1}× |",
            shown(small),
            shown(large),
            large.0 / small.0,
            large.1 / small.1
        );
    }
}

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let tables: [(&str, fn()); 4] =
        [("normal", normal_order), ("strict", strict_orders), ("fexl", fexl), ("reading", reading)];
    let work = move || match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--read", language, count] => read_once(language, count.parse().unwrap()),
        ["--time", strategy, file] => println!(
            "{}",
            finished(Path::new(file), Strategy::from_name(strategy).unwrap()).0.as_secs_f64()
        ),
        ["--crate", strategy, file] => crate_once(strategy, Path::new(file)),
        wanted => tables
            .iter()
            .filter(|(name, _)| wanted.is_empty() || wanted.contains(name))
            .for_each(|(_, table)| table()),
    };
    // The crate, and the reader that feeds it, recurse as deep as a term is.
    std::thread::Builder::new().stack_size(2 << 30).spawn(work).unwrap().join().unwrap();
}
