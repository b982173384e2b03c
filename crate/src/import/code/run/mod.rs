//! Runs statements: constants, calls, counted loops, known conditions and the paste's own functions.

mod calls;
mod loops;

use std::collections::{HashMap, HashSet};

use super::meaning::{Meaning, is_handle, might_send, reset_level};
use super::output::Output;
use super::parse::{Statement, call, split};
use super::value::{Names, Outcome, Value, evaluate};
use super::{DriverCode, MOST_WORK};
use crate::import::lex::{Class, Token};
use crate::import::{ImportError, unusable};
use crate::stream::Op;

const DEEPEST_CALL: usize = 8;
const CONTROL: &[&str] =
    &["for", "while", "do", "if", "elif", "else", "switch", "with", "except", "loop", "match"];
const UNKNOWN: &str = "it is no known call";

type Tokens<'a> = &'a [Token<'a>];

pub(super) fn run<'a>(program: &'a [Statement<'a>], output: Output<'a>) -> Result<DriverCode, ImportError> {
    let all: Vec<_> = program.iter().flat_map(Statement::flatten).collect();
    let functions = all.iter().filter_map(|&statement| Some((defined_name(statement)?, statement))).collect();
    let called = all.iter().filter_map(|statement| Some(plain_call(statement)?.0)).collect();
    let mut machine =
        Machine { functions, called, names: Names::new(), output, work: 0, depth: 0, has_returned: false };
    machine.block(program);
    if machine.is_spent() {
        return Err(unusable("the code runs too long or sends too much; paste one update only"));
    }
    Ok(machine.output.finish())
}

/// The name of the function that a statement defines.
fn defined_name<'a>(statement: &Statement<'a>) -> Option<&'a str> {
    let (before, ..) = call(statement.head).filter(|_| statement.body.is_some())?;
    let is_other = CONTROL.contains(&statement.keyword()) || statement.keyword() == "class";
    before.last().filter(|_| !is_other).map(|name| name.text)
}

/// The name and arguments of `a.b(c)`, which may have Rust's `?` or `.unwrap()` behind it.
fn plain_call<'a>(statement: &Statement<'a>) -> Option<(&'a str, Vec<Tokens<'a>>)> {
    let (before, mut arguments, after) = call(statement.head).filter(|_| statement.body.is_none())?;
    let is_path = before.iter().skip(1).step_by(2).all(|token| token.is_any(&[".", "->", "::"]));
    let is_whole =
        after.iter().all(|token| token.is_any(&["?", ".", "await", "unwrap", "ok", "(", ")", ","]));
    arguments.retain(|argument| !is_handle(argument));
    Some((before.last().filter(|_| is_path && is_whole)?.text, arguments))
}

/// The name that `const uint8_t lut[3]`, `self.width` or `x: u8` declares.
fn declared_name<'a>(left: Tokens<'a>) -> Option<&'a str> {
    let before_type = left.iter().take_while(|token| !token.is_any(&["[", ":", "="]));
    before_type
        .filter(|token| token.class == Class::Name && token.text != "PROGMEM")
        .last()
        .map(|token| token.text)
}

struct Machine<'a> {
    functions: HashMap<&'a str, &'a Statement<'a>>,
    called: HashSet<&'a str>,
    names: Names<'a>,
    output: Output<'a>,
    work: usize,
    depth: usize,
    has_returned: bool,
}

impl<'a> Machine<'a> {
    fn is_spent(&self) -> bool {
        self.work > MOST_WORK || self.output.is_over_limit()
    }

    fn value(&mut self, tokens: Tokens<'a>) -> Outcome {
        evaluate(tokens, &self.names, &mut self.work)
    }

