//! The ink model, measured from the frames that it paints.

use inkwire::emulator::Emulator;
use inkwire::encode::clear_for_storage;
use inkwire::frame::{Frame, Ink};
use inkwire::glass::{Cost, Glass, Look};
use inkwire::panel::Mode;

use crate::{EK, LARGE, SMALL, TOUCH, UC, panel, run, show};

/// L* and a* of an sRGB colour under D65.
fn lab(rgb: &[u8]) -> (f64, f64) {
    let linear = |i: usize| match f64::from(rgb[i]) / 255.0 {
        c if c <= 0.04045 => c / 12.92,
        c => ((c + 0.055) / 1.055).powf(2.4),
    };
    let x = (0.4124 * linear(0) + 0.3576 * linear(1) + 0.1805 * linear(2)) / 0.9505;
    let y = 0.2126 * linear(0) + 0.7152 * linear(1) + 0.0722 * linear(2);
    (116.0 * y.cbrt() - 16.0, 500.0 * (x.cbrt() - y.cbrt()))
}

/// The first pixels of the top row at a moment.
fn top_row(glass: &Glass, time_ms: f64, look: Look) -> Vec<(f64, f64)> {
    let mut rgba = [0; 16];
    glass.paint(time_ms, look, &mut rgba);
    rgba.chunks(4).map(lab).collect()
}

fn settled(emulator: &Emulator) -> Vec<(f64, f64)> {
    top_row(emulator.glass(), f64::INFINITY, Look::default())
}

fn columns(id: &str, inks: &[Ink]) -> Frame {
    Frame::from_fn(panel(id).width, panel(id).height, |x, _| inks[x as usize % inks.len()])
}

fn shown(id: &str, inks: &[Ink], mode: Mode) -> Emulator {
    let mut emulator = Emulator::new(panel(id));
    show(&mut emulator, &panel(id).blank_frame(), Mode::Full);
    show(&mut emulator, &columns(id, inks), mode);
    emulator
}

#[test]
fn refreshes_last_and_flash_as_the_datasheets_say() {
    for (id, mode, seconds, flashes) in [
        (TOUCH, Mode::Full, 3.0, 3),
        (TOUCH, Mode::Fast, 1.5, 1),
        (TOUCH, Mode::Partial, 0.42, 0),
        (UC, Mode::Full, 15.0, 7),
        (LARGE, Mode::Full, 22.8, 7),
        (EK, Mode::Full, 21.0, 7),
    ] {
        let emulator = shown(id, &[Ink::White, Ink::Black], mode);
        let glass = emulator.glass();
        let is_dark: Vec<bool> =
            glass.frame_times(50.0).map(|t| top_row(glass, t, Look::default())[0].0 < 45.0).collect();
        assert_eq!((is_dark.len() - 1) as f64 / 50.0, seconds, "{id} {mode}");
        let count = is_dark.windows(2).filter(|pair| !pair[0] && pair[1]).count();
        assert_eq!(count, flashes, "{id} {mode}: the flashes of a pixel that stays white");
    }
}

#[test]
fn the_inks_settle_on_the_datasheets_colours() {
    for id in [EK, LARGE] {
        let row = settled(&shown(id, &[Ink::White, Ink::Black, Ink::Red], Mode::Full));
        for (got, wanted) in row.into_iter().zip([(65.0, 0.0), (13.0, 3.0), (28.0, 40.0)]) {
            assert!(
                (got.0 - wanted.0).abs() < 0.6 && (got.1 - wanted.1).abs() < 1.0,
                "{id}: {got:?} for {wanted:?}"
            );
        }
    }
    let row = settled(&shown(SMALL, &[Ink::White, Ink::Black], Mode::Full));
    let reflectance = |lightness: f64| ((lightness + 16.0) / 116.0).powi(3);
    assert!((reflectance(row[0].0) - 0.35).abs() < 0.015);
    assert!((reflectance(row[0].0) / reflectance(row[1].0) - 10.0).abs() < 0.6, "{row:?}");
}

#[test]
fn four_greys_are_evenly_spaced_in_lightness() {
    for id in [SMALL, TOUCH] {
        let row = settled(&shown(id, &[Ink::White, Ink::LightGrey, Ink::DarkGrey, Ink::Black], Mode::Grey4));
        let third = (row[0].0 - row[3].0) / 3.0;
        assert!(
            row.windows(2).all(|pair| (pair[0].0 - pair[1].0 - third).abs() < third / 5.0),
            "{id}: {row:?}"
        );
    }
}

