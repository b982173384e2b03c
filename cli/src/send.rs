//! `inkwire send`: carries bytes between the core's host and a serial port, and shows how it goes.

mod options;
pub mod port;

use std::fmt::Write;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use anyhow::{Context, Result, anyhow, bail};
use indicatif::{ProgressBar, ProgressStyle};
use inkwire::link::{Consent, Event, Host, Job, Objections, Receipt, Refusal};
use inkwire::panel::Panel;
use inkwire::stream::Stream;
use serialport::ErrorKind;

use crate::files;
use crate::panels::PanelOption;
use port::Port;

const BAR_STEPS: f32 = 1000.0;
const MOST_LISTED: usize = 20;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Args {
    /// An .epd file, or - for standard input
    stream: PathBuf,
    /// The bridge's serial port, such as /dev/ttyACM0 or COM3
    #[arg(long, value_name = "PATH")]
    port: String,
    #[command(flatten)]
    panel: PanelOption,
    /// Send it although the checker finds errors
    #[arg(long)]
    force: bool,
    /// The words that allow a write to OTP or flash; a terminal is asked for them
    #[arg(long, value_name = "WORDS")]
    confirm: Option<String>,
    /// Also print each BUSY time beside the model's
    #[arg(long)]
    times: bool,
    #[command(flatten)]
    bench: options::Bench,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let stream = files::read_stream(&args.stream)?;
    let panel = args.panel.for_stream(&stream)?;
    // A partial update in which nothing has changed.
    if stream.steps().is_empty() && stream.panel().is_some() {
        return files::print("The stream is empty, so there is nothing to send.\n")
            .map(|()| ExitCode::SUCCESS);
    }
    let outcome = match prepare(args, &panel, &stream)? {
        Ok(job) => send(args, job),
        Err(objections) => Err(anyhow!("nothing was sent. {}", remedy(&objections))),
    };
    match outcome {
        Ok(receipt) => files::print(summary(&receipt, args.times)?).map(|()| ExitCode::SUCCESS),
        Err(error) => {
            eprintln!("inkwire: {error:#}");
            Ok(ExitCode::FAILURE)
        }
    }
}

/// The job, or the objections that the user has not overruled, which have been printed.
fn prepare(args: &Args, panel: &Panel, stream: &Stream) -> Result<Result<Job, Objections>> {
    let attempt = |typed: &str| {
        let mut consent = Consent::default();
        (consent.despite_errors, consent.typed) = (args.force, typed.to_owned());
        match Job::send(panel, stream, &args.bench.settings(), &consent) {
            Err(Refusal::Unsafe(objections)) => Ok(Err(objections)),
            other => other.map(Ok),
        }
    };
    let objections = match attempt(args.confirm.as_deref().unwrap_or_default())? {
        Ok(job) => return Ok(Ok(job)),
        Err(objections) => objections,
    };
    for finding in
        objections.permanent.iter().take(MOST_LISTED).chain(objections.errors.iter().take(MOST_LISTED))
    {
        eprintln!("{}:{}: {} [{}]", args.stream.display(), finding.line, finding.message, finding.rule);
    }
    match &objections.phrase {
        Some(phrase)
            if objections.errors.is_empty() && args.confirm.is_none() && io::stdin().is_terminal() =>
        {
            eprint!("This cannot be undone. Type \"{phrase}\" to go on: ");
            let typed = io::stdin().lines().next().transpose()?.unwrap_or_default();
            Ok(attempt(&typed)?)
        }
        _ => Ok(Err(objections)),
    }
}

fn remedy(objections: &Objections) -> String {
    let force =
        (!objections.errors.is_empty()).then(|| "The stream has errors: --force overrides them.".into());
    let confirm = objections
        .phrase
        .as_ref()
        .map(|phrase| format!("The stream changes the panel for good: --confirm \"{phrase}\" allows that."));
    force.into_iter().chain(confirm).collect::<Vec<String>>().join(" ")
}

fn open(path: &str, baud: u32) -> Result<Port> {
    let port = serialport::new(path, baud).open().map_err(|error| {
        let advice = match error.kind() {
            ErrorKind::Io(io::ErrorKind::NotFound) => "Check the cable and the port's name",
            ErrorKind::Io(io::ErrorKind::PermissionDenied) => {
                "On Linux, your user must be in the group dialout"
            }
            ErrorKind::NoDevice => "Close any serial monitor or browser tab that uses it",
            _ => "Check that it is a serial port, and that it can run at this baud rate",
        };
        anyhow!("cannot open {path}: {error}. {advice}")
    })?;
    Ok(Port::new(port)?)
}

fn send(args: &Args, job: Job) -> Result<Receipt> {
    let mut port = open(&args.port, args.bench.baud)?;
    ctrlc::set_handler(on_interrupt).context("cannot catch Ctrl-C")?;
    let mut host = Host::new(args.bench.baud);
    host.start(job)?;
    let bar = ProgressBar::new(BAR_STEPS as u64).with_style(ProgressStyle::with_template("{bar:32} {msg}")?);
    let started = Instant::now();
    let outcome = loop {
        if IS_INTERRUPTED.load(Ordering::Relaxed) {
            host.cancel();
        }
        let due = host.poll(started.elapsed());
        port.write(host.take_output());
        let Some(progress) = host.progress(started.elapsed()) else {
            break std::iter::from_fn(|| host.next_event())
                .find(|event| !matches!(event, Event::Connected(_)));
        };
        bar.set_position((progress.fraction * BAR_STEPS) as u64);
        bar.set_message(progress.text);
        match port.read(due.map(|due| due.saturating_sub(started.elapsed()))) {
            Ok(bytes) => host.receive(bytes, started.elapsed()),
            Err(_) => host.unplugged(),
        }
    };
    bar.finish_and_clear();
    match outcome {
        Some(Event::Sent(receipt)) => Ok(receipt),
        Some(Event::Stopped(failure, aftermath)) => bail!("{failure}. {}", aftermath.description()),
        other => unreachable!("a send ends as sent or stopped, not as {other:?}"),
    }
}

/// The first Ctrl-C cancels. The second ends the program, and the bridge then resets the panel by itself.
fn on_interrupt() {
    if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
        std::process::exit(1);
    }
    eprintln!("\nStopping safely. Press Ctrl-C again to leave that to the bridge.");
}

fn summary(receipt: &Receipt, with_times: bool) -> Result<String> {
    let mut text = String::new();
    for reading in &receipt.readings {
        let bytes: Vec<_> = reading.bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        writeln!(text, "line {}: read {}", reading.line, bytes.join(" "))?;
    }
    for busy in receipt.busy_times.iter().filter(|_| with_times) {
        let (line, after) = (busy.line, &busy.after);
        writeln!(
            text,
            "line {line}: BUSY for {} ms after {after}; the model has {} ms",
            busy.measured_ms, busy.model_ms
        )?;
    }
    write!(text, "Sent {} bytes to the panel, in {} on the line", receipt.panel_bytes, receipt.line_bytes)?;
    match receipt.repairs {
        0 => writeln!(text, ".")?,
        repairs => writeln!(text, "; losses repaired: {repairs}.")?,
    }
    Ok(text)
}
