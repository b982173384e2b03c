//! Evaluates the expressions that drivers put in arguments: numbers, constants, tables and arithmetic.

use std::collections::HashMap;
use std::rc::Rc;

use crate::import::lex::{self, Class, Token};
use crate::text::quote;

const DEEPEST: usize = 24;
const LONGEST_TABLE: usize = 1 << 20;
/// From the loosest to the tightest.
const OPERATORS: &[&[&str]] = &[
    &["||", "or"],
    &["&&", "and"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "//", "%"],
];
/// Functions and macros that leave a value as it is.
const TRANSPARENT: &[&str] = &["const", "int", "bytes", "bytearray", "list", "pdMS_TO_TICKS", "K_MSEC"];
const TYPES: &[&str] = &[
    "const", "unsigned", "char", "int", "byte", "u8", "uint8_t", "uint16_t", "uint32_t", "UBYTE", "UWORD",
    "*",
];

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Value {
    Int(i64),
    Float(f64),
    Bytes(Rc<[u8]>),
}

/// A value, or the reason why there is none.
pub(super) type Outcome<T = Value> = Result<T, String>;
/// Constants and variables, each by the last part of its name: `self.width` is `width`.
pub(super) type Names<'a> = HashMap<&'a str, Value>;

impl Value {
    pub(super) fn int(&self) -> Outcome<i64> {
        match self {
            Self::Int(number) => Ok(*number),
            _ => Err("a whole number is needed here".to_owned()),
        }
    }

    /// Adds the value's bytes. A negative number is what `~` makes of a byte.
    pub(super) fn append_to(&self, bytes: &mut Vec<u8>) -> Outcome<()> {
        match self {
            Self::Bytes(more) if bytes.len() + more.len() > LONGEST_TABLE => return Err(too_long()),
            Self::Bytes(more) => bytes.extend_from_slice(more),
            Self::Int(number @ -256..=255) => bytes.push(*number as u8),
            Self::Int(number) => return Err(format!("{number} does not fit in a byte")),
            Self::Float(number) => return Err(format!("{number} is not a byte")),
        }
        Ok(())
    }
}

fn too_long() -> String {
    "a table is over the limit of 1 MB".to_owned()
}

/// Evaluates all of `tokens`, and adds the bytes that it had to make to `work`.
pub(super) fn evaluate(tokens: &[Token<'_>], names: &Names<'_>, work: &mut usize) -> Outcome {
    let mut reader = Reader { rest: tokens, names, depth: 0, work };
    let value = reader.expression()?;
    if reader.rest.is_empty() { Ok(value) } else { Err(reader.unexpected()) }
}

struct Reader<'r> {
    rest: &'r [Token<'r>],
    names: &'r Names<'r>,
    depth: usize,
    work: &'r mut usize,
}

