//! The encoders against the published sequences, and through the emulator.

use inkwire::check::{Severity, check, check_on};
use inkwire::emulator::Emulator;
use inkwire::encode::{Border, Options, clear_for_storage, encode, planes};
use inkwire::frame::{Frame, Ink};
use inkwire::panel::{Mode, Panel};
use inkwire::stream::Stream;
use proptest::prelude::*;

use crate::{EK, LARGE, SMALL, TOUCH, UC, in_short, panel, support};

fn full(id: &str) -> String {
    in_short(&encode(panel(id), &panel(id).blank_frame(), &Options::default()).unwrap())
}

/// The update that blackens pixel (9, 2).
fn partial(id: &str, previous_awake: bool) -> String {
    let (previous, mut frame) = (panel(id).blank_frame(), panel(id).blank_frame());
    frame.set(9, 2, Ink::Black);
    let mut options = Options::new(Mode::Partial);
    (options.previous, options.previous_awake) = (Some(&previous), previous_awake);
    in_short(&encode(panel(id), &frame, &options).unwrap())
}

#[test]
fn the_7_5_inch_stream_is_its_datasheets_flash_flow() {
    assert_eq!(
        full(UC),
        "RST; 06 D7 D7 2F; 01 37 00 19 3C; 04; W; 65 01; AB; 65 00; 00 0F 00; 50 77; 30 3A; 61 02 80 01 80; 82 1E; \
         41 00; E5 03; 10 <122880>; 12; W; 65 01; B9; 65 00; 02; W; 07 A5"
    );
}

#[test]
fn the_other_full_refreshes_follow_their_sources() {
    assert_eq!(
        full(EK),
        "RST; W; 00 8F; 61 02 88 01 E0; 50 57; 04; W; 10 <38880>; 13 <38880>; 12; W; 02; W; 07 A5"
    );
    let window = "44 00 18; 45 00 00 C7 00; 4E 00; 4F 00 00";
    assert_eq!(
        full(SMALL),
        format!(
            "RST; W; 12; W; 01 C7 00 00; 3C 05; 18 80; 11 03; {window}; 26 <5000>; {window}; 24 <5000>; 22 F7; 20; W; 10 01"
        )
    );
    let window = "44 00 00 BF 03; 45 00 00 7F 02; 4E 00 00; 4F 00 00";
    assert_eq!(
        full(LARGE),
        format!(
            "RST; W; 12; W; 0C AE C7 C3 C0 80; 01 7F 02 00; 3C 01; 18 80; 11 03; {window}; 24 <76800>; {window}; \
             26 <76800>; 22 F7; 20; W; 10 03"
        )
    );
    assert!(full(TOUCH).contains("44 00 15; 45 00 00 07 01; 4E 00; 4F 00 00; 24 <5808>; 22 F7"));
    assert!(full("gdeq0426t82").contains("11 01; 44 00 00 1F 03; 45 DF 01 00 00; 4E 00 00; 4F DF 01"));
}

#[test]
fn a_partial_update_sends_only_the_changed_bytes() {
    let window = "44 01 01; 45 02 00 02 00; 4E 01; 4F 02 00";
    let tail = format!(
        "{window}; 26 FF; {window}; 24 BF; 22 FC; 20; W; {window}; 26 BF; {window}; 24 BF; 22 83; 20; W; 10 01"
    );
    assert!(partial(SMALL, false).ends_with(&tail), "{}", partial(SMALL, false));
    let rect = "00 08 00 02 00 08 00 01";
    assert!(partial(EK, false).contains(&format!("14 {rect} BF; 15 {rect} 00; 16 {rect}; W")));
    assert!(partial(UC, true).contains("91; 90 00 08 00 0F 00 02 00 02 00; 10 30 33 33 33; 92; 12"));
    assert!(partial(LARGE, true).contains("44 08 00 0F 00; 45 02 00 02 00; 4E 08 00; 4F 02 00; 24 BF"));
}

#[test]
fn ram_lost_in_deep_sleep_is_written_again() {
    assert!(partial(LARGE, false).contains("24 <76800>"));
    assert!(partial(UC, false).contains("10 <122880>"));
}

#[test]
fn planes_have_the_datasheets_polarity() {
    let first_bytes = |id: &str, mode, inks: &[Ink]| {
        let frame = Frame::from_fn(panel(id).width, panel(id).height, |x, _| inks[x as usize % inks.len()]);
        planes(panel(id), &frame, mode).iter().map(|plane| [plane[0], plane[1]]).collect::<Vec<_>>()
    };
    let colours = [Ink::Black, Ink::White, Ink::Red, Ink::White];
    assert_eq!(first_bytes(SMALL, Mode::Full, &colours[..2]), [[0x55; 2]]);
    assert_eq!(first_bytes(LARGE, Mode::Full, &colours), [[0x55; 2], [0x22; 2]]);
    assert_eq!(first_bytes(EK, Mode::Full, &colours), [[0x55; 2], [0x22; 2]]);
    assert_eq!(first_bytes(UC, Mode::Full, &colours), [[0x03, 0x43]]);
    let greys = [Ink::White, Ink::LightGrey, Ink::DarkGrey, Ink::Black];
    assert_eq!(first_bytes(TOUCH, Mode::Grey4, &greys), [[0x55; 2], [0x33; 2]]);
}

