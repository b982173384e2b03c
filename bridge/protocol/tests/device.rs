//! What the conformance suite in `tests/firmware` cannot reach: very long sessions, lesser boards and junk.

use inkwire_bridge::*;

#[derive(Default)]
struct Recorder {
    now_us: u64,
    line: Vec<u8>,
    written: Vec<u8>,
}

impl Board for Recorder {
    fn now_us(&mut self) -> u64 {
        self.now_us
    }

    fn send(&mut self, wire: &[u8]) {
        self.line.extend(wire);
    }

    fn can_use(&self, _: Role, _: u8) -> bool {
        true
    }

    fn configure(&mut self, _: &Config) {}

    fn set(&mut self, _: Role, _: bool) {}

    fn write(&mut self, _: ByteKind, bytes: &[u8]) {
        self.written.extend(bytes);
    }

    fn read(&mut self, _: &mut [u8]) {}

    fn busy_is_high(&mut self, _: Pull) -> bool {
        false
    }

    fn i2c(&mut self, _: u8, _: &[u8], _: &mut [u8]) -> bool {
        true
    }

    fn pwm(&mut self, _: u16) {}
}

struct Bench(Device<Recorder, Vec<u8>>);

fn config() -> Config {
    Config::new(Role::ALL.iter().fold(Pins::NONE, |pins, &role| pins.with(role, role as u8)))
}

impl Bench {
    /// In session 1, with request 0 done.
    fn new(capabilities: Capabilities) -> Self {
        let identity = Identity::new("Recorder", capabilities, Limits::UNO, Pins::NONE);
        let mut bench = Self(Device::new(Recorder::default(), identity, vec![0; Limits::UNO.memory_len()]));
        bench.send(Request::Open, 0);
        bench.send(Request::Configure(config()), 0);
        bench
    }

    fn send(&mut self, request: Request<'_>, seq: u16) {
        self.deliver(request.encode(Address { session: 1, seq }, &mut [0; 256]).unwrap());
    }

    fn deliver(&mut self, wire: &[u8]) {
        self.0.board_mut().line.clear();
        self.0.receive(wire);
        while let Some(due) = self.0.poll() {
            self.0.board_mut().now_us = due;
        }
    }

    #[track_caller]
    fn assert_replied(&self, reply: Reply<'_>, seq: u16) {
        assert_eq!(self.0.board().line, reply.encode(Address { session: 1, seq }, &mut [0; 256]).unwrap());
    }
}

#[test]
fn numbers_wrap_with_nothing_lost_or_run_twice() {
    let mut bench = Bench::new(Capabilities::ALL);
    for count in 1..70_000u32 {
        let seq = count as u16;
        bench.send(Request::Data(&[0xEE]), seq.wrapping_add(1));
        bench.assert_replied(Reply::Gap { seen: seq.wrapping_add(1) }, seq);
        for repeat in [seq, seq, seq.wrapping_sub(1)] {
            bench.send(Request::Data(&[count as u8]), repeat);
            bench.assert_replied(Reply::Done, repeat);
        }
    }
    assert!(bench.0.board().written.iter().copied().eq((1..70_000u32).map(|count| count as u8)));
}

#[test]
fn a_board_refuses_what_it_has_not_announced() {
    let mut three_wire = config();
    three_wire.three_wire = true;
    for (lacking, request, kind) in [
        (Capabilities::PACKED, Request::Packed(&[0x10, 1]), 0x15),
        (Capabilities::THREE_WIRE, Request::Configure(three_wire), 0x10),
        (Capabilities::READ, Request::Read(1), 0x16),
        (Capabilities::I2C, Request::I2c { address: 0x38, write: &[], read: 1 }, 0x1A),
        (Capabilities::PWM, Request::Pwm(1), 0x1B),
    ] {
        let mut bench = Bench::new(Capabilities::ALL.without(lacking));
        bench.send(request, 1);
        bench.assert_replied(Reply::Failed(Failure::Unsupported { kind }), 1);
    }
}

#[test]
fn any_body_of_any_kind_gets_an_answer() {
    let mut state = 1u32;
    let mut random = |limit: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        ((state >> 16) % limit) as u8
    };
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    for _ in 0..20_000 {
        let mut frame = vec![0x10 + random(14), 1, 1, 0];
        let longest = if random(8) == 0 { 129 } else { 12 };
        for _ in 0..random(longest) {
            frame.push(if random(2) == 0 { random(256) } else { random(2) });
        }
        frame.extend(crc.checksum(&frame).to_le_bytes());
        let mut wire = [0; 256];
        cobs::encode(&frame, &mut wire);

        let mut bench = Bench::new(Capabilities::ALL);
        bench.deliver(&wire);
        let (mut decoder, mut buffer) = (Decoder::default(), [0; 256]);
        let first = bench.0.board().line.iter().find_map(|&byte| {
            let reply = decoder.push(byte, &mut buffer)?.unwrap();
            Some((Reply::decode(&reply).is_ok(), reply.address.seq))
        });
        assert_eq!(first, Some((true, 1)), "{frame:02X?}");
    }
}
