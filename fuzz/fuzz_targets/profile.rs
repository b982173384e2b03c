//! Any panel profile. One that is accepted must survive being encoded for and checked.
#![no_main]

use inkwire::panel::Panel;
use inkwire::{check, encode};

libfuzzer_sys::fuzz_target!(|source: &str| {
    let Ok(panel) = Panel::from_toml(source) else { return };
    let frame = panel.blank_frame();
    for &mode in panel.modes.keys() {
        let mut options = encode::Options::new(mode);
        options.previous = Some(&frame);
        if let Ok(stream) = encode::encode(&panel, &frame, &options) {
            let _ = check::check(&panel, &stream);
        }
    }
});
