//! The `.epd` format, read and written.

use inkwire::stream::{MAX_TEXT_BYTES, Op, Stream};
use proptest::prelude::*;

use crate::support;

const CLEAN: &str = "epd 1\npanel gdeh0154d67\nreset\ncmd 01 C7 00 0A\nwait\ndelay 20\ncmd 1B\nread 2\n";

#[test]
fn typed_forms_read_as_the_clean_one() {
    for typed in [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\n\n  "),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "\u{A0}"),
        CLEAN.to_lowercase(),
        CLEAN.to_uppercase(),
        CLEAN.replace("01 C7 00 0A", "0x01, 0Xc7,0 ,0Ah,"),
        CLEAN.replace("C7 00", "C7 # gates\n# more\ndata 00"),
        format!("\u{FEFF}{CLEAN}\u{FEFF}epd 1\npanel gdeh0154d67"),
    ] {
        let stream: Stream = typed.parse().unwrap();
        assert_eq!(stream, CLEAN.parse().unwrap(), "{typed:?}");
    }
    assert_eq!(CLEAN.parse::<Stream>().unwrap().to_string(), CLEAN);
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (text, message) in [
        ("epd 2", "line 1: format version \"2\" is unknown"),
        ("epd 1\ncmd 1G", "line 2: \"1G\" is not a hex byte"),
        ("cmd 100", "line 1: \"100\" is not a hex byte"),
        ("cmd", "line 1: cmd needs at least one hex byte"),
        ("reset\n\ndata 00", "line 3: data comes before any cmd"),
        ("delay -1", "line 1: delay takes a whole number of milliseconds"),
        ("delay 1,5", "line 1: unexpected \"5\" after delay"),
        ("read 0", "line 1: read takes a whole number of bytes from 1"),
        ("send 12", "line 1: \"send\" is not an operation"),
        ("panel a\npanel b", "line 2: the stream names two panels"),
        ("# nothing", "the stream is empty"),
    ] {
        let error = text.parse::<Stream>().unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_text_past_the_limit_is_refused() {
    let error = Stream::from_bytes(&vec![b'\n'; MAX_TEXT_BYTES + 1]).unwrap_err();
    assert_eq!(error.to_string(), "the stream is over the limit of 64 MB");
}

#[test]
fn a_comment_cannot_become_an_operation() {
    let mut stream = Stream::new(Some("a\ncmd 30"));
    stream.comment("label\ncmd 30\rcmd 36");
    stream.push(Op::Wait);
    assert_eq!(stream.to_string(), "epd 1\npanel a-cmd-30\n# label cmd 30 cmd 36\nwait\n");
}

fn any_op() -> impl Strategy<Value = Op> {
    let bytes = || prop::collection::vec(any::<u8>(), 0..100);
    prop_oneof![
        Just(Op::Reset),
        Just(Op::Wait),
        any::<u32>().prop_map(Op::Delay),
        (1..1000u32).prop_map(Op::Read),
        bytes().prop_map(Op::Data),
        (any::<u8>(), bytes()).prop_map(|(code, data)| Op::command(code, data)),
    ]
}

proptest! {
    #![proptest_config(support::seeded(256))]

    #[test]
    fn a_built_stream_knows_the_lines_that_it_is_written_on(ops in prop::collection::vec(any_op(), 0..30)) {
        let mut stream = Stream::new(Some("x"));
        stream.comment("first");
        stream.push(Op::command(0x24, []));
        stream.extend(ops);
        let read: Stream = stream.to_string().parse().unwrap();
        prop_assert_eq!(read.steps(), stream.steps());
    }

    #[test]
    fn no_bytes_panic_the_reader(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        if let Ok(stream) = Stream::from_bytes(&bytes) {
            prop_assert_eq!(stream.to_string().parse::<Stream>().unwrap(), stream);
        }
    }
}
