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

const STRICT: [(Strategy, Order); 2] = [(Strategy::Applicative, APP), (Strategy::Value, CBV)];
const CRATE_PATIENCE: Duration = Duration::from_secs(20);
const REPEATS: usize = 5;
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

/// The best time of `work` on what `prepare` makes, and its last result. Slow work is done once.
fn best<I, O>(prepare: impl Fn() -> I, work: impl Fn(I) -> O) -> (Duration, O) {
    let (mut times, mut result) = (Vec::new(), None);
    while times.len() < REPEATS && times.iter().sum::<Duration>() < Duration::from_secs(3) {
        drop(result.take());
        let input = prepare();
        let started = Instant::now();
        result = Some(work(input));
        times.push(started.elapsed());
    }
    (times.into_iter().min().unwrap(), result.unwrap())
}

/// What this program prints when it is run with `arguments`.
fn in_own_process(arguments: &[&str]) -> Vec<f64> {
    let output = Command::new(std::env::current_exe().unwrap()).args(arguments).output().unwrap();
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

/// The best time of a run in a new process, as the viewer has it, and such a run.
fn ours(file: &Path, strategy: Strategy) -> (Duration, Run) {
    let once = |_| {
        Duration::from_secs_f64(
            in_own_process(&["--time", strategy.name(), file.to_str().unwrap()])[0],
        )
    };
    ((0..REPEATS).map(once).min().unwrap(), finished(file, strategy).1)
}

fn whole_process(file: &Path) -> Duration {
    let run = |()| {
        Command::new(env!("CARGO_BIN_EXE_betascope"))
            .arg("run")
            .arg(file)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
    };
    let (time, status) = best(|| (), run);
    assert!(status.unwrap().success());
    time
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

/// Whether the crate finishes `file` in time. It is tried in a process that can be stopped.
fn crate_finishes(file: &Path, strategy: Strategy) -> bool {
    let mut trial = Command::new(std::env::current_exe().unwrap())
        .args(["--try", strategy.name()])
        .arg(file)
        .spawn()
        .unwrap();
    let started = Instant::now();
    while started.elapsed() < CRATE_PATIENCE && trial.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(50));
    }
    trial.kill().and_then(|()| trial.wait()).unwrap().success()
}

fn try_crate(strategy: &str, file: &str) {
    let (_, order) = STRICT.into_iter().find(|(known, _)| known.name() == strategy).unwrap();
    let start = Program::open(file).unwrap().start(0, Strategy::Name).unwrap().term();
    for_the_crate(&reference::parse(&start)).reduce(order, 0);
}

/// The crate's time for what `run` has done, after checking that the two agree.
fn theirs(run: &mut Run, order: Order) -> Duration {
    let (steps, result) = (run.position(), for_the_crate(&reference::parse(&run.term())));
    run.seek(0);
    let start = for_the_crate(&reference::parse(&run.term()));
    let (time, (their_steps, their_result)) =
        best(|| start.clone(), |mut term| (term.reduce(order, 0), term));
    assert_eq!(their_steps as u64, steps);
    assert!(their_result == result, "the results differ");
    run.seek(steps);
    time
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
        let (their_time, process) = (theirs(&mut run, NOR), whole_process(&file));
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
    for (strategy, order) in STRICT {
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
            let (time, mut run) = ours(&file, strategy);
            let (their_time, ratio) =
                match crate_finishes(&file, strategy).then(|| theirs(&mut run, order)) {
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
        let [small, large] = [50_000, 500_000].map(|count| {
            (0..REPEATS).map(|_| once(count)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
        });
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
        ["--try", strategy, file] => try_crate(strategy, file),
        wanted => tables
            .iter()
            .filter(|(name, _)| wanted.is_empty() || wanted.contains(name))
            .for_each(|(_, table)| table()),
    };
    // The crate, and the reader that feeds it, recurse as deep as a term is.
    std::thread::Builder::new().stack_size(2 << 30).spawn(work).unwrap().join().unwrap();
}
