//! Measures how well the link uses a simulated line: `cargo run --release --example link_bench`.
//!
//! All times are simulated, so the figures are the same on every machine.

#[path = "../tests/link/rig/mod.rs"]
mod rig;

use std::error::Error;
use std::io::Write;

use inkwire::encode::planes;
use inkwire::link::{Event, LinkSettings, Stage};
use inkwire::panel::{Mode, Panel};
use inkwire::scene::{Project, Starter};
use inkwire::stream::Op;
use inkwire_bridge::Limits;
use rig::{Busy, Random, Recorder, Rig, stream_of};

const BOARDS: [(&str, Limits); 3] =
    [("ESP32", Limits::ESP), ("RP2040", Limits::RP2040), ("Uno", Limits::UNO)];

/// Sends a plane to the 7.5" panel. Gives the seconds from the end of the probe, and all the bytes written.
fn send(panel: &Panel, plane: &[u8], limits: Limits, baud: u32, one_fault_in: Option<usize>) -> (f64, usize) {
    let mut rig = Rig::new(Recorder::new(limits, Busy::High), baud);
    rig.to_bridge.noise = one_fault_in.map(|one_in| (one_in, Random(1)));
    rig.to_host.noise = one_fault_in.map(|one_in| (one_in, Random(2)));
    rig.start(panel, &stream_of([Op::command(0x10, plane)]), &LinkSettings::default());
    let is_sending =
        |rig: &Rig<_>| rig.host.progress(rig.now).is_some_and(|progress| progress.stage == Stage::Sending);
    assert!(rig.run(std::time::Duration::from_secs(10), is_sending));
    let began = rig.now;
    assert!(matches!(rig.finish(), Event::Sent(_)));
    ((rig.now - began).as_secs_f64(), rig.to_bridge.written)
}

fn main() -> Result<(), Box<dyn Error>> {
    let panel = Panel::find("depg0750rh")?;
    let noise = Random(0).bytes(122_880);
    println!("Random bytes as a share of the line's rate, with 4 ms of latency each way");
    println!("{:8} {:>8} {:>8} {:>14} {:>14}", "buffers", "baud", "clean", "1 in 10,000", "1 in 1,000");
    for (name, limits) in BOARDS {
        for baud in [115_200, 921_600] {
            let [clean, some, many] = [None, Some(10_000), Some(1000)].map(|faults| {
                let (seconds, _) = send(panel, &noise, limits, baud, faults);
                100.0 * noise.len() as f64 / seconds / (f64::from(baud) / 10.0)
            });
            println!("{name:8} {baud:>8} {clean:>7.1}% {some:>13.1}% {many:>13.1}%");
        }
    }

    println!("\nBytes on the line for the 122,880 of a 7.5\" picture, framing and greeting included");
    println!("{:16} {:>8} {:>8} {:>8} {:>10}", "picture", BOARDS[0].0, BOARDS[1].0, BOARDS[2].0, "zlib -9");
    for starter in [Starter::PriceLabel, Starter::NameBadge, Starter::TestCard] {
        let frame = Project::new(&panel.id, starter.scene(panel.width, panel.height, panel.inks)).frame()?;
        let plane = planes(panel, &frame, Mode::Full).concat();
        let [esp, rp2040, uno] = BOARDS.map(|(_, limits)| send(panel, &plane, limits, 115_200, None).1);
        let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
        zlib.write_all(&plane)?;
        println!("{:16} {esp:>8} {rp2040:>8} {uno:>8} {:>10}", format!("{starter:?}"), zlib.finish()?.len());
    }
    Ok(())
}
