//! `inkwire check`: what is wrong with a stream.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use inkwire::check::{Finding, Severity, check_on};

use crate::files;
use crate::panels::{PanelOption, TemperatureOption};

#[derive(clap::Args)]
pub struct Args {
    /// An .epd file, or - for standard input
    stream: PathBuf,
    /// Print an array of {severity, rule, line, message}
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    panel: PanelOption,
    #[command(flatten)]
    temperature: TemperatureOption,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let (stream, name) = (files::read_stream(&args.stream)?, args.stream.display());
    let mut emulator = args.temperature.emulator(&args.panel.for_stream(&stream)?);
    let findings = check_on(&mut emulator, &stream).with_context(|| name.to_string())?;
    let count = |severity| findings.iter().filter(|finding| finding.severity == severity).count();

    let mut out = String::new();
    if args.json {
        writeln!(out, "{}", serde_json::to_string_pretty(&findings)?)?;
    } else {
        for Finding { severity, rule, line, message, .. } in &findings {
            writeln!(out, "{name}:{line}: {severity} [{rule}] {message}")?;
        }
        let totals =
            [Severity::Error, Severity::Warning, Severity::Note].map(|severity| match count(severity) {
                1 => format!("1 {severity}"),
                count => format!("{count} {severity}s"),
            });
        writeln!(out, "{}", totals.join(", "))?;
    }
    files::print(out)?;
    Ok(ExitCode::from(u8::from(count(Severity::Error) > 0)))
}
