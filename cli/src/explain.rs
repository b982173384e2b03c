//! `inkwire explain`: a stream in words, a step a line.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use inkwire::explain::{Row, explain};

use crate::files;
use crate::panels::PanelOption;

#[derive(clap::Args)]
pub struct Args {
    /// An .epd file, or - for standard input
    stream: PathBuf,
    #[command(flatten)]
    panel: PanelOption,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let stream = files::read_stream(&args.stream)?;
    let panel = args.panel.for_stream(&stream)?;
    let rows = explain(&panel, &stream).with_context(|| args.stream.display().to_string())?;
    let widest = |text: fn(&Row) -> &str| rows.iter().map(|row| text(row).chars().count()).max().unwrap_or(0);
    let (text_width, name_width) = (widest(|row| &row.text), widest(|row| row.name));

    let mut out = format!("{}: {}, {}x{}\n", panel.id, panel.controller.name(), panel.width, panel.height);
    for Row { line, text, name, meaning, .. } in &rows {
        writeln!(out, "{line:>5}  {text:text_width$}  {name:name_width$}  {meaning}")?;
    }
    files::print(out)?;
    Ok(ExitCode::SUCCESS)
}
