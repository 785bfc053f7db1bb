//! `fo solve` and `fo check`: queries are solved in parallel and printed in source order.

use std::collections::HashMap;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use fo_analyzer::{Diagnostic, File, Item, QueryKind, Severity};
use fo_core::{Printer, Query};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::args::{Format, Solve};
use crate::output::{Output, Palette};
use crate::report::{self, Report};
use crate::{Status, input, snippet};

/// A run shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(700);

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Everything,
    /// Diagnostics and failed assertions.
    Problems,
}

/// One thing to print.
enum Job<'a> {
    Diagnostic(&'a File, &'a Diagnostic),
    Query(&'a File, &'a Item, &'a Query, &'a Printer),
}

pub fn run(options: &Solve, mode: Mode, output: &mut Output) -> Result<(), String> {
    let paths = input::files(&options.files, output);
    let mut workspace = input::workspace(&paths);
    let mut files: Vec<(Arc<File>, Printer)> = Vec::new();
    for path in paths {
        let file = input::analyse(&path, &mut workspace, output);
        files.extend(output.recover(file).map(|file| (file.clone(), options.common.printer(&file))));
    }
    if let Some(wanted) = options.query.as_deref()
        && !files.iter().any(|(file, _)| file.queries().any(|item| input::is_wanted(file, item, Some(wanted))))
    {
        return Err(input::no_such_query(wanted, files.iter().map(|(file, _)| &**file)));
    }
    let jobs: Vec<Job> = files.iter().flat_map(|(file, printer)| jobs(file, printer, options, mode)).collect();
    let workers = options.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZero::get).min(jobs.len());
    let (next, palette) = (AtomicUsize::new(0), output.palette);
    let (sender, receiver) = mpsc::channel();
    std::thread::scope(|scope| {
        for worker in 0..workers {
            let (sender, next, jobs) = (sender.clone(), &next, &jobs);
            let spawned = crate::deep_thread().spawn_scoped(scope, move || {
                let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                for (position, job) in claimed.map_while(|position| Some((position, jobs.get(position)?))) {
                    _ = sender.send((position, job.run(options, mode, palette)));
                }
            });
            match spawned {
                Ok(_) => {}
                Err(error) if worker == 0 => return Err(format!("cannot start a thread: {error}")),
                Err(_) => break,
            }
        }
        drop(sender);
        print_in_order(&jobs, &receiver, output);
        Ok(())
    })
}

/// A file's diagnostics and queries in source order; a query comes after the diagnostics inside it.
fn jobs<'a>(file: &'a File, printer: &'a Printer, options: &Solve, mode: Mode) -> Vec<Job<'a>> {
    let asked = |item: &&Item| {
        (mode == Mode::Everything || item.kind() == Some(QueryKind::Assert))
            && input::is_wanted(file, item, options.query.as_deref())
    };
    let queries = file.queries().filter(asked).filter_map(|item| Some(Job::Query(file, item, item.query()?, printer)));
    let mut jobs: Vec<Job> = queries.chain(file.diagnostics().iter().map(|it| Job::Diagnostic(file, it))).collect();
    jobs.sort_by_key(|job| match job {
        Job::Diagnostic(_, diagnostic) => diagnostic.range.start(),
        Job::Query(_, item, ..) => item.range().end(),
    });
    jobs
}

impl Job<'_> {
    fn run(&self, options: &Solve, mode: Mode, palette: Palette) -> (String, Status) {
        let (text, failed) = match *self {
            Job::Diagnostic(file, diagnostic) => {
                let text = match options.format {
                    Format::Human => snippet::diagnostic(file, diagnostic, palette),
                    Format::Json => report::diagnostic_json(file, diagnostic),
                };
                (text, diagnostic.severity() == Severity::Error)
            }
            Job::Query(file, item, query, printer) => {
                let (started, limits) = (Instant::now(), options.common.limits());
                let solve = || fo_engine::solve_for(query, options.engine.into(), options.forms(), &limits);
                let (answer, stats) =
                    if options.stats { fo_engine::observe(&limits.clock, solve) } else { (solve(), Vec::new()) };
                let time = started.elapsed();
                let report = Report {
                    file,
                    item,
                    printer: &numbers(printer, file, item, options),
                    answer,
                    time,
                    most_rows: options.rows,
                    stats: options.stats.then_some(&stats),
                };
                let text = match options.format {
                    _ if mode == Mode::Problems && !report.is_failure() && !options.stats => String::new(),
                    Format::Human => report.human(palette) + &crate::stats::human(&stats),
                    Format::Json => report.json(),
                };
                let warning = report.warning(options.format, palette, &limits);
                (warning.unwrap_or_default() + &text, report.is_failure())
            }
        };
        (text, if failed { Status::Failed } else { Status::Fine })
    }
}

/// `printer`, set to write the numbers of this query's answer.
fn numbers(printer: &Printer, file: &File, item: &Item, options: &Solve) -> Printer {
    let printer = if file.uses_decimals(item) { printer.clone().with_decimals() } else { printer.clone() };
    if options.format == Format::Human && !options.exact { printer.with_rounding() } else { printer }
}

fn print_in_order(jobs: &[Job], results: &mpsc::Receiver<(usize, (String, Status))>, output: &mut Output) {
    let style =
        ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}").expect("the template is valid");
    let bar = ProgressBar::with_draw_target(Some(jobs.len() as u64), ProgressDrawTarget::hidden()).with_style(style);
    let mut reveal = Some(Instant::now() + PATIENCE);
    let mut early = HashMap::new();
    let mut printed = 0;
    while printed < jobs.len() {
        match results.recv_timeout(Duration::from_millis(100)) {
            Ok(first) => early.extend(std::iter::once(first).chain(results.try_iter())),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Err(mpsc::RecvTimeoutError::Disconnected) => break,
        }
        if early.contains_key(&printed) {
            bar.suspend(|| {
                while let Some((text, status)) = early.remove(&printed) {
                    output.raise(status);
                    output.write(text);
                    printed += 1;
                }
                output.flush();
            });
        }
        if reveal.take_if(|time| *time <= Instant::now()).is_some() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        if let (false, Some(Job::Query(file, item, ..))) = (bar.is_hidden(), jobs.get(printed)) {
            bar.set_position((printed + early.len()) as u64);
            bar.set_message(report::place(file, item));
        }
    }
    bar.finish_and_clear();
}
