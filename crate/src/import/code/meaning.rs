//! What a driver's function does, told from its name.

use crate::import::lex::{Class, Token};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    /// Sends its first argument as a command, and the rest as data.
    Command,
    Data,
    Reset,
    Wait,
    /// Pauses for its argument times so many milliseconds.
    Delay(f64),
}

/// The lower-case words of `EPD_W21_WriteCMD` or `sendData2`, without digits.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for c in name.chars() {
        if c.is_uppercase() && after_lower {
            spaced.push(' ');
        }
        after_lower = c.is_lowercase();
        spaced.push(if c.is_alphabetic() { c.to_ascii_lowercase() } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

impl Meaning {
    pub(super) fn of(name: &str) -> Option<Self> {
        let words = words(name);
        let joined = words.concat();
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&word.as_str()));
        let holds = |wanted: &[&str]| wanted.iter().any(|part| joined.contains(part));
        let ends = |wanted: &[&str]| wanted.iter().any(|part| joined.ends_with(part));
        let sends = holds(&["send", "write", "transfer"]) || has(&["wr", "tx", "spi", "put", "out"]);
        // These send words, runs or lists, whose layout only their own code knows.
        let is_special =
            name.ends_with("16") || name.ends_with("32") || holds(&["fill", "repeat", "list", "seq"]);

        if has(&["set", "get", "init"]) && !sends {
            None
        } else if holds(&["busy", "untilidle", "chkstatus", "checkstatus", "waitready"]) {
            Some(Self::Wait)
        } else if holds(&["delay", "sleep", "wait"])
            && (has(&["us"]) || holds(&["micro", "usleep", "delayus"]))
        {
            Some(Self::Delay(0.001))
        } else if holds(&["delay", "msleep"]) || holds(&["sleep", "wait"]) && ends(&["ms"]) {
            Some(Self::Delay(1.0))
        } else if joined == "sleep" {
            Some(Self::Delay(1000.0))
        } else if ends(&["wait"]) {
            Some(Self::Wait)
        } else if ends(&["reset"]) && !holds(&["soft", "swreset", "preset"]) {
            Some(Self::Reset)
        } else if is_special || holds(&["read"]) {
            None
        } else if holds(&["command", "cmd"])
            || sends && ends(&["com", "comm", "reg", "register", "index"])
            || joined == "spi"
        {
            Some(Self::Command)
        } else if ends(&["data", "dat"])
            && (sends || words.len() == 1 || words[0] == "epd" && words.len() == 2)
            || sends && holds(&["data"]) && ends(&["pgm", "buf", "buffer", "bytes", "byte", "array", "bulk"])
        {
            Some(Self::Data)
        } else {
            None
        }
    }
}

/// Whether a statement that is not understood might have put bytes on the wire.
pub(super) fn might_send(statement: &[Token<'_>]) -> bool {
    statement.iter().take(8).filter(|token| token.class == Class::Name).any(|token| {
        let name = token.text.to_ascii_lowercase();
        let holds = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        matches!(Meaning::of(token.text), Some(Meaning::Command | Meaning::Data))
            || holds(&["send", "write", "transfer", "command", "cmd"]) && !holds(&["digital", "pin"])
    })
}

/// Whether an argument is the device or bus that many drivers pass first.
pub(super) fn is_handle(argument: &[Token<'_>]) -> bool {
    const HANDLES: &[&str] =
        &["self", "dev", "device", "spi", "hspi", "epd", "ctx", "handle", "display", "delay"];
    argument.len() <= 4 && argument.last().is_some_and(|last| last.is_any(HANDLES))
}

/// The level that a statement such as `digitalWrite(RST, LOW)` or `EPD_W21_RST_1` gives to RST.
pub(super) fn reset_level(statement: &[Token<'_>]) -> Option<bool> {
    let is_pin = |token: &Token<'_>| {
        let words = words(token.text);
        let has = |wanted: &str| words.iter().any(|word| word == wanted);
        has("rst") || has("reset") && has("pin") && !has("gpio")
    };
    let last = statement.iter().rfind(|token| matches!(token.class, Class::Name | Class::Number))?;
    if statement.len() > 16
        || !statement.iter().any(is_pin)
        || statement.iter().any(|token| token.text == "=")
            && !statement.iter().any(|token| token.text == "value")
    {
        return None;
    }
    match last.text.rsplit('_').next()?.to_ascii_lowercase().as_str() {
        "0" | "low" | "false" | "off" | "reset" => Some(false),
        "1" | "high" | "true" | "on" | "set" => Some(true),
        _ => None,
    }
}
