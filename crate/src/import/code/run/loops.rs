//! The two kinds of loop that are followed: those that count, and those that wait for BUSY.

use std::ops::Range;

use super::{
    Class, Machine, Meaning, Outcome, Statement, Token, Tokens, Value, call, declared_name, plain_call, split,
};

impl<'a> Machine<'a> {
    pub(super) fn counted_loop(&mut self, statement: &'a Statement<'a>) -> Outcome<()> {
        let (name, range, table) = self.loop_range(statement.head)?;
        let leaves_early = |inner: &&Statement<'_>| matches!(inner.keyword(), "break" | "continue");
        let inner = statement.flatten();
        self.work += inner.len();
        if inner.iter().any(leaves_early) {
            return Err("the loop may end early".to_owned());
        }
        let outer = self.names.get(name).cloned();
        for index in range {
            if self.has_returned || self.is_spent() {
                break;
            }
            self.work += 1;
            self.names.insert(name, Value::Int(table.get(index as usize).map_or(index, |&byte| byte.into())));
            self.block(statement.children());
        }
        self.set(name, outer.filter(|_| self.depth > 1));
        Ok(())
    }

    /// A loop's variable and its values: a range, which indexes a table if there is one.
    fn loop_range(&mut self, head: Tokens<'a>) -> Outcome<(&'a str, Range<i64>, Vec<u8>)> {
        let not_counted = || "only loops that count up by one are followed".to_owned();
        if let [_, name, word, source @ ..] = head
            && word.text == "in"
        {
            let bounds = match call(source) {
                Some(([function], bounds, [])) if function.text == "range" => bounds,
                _ => split(source, ".."),
            };
            return match bounds.into_iter().map(|bound| self.value(bound)).collect::<Outcome<Vec<_>>>()?[..] {
                [Value::Int(end)] => Ok((name.text, 0..end, Vec::new())),
                [Value::Int(start), Value::Int(end)] => Ok((name.text, start..end, Vec::new())),
                [Value::Bytes(ref table)] => Ok((name.text, 0..table.len() as i64, table.to_vec())),
                _ => Err(not_counted()),
            };
        }
        let [_, _, clauses @ .., _] = head else { return Err(not_counted()) };
        let [start, [name, test, end @ ..], step] = split(clauses, ";")[..] else {
            return Err(not_counted());
        };
        let [variable, start] = split(start, "=")[..] else { return Err(not_counted()) };
        let step: String = step.iter().map(|token| token.text).collect();
        let counts_up = [format!("{}++", name.text), format!("++{}", name.text), format!("{}+=1", name.text)]
            .contains(&step);
        if !counts_up || !test.is_any(&["<", "<="]) || declared_name(variable) != Some(name.text) {
            return Err(not_counted());
        }
        let end = self.value(end)?.int()?.saturating_add((test.text == "<=").into());
        Ok((name.text, self.value(start)?.int()?..end, Vec::new()))
    }
}

/// Whether a loop names BUSY and does nothing else but pause.
pub(super) fn polls_busy(statement: &Statement<'_>) -> bool {
    let inner = statement.flatten();
    let names_busy =
        |token: &Token<'_>| token.class == Class::Name && token.text.to_ascii_lowercase().contains("busy");
    let sends = |inner: &&Statement<'_>| match plain_call(inner) {
        Some((name, arguments)) => match Meaning::of(name) {
            Some(Meaning::Command) => !matches!(arguments[..], [[code]] if code.integer() == Some(0x71)),
            meaning => !matches!(meaning, Some(Meaning::Delay(_))) && name != "yield",
        },
        None => false,
    };
    inner.len() <= 8 && inner.iter().flat_map(|inner| inner.head).any(names_busy) && !inner.iter().any(sends)
}
