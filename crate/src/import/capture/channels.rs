//! The names that people give the pins, and the user's choice of channels.

use std::fmt;
use std::ops::{Index, IndexMut};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

pub(super) use crate::stream::Pin;
use crate::text::quote;

/// The name that says that a pin was not recorded.
const NONE: &str = "none";

impl Pin {
    /// Its key in `--channels`, and then its other names.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Clk => &["clk", "sck", "sclk", "scl", "clock", "spiclk"],
            Self::Mosi => &["mosi", "sda", "din", "sdi", "sdin", "copi", "pico", "si", "data"],
            Self::Dc => &["dc", "dcx", "cd", "rs", "dnc", "datacommand", "datacmd", "cmddata"],
            Self::Cs => &["cs", "csb", "ss", "ce", "ce0", "ecs", "chipselect", "enable"],
            Self::Rst => &["rst", "res", "reset", "resx", "rstb"],
            Self::Busy => &["busy", "bsy"],
        }
    }

    /// The pin that a name such as `EPD_nCS` or `D/C#` stands for.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let words: Vec<_> = name.split(|c: char| !c.is_ascii_alphanumeric()).collect();
        let pin = |word: &str| {
            let spellings = [Some(word), word.strip_prefix('n'), word.strip_suffix('n')];
            Self::ALL
                .into_iter()
                .find(|pin| spellings.iter().flatten().any(|word| pin.names().contains(word)))
        };
        let pairs = words.windows(2).find_map(|pair| pin(&pair.concat()).filter(|&pin| pin == Self::Dc));
        pin(&words.concat()).or(pairs).or_else(|| words.iter().rev().find_map(|word| pin(word)))
    }
}

/// A value for each pin.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Pins<T>([T; 6]);

impl<T> Index<Pin> for Pins<T> {
    type Output = T;

    fn index(&self, pin: Pin) -> &T {
        &self.0[pin as usize]
    }
}

impl<T> IndexMut<Pin> for Pins<T> {
    fn index_mut(&mut self, pin: Pin) -> &mut T {
        &mut self.0[pin as usize]
    }
}

/// The channel of each pin, by name. A pin left out is looked for, and `"none"` says that it was not recorded.
///
/// Its text form is `clk=D0,mosi=D1,rst=none`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Channels {
    /// The clock.
    pub clk: Option<String>,
    /// The data line.
    pub mosi: Option<String>,
    /// Data or command. 3-wire SPI has none.
    pub dc: Option<String>,
    /// Chip select.
    pub cs: Option<String>,
    /// Reset.
    pub rst: Option<String>,
    /// The controller's busy signal.
    pub busy: Option<String>,
}

impl Channels {
    fn given(&self) -> impl Iterator<Item = (Pin, &str)> {
        let names = [&self.clk, &self.mosi, &self.dc, &self.cs, &self.rst, &self.busy];
        Pin::ALL.into_iter().zip(names).filter_map(|(pin, name)| Some((pin, name.as_deref()?)))
    }

    fn from_pins(Pins([clk, mosi, dc, cs, rst, busy]): Pins<Option<String>>) -> Self {
        Self { clk, mosi, dc, cs, rst, busy }
    }

    /// The names of the channels with these masks.
    pub(super) fn of(masks: &Pins<u64>, names: &[String]) -> Self {
        let name = |mask: u64| names.get(mask.trailing_zeros() as usize).map_or(NONE, String::as_str);
        Self::from_pins(Pins(masks.0.map(|mask| Some(name(mask).to_owned()))))
    }

    /// The mask of each pin that is given: 0 for one that was not recorded.
    pub(super) fn masks(&self, names: &[String]) -> Result<Pins<Option<u64>>, String> {
        let mut masks = Pins::<Option<u64>>::default();
        for (pin, wanted) in self.given() {
            let mask = match position(names, wanted) {
                Some(bit) => 1 << bit,
                None if wanted.eq_ignore_ascii_case(NONE) => 0,
                None => {
                    return Err(format!("the capture has no channel {} for {}", quote(wanted), pin.label()));
                }
            };
            if let Some(other) = Pin::ALL.into_iter().find(|&other| mask != 0 && masks[other] == Some(mask)) {
                return Err(format!(
                    "{} cannot be both {} and {}",
                    quote(wanted),
                    other.label(),
                    pin.label()
                ));
            }
            masks[pin] = Some(mask);
        }
        Ok(masks)
    }
}

/// The channel with this name, else the one such as `D3` or `Channel 3` with this number.
fn position(names: &[String], wanted: &str) -> Option<usize> {
    let number = |name: &str| name.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<u32>().ok();
    let by_name = names.iter().position(|name| !name.is_empty() && name.eq_ignore_ascii_case(wanted));
    by_name.or_else(|| {
        let wanted = wanted.parse().ok()?;
        names.iter().position(|name| number(name) == Some(wanted))
    })
}

impl fmt::Display for Channels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs: Vec<_> = self.given().map(|(pin, name)| format!("{}={name}", pin.names()[0])).collect();
        f.write_str(&pairs.join(","))
    }
}

impl FromStr for Channels {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut pins = Pins::<Option<String>>::default();
        for pair in text.split(',').filter(|pair| !pair.trim().is_empty()) {
            let parsed = pair.split_once('=').and_then(|(key, name)| Some((Pin::named(key)?, name.trim())));
            let Some((pin, name)) = parsed else {
                return Err(format!("{} is not PIN=NAME, with clk, mosi, dc, cs, rst or busy", quote(pair)));
            };
            if pins[pin].replace(if name.is_empty() { NONE } else { name }.to_owned()).is_some() {
                return Err(format!("{} is given twice", pin.label()));
            }
        }
        Ok(Self::from_pins(pins))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pins_are_known_by_their_usual_names() {
        let names = ["SPI1 SCK", "epd_din", "EPD D/C#", "nCS", "RES#", "BUSY_N"];
        assert_eq!(names.map(Pin::named), Pin::ALL.map(Some));
        assert_eq!(Pin::named("Data/Command"), Some(Pin::Dc));
        assert_eq!(["D0", "Channel 3", "MISO"].map(Pin::named), [None; 3]);
    }
}
