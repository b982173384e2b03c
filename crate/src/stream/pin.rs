//! The six pins on which a stream plays.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pin {
    Clk,
    Mosi,
    Dc,
    Cs,
    Rst,
    Busy,
}

impl Pin {
    pub(crate) const ALL: [Self; 6] = [Self::Clk, Self::Mosi, Self::Dc, Self::Cs, Self::Rst, Self::Busy];

    pub(crate) fn label(self) -> &'static str {
        ["CLK", "MOSI", "D/C", "CS", "RST", "BUSY"][self as usize]
    }
}