    fn block(&mut self, block: &'a [Statement<'a>]) {
        // Whether a branch of the `if` before has run, if that is known.
        let mut branch_taken = None;
        for statement in block {
            if self.has_returned || self.is_spent() {
                return;
            }
            self.work += 1 + statement.head.len();
            let outcome = match statement.keyword() {
                _ if statement.head.first().is_some_and(|first| first.class == Class::Directive) => {
                    self.directive(statement.head)
                }
                "if" | "elif" | "else" => self.branch(statement, &mut branch_taken),
                _ => self.statement(statement),
            };
            if let Err(reason) = outcome {
                self.skip(statement, &reason, true);
            }
        }
    }

    /// Lists a statement and its body, and forgets whatever they might have changed.
    fn skip(&mut self, statement: &'a Statement<'a>, reason: &str, in_place: bool) {
        for (index, inner) in statement.flatten().into_iter().enumerate() {
            self.work += 1 + inner.head.len();
            let Some(first) = inner.head.first() else { continue };
            let reason = if index == 0 { reason } else { "it is inside a block that is left out" };
            self.output.skip(first.line, reason, in_place && index == 0);
            for name in
                inner.head.iter().filter(|token| token.class == Class::Name && token.line != first.line)
            {
                self.output.skip(name.line, "it continues a line that is left out", false);
            }
            if !in_place {
                continue;
            }
            if might_send(inner.head) {
                self.output.lose_bytes();
            }
            let is_change = |token: &Token<'_>| {
                token.is_any(&["++", "--"])
                    || token.text.ends_with('=') && !token.is_any(&["==", "!=", "<=", ">="])
            };
            if let Some(at) = inner.head.iter().position(is_change) {
                declared_name(if at == 0 { inner.head } else { &inner.head[..at] })
                    .map(|name| self.names.remove(name));
            }
        }
    }

    fn directive(&mut self, head: Tokens<'a>) -> Outcome<()> {
        match head {
            [keyword, name, value @ ..] if keyword.text == "define" && !value.is_empty() => {
                self.names.remove(name.text);
                let value = self.value(value)?;
                self.names.insert(name.text, value);
                Ok(())
            }
            [keyword, ..] if keyword.is_any(&["include", "pragma", "define", "endif"]) => Ok(()),
            _ => Err("the preprocessor is not run, so every branch is read".to_owned()),
        }
    }

    fn branch(&mut self, statement: &'a Statement<'a>, taken: &mut Option<bool>) -> Outcome<()> {
        let earlier = taken.take();
        let is_done = statement.keyword() != "if" && earlier.ok_or("the condition before it is not known")?;
        let runs =
            !is_done && (statement.keyword() == "else" || self.value(&statement.head[1..])?.int()? != 0);
        *taken = Some(is_done || runs);
        match statement.children() {
            // C's `else if` goes on with the same chain.
            [chained]
                if runs
                    && statement.keyword() == "else"
                    && chained.keyword() == "if"
                    && chained.head[0].line == statement.head[0].line =>
            {
                return self.branch(chained, taken);
            }
            body if runs => self.block(body),
            _ => {}
        }
        Ok(())
    }

    fn statement(&mut self, statement: &'a Statement<'a>) -> Outcome<()> {
        let Statement { head, body } = statement;
        if let Some(name) = defined_name(statement) {
            return self.definition(name, statement);
        }
        match (statement.keyword(), body) {
            ("for", _) => self.counted_loop(statement),
            ("while", _) if loops::polls_busy(statement) => self.output.push(Op::Wait),
            ("" | "class" | "namespace" | "impl" | "extern" | "try" | "finally", Some(body)) => {
                self.block(body);
                Ok(())
            }
            (_, Some(_)) => Err("only counted loops and waits for BUSY are followed".to_owned()),
            ("import" | "from" | "use" | "pass", _) => Ok(()),
            ("return", _) if head.len() <= 3 && self.depth > 0 => {
                self.has_returned = true;
                Ok(())
            }
            _ => self.simple(statement),
        }
    }

    /// A function that nothing calls is run where it stands.
    fn definition(&mut self, name: &str, function: &'a Statement<'a>) -> Outcome<()> {
        if Meaning::of(name).is_some() && self.called.contains(name) {
            self.skip(function, "calls to it are given their usual meaning instead", false);
        } else if !self.called.contains(name) {
            self.output.comment(name);
            self.enter(function, &[])?;
        }
        Ok(())
    }

    fn enter(&mut self, function: &'a Statement<'a>, arguments: &[Tokens<'a>]) -> Outcome<()> {
        if self.depth >= DEEPEST_CALL {
            return Err("its calls are nested too deeply".to_owned());
        }
        let mut parameters = call(function.head).map_or(Vec::new(), |(_, parameters, _)| parameters);
        parameters.retain(|parameter| !is_handle(parameter));
        let mut values =
            arguments.iter().map(|argument| self.value(argument).ok()).collect::<Vec<_>>().into_iter();
        self.work += function.head.len() + self.names.len() / 8;
        let outer = self.names.clone();
        let parameters: Vec<_> = parameters.into_iter().filter_map(declared_name).collect();
        for name in &parameters {
            self.set(name, values.next().flatten());
        }
        self.depth += 1;
        self.block(function.children());
        (self.depth, self.has_returned) = (self.depth - 1, false);
        // Locals must not pass for the caller's variables of the same name, but `self.x = …` lasts.
        let is_local = |statement: &&Statement<'a>| statement.keyword() != "self";
        let heads = function.flatten().into_iter().skip(1).filter(is_local).map(|statement| statement.head);
        let locals: Vec<_> = heads
            .filter(|head| head.len() > 1 && head[1].class == Class::Name)
            .filter_map(declared_name)
            .collect();
        self.work += locals.len();
        for name in parameters.into_iter().chain(locals) {
            self.set(name, outer.get(name).cloned());
        }
        Ok(())
    }

    fn set(&mut self, name: &'a str, value: Option<Value>) {
        match value {
            Some(value) => self.names.insert(name, value),
            None => self.names.remove(name),
        };
    }

    /// A statement with no body.
    fn simple(&mut self, statement: &'a Statement<'a>) -> Outcome<()> {
        let head = statement.head;
        if let Some((name, arguments)) = plain_call(statement) {
            match (Meaning::of(name), self.functions.get(name)) {
                (Some(meaning), _) => return self.act(meaning, name, &arguments),
                (None, Some(function)) => return self.enter(function, &arguments),
                (None, None) => {}
            }
        }
        if let Some(level) = reset_level(head) {
            self.output.set_reset_pin(level);
            return Ok(());
        }
        if head.iter().take(2).any(|token| token.text == "enum") {
            return self.enumeration(head);
        }
        if let [left, right] = split(head, "=")[..] {
            return self.assign(left, right);
        }
        // The steps of a datasheet's flow chart, and declarations of variables.
        let words: Vec<_> = head.iter().take(2).map(|token| token.text.to_ascii_lowercase()).collect();
        let is_plain = head.iter().all(|token| token.class == Class::Name || token.text == ",");
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["check", "busy"] if is_plain => self.output.push(Op::Wait),
            ["reset", "the"] if is_plain => self.output.push(Op::Reset),
            ["int" | "unsigned" | "ubyte" | "uword" | "udouble" | "uint8_t" | "uint16_t" | "uint32_t", _]
                if is_plain =>
            {
                Ok(())
            }
            _ => Err(UNKNOWN.to_owned()),
        }
    }

    fn assign(&mut self, left: Tokens<'a>, right: Tokens<'a>) -> Outcome<()> {
        let name = declared_name(left).ok_or(UNKNOWN)?;
        let mut value = self.value(right)?;
        if let Some(open) = left.iter().position(|token| token.text == "[") {
            let Value::Bytes(table) = &value else {
                return Err("changes to a table are not followed".to_owned());
            };
            // C fills the rest of a table with zeros.
            if let Some(size @ 1..=65_536) =
                left.get(open + 1).and_then(Token::integer).filter(|&size| size > table.len() as i64)
            {
                self.work += size as usize / 64;
                value = Value::Bytes(
                    table.iter().copied().chain(std::iter::repeat(0)).take(size as usize).collect(),
                );
            }
        }
        self.names.insert(name, value);
        Ok(())
    }

    fn enumeration(&mut self, head: Tokens<'a>) -> Outcome<()> {
        let members = head.split(|token| token.is_any(&["{", "}"])).nth(1).ok_or(UNKNOWN)?;
        let mut next = 0;
        for member in split(members, ",") {
            if let [_, _, value @ ..] = member {
                next = self.value(value)?.int()?;
            }
            self.names.insert(declared_name(member).ok_or(UNKNOWN)?, Value::Int(next));
            next = next.wrapping_add(1);
        }
        Ok(())
    }
}
