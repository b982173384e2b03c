//! A piece of work for a host, checked and prepared before any port is touched.

use inkwire_bridge::Request;

use super::consent::vet_own;
use super::script::{Note, Script};
use super::settings::Setup;
use super::{Consent, LinkSettings, Objections, Refusal, report};
use crate::encode;
use crate::panel::{Chip, Panel};
use crate::stream::{Op, Stream};

/// The least that stands in for a `wait` when BUSY cannot be trusted.
const BLIND_WAIT_MS: u32 = 100;

/// A stream to send, or a panel report to read. There is no way to make one that skips the checks.
#[derive(Debug)]
pub struct Job {
    pub(super) setup: Setup,
    pub(super) body: Script,
    pub(super) total_bytes: usize,
    pub(super) has_reads: bool,
    /// The lengths of a row at one and at four bits a pixel.
    pub(super) strides: [usize; 2],
    /// The chip whose report this is.
    pub(super) report: Option<Chip>,
    shutdown: Stream,
    blind_wait_ms: u32,
}

impl Job {
    /// Sends a stream, unless the checker finds something that `consent` does not cover.
    pub fn send(
        panel: &Panel,
        stream: &Stream,
        settings: &LinkSettings,
        consent: &Consent,
    ) -> Result<Self, Refusal> {
        let setup = Setup::new(panel, settings)?;
        if stream.steps().is_empty() {
            return Err(Refusal::Empty);
        }
        match Objections::to(panel, stream, consent)? {
            Some(objections) => Err(Refusal::Unsafe(objections)),
            None => Self::new(panel, stream, setup, None),
        }
    }

    /// Reads what the controller can say of itself, and puts it to sleep. The picture stays.
    pub fn report(panel: &Panel, settings: &LinkSettings) -> Result<Self, Refusal> {
        let stream = report::stream(panel);
        vet_own(panel, &stream)?;
        Self::new(panel, &stream, Setup::new(panel, settings)?, Some(panel.controller))
    }

    fn new(panel: &Panel, stream: &Stream, setup: Setup, report: Option<Chip>) -> Result<Self, Refusal> {
        // The reset ends a half-sent command, a flash pass-through, an OTP program mode and deep sleep alike.
        let mut shutdown = Stream::new(None);
        shutdown.extend([Op::Reset, Op::Wait]);
        shutdown.append(&encode::shutdown(panel));
        vet_own(panel, &shutdown)?;
        let width = panel.width as usize;
        Ok(Self {
            body: Script::forecast(panel, stream, &setup)?,
            setup,
            total_bytes: stream.wire_bytes(),
            has_reads: stream.ops().any(|op| matches!(op, Op::Read(_))),
            strides: [width.div_ceil(8), width.div_ceil(2)],
            report,
            shutdown,
            blind_wait_ms: BLIND_WAIT_MS + panel.power_off_ms.saturating_mul(2).min(10_000),
        })
    }

    /// Resets the panel, powers it off and puts it to sleep, with pauses for waits unless it `trusts_busy`.
    pub(super) fn shutdown(&self, trusts_busy: bool) -> Script {
        let mut script = Script::default();
        let pause = Op::Delay(self.blind_wait_ms);
        for op in self.shutdown.ops() {
            script.add(
                if *op == Op::Wait && !trusts_busy { &pause } else { op },
                &self.setup,
                Note::default(),
            );
        }
        script.extend([Request::Guard(None)]);
        script
    }
}
