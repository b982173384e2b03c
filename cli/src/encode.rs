//! `inkwire encode`.

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("encode is not built yet")
}
