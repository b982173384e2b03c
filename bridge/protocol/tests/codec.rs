//! The codec against the specification's examples, whose CRC and COBS come from outside tools.

use inkwire_bridge::packed::{MAX_COPY, Source, Token};
use inkwire_bridge::*;

const SPECIFICATION: &str = include_str!("../../../docs/bridge-protocol.md");

#[derive(Debug, PartialEq)]
enum Message<'a> {
    Request(Request<'a>),
    Reply(Reply<'a>),
}

/// Each example's header and body, and its bytes on the line.
fn examples() -> Vec<[Vec<u8>; 2]> {
    let (_, table) = SPECIFICATION.split_once("## Examples").unwrap();
    let bytes = |hex: &str| hex.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect();
    let rows =
        table.lines().filter(|line| line.ends_with("` |")).map(|line| line.split('`').collect::<Vec<_>>());
    rows.map(|cells| [bytes(cells[1]), bytes(cells[3])]).collect()
}

/// Each sound frame's kind, address and body.
fn frames(wire: &[u8]) -> Vec<(u8, Address, Vec<u8>)> {
    let (mut decoder, mut buffer) = (Decoder::default(), [0; max_frame_len(Limits::MAX_BODY)]);
    let sound = |&byte: &u8| {
        decoder.push(byte, &mut buffer)?.ok().map(|frame| (frame.kind, frame.address, frame.body.to_vec()))
    };
    wire.iter().filter_map(sound).collect()
}

fn reply(kind: u8, body: &[u8]) -> Result<Reply<'_>, ReplyError> {
    Reply::decode(&Frame { kind, address: Address::default(), body })
}

#[test]
fn the_examples_mean_what_their_titles_say() {
    let pins = Role::ALL
        .iter()
        .zip([13, 11, 10, 9, 8, 7])
        .fold(Pins::NONE, |pins, (&role, pin)| pins.with(role, pin));
    let uno = Identity::new("Uno", Capabilities::ALL.without(Capabilities::PULL_DOWN), Limits::UNO, pins);
    let guard = Guard { silence_ms: 3000, idle_high: false, timeout_ms: 40_000, reset_low_ms: 2 };
    let meanings = [
        Message::Request(Request::Hello),
        Message::Reply(Reply::Identity(uno)),
        Message::Request(Request::Open),
        Message::Reply(Reply::Status { running: 0 }),
        Message::Request(Request::Configure(Config::new(pins))),
        Message::Reply(Reply::Done),
        Message::Request(Request::Guard(Some(guard))),
        Message::Request(Request::Reset { low_ms: 2, recovery_ms: 10 }),
        Message::Request(Request::Command { code: 0x11, data: &[3] }),
        Message::Request(Request::Packed(&[0x5F, 0x81, 0x30, 0x33])),
        Message::Request(Request::Wait { until_high: false, settle_ms: 10, timeout_ms: 5000 }),
        Message::Reply(Reply::Waited { micros: 96_000 }),
        Message::Request(Request::Read(2)),
        Message::Reply(Reply::Bytes(&[0x19, 0])),
        Message::Request(Request::I2c { address: 0x38, write: &[2], read: 5 }),
        Message::Reply(Reply::Gap { seen: 9 }),
        Message::Reply(Reply::Failed(Failure::BusyTimeout { waited_ms: 5000 })),
        Message::Request(Request::Guard(None)),
        Message::Request(Request::Data(&[0xFF, 0])),
        Message::Request(Request::Delay(200)),
        Message::Request(Request::Sense),
        Message::Reply(Reply::Level(BusyLevel::Floating)),
        Message::Request(Request::Pwm(0x8000)),
        Message::Request(Request::Switch { role: Role::Power, high: false }),
        Message::Request(Request::Ping),
        Message::Reply(Reply::Damaged),
        Message::Reply(Reply::NoAck),
    ];
    assert_eq!(examples().len(), meanings.len());
    for ([plain, wire], meaning) in examples().iter().zip(meanings) {
        let address = Address { session: plain[1], seq: u16::from_le_bytes([plain[2], plain[3]]) };
        let frame = Frame { kind: plain[0], address, body: &plain[4..] };
        assert_eq!(frames(wire), [(frame.kind, address, frame.body.to_vec())]);
        let mut buffer = [0; 64];
        let (written, read) = match meaning {
            Message::Request(request) => {
                (request.encode(address, &mut buffer), Message::Request(Request::decode(&frame).unwrap()))
            }
            Message::Reply(reply) => {
                (reply.encode(address, &mut buffer), Message::Reply(Reply::decode(&frame).unwrap()))
            }
        };
        assert_eq!((written, read), (Ok(&wire[..]), meaning));
    }
}

