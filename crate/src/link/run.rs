//! One job from start to end: probe the panel, run the stream, and after any trouble leave the panel safe.

use std::time::Duration;

use inkwire_bridge::{BusyLevel, Capabilities, MAX_DURATION_MS, Request};

use super::greeting::Bridge;
use super::matches::Packing;
use super::order::{Answer, Order};
use super::script::{Activity, Note, Script};
use super::{Aftermath, BusyTime, Event, Failure, Job, Progress, Reading, Receipt, Stage, report};
use crate::stream::WAIT_SETTLE_MS;

/// The pause before BUSY is read. Right after a reset a panel is busy, which is the other family's idle level.
const PROBE_PAUSE_MS: u32 = 100;
const PROBE_LOOKS: u32 = 5;
/// A wait that the model gives this long is a refresh.
const REFRESH: Duration = Duration::from_millis(300);
/// A wait that ends by now found the panel idle at its first look.
const FIRST_LOOK: Duration = Duration::from_millis(WAIT_SETTLE_MS as u64 + 2);
const SHUTDOWN_TRIES: u32 = 3;

#[derive(Debug)]
enum Phase {
    /// The panel's family is not confirmed, so it gets no command, not even to power off.
    Probe {
        looks: u32,
        is_cancelled: bool,
    },
    Body,
    Shutdown(Shutdown),
}

#[derive(Debug)]
struct Shutdown {
    cause: Failure,
    /// What lets a running refresh end, since one that is cut short leaves charge in the ink.
    first: Option<Request<'static>>,
    trusts_busy: bool,
    tries: u32,
}

#[derive(Debug)]
pub(super) struct Run {
    job: Job,
    phase: Phase,
    script: Script,
    packing: Option<Packing>,
    pub receipt: Receipt,
    /// What the panel does after the last request that is known to have run.
    activity: Activity,
    /// When the request that should make the panel busy was first written.
    triggered_at: Option<Duration>,
}

impl Run {
    pub fn new(job: Job) -> Self {
        let receipt = Receipt { clock_hz: job.setup.write_hz, ..Receipt::default() };
        let phase = Phase::Probe { looks: 0, is_cancelled: false };
        Self {
            job,
            phase,
            script: Script::default(),
            packing: None,
            receipt,
            activity: Activity::Idle,
            triggered_at: None,
        }
    }

    /// Begins, or after trouble goes on, in a new session.
    pub fn begin(&mut self, bridge: &Bridge) -> Result<(), Failure> {
        let setup = &self.job.setup;
        self.script = Script::default();
        self.script.extend([setup.configure(bridge)?]);
        if let Phase::Shutdown(shutdown) = &self.phase {
            self.script.extend([setup.guard()].into_iter().chain(shutdown.first));
            self.script.append(&mut self.job.shutdown(shutdown.trusts_busy));
            return Ok(());
        }
        if self.job.has_reads {
            bridge.require(Capabilities::READ, "way to read from the panel")?;
        }
        let packing = Packing { history: bridge.limits.history.into(), strides: self.job.strides };
        self.packing = bridge.capabilities.contains(Capabilities::PACKED).then_some(packing);
        self.script.extend([setup.reset(), Request::Delay(PROBE_PAUSE_MS), Request::Sense]);
        Ok(())
    }

    pub fn next_order(&mut self, budget: usize, now: Duration) -> Option<(Order, Note)> {
        let (order, note) = self.script.next(budget, self.packing)?;
        if note.activity == Activity::Busy {
            self.triggered_at.get_or_insert(now);
        }
        Some((order, note))
    }

    /// Whether every request has been handed out.
    pub fn is_spent(&self) -> bool {
        self.script.is_empty()
    }

    pub fn on_answer(&mut self, note: Note, answer: Answer, now: Duration) -> Result<(), Failure> {
        if let Answer::Level(level) = answer {
            return self.on_probe(level);
        }
        let Some(line) = note.line else { return Ok(()) };
        self.receipt.panel_bytes += note.bytes;
        self.activity = note.activity;
        match answer {
            Answer::Waited(measured) => return self.on_waited(line, note, measured, now),
            Answer::Bytes(bytes) => match self.receipt.readings.last_mut().filter(|last| last.line == line) {
                Some(reading) => reading.bytes.extend(bytes),
                None => self.receipt.readings.push(Reading { line, command: note.command, bytes }),
            },
            _ => {}
        }
        Ok(())
    }

    fn on_probe(&mut self, level: BusyLevel) -> Result<(), Failure> {
        let Phase::Probe { looks, is_cancelled } = &mut self.phase else { return Ok(()) };
        let family = self.job.setup.family;
        *looks += 1;
        if level == BusyLevel::Floating || (level == BusyLevel::High) == family.busy_is_high() {
            if *looks == PROBE_LOOKS {
                return Err(if level == BusyLevel::Floating {
                    Failure::NoPanel
                } else {
                    Failure::WrongFamily(family)
                });
            }
            self.script.extend([Request::Delay(PROBE_PAUSE_MS), Request::Sense]);
            return Ok(());
        }
        let is_cancelled = *is_cancelled;
        self.phase = Phase::Body;
        self.script.extend([self.job.setup.guard()]);
        self.script.append(&mut self.job.body);
        self.script.extend([Request::Guard(None)]);
        if is_cancelled { Err(Failure::Cancelled) } else { Ok(()) }
    }

