//! `inkwire send`.

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("send is not built yet")
}