#[test]
fn ghosts_grow_over_partials_and_a_full_refresh_clears_them() {
    let mut emulator = shown(TOUCH, &[Ink::White], Mode::Full);
    let ghost = |row: Vec<(f64, f64)>| row[0].0 - row[1].0;
    let mut ghosts = vec![0.0];
    for _ in 0..5 {
        show(&mut emulator, &columns(TOUCH, &[Ink::White, Ink::Black]), Mode::Partial);
        show(&mut emulator, &columns(TOUCH, &[Ink::White]), Mode::Partial);
        ghosts.push(ghost(settled(&emulator)));
    }
    assert!(ghosts.is_sorted_by(|a, b| a < b), "{ghosts:?}");
    assert!(emulator.needs_full_refresh());
    let mut exaggerated = Look::default();
    exaggerated.exaggerate_ghosts = true;
    assert!(ghost(top_row(emulator.glass(), f64::INFINITY, exaggerated)) > 2.0 * ghosts[5]);

    show(&mut emulator, &columns(TOUCH, &[Ink::White]), Mode::Full);
    assert!(ghost(settled(&emulator)) < ghosts[1] / 4.0);
    assert!(!emulator.needs_full_refresh());
}

/// The lightness that ten frames of one level on the sources and one on VCOM give white ink.
fn after_ten_frames(celsius: f32, source: &str, vcom: &str, volts: &str) -> f32 {
    let mut emulator = Emulator::new(panel(SMALL));
    emulator.set_temperature(celsius);
    let lut = format!("32 {source} 00*47 {vcom} 00*11 0A 00*83 22*6 00*3");
    emulator.run(&crate::script(&format!("RST; 04 {volts} A8 32; {lut}; 21 44; 22 C7; 20; W"))).unwrap();
    emulator.glass().probe(0, 0, 200.0).unwrap().lightness
}

#[test]
fn ink_moves_with_source_minus_vcom_and_slows_in_the_cold() {
    let plain = after_ten_frames(25.0, "40", "00", "41");
    assert!(plain < 40.0);
    assert_eq!(after_ten_frames(25.0, "00", "80", "41"), plain);
    assert_eq!(after_ten_frames(25.0, "40", "40", "41"), 65.7);
    assert!(after_ten_frames(25.0, "40", "00", "23") > plain + 5.0, "9 V moves less than 15 V");
    assert!(after_ten_frames(5.0, "40", "00", "41") > plain + 10.0);
}

#[test]
fn red_rises_under_a_long_weak_level_only() {
    let after = |levels: &str, runs: &str| {
        let lut = format!("32 {levels} 00*49 32 00 00 00 {runs} 00*45 22*5");
        run(LARGE, &format!("RST; {lut}; 21 44; 22 C7; 20; W")).picture().get(0, 0).unwrap()
    };
    assert_eq!([after("C0", "03"), after("40", "03"), after("00", "03")], [Ink::Red, Ink::Black, Ink::White]);
}

#[test]
fn the_factory_waveform_lengthens_in_the_cold_and_at_a_lower_frame_rate() {
    let mut emulator = Emulator::new(panel(TOUCH));
    emulator.set_temperature(10.0);
    let frame = columns(TOUCH, &[Ink::White, Ink::Black]);
    show(&mut emulator, &frame, Mode::Full);
    assert_eq!((emulator.glass().duration_ms(), emulator.picture()), (6000.0, frame));
    assert_eq!(run(UC, "RST; 01 37 00; E5 03; 30 3C; 04; W; 12").glass().duration_ms(), 30_000.0);
}

#[test]
fn a_pixel_and_its_table_tell_the_same_story() {
    let emulator = shown(TOUCH, &[Ink::White, Ink::Black], Mode::Partial);
    let (changed, unchanged) =
        (emulator.glass().probe(1, 0, 100.0).unwrap(), emulator.glass().probe(0, 0, 100.0).unwrap());
    assert_eq!((changed.table, changed.volts, unchanged.volts), (Some(2), 15.0, 0.0));
    let table = &emulator.glass().tables()[2];
    assert_eq!(
        (table.from, table.gives, table.pixels, table.volt_seconds),
        (Some(Ink::White), Some(Ink::Black), 88 * 264, 6.3)
    );
}

#[test]
fn the_gif_plays_in_real_time_and_ends_on_the_picture() {
    use image::AnimationDecoder;
    let emulator = shown(TOUCH, &[Ink::White, Ink::Black], Mode::Full);
    let gif = std::io::Cursor::new(emulator.glass().to_gif(Look::default()));
    let frames = image::codecs::gif::GifDecoder::new(gif).unwrap().into_frames().collect_frames().unwrap();
    let total: std::time::Duration =
        frames.iter().map(|frame| std::time::Duration::from(frame.delay())).sum();
    assert_eq!(total.as_millis(), 3000 + 2000);
    assert_eq!(
        frames.last().unwrap().buffer().chunks(4).take(4).map(lab).collect::<Vec<_>>(),
        settled(&emulator)
    );
}

#[test]
fn the_cost_of_an_update_is_near_the_datasheets() {
    let cost = Cost::new(panel(EK), &clear_for_storage(panel(EK)).unwrap(), 21_000.0, 4_000_000);
    assert!((cost.charge_mas.unwrap() - 140.0).abs() < 5.0);
    assert!((cost.wire_ms - 2.0 * 38_880.0 * 8.0 / 4000.0).abs() < 0.1);
    // 136.5 mAs a day for the update and 259.2 asleep, from 220 mAh.
    assert_eq!(cost.battery_days(220.0, 1.0).unwrap().round(), 2002.0);
}