#[test]
fn no_single_fault_passes_or_spoils_the_next_frame() {
    for [_, wire] in examples() {
        let sound = frames(&wire).remove(0);
        for at in 0..wire.len() {
            let flips = (0..8).map(|bit| vec![wire[at] ^ 1 << bit]);
            for fault in flips.chain([vec![], vec![wire[at]; 2]]) {
                let found = frames(&[&wire[..at], &fault, &wire[at + 1..], &wire].concat());
                assert!(
                    !found.is_empty() && found.iter().all(|frame| *frame == sound),
                    "{wire:02X?} at {at}"
                );
            }
        }
    }
}

#[test]
fn a_body_of_any_length_fits_the_stated_room() {
    let address = Address { session: 1, seq: 0x0101 };
    for (len, fill) in (0..=Limits::MAX_BODY).flat_map(|len| [(len, 0), (len, 0xFF)]) {
        let (body, mut wire) = (vec![fill; len], vec![0; max_wire_len(len)]);
        assert_eq!(Request::Data(&body).encode(address, &mut wire[1..]), Err(BufferTooSmall));
        assert_eq!(frames(Request::Data(&body).encode(address, &mut wire).unwrap()), [(0x14, address, body)]);
    }
}

#[test]
fn later_additions_are_passed_over_and_other_versions_named() {
    let identity = &examples()[1][0][4..];
    assert_eq!(reply(0x81, &[identity, b"more"].concat()), reply(0x81, identity));
    assert_eq!(reply(0x81, b"INKW\x02"), Err(ReplyError::OtherVersion(2)));
    assert_eq!(reply(0xA0, &[]), Err(ReplyError::UnknownKind(0xA0)));
    assert_eq!(reply(0x85, &[99, 7, 0, 0, 0]), Ok(Reply::Failed(Failure::Other { code: 99, detail: 7 })));
}

#[test]
fn an_identity_that_is_cut_short_or_would_stall_a_host_is_refused() {
    let identity = &examples()[1][0][4..];
    for len in 0..identity.len() {
        assert_eq!(reply(0x81, &identity[..len]), Err(ReplyError::Malformed));
    }
    // The magic, max_body twice, the window and the history.
    for (at, byte) in [(0, b'X'), (9, 0), (10, 0xFF), (11, 0), (12, 1)] {
        let mut body = identity.to_vec();
        body[at] = byte;
        assert_eq!(reply(0x81, &body), Err(ReplyError::Malformed));
    }
}

#[test]
fn tokens_survive_at_every_change_of_size() {
    let literals = [7; 300];
    for source in [Source::Same, Source::Run, Source::Near(255), Source::Far(320)] {
        for count in [0, 2, 3, 130, 131, 300] {
            for copy in [0, 14, 15, 142, 143, MAX_COPY] {
                let (token, mut body) = (Token { literals: &literals[..count], source, copy }, Vec::new());
                token.write(&mut body);
                assert_eq!(body.len(), token.encoded_len());
                assert_eq!(Token::read(&mut &body[..]), Some(token));
                assert_eq!(Token::read(&mut &body[..body.len() - 1]), None);
            }
        }
    }
}
