//! `inkwire virtual-bridge`.

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("virtual-bridge is not built yet")
}
