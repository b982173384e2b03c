//! An update while it is being encoded: what was asked for, and the stages that a family fills in.

use serde::{Deserialize, Serialize};

use super::{CommandError, Typed};
use crate::frame::{Frame, Ink, Rect};
use crate::panel::{Chip, Mode, Panel};
use crate::stream::Op;

/// What the strip around the active area shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Border {
    /// White, as the profiles have it.
    White,
    /// Black.
    Black,
    /// Red, on three-colour glass.
    Red,
    /// Not driven, so that it stays as it is.
    Floating,
}

impl Border {
    /// The borders that a panel can have.
    pub fn for_panel(panel: &Panel) -> Vec<Self> {
        let all = [Self::White, Self::Black, Self::Red, Self::Floating];
        all.into_iter()
            .filter(|border| border.ink().is_none_or(|ink| panel.inks.inks().contains(&ink)))
            .collect()
    }

    pub(crate) fn ink(self) -> Option<Ink> {
        match self {
            Self::White => Some(Ink::White),
            Self::Black => Some(Ink::Black),
            Self::Red => Some(Ink::Red),
            Self::Floating => None,
        }
    }
}

impl std::str::FromStr for Border {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let lower = name.to_ascii_lowercase();
        Self::deserialize(serde::de::value::StrDeserializer::<serde::de::value::Error>::new(&lower)).map_err(
            |_| format!("{} is not a border; use white, black, red or floating", crate::text::quote(name)),
        )
    }
}

pub(crate) struct Job<'a> {
    pub panel: &'a Panel,
    pub mode: Mode,
    pub frame: &'a Frame,
    /// The picture on the glass, in partial mode.
    pub previous: Option<&'a Frame>,
    /// What to write, in whole bytes.
    pub area: Rect,
    pub border: Option<Border>,
    /// The commands that upload the user's own waveform.
    pub lut: Option<Vec<Op>>,
}

/// The stages of an update, in order.
pub(crate) struct Script {
    pub setup: Stage,
    pub pixels: Stage,
    pub refresh: Stage,
    /// RAM writes that prepare the next update.
    pub afterwards: Stage,
    pub power_off: Stage,
}

pub(crate) struct Stage {
    pub chip: Chip,
    pub ops: Vec<Op>,
}

impl Stage {
    pub(crate) fn add(&mut self, command: impl Typed) -> Result<(), CommandError> {
        self.add_with(command, &[])
    }

    pub(crate) fn add_with(&mut self, command: impl Typed, payload: &[u8]) -> Result<(), CommandError> {
        self.ops.push(command.op_with(self.chip, payload)?);
        Ok(())
    }

    /// Changes the last command of this type. If there is none, adds one made from the reset value.
    pub(crate) fn change<T: Typed>(&mut self, change: impl FnOnce(&mut T)) -> Result<(), CommandError> {
        let row = T::row(self.chip).expect("a family changes only its own commands");
        let old = self.ops.iter().rfind(|op| op.code() == Some(T::CODE)).map_or(&row.reset[..], Op::data);
        let mut command = T::decode(self.chip, old);
        change(&mut command);
        let Op::Command { code, mut data } = row.encode(old, &command.to_numbers(), &[])? else {
            return Ok(());
        };
        // A profile may send bytes that the table does not know of.
        data.extend(old.iter().skip(data.len()));
        self.put(Op::Command { code, data });
        Ok(())
    }

    /// Puts a command in the place of the last with its opcode, or at the end.
    pub(crate) fn put(&mut self, op: Op) {
        match self.ops.iter_mut().rfind(|old| old.code() == op.code()) {
            Some(old) => *old = op,
            None => self.ops.push(op),
        }
    }
}
