//! What an update costs in time and charge, from the datasheet's currents.

use serde::Serialize;

use crate::panel::Panel;
use crate::stream::Stream;

/// The time and charge of one update, for the panel alone.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Cost {
    /// The time that its bytes take on the SPI bus.
    pub wire_ms: f64,
    /// The time for which it drives the glass.
    pub refresh_ms: f64,
    /// The charge of that drive, if the panel's current is known.
    pub charge_mas: Option<f64>,
    /// The current between updates, in deep sleep.
    pub sleep_ua: Option<f64>,
}

impl Cost {
    /// The cost of a stream that drives the glass for `refresh_ms`, sent at `spi_hz`.
    pub fn new(panel: &Panel, stream: &Stream, refresh_ms: f64, spi_hz: u32) -> Self {
        Self {
            wire_ms: stream.wire_bytes() as f64 * 8000.0 / f64::from(spi_hz.clamp(1, panel.spi.write_hz)),
            refresh_ms,
            charge_mas: panel.power.map(|power| f64::from(power.refresh_ma) * refresh_ms / 1000.0),
            sleep_ua: panel.power.map(|power| power.sleep_ua.into()),
        }
    }

    /// How many days a battery feeds the panel. The host and the battery's own losses are not counted.
    pub fn battery_days(&self, capacity_mah: f64, updates_per_day: f64) -> Option<f64> {
        let daily_mas = self.charge_mas? * updates_per_day + self.sleep_ua? / 1000.0 * 86_400.0;
        Some(capacity_mah * 3600.0 / daily_mas).filter(|days| days.is_finite() && *days >= 0.0)
    }
}
