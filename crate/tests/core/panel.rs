//! The built-in profiles, and the messages for a wrong one.

use inkwire::frame::Palette::{Bw, Bwr};
use inkwire::panel::{Chip, Panel};

#[test]
fn the_built_in_panels_have_their_datasheets_sizes() {
    let panels: Vec<_> =
        Panel::builtin().iter().map(|p| (&*p.id, p.controller, p.width, p.height, p.inks)).collect();
    assert_eq!(
        panels,
        [
            ("gdeh0154d67", Chip::Ssd1681, 200, 200, Bw),
            ("gdey0213b74", Chip::Ssd1680, 122, 250, Bw),
            ("gdey0213z98", Chip::Ssd1680, 122, 250, Bwr),
            ("gdey027t91", Chip::Ssd1680a, 176, 264, Bw),
            ("gdey029t94", Chip::Ssd1680, 128, 296, Bw),
            ("gdeq0426t82", Chip::Ssd1677, 800, 480, Bw),
            ("js0583hnv03", Chip::Ek79686, 648, 480, Bwr),
            ("depg0750rh", Chip::Uc8159, 640, 384, Bwr),
            ("js1020hn01", Chip::Ssd1677, 960, 640, Bwr),
        ]
    );
}

#[test]
fn every_id_and_alias_finds_its_own_panel() {
    for panel in Panel::builtin() {
        for name in panel.aliases.iter().chain([&panel.id]) {
            assert_eq!(Panel::find(&name.to_uppercase()).unwrap().id, panel.id);
        }
    }
    let error = Panel::find("gdeh").unwrap_err().to_string();
    assert!(error.starts_with("no panel is called \"gdeh\"; the known ones are depg0750rh, "), "{error}");
}

#[test]
fn a_wrong_profile_names_its_field() {
    let good = Panel::builtin_source("gdeh0154d67").unwrap();
    for (from, to, message) in [
        ("width = 200", "width = 201", "`width` is 201, but must be from 8 to 200"),
        ("width = 200", "width = \"wide\"", "line 6: `width`: invalid type"),
        ("width = 200", "widht = 200", "unknown field `widht`"),
        ("height = 200\n", "", "missing field `height`"),
        ("ssd1681", "ssd1306", "`controller`: unknown variant `ssd1306`"),
        ("inks = \"bw\"", "inks = \"bwr\"", "`optics.red` must be given"),
        (
            "cmd 22 F7",
            "cmd 22 G7",
            "`modes.full.refresh`: in this sequence, line 1: \"G7\" is not a hex byte",
        ),
        ("format = 1", "format = 2\nshiny = true", "`format` is 2, but this Inkwire reads format 1"),
        ("id = \"gdeh0154d67\"", "id = \"My Panel\"", "`id` must be"),
        ("black = [21.9", "black = [nan", "`optics.black` must be"),
        ("Good Display", "Caf\u{FFFD}", "line 3 is in a legacy code page"),
        ("ping_pong", "starts_at_source_8", "`width` is 200, but must be from 8 to 184"),
        ("cmd 22 F7\ncmd 20\n", "", "`modes.full.refresh` has no command"),
        ("[spi]", "[spi", "cannot be read: line"),
    ] {
        assert!(good.contains(from), "{from}");
        let error = Panel::from_toml(&good.replace(from, to)).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
