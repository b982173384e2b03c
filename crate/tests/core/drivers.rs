//! The crate epd-waveshare, unmodified, on the virtual panel.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{PrimitiveStyle, Triangle};
use embedded_hal::digital::InputPin;
use epd_waveshare::prelude::*;
use epd_waveshare::{epd1in54_v2, epd2in9_v2, epd7in5};
use inkwire::check::Severity;
use inkwire::frame::Ink;
use inkwire::virtual_panel::{StuckError, VirtualPanel};

use crate::{SMALL, UC, in_short, panel};

/// No mirror or turn maps it onto itself.
const SHAPE: Triangle = Triangle::new(Point::new(3, 5), Point::new(110, 20), Point::new(30, 170));

/// Draws the shape with a driver, and checks the glass and the findings.
macro_rules! drive {
    ($id:expr, $driver:ty, $display:ty) => {{
        let bench = VirtualPanel::new(panel($id));
        let (mut spi, mut delay) = (bench.spi(), bench.delay());
        let mut driver =
            <$driver>::new(&mut spi, bench.busy(), bench.dc(), bench.rst(), &mut delay, None).unwrap();
        let mut display = <$display>::default();
        display.clear(Color::White).unwrap();
        SHAPE.into_styled(PrimitiveStyle::with_fill(Color::Black)).draw(&mut display).unwrap();
        driver.update_and_display_frame(&mut spi, display.buffer(), &mut delay).unwrap();
        driver.sleep(&mut spi, &mut delay).unwrap();

        let mut expected = panel($id).blank_frame();
        SHAPE.into_styled(PrimitiveStyle::with_fill(Ink::Black)).draw(&mut expected).unwrap();
        let findings = bench.findings().unwrap();
        assert_eq!(bench.picture().changed_area(&expected), None, "{findings:#?}");
        assert!(findings.iter().all(|finding| finding.severity < Severity::Error), "{findings:#?}");
        assert!(bench.emulator().is_asleep());
        in_short(&bench.stream())
    }};
}

#[test]
fn the_1_54_inch_driver() {
    let stream = drive!(SMALL, epd1in54_v2::Epd1in54<_, _, _, _, _>, epd1in54_v2::Display1in54);
    assert!(stream.contains("24 <5000>") && stream.contains("22 C7; 20"), "{stream}");
}

#[test]
fn the_2_9_inch_driver() {
    let stream = drive!("gdey029t94", epd2in9_v2::Epd2in9<_, _, _, _, _>, epd2in9_v2::Display2in9);
    assert!(stream.contains("24 <4736>"), "{stream}");
}

#[test]
fn the_7_5_inch_driver() {
    let stream = drive!(UC, epd7in5::Epd7in5<_, _, _, _, _>, epd7in5::Display7in5);
    assert!(stream.contains("10 <122880>; 12; W; 02; W; 07 A5"), "{stream}");
}

#[test]
fn a_wait_for_the_wrong_level_fails_instead_of_hanging() {
    let mut busy = VirtualPanel::new(panel(UC)).busy();
    assert_eq!(
        std::iter::repeat_with(|| busy.is_high()).find(|level| *level != Ok(true)),
        Some(Err(StuckError))
    );
}