impl<'r> Reader<'r> {
    fn take(&mut self, is_wanted: impl Fn(&Token<'_>) -> bool) -> Option<Token<'r>> {
        self.rest.first().copied().filter(is_wanted).inspect(|_| self.rest = &self.rest[1..])
    }

    fn eat(&mut self, texts: &[&str]) -> Option<&'r str> {
        self.take(|token| token.is_any(texts)).map(|token| token.text)
    }

    fn expect(&mut self, text: &str) -> Outcome<()> {
        self.eat(&[text]).map(drop).ok_or_else(|| self.unexpected())
    }

    fn unexpected(&self) -> String {
        self.rest
            .first()
            .map_or("it ends too early".to_owned(), |token| format!("{} is not expected", quote(token.text)))
    }

    fn table(&mut self, bytes: Vec<u8>) -> Outcome {
        *self.work += bytes.len() / 64;
        if *self.work > super::MOST_WORK { Err(too_long()) } else { Ok(Value::Bytes(bytes.into())) }
    }

    fn nested(&mut self, read: fn(&mut Self) -> Outcome) -> Outcome {
        self.depth += 1;
        let value = if self.depth > DEEPEST { Err("it is nested too deeply".to_owned()) } else { read(self) };
        self.depth -= 1;
        value
    }

    fn expression(&mut self) -> Outcome {
        let value = self.binary(0)?;
        if self.eat(&["?"]).is_none() {
            return Ok(value);
        }
        let yes = self.nested(Self::expression)?;
        self.expect(":")?;
        let no = self.nested(Self::expression)?;
        Ok(if value.int()? != 0 { yes } else { no })
    }

    fn binary(&mut self, level: usize) -> Outcome {
        let Some(operators) = OPERATORS.get(level) else { return self.nested(Self::unary) };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = self.eat(operators) {
            left = match (left, operator, self.binary(level + 1)?) {
                (Value::Bytes(bytes), "*", Value::Int(times)) => {
                    let times = usize::try_from(times)
                        .ok()
                        .filter(|times| times.saturating_mul(bytes.len().max(1)) <= LONGEST_TABLE);
                    self.table(bytes.repeat(times.ok_or_else(too_long)?))?
                }
                (left, _, right) => Value::Int(
                    apply(left.int()?, operator, right.int()?).ok_or("its arithmetic has no result")?,
                ),
            };
        }
        Ok(left)
    }

    fn unary(&mut self) -> Outcome {
        let cast = self.rest.iter().skip(1).take(4).take_while(|token| token.is_any(TYPES)).count();
        if cast > 0
            && self.rest[0].text == "("
            && self.rest.get(cast + 1).is_some_and(|token| token.text == ")")
        {
            let to_byte = self.rest[cast].is_any(&["char", "byte", "u8", "uint8_t", "UBYTE"]);
            self.rest = &self.rest[cast + 2..];
            let value = self.nested(Self::unary)?;
            return Ok(if to_byte { Value::Int(value.int()? & 0xFF) } else { value });
        }
        let Some(sign) = self.eat(&["-", "~", "!", "&"]) else { return self.indexed() };
        Ok(match (sign, self.nested(Self::unary)?) {
            ("&", table @ Value::Bytes(_)) => table,
            ("&", _) => return Err("the address of a number is not known".to_owned()),
            ("-", value) => Value::Int(value.int()?.wrapping_neg()),
            ("~", value) => Value::Int(!value.int()?),
            (_, value) => Value::Int((value.int()? == 0).into()),
        })
    }

    fn indexed(&mut self) -> Outcome {
        let value = self.atom()?;
        let Value::Bytes(table) = &value else { return Ok(value) };
        if self.eat(&["["]).is_none() {
            return Ok(value);
        }
        let index = self.expression()?.int()?;
        self.expect("]")?;
        let byte = usize::try_from(index).ok().and_then(|index| table.get(index));
        byte.map(|&byte| Value::Int(byte.into())).ok_or_else(|| format!("the table has no byte {index}"))
    }

    fn atom(&mut self) -> Outcome {
        if let Some(opener) = self.eat(&["(", "[", "{"]) {
            return self.list(opener);
        }
        let Some(token) = self.take(|token| token.class != Class::Mark) else {
            return Err(self.unexpected());
        };
        let unreadable = || format!("{} is not a number or a string of bytes", quote(token.text));
        match (token.class, token.integer()) {
            (_, Some(number)) => Ok(Value::Int(number)),
            (Class::Name, _) => self.named(token.text),
            (Class::Quoted, _) => {
                let mut bytes = token.bytes().ok_or_else(unreadable)?;
                while let Some(more) = self.take(|token| token.class == Class::Quoted) {
                    bytes.extend(more.bytes().ok_or_else(unreadable)?);
                }
                self.table(bytes)
            }
            _ if token.text.contains('.') => token.text.parse().map(Value::Float).map_err(|_| unreadable()),
            _ => Err(unreadable()),
        }
    }

    /// A value in round brackets, or a table in any.
    fn list(&mut self, opener: &str) -> Outcome {
        let closer = [")", "]", "}"]["([{".find(opener).unwrap_or(0)];
        let (mut bytes, mut is_first) = (Vec::new(), true);
        while self.eat(&[closer]).is_none() {
            let value = self.expression()?;
            if std::mem::take(&mut is_first) && opener == "(" && self.eat(&[closer]).is_some() {
                return Ok(value);
            }
            value.append_to(&mut bytes)?;
            if self.eat(&[","]).is_none() {
                self.expect(closer)?;
                break;
            }
        }
        self.table(bytes)
    }

    fn named(&mut self, mut name: &'r str) -> Outcome {
        while self.eat(&[".", "::", "->"]).is_some() {
            name = self.take(|token| token.class == Class::Name).ok_or_else(|| self.unexpected())?.text;
        }
        let unknown = || format!("the value of {} is not known", quote(name));
        if self.eat(&["("]).is_none() {
            // Dividing by the tick leaves the milliseconds that were meant.
            let tick = name.starts_with("portTICK_").then_some(Value::Int(1));
            return self.names.get(name).cloned().or(tick).ok_or_else(unknown);
        }
        match (name, self.list("(")?) {
            ("sizeof" | "len", Value::Bytes(table)) => Ok(Value::Int(table.len() as i64)),
            ("fromhex", Value::Bytes(digits)) => self.table(lex::from_hex(&digits).ok_or_else(unknown)?),
            ("bytes" | "bytearray", Value::Int(_)) => Err(unknown()),
            (_, value) if TRANSPARENT.contains(&name) => Ok(value),
            _ => Err(unknown()),
        }
    }
}

fn apply(a: i64, operator: &str, b: i64) -> Option<i64> {
    Some(match operator {
        "+" => a.checked_add(b)?,
        "-" => a.checked_sub(b)?,
        "*" => a.checked_mul(b)?,
        "/" | "//" => a.checked_div(b)?,
        "%" => a.checked_rem(b)?,
        "<<" => a.checked_shl(b.try_into().ok()?)?,
        ">>" => a.checked_shr(b.try_into().ok()?)?,
        "|" => a | b,
        "^" => a ^ b,
        "&" => a & b,
        "==" => (a == b).into(),
        "!=" => (a != b).into(),
        "<" => (a < b).into(),
        "<=" => (a <= b).into(),
        ">" => (a > b).into(),
        ">=" => (a >= b).into(),
        "&&" | "and" => (a != 0 && b != 0).into(),
        _ => (a != 0 || b != 0).into(),
    })
}
