//! `inkwire panels`, and the `--panel` option that other subcommands share.

use std::fmt::Write;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};
use inkwire::emulator::Emulator;
use inkwire::panel::{MAX_PROFILE_BYTES, Panel};
use inkwire::stream::Stream;

use crate::files;

#[derive(clap::Args)]
pub struct Args {
    /// Print this panel's profile instead, as a start for your own
    #[arg(long, value_name = "ID")]
    profile: Option<String>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    match &args.profile {
        Some(name) => files::print(Panel::builtin_source(&Panel::find(name)?.id).unwrap_or_default())?,
        None => files::print(table()?)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn table() -> Result<String> {
    let mut rows =
        vec![["ID", "SIZE", "PIXELS", "INKS", "CONTROLLER", "MODES", "SEQUENCE"].map(String::from)];
    rows.extend(Panel::builtin().into_iter().map(|panel| {
        [
            panel.id.clone(),
            format!("{}\"", panel.diagonal_inches),
            format!("{}x{}", panel.width, panel.height),
            panel.inks.name().into(),
            panel.controller.name().into(),
            panel.modes.keys().map(|mode| mode.name()).collect::<Vec<_>>().join(","),
            panel.basis.description().into(),
        ]
    }));
    let mut table = String::new();
    for row in &rows {
        let mut line = String::new();
        for (column, cell) in row.iter().enumerate() {
            let width = rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
            write!(line, "{cell:width$}  ")?;
        }
        writeln!(table, "{}", line.trim_end())?;
    }
    Ok(table)
}

/// The panel that a `--panel` value means: an id, an alias or the path of a profile.
pub fn load(name: &str) -> Result<Panel> {
    let path = Path::new(name);
    let is_path = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    match Panel::find(name) {
        Ok(panel) if !is_path => Ok(panel.clone()),
        Err(error) if !is_path && !path.is_file() => Err(error.into()),
        _ => {
            let bytes = files::read(path, MAX_PROFILE_BYTES)?;
            let text = inkwire::text::decode(&bytes).with_context(|| name.to_owned())?;
            Panel::from_toml(&text).with_context(|| name.to_owned())
        }
    }
}

/// The `--panel` option of a subcommand that reads a stream.
#[derive(clap::Args)]
pub struct PanelOption {
    /// A panel's id or alias, or a .toml profile [default: the stream's own]
    #[arg(long, value_name = "ID")]
    pub panel: Option<String>,
}

impl PanelOption {
    pub fn for_stream(&self, stream: &Stream) -> Result<Panel> {
        match (&self.panel, stream.panel()) {
            (Some(name), _) => load(name),
            // Never a path: a stream from elsewhere must not choose what is read from this disk.
            (None, Some(id)) => {
                Ok(Panel::find(id).context("for a panel of your own, give --panel FILE.toml")?.clone())
            }
            (None, None) => {
                anyhow::bail!("the stream names no panel; add a \"panel ID\" line or give --panel")
            }
        }
    }
}

/// The `--temperature` option of a subcommand that emulates.
#[derive(clap::Args)]
pub struct TemperatureOption {
    /// The panel's temperature in °C
    #[arg(long, value_name = "DEGREES", default_value_t = 25, allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(i8).range(-50..=100))]
    temperature: i8,
}

impl TemperatureOption {
    pub fn emulator(&self, panel: &Panel) -> Emulator {
        let mut emulator = Emulator::new(panel);
        emulator.set_temperature(self.temperature.into());
        emulator
    }
}