#[test]
fn what_cannot_be_done_is_refused_with_the_reason() {
    let error = |id: &str, frame: &Frame, options: Options| {
        encode(panel(id), frame, &options).unwrap_err().to_string()
    };
    let (blank, red) = (panel(UC).blank_frame(), Frame::from_fn(200, 200, |_, _| Ink::Red));
    assert!(
        error(UC, &blank, Options::new(Mode::Fast))
            .starts_with("depg0750rh has no fast mode: red needs a long")
    );
    assert!(error(UC, &blank, Options::new(Mode::Partial)).contains("needs the previous picture"));
    assert_eq!(error(SMALL, &blank, Options::default()), "the picture is 640x384, but the panel is 200x200");
    assert_eq!(
        error(SMALL, &red, Options::default()),
        "the picture has red, which this panel cannot show in full mode"
    );
}

#[test]
fn a_profile_that_would_burn_otp_is_not_encoded() {
    let mixed_up =
        Panel::from_toml(&Panel::builtin_source(SMALL).unwrap().replace("cmd 18 80", "cmd 30 3A")).unwrap();
    assert!(clear_for_storage(&mixed_up).unwrap_err().to_string().starts_with("the profile sends 30"));
}

#[test]
fn the_border_takes_each_ink_and_storage_leaves_all_white() {
    for panel in Panel::builtin() {
        for mode in [Mode::Full, Mode::Grey4].into_iter().filter(|mode| panel.modes.contains_key(mode)) {
            let mut emulator = Emulator::new(panel);
            let black = Frame::from_fn(panel.width, panel.height, |_, _| Ink::Black);
            let borders =
                [(Border::Red, Ink::Red), (Border::Black, Ink::Black), (Border::Floating, Ink::Black)];
            for (border, ink) in
                borders.into_iter().filter(|(border, _)| Border::for_panel(panel).contains(border))
            {
                let mut options = Options::new(mode);
                options.border = Some(border);
                emulator.run(&encode(panel, &black, &options).unwrap()).unwrap();
                assert_eq!(emulator.glass().border(), ink, "{} {mode} {border:?}", panel.id);
            }
            emulator.run(&clear_for_storage(panel).unwrap()).unwrap();
            assert_eq!((emulator.picture(), emulator.glass().border()), (panel.blank_frame(), Ink::White));
        }
    }
}

#[test]
fn a_profile_for_black_and_white_glass_works_on_the_other_families() {
    for id in [EK, UC] {
        let source =
            Panel::builtin_source(id).unwrap().replace("\"bwr\"", "\"bw\"").replace("red = [", "# [");
        let panel = Panel::from_toml(&source.replace("cmd 00 8F", "cmd 00 8F 4D")).unwrap();
        let mut emulator = Emulator::new(&panel);
        for (seed, mode) in [(1, Mode::Full), (2, Mode::Partial)] {
            let frame = scribble(&emulator.picture(), panel.inks.inks(), seed, [5, 99, 3, 77]);
            crate::show(&mut emulator, &frame, mode);
            assert_eq!(emulator.picture().changed_area(&frame), None, "{id} {mode}");
        }
        assert_eq!(in_short(&clear_for_storage(&panel).unwrap()).contains("00 9F 4D"), id == EK);
    }
}

/// Noise inside a rectangle, and `base` outside it.
fn scribble(base: &Frame, inks: &[Ink], seed: u64, corners: [u32; 4]) -> Frame {
    let [x0, x1] = [corners[0], corners[1]].map(|x| x % base.width());
    let [y0, y1] = [corners[2], corners[3]].map(|y| y % base.height());
    let (area, mut state) = (inkwire::frame::Rect::spanning((x0, y0), (x1, y1)), seed);
    Frame::from_fn(base.width(), base.height(), |x, y| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        if area.contains(x, y) { inks[(state >> 33) as usize % inks.len()] } else { base.get(x, y).unwrap() }
    })
}

proptest! {
    #![proptest_config(support::seeded(6))]

    #[test]
    fn any_frame_survives_every_mode_with_no_warning(seed: u64, corners: [[u32; 4]; 4], keep_awake: bool) {
        for panel in Panel::builtin() {
            for &first in panel.modes.keys().filter(|&&mode| mode != Mode::Partial) {
                let modes = if first == Mode::Grey4 { &[first][..] } else { &[first, Mode::Partial, Mode::Partial, Mode::Partial] };
                let mut emulator = Emulator::new(panel);
                let whole = [0, panel.width - 1, 0, panel.height - 1];
                let mut previous = scribble(&panel.blank_frame(), panel.palette(first).inks(), !seed, whole);
                for (index, (&mode, corners)) in (0..).zip(modes.iter().zip(corners)) {
                    let frame = scribble(&previous, panel.palette(mode).inks(), seed ^ index, corners);
                    let mut options = Options::new(mode);
                    (options.previous, options.keep_awake, options.previous_awake) = (Some(&previous), keep_awake, keep_awake);
                    let stream: Stream = encode(panel, &frame, &options)?.to_string().parse()?;
                    for findings in [check(panel, &stream)?, check_on(&mut emulator, &stream)?] {
                        prop_assert!(findings.iter().all(|f| f.severity == Severity::Note), "{} {mode}: {findings:#?}", panel.id);
                    }
                    prop_assert_eq!(emulator.picture().changed_area(&frame), None, "{} {}", panel.id, mode);
                    prop_assert!(!emulator.booster_on() && emulator.is_asleep() != keep_awake);
                    previous = frame;
                }
            }
        }
    }
}
