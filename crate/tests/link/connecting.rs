//! Finding the bridge, and what the user is told when there is none.

use std::time::Duration;

use inkwire::link::{Aftermath, Event, Failure, LinkSettings, Refusal, VirtualBridge};
use inkwire::panel::Panel;
use inkwire_bridge::Limits;

use crate::rig::{Busy, FarEnd, Random, Recorder, Rig};
use crate::transfer::{noise_for, receipt, small_panel};

/// Answers whatever it hears by a rule.
struct Stranger(fn(&[u8]) -> Vec<u8>);

impl FarEnd for Stranger {
    fn exchange(&mut self, bytes: &[u8], _: Duration) -> (Vec<u8>, Option<Duration>) {
        (if bytes.is_empty() { Vec::new() } else { self.0(bytes) }, None)
    }
}

fn failure_with(stranger: Stranger) -> Failure {
    let mut rig = Rig::new(stranger, 115_200);
    rig.run_for(Duration::from_secs(7));
    match &rig.events[..] {
        [Event::Closed(failure)] => failure.clone(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn silent_and_foreign_devices_are_told_apart() {
    assert_eq!(failure_with(Stranger(|_| Vec::new())), Failure::NoAnswer);
    assert_eq!(failure_with(Stranger(<[u8]>::to_vec)), Failure::Foreign { text: None });
    assert_eq!(failure_with(Stranger(|_| Random(1).bytes(300))), Failure::Foreign { text: None });
    let message = failure_with(Stranger(|_| b"MicroPython v1.22\r\n>>> ".to_vec())).to_string();
    assert!(message.contains("not an Inkwire bridge: it says \"MicroPython v1.22 >>>"), "{message}");
}

#[test]
fn another_version_is_named() {
    // `81 00 00 00`, "INKW" and version 2, with the CRC from Python's zlib.
    let failure = failure_with(Stranger(|_| {
        b"\x00\x02\x81\x01\x01\x0A\x49\x4E\x4B\x57\x02\x0A\xDD\x34\xDE\x00".to_vec()
    }));
    assert_eq!(failure, Failure::OtherVersion(2));
    assert!(failure.to_string().contains("version 2 of the protocol, and this Inkwire version 1"));
}

/// A board that restarts when its port is opened: deaf at first, then talkative, then a bridge.
struct Rebooting(VirtualBridge);

impl FarEnd for Rebooting {
    fn exchange(&mut self, bytes: &[u8], now: Duration) -> (Vec<u8>, Option<Duration>) {
        match now.as_millis() {
            _ if bytes.is_empty() && now.as_secs() < 3 => (Vec::new(), None),
            ..1000 => (Vec::new(), None),
            1000..3000 => ([&b"rst:0x1 (POWERON_RESET)\r\n"[..], &Random(1).bytes(90)].concat(), None),
            _ => self.0.exchange(bytes, now),
        }
    }
}

#[test]
fn the_hello_is_retried_through_a_restart_and_its_boot_text() {
    let (frame, stream) = noise_for(small_panel(), 1);
    let mut rig = Rig::new(Rebooting(VirtualBridge::new(small_panel())), 115_200);
    receipt(rig.send(small_panel(), &stream));
    assert!(matches!(&rig.events[0], Event::Connected(bridge) if bridge.name == "Virtual bridge"));
    assert!(rig.bridge.0.emulator().picture() == frame);
}

#[test]
fn a_board_that_restarts_between_jobs_is_not_noticed() {
    let mut rig = Rig::new(VirtualBridge::new(small_panel()), 115_200);
    for seed in 0..3 {
        let (frame, stream) = noise_for(small_panel(), seed);
        receipt(rig.send(small_panel(), &stream));
        assert!(rig.bridge.emulator().picture() == frame);
        rig.bridge = VirtualBridge::new(small_panel());
    }
}

#[test]
fn session_numbers_wrap() {
    let mut rig = Rig::new(Recorder::new(Limits::UNO, Busy::Low), 115_200);
    for _ in 0..300 {
        receipt(rig.send(small_panel(), &"cmd 7F".parse().unwrap()));
    }
}

#[test]
fn unplugging_ends_the_job_and_then_the_connection() {
    let (_, stream) = noise_for(small_panel(), 1);
    let mut rig = Rig::new(VirtualBridge::new(small_panel()), 115_200);
    rig.start(small_panel(), &stream, &LinkSettings::default());
    assert!(rig.run(Duration::from_secs(1), |rig| rig.to_bridge.written > 2000));
    rig.host.unplugged();
    assert_eq!(rig.finish(), Event::Stopped(Failure::Unplugged, Aftermath::LeftToBridge));
    assert_eq!(rig.events.last(), Some(&Event::Closed(Failure::Unplugged)));
    let report = inkwire::link::Job::report(small_panel(), &LinkSettings::default()).unwrap();
    assert_eq!(rig.host.start(report), Err(Refusal::Closed));
}

#[test]
fn a_hopeless_line_ends_the_job() {
    let panel = Panel::find("depg0750rh").unwrap();
    let mut rig = Rig::new(VirtualBridge::new(panel), 115_200);
    rig.start(panel, &noise_for(panel, 1).1, &LinkSettings::default());
    assert!(rig.run(Duration::from_secs(1), |rig| rig.to_bridge.written > 2000));
    // Pings get through, and frames of pixels never do.
    rig.to_bridge.noise = Some((60, Random(1)));
    assert_eq!(rig.finish(), Event::Stopped(Failure::Stalled, Aftermath::Asleep));
}
