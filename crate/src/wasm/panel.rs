//! Panels, for JavaScript: how one is named in a call, and what the page shows of it.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::facts::{Fact, facts};
use super::pixels;
use crate::encode::{Border, why_lacking};
use crate::frame::{Ink, Palette};
use crate::panel::{Basis, Family, Mode, Panel};

thread_local!(static LAST_USED: RefCell<Option<(String, Rc<Panel>)>> = const { RefCell::new(None) });

/// The panel that `source` stands for: a built-in one's id or alias, or a whole TOML profile.
pub(super) fn resolve(source: &str) -> Result<Rc<Panel>, JsError> {
    LAST_USED.with_borrow_mut(|last| match last {
        Some((known, panel)) if known == source => Ok(panel.clone()),
        _ => {
            let is_profile = source.contains('=');
            let panel = if is_profile { Panel::from_toml(source)? } else { Panel::find(source)?.clone() };
            Ok(last.insert((source.to_owned(), Rc::new(panel))).1.clone())
        }
    })
}

/// A panel as the page shows it.
#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PanelInfo {
    /// What to pass wherever a call takes a panel.
    source: String,
    id: String,
    name: String,
    aliases: Vec<String>,
    controller: &'static str,
    family: Family,
    width: u32,
    height: u32,
    /// Such as `2.7"`.
    diagonal: String,
    /// Such as `B/W/R`.
    inks: &'static str,
    basis: Basis,
    basis_text: &'static str,
    unconfirmed: Vec<String>,
    rese_ohms: Option<f32>,
    touch: bool,
    front_light: bool,
    /// Every mode, with those that the panel lacks.
    modes: Vec<ModeInfo>,
    borders: Vec<Border>,
    facts: Vec<Fact>,
    /// The text of its TOML file.
    profile: String,
}

/// A refresh mode on one panel.
#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ModeInfo {
    mode: Mode,
    /// Why the panel cannot do it.
    lacking: Option<&'static str>,
    duration_ms: Option<u32>,
    palette: Palette,
    inks: Vec<InkInfo>,
}

/// An ink, to offer as a choice.
#[derive(Debug, Serialize, Tsify)]
pub struct InkInfo {
    ink: Ink,
    name: &'static str,
    /// The colour that stands for it in pictures, as CSS.
    colour: String,
    /// Itself, and the inks that the palette lacks and shows as this one.
    shows: Vec<Ink>,
}

impl PanelInfo {
    fn new(panel: &Panel, source: &str) -> Self {
        Self {
            source: source.to_owned(),
            id: panel.id.clone(),
            name: panel.name.clone(),
            aliases: panel.aliases.clone(),
            controller: panel.controller.name(),
            family: panel.family(),
            width: panel.width,
            height: panel.height,
            diagonal: format!("{}\"", panel.diagonal_inches),
            inks: panel.inks.name(),
            basis: panel.basis,
            basis_text: panel.basis.description(),
            unconfirmed: panel.unconfirmed.clone(),
            rese_ohms: panel.rese_ohms,
            touch: panel.touch.is_some(),
            front_light: panel.front_light,
            modes: Mode::ALL.iter().map(|&mode| ModeInfo::new(panel, mode)).collect(),
            borders: Border::for_panel(panel),
            facts: facts(panel),
            profile: Panel::builtin_source(source).unwrap_or(source).to_owned(),
        }
    }
}

impl ModeInfo {
    fn new(panel: &Panel, mode: Mode) -> Self {
        let profile = panel.modes.get(&mode);
        let palette = panel.palette(mode);
        Self {
            mode,
            duration_ms: profile.map(|profile| profile.duration_ms),
            lacking: profile.is_none().then(|| why_lacking(panel, mode)),
            palette,
            inks: palette.inks().iter().map(|&ink| InkInfo::new(ink, palette)).collect(),
        }
    }
}

impl InkInfo {
    fn new(ink: Ink, palette: Palette) -> Self {
        let shows = Ink::ALL.into_iter().filter(|&other| palette.nearest(other) == ink).collect();
        Self { ink, name: ink.name(), colour: pixels::css(ink.rgb()), shows }
    }
}

/// The built-in panels, from the smallest.
#[wasm_bindgen(js_name = listPanels)]
pub fn list_panels() -> Result<Vec<Ts<PanelInfo>>, JsError> {
    Panel::builtin().into_iter().map(|panel| Ok(PanelInfo::new(panel, &panel.id).into_ts()?)).collect()
}

/// Reads and validates a TOML profile, in any common text encoding.
#[wasm_bindgen(js_name = readProfile)]
pub fn read_profile(bytes: &[u8]) -> Result<Ts<PanelInfo>, JsError> {
    let source = crate::text::decode(bytes)?;
    Ok(PanelInfo::new(&Panel::from_toml(&source)?, &source).into_ts()?)
}
