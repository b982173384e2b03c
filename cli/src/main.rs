//! The `inkwire` command: arguments in, a subcommand run, an exit status out.

mod files;
mod panels;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A workbench for SPI e-paper panels.
///
/// The exit status is 0 for success, 1 when check finds an error, diff a difference or send
/// fails, and 2 for input that cannot be used.
#[derive(Parser)]
#[command(name = "inkwire", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in panels
    Panels(panels::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Panels(args) => panels::run(&args),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("inkwire: {error:#}");
        ExitCode::from(2)
    })
}
