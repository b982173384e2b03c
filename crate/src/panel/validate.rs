//! Reads a profile, and refuses one whose values make no sense, naming the field.

use serde::Deserialize;

use super::{Chip, Family, MAX_PROFILE_BYTES, Mode, Panel, PanelError, Wiring};
use crate::frame::Palette;
use crate::stream::Op;

const FORMAT: u32 = 1;
const LONGEST_BUSY_MS: u32 = 120_000;

type Checked = Result<(), PanelError>;

pub(super) fn read(source: &str) -> Result<Panel, PanelError> {
    if source.len() > MAX_PROFILE_BYTES {
        return Err(PanelError::Unreadable(format!(
            "it is over the limit of {} KB",
            MAX_PROFILE_BYTES >> 10
        )));
    }
    let is_garbled =
        |line: &str| line.split('#').next().is_some_and(|code| code.contains(char::REPLACEMENT_CHARACTER));
    if let Some((line, _)) = crate::text::lines(source).find(|(_, line)| is_garbled(line)) {
        return Err(PanelError::Unreadable(format!(
            "line {line} is in a legacy code page; save the file as UTF-8"
        )));
    }
    let unreadable = |error: toml::de::Error| {
        let line = error
            .span()
            .map_or(1, |span| source.bytes().take(span.start).filter(|&b| b == b'\n').count() + 1);
        PanelError::Unreadable(format!("line {line}: {}{}", field_of(&error), error.message()))
    };
    let document = toml::de::DeTable::parse(source).map_err(unreadable)?;
    // A later format has fields that this one would stumble over, so its number is read first.
    if let Some(format) = document.get_ref().get("format").and_then(|value| value.get_ref().as_integer()) {
        let problem = format!("is {format}, but this Inkwire reads format {FORMAT}");
        require(format.as_str() == FORMAT.to_string(), "format", &problem)?;
    }
    let panel = Panel::deserialize(toml::Deserializer::from(document)).map_err(unreadable)?;
    [identity, size, inks, limits, modes].into_iter().try_for_each(|check| check(&panel))?;
    Ok(panel)
}

/// The path of the field with the fault, to stand before the message. toml gives it only as the last line of its text.
fn field_of(error: &toml::de::Error) -> String {
    let text = error.to_string();
    let path = text.strip_prefix(error.message()).and_then(|rest| rest.trim().strip_prefix("in "));
    path.map_or_else(String::new, |path| format!("{path}: "))
}

fn require(holds: bool, field: &str, problem: &str) -> Checked {
    if holds { Ok(()) } else { Err(PanelError::Invalid { field: field.into(), problem: problem.into() }) }
}

fn within<T: PartialOrd + std::fmt::Display>(field: &str, value: T, least: T, most: T) -> Checked {
    require(
        least <= value && value <= most,
        field,
        &format!("is {value}, but must be from {least} to {most}"),
    )
}

fn identity(panel: &Panel) -> Checked {
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || matches!(c, '-' | '_');
    require(
        (1..=40).contains(&panel.id.len()) && panel.id.chars().all(is_plain),
        "id",
        "must be 1 to 40 lower-case letters, digits, hyphens or underscores",
    )?;
    require(
        !panel.name.trim().is_empty() && !panel.name.contains(char::is_control),
        "name",
        "must be one line of text",
    )
}

fn size(panel: &Panel) -> Checked {
    let (sources, gates) = panel.controller.max_size();
    within("width", panel.width, 8, sources - if panel.wiring.starts_at_source_8 { 16 } else { 0 })?;
    within("height", panel.height, 1, gates)?;
    within("diagonal_inches", panel.diagonal_inches, 0.1, 100.0)?;
    let has_offset = matches!(panel.controller, Chip::Ssd1680 | Chip::Ssd1680a);
    require(
        has_offset || !panel.wiring.starts_at_source_8,
        "wiring.starts_at_source_8",
        "applies to the SSD1680(A) only",
    )?;
    let is_ssd = panel.family() == Family::Ssd16xx;
    require(is_ssd || panel.width.is_multiple_of(8), "width", "must be a multiple of 8 on this controller")?;
    require(is_ssd || panel.wiring == Wiring::default(), "wiring", "applies to the SSD16xx family only")
}

fn inks(panel: &Panel) -> Checked {
    let optics = &panel.optics;
    require(
        panel.inks != Palette::Grey4,
        "inks",
        "must be \"bw\" or \"bwr\"; greys come from `modes.grey4`",
    )?;
    require(
        optics.red.is_some() == (panel.inks == Palette::Bwr),
        "optics.red",
        "must be given exactly when `inks` is \"bwr\"",
    )?;
    for (field, lab) in [
        ("optics.white", Some(optics.white)),
        ("optics.black", Some(optics.black)),
        ("optics.red", optics.red),
    ] {
        let is_lab = |[l, a, b]: [f32; 3]| (0.0..=100.0).contains(&l) && a.abs() <= 128.0 && b.abs() <= 128.0;
        require(lab.is_none_or(is_lab), field, "must be [L*, a*, b*], with L* from 0 to 100")?;
    }
    require(
        optics.white[0] >= optics.black[0] + 10.0,
        "optics.white",
        "must be at least 10 L* above `optics.black`",
    )
}

fn limits(panel: &Panel) -> Checked {
    require(panel.temperature_c[0] < panel.temperature_c[1], "temperature_c", "must be [lowest, highest]")?;
    within("spi.write_hz", panel.spi.write_hz, 100_000, 100_000_000)?;
    within("spi.read_hz", panel.spi.read_hz, 100_000, 100_000_000)?;
    within("power_on_ms", panel.power_on_ms, 1, LONGEST_BUSY_MS)?;
    within("power_off_ms", panel.power_off_ms, 1, LONGEST_BUSY_MS)?;
    panel.rese_ohms.map_or(Ok(()), |ohms| within("rese_ohms", ohms, 0.1, 10.0))?;
    panel.touch.map_or(Ok(()), |touch| within("touch.address", touch.address, 0x08, 0x77))?;
    panel.power.map_or(Ok(()), |power| {
        within("power.refresh_ma", power.refresh_ma, 0.01, 1000.0)?;
        within("power.sleep_ua", power.sleep_ua, 0.0, 1000.0)
    })
}

fn modes(panel: &Panel) -> Checked {
    require(
        panel.sequences.init.ops().next() == Some(&Op::Reset),
        "sequences.init",
        "must begin with reset",
    )?;
    require(
        panel.modes.contains_key(&Mode::Full),
        "modes.full",
        "is missing: every panel needs a full refresh",
    )?;
    for (mode, profile) in &panel.modes {
        let has_command = profile.refresh.ops().any(|op| op.code().is_some());
        require(has_command, &format!("modes.{mode}.refresh"), "has no command")?;
        // The emulated ink cannot get from one end to the other in less.
        let shortest_ms = match (panel.inks, mode) {
            (Palette::Bwr, _) => 5000,
            (_, Mode::Partial) if panel.family() == Family::Ssd16xx => 200,
            (_, Mode::Fast) => 500,
            (_, Mode::Grey4) => 2500,
            _ => 1000,
        };
        within(&format!("modes.{mode}.duration_ms"), profile.duration_ms, shortest_ms, LONGEST_BUSY_MS)?;
    }
    require(
        !panel.modes.contains_key(&Mode::Grey4)
            || (panel.family() == Family::Ssd16xx && panel.inks == Palette::Bw),
        "modes.grey4",
        "needs black and white glass on an SSD16xx",
    )
}
