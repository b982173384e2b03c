//! All that a user can choose about a picture, with the range of each control.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::PictureError;
use crate::frame::{Rect, Rotation};
use crate::text::quote;

/// How a picture becomes a frame. The defaults change nothing but its size.
///
/// No setting moves pure black, white or red, except that `invert` swaps the first two and a `red`
/// of 0 uses no red at all.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify), tsify(rename = "PictureSettings"))]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// Which part of the picture goes where. Only a change of this needs a new [`Placed`](super::Placed).
    pub placement: Placement,
    /// How tones become dots.
    pub dither: Dither,
    /// The grey from which [`Dither::Threshold`] gives white: 1 to 255, and 128 by default.
    pub threshold: f32,
    /// From -100 to 100.
    pub brightness: f32,
    /// From -100 to 100.
    pub contrast: f32,
    /// From 0.2 to 5. Above 1, the default, the middle tones get lighter.
    pub gamma: f32,
    /// From 0 to 100.
    pub sharpen: f32,
    /// The amount of red in per cent: 0 to 200, and 100 by default.
    pub red: f32,
    /// Swaps light and dark, and keeps hues, so that red stays red.
    pub invert: bool,
}

impl Default for Settings {
    fn default() -> Self {
        let [threshold, brightness, contrast, gamma, sharpen, red] = CONTROLS.map(|control| control.default);
        let (placement, dither) = Default::default();
        Self { placement, dither, threshold, brightness, contrast, gamma, sharpen, red, invert: false }
    }
}

/// The range of one of the numbers in [`Settings`], for a slider.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify), tsify(rename = "PictureControl"))]
#[non_exhaustive]
pub(crate) struct Control {
    /// The field's name.
    pub name: &'static str,
    /// The least value.
    pub min: f32,
    /// The greatest value.
    pub max: f32,
    /// The least change that is worth offering.
    pub step: f32,
    /// The value that changes nothing.
    pub default: f32,
}

pub(crate) const CONTROLS: [Control; 6] = [
    Control { name: "threshold", min: 1.0, max: 255.0, step: 1.0, default: 128.0 },
    Control { name: "brightness", min: -100.0, max: 100.0, step: 1.0, default: 0.0 },
    Control { name: "contrast", min: -100.0, max: 100.0, step: 1.0, default: 0.0 },
    Control { name: "gamma", min: 0.2, max: 5.0, step: 0.05, default: 1.0 },
    Control { name: "sharpen", min: 0.0, max: 100.0, step: 1.0, default: 0.0 },
    Control { name: "red", min: 0.0, max: 200.0, step: 1.0, default: 100.0 },
];

impl Settings {
    fn numbers(&mut self) -> impl Iterator<Item = (&mut f32, Control)> {
        let Self { threshold, brightness, contrast, gamma, sharpen, red, .. } = self;
        [threshold, brightness, contrast, gamma, sharpen, red].into_iter().zip(CONTROLS)
    }

    /// Refuses a number outside its range. Dithering itself takes the nearest one inside.
    pub fn validate(mut self) -> Result<(), PictureError> {
        match self.numbers().find(|(value, control)| !(control.min..=control.max).contains(*value)) {
            Some((&mut value, Control { name, min, max, .. })) => {
                Err(PictureError::OutOfRange { name, value, min, max })
            }
            None => Ok(()),
        }
    }

    pub(super) fn clamped(mut self) -> Self {
        for (value, control) in self.numbers() {
            *value = if value.is_nan() { control.default } else { value.clamp(control.min, control.max) };
        }
        self
    }
}

/// Which part of a picture goes where: it is cropped, turned, mirrored and then fitted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Placement {
    /// The part to keep, in the picture's own pixels; all of it by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crop: Option<Rect>,
    /// How far it is turned, clockwise.
    #[cfg_attr(feature = "wasm", tsify(type = "0 | 90 | 180 | 270"))]
    pub rotate: Rotation,
    /// Whether left and right are swapped, once it is turned.
    pub mirror: bool,
    /// How it is scaled.
    pub fit: Fit,
}

/// How a picture is scaled to a frame of another shape. It is always centred.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Fit {
    /// All of the picture shows, between white margins.
    #[default]
    Fit,
    /// It covers the frame, and loses what hangs over.
    Fill,
    /// It covers the frame, and loses its proportions.
    Stretch,
    /// It is not scaled.
    Actual,
}

impl Fit {
    /// Every way to scale.
    pub const ALL: &[Self] = &[Self::Fit, Self::Fill, Self::Stretch, Self::Actual];

    /// The name in project files and on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Fit => "fit",
            Self::Fill => "fill",
            Self::Stretch => "stretch",
            Self::Actual => "actual",
        }
    }
}

/// A way to turn tones into dots.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Dither {
    /// No dots: each pixel takes the nearest ink. For line art.
    Threshold,
    /// Error diffusion to four neighbours.
    #[default]
    FloydSteinberg,
    /// Error diffusion that drops a quarter of the error, for clear highlights and shadows.
    Atkinson,
    /// Error diffusion to twelve neighbours.
    Stucki,
    /// Jarvis, Judice and Ninke's error diffusion to twelve neighbours.
    Jarvis,
    /// Error diffusion to ten neighbours.
    Sierra,
    /// Error diffusion to seven neighbours.
    Burkes,
    /// A regular crosshatch.
    Bayer,
    /// An even grain in which a pixel changes only if its own colour does. For partial updates.
    BlueNoise,
    /// Direct binary search: the slowest and finest.
    Best,
}

impl Dither {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Threshold,
        Self::FloydSteinberg,
        Self::Atkinson,
        Self::Stucki,
        Self::Jarvis,
        Self::Sierra,
        Self::Burkes,
        Self::Bayer,
        Self::BlueNoise,
        Self::Best,
    ];

    /// The name in project files and on the command line.
    pub const fn name(self) -> &'static str {
        self.names().0
    }

    /// The name in a menu.
    pub const fn label(self) -> &'static str {
        self.names().1
    }

    const fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Threshold => ("threshold", "Threshold"),
            Self::FloydSteinberg => ("floyd-steinberg", "Floyd-Steinberg"),
            Self::Atkinson => ("atkinson", "Atkinson"),
            Self::Stucki => ("stucki", "Stucki"),
            Self::Jarvis => ("jarvis", "Jarvis"),
            Self::Sierra => ("sierra", "Sierra"),
            Self::Burkes => ("burkes", "Burkes"),
            Self::Bayer => ("bayer", "Bayer"),
            Self::BlueNoise => ("blue-noise", "Blue noise"),
            Self::Best => ("best", "Best (slow)"),
        }
    }
}

/// The choice with this name, whatever its case and punctuation.
fn choose<T: Copy + fmt::Display>(choices: &[T], name: &str, what: &str) -> Result<T, String> {
    let letters = |name: &str| name.to_ascii_lowercase().replace(['-', '_', ' '], "");
    choices.iter().copied().find(|choice| letters(&choice.to_string()) == letters(name)).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(T::to_string).collect();
        format!("{} is not {what}; use one of {}", quote(name), names.join(", "))
    })
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Fit {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        choose(Self::ALL, name, "a way to fit")
    }
}

impl fmt::Display for Dither {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Dither {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        choose(Self::ALL, name, "a dither")
    }
}
