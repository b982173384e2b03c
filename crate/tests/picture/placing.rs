//! Crop, turn, mirror and fit, with the expected pictures drawn as text.

use inkwire::frame::{Ink, Palette, Rect, Rotation};
use inkwire::panel::Panel;
use inkwire::picture::{Dither, Fit, Picture, PictureError, Placement, Settings};
use proptest::prelude::*;

use super::{picture, support, using};

fn drawn(rows: &[&str]) -> Picture {
    picture(rows[0].len() as u32, rows.len() as u32, |x, y| match rows[y as usize].as_bytes()[x as usize] {
        b'#' => Ink::Black.rgb(),
        b'R' => Ink::Red.rgb(),
        _ => Ink::White.rgb(),
    })
}

#[track_caller]
fn assert_placed(source: &[&str], change: impl Fn(&mut Settings), expected: &[&str]) {
    let mut settings = using(Dither::Threshold);
    change(&mut settings);
    let placed = drawn(source).place(&settings.placement, expected[0].len() as u32, expected.len() as u32);
    let frame = placed.unwrap().dither(&settings, Palette::Bwr, &Panel::find("js0583hnv03").unwrap().optics);
    assert_eq!(frame.to_string(), expected.join("\n") + "\n");
}

#[test]
fn all_eight_orientations_keep_their_pixels() {
    let cases: [(i32, bool, &[&str]); 8] = [
        (0, false, &["R#.", "..."]),
        (0, true, &[".#R", "..."]),
        (90, false, &[".R", ".#", ".."]),
        (90, true, &["R.", "#.", ".."]),
        (180, false, &["...", ".#R"]),
        (180, true, &["...", "R#."]),
        (270, false, &["..", "#.", "R."]),
        (270, true, &["..", ".#", ".R"]),
    ];
    for (degrees, mirror, expected) in cases {
        let turn = |settings: &mut Settings| {
            (settings.placement.rotate, settings.placement.mirror) = (degrees.try_into().unwrap(), mirror);
        };
        assert_placed(&["R#.", "..."], turn, expected);
    }
}

#[test]
fn each_fit_centres_the_picture() {
    let wide = ["RR####RR", "RR####RR", "RR####RR", "RR####RR"];
    let fit = |fit| move |settings: &mut Settings| settings.placement.fit = fit;
    assert_placed(&wide, fit(Fit::Fit), &["....", "R##R", "R##R", "...."]);
    assert_placed(&wide, fit(Fit::Fill), &["##", "##"]);
    assert_placed(&wide, fit(Fit::Stretch), &["R##R", "R##R", "R##R"]);
    assert_placed(&["#R##R#"], fit(Fit::Actual), &["....", "R##R", "...."]);
}

#[test]
fn margins_stay_white_when_the_picture_is_inverted() {
    assert_placed(&[".R#"], |settings| settings.invert = true, &["...", "#R.", "..."]);
}

#[test]
fn the_crop_comes_before_the_turn() {
    let crop = |settings: &mut Settings| {
        settings.placement.crop = Some(Rect { x: 1, y: 1, width: 2, height: 1 });
        settings.placement.rotate = Rotation::Deg90;
    };
    assert_placed(&["...", ".R#"], crop, &["R", "#"]);
}

#[test]
fn a_crop_outside_the_picture_is_refused() {
    for (x, width) in [(0, 0), (0, 4), (3, 1), (2, u32::MAX)] {
        let mut placement = Placement::default();
        placement.crop = Some(Rect { x, y: 0, width, height: 1 });
        assert!(matches!(drawn(&["..."]).place(&placement, 8, 8), Err(PictureError::BadCrop { .. })));
    }
}

#[test]
fn fine_detail_is_averaged_and_not_aliased() {
    let stripes = picture(400, 40, |x, _| [if x % 2 == 0 { 0 } else { 255 }; 3]).reduced(50);
    assert_eq!((stripes.width(), stripes.height()), (50, 5));
    assert!(stripes.rgb().iter().all(|value| (115..=140).contains(value)), "{:?}", stripes.rgb());
}

proptest! {
    #![proptest_config(support::seeded(200))]

    #[test]
    fn a_plain_colour_stays_plain_at_any_size(
        from in (1..300_u32, 1..300_u32),
        to in (1..90_u32, 1..90_u32),
        fit in prop::sample::select(Fit::ALL),
        rotate in prop::sample::select(&Rotation::ALL[..]),
    ) {
        let mut placement = Placement::default();
        (placement.fit, placement.rotate) = (fit, rotate);
        let placed = picture(from.0, from.1, |_, _| [255, 85, 0]).place(&placement, to.0, to.1).unwrap();
        let expected = picture(to.0, to.1, |x, y| if placed.area().contains(x, y) { [255, 85, 0] } else { [255; 3] });
        prop_assert_eq!(placed.before(), expected);
    }
}