    fn on_waited(&mut self, line: u32, note: Note, measured: Duration, now: Duration) -> Result<(), Failure> {
        let was_idle = measured <= FIRST_LOOK;
        if !was_idle || note.model > FIRST_LOOK {
            let after = note.command.map_or("reset".into(), |code| format!("cmd {code:02X}"));
            let millis = |time: Duration| (time.as_secs_f64() * 1000.0).round() as u32;
            let (measured_ms, model_ms) = (millis(measured), millis(note.model));
            self.receipt.busy_times.push(BusyTime { line, after, measured_ms, model_ms });
        }
        // A wait that was held up on the line may have missed the refresh, which proves nothing.
        let was_prompt = self.triggered_at.take().is_some_and(|at| now.saturating_sub(at) < note.model / 2);
        if was_idle && was_prompt && note.model >= REFRESH {
            // If only the BUSY wire is at fault the refresh is running, and must be given its time.
            let pause = Request::Delay((note.model.as_millis() * 3 / 2).min(MAX_DURATION_MS.into()) as u32);
            let cause = Failure::NeverBusy { line: Some(line) };
            self.phase = Phase::Shutdown(Shutdown {
                cause: cause.clone(),
                first: Some(pause),
                trusts_busy: false,
                tries: 0,
            });
            return Err(cause);
        }
        Ok(())
    }

    /// Whether the session must be broken off for a cancel. A probe is short, and a shutdown must not be.
    pub fn cancel(&mut self) -> bool {
        if let Phase::Probe { is_cancelled, .. } = &mut self.phase {
            *is_cancelled = true;
        }
        matches!(self.phase, Phase::Body)
    }

    pub fn is_probing(&self) -> bool {
        matches!(self.phase, Phase::Probe { .. })
    }

    /// Notes that the session has ended with these requests in flight, and tells whether to go on in a new one.
    pub fn survives(&mut self, failure: &Failure, in_flight: &[Note]) -> bool {
        let is_timeout = matches!(failure, Failure::BusyTimeout { .. });
        match &mut self.phase {
            Phase::Probe { .. } => false,
            Phase::Body => {
                let mut cause = failure.clone();
                if let Failure::BusyTimeout { stuck_high, line, .. } = &mut cause {
                    *stuck_high = self.job.setup.family.busy_is_high();
                    *line = in_flight.last().and_then(|wait| wait.line);
                }
                // Some controllers hold BUSY all through deep sleep, where a wait would only time out.
                let may_be =
                    |activity| self.activity == activity || in_flight.iter().any(|n| n.activity == activity);
                let should_wait = !is_timeout && (may_be(Activity::Busy) || !may_be(Activity::Asleep));
                let first = should_wait.then(|| self.job.setup.wait());
                self.phase = Phase::Shutdown(Shutdown { cause, first, trusts_busy: !is_timeout, tries: 0 });
                true
            }
            Phase::Shutdown(shutdown) => {
                if is_timeout {
                    (shutdown.first, shutdown.trusts_busy) = (None, false);
                }
                shutdown.tries += 1;
                shutdown.tries <= SHUTDOWN_TRIES
            }
        }
    }

    /// The end, when every request has been answered.
    pub fn finish(self) -> Event {
        match (self.phase, self.job.report) {
            (Phase::Shutdown(shutdown), _) => Event::Stopped(shutdown.cause, Aftermath::Asleep),
            (_, None) => Event::Sent(self.receipt),
            (_, Some(chip)) => match report::rows(chip, &self.receipt.readings) {
                Ok(rows) => Event::Reported(rows),
                Err(failure) => Event::Stopped(failure, Aftermath::Asleep),
            },
        }
    }

    /// The end, when nothing more can be done.
    pub fn abandon(self, failure: Failure) -> Event {
        match self.phase {
            Phase::Probe { .. } => Event::Stopped(failure, Aftermath::Untouched),
            Phase::Shutdown(shutdown) if shutdown.cause != Failure::Cancelled => {
                Event::Stopped(shutdown.cause, Aftermath::LeftToBridge)
            }
            _ => Event::Stopped(failure, Aftermath::LeftToBridge),
        }
    }

    /// `waiting` is the model's time for a wait that is running, and how long it has run.
    pub fn progress(&self, waiting: Option<(Duration, Duration)>) -> Progress {
        let (done, total) = (self.receipt.panel_bytes, self.job.total_bytes);
        let sent = done as f32 / total.max(1) as f32;
        let is_long = |&(model, waited): &(Duration, Duration)| model >= REFRESH || waited.as_secs() >= 1;
        let (stage, fraction, text) = match (&self.phase, waiting.filter(is_long)) {
            (Phase::Probe { is_cancelled: false, .. }, _) => {
                (Stage::Checking, 0.0, "Checking the panel".into())
            }
            (Phase::Body, None) => (Stage::Sending, sent, format!("Sending, {:.0}%", (sent * 100.0).floor())),
            (Phase::Body, Some((model, waited))) if model >= REFRESH && waited < model + REFRESH => {
                let (model, waited) = (model.as_secs_f32(), waited.min(model).as_secs_f32());
                (
                    Stage::Waiting,
                    waited / model,
                    format!("Refreshing, {:.0} of {:.0} s", waited.floor(), model.round().max(1.0)),
                )
            }
            (Phase::Body, Some((_, waited))) => {
                (Stage::Waiting, 1.0, format!("Waiting for BUSY, {} s", waited.as_secs()))
            }
            (_, Some(_)) => (Stage::Stopping, sent, "Letting the refresh end".into()),
            (_, None) => (Stage::Stopping, sent, "Powering the panel off".into()),
        };
        Progress { stage, fraction, text }
    }
}
