//! Turns a call whose meaning is known into an operation.

use super::{Class, Machine, Meaning, Op, Outcome, Tokens, Value};
use crate::text::quote;

impl<'a> Machine<'a> {
    pub(super) fn act(&mut self, meaning: Meaning, name: &str, arguments: &[Tokens<'a>]) -> Outcome<()> {
        let op = match (meaning, arguments) {
            // `wait(2)` may be a delay in any unit, and `reset(0)` a write to the pin.
            (Meaning::Wait | Meaning::Reset, [[number]])
                if number.class == Class::Number && !name.to_ascii_lowercase().contains("busy") =>
            {
                return Err(format!("the number given to {} has no known meaning", quote(name)));
            }
            (Meaning::Wait, _) => Op::Wait,
            (Meaning::Reset, _) => Op::Reset,
            (Meaning::Delay(scale), [time]) => {
                let ms = match self.value(time)? {
                    Value::Float(time) => time * scale,
                    time => time.int()? as f64 * scale,
                };
                if !(0.0..=f64::from(u32::MAX)).contains(&ms) {
                    return Err(format!("{ms} ms is no delay"));
                }
                // Up to whole milliseconds, without the error of 0.1 times 1000.
                Op::Delay((ms - 1e-6).ceil() as u32)
            }
            (Meaning::Command, [_, ..]) => match &self.bytes(arguments)?[..] {
                [code, data @ ..] => Op::command(*code, data),
                [] => return Err("it sends no command".to_owned()),
            },
            (Meaning::Data, [_, ..]) => Op::Data(self.bytes(arguments)?),
            _ => return Err(format!("{} has other arguments than usual", quote(name))),
        };
        self.output.push(op)
    }

    /// The bytes of a call's arguments. A last number behind a table is its length.
    fn bytes(&mut self, arguments: &[Tokens<'a>]) -> Outcome<Vec<u8>> {
        let mut values =
            arguments.iter().map(|argument| self.value(argument)).collect::<Outcome<Vec<_>>>()?;
        if let [.., Value::Bytes(table), Value::Int(length)] = &mut values[..] {
            let part = usize::try_from(*length).ok().and_then(|length| table.get(..length));
            *table = part.ok_or_else(|| format!("the table has fewer than {length} bytes"))?.into();
            values.pop();
        }
        let mut bytes = Vec::new();
        values.iter().try_for_each(|value| value.append_to(&mut bytes))?;
        Ok(bytes)
    }
}
