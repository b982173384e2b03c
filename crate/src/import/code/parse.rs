//! Groups tokens into statements, with the blocks that braces or indentation give them.

use crate::import::lex::{Class, Token};

/// Blocks that are nested deeper are read as flat statements, which nothing understands.
const DEEPEST: usize = 24;
const OPENS_A_BLOCK: &[&str] = &[
    "for", "while", "do", "if", "elif", "else", "switch", "def", "class", "try", "except", "finally", "with",
];
/// A line that ends in one of these goes on.
const CONTINUES: &[&str] = &["=", ",", "(", "[", "|", "&", "+", "-", "<<", ">>", "&&", "||", "?"];

pub(super) struct Statement<'a> {
    /// All of it but its body and its `;`.
    pub head: &'a [Token<'a>],
    pub body: Option<Vec<Statement<'a>>>,
}

impl<'a> Statement<'a> {
    pub(super) fn keyword(&self) -> &'a str {
        self.head.first().map_or("", |token| token.text)
    }

    pub(super) fn children(&self) -> &[Self] {
        self.body.as_deref().unwrap_or_default()
    }

    /// This statement and all within it.
    pub(super) fn flatten(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.children().iter().flat_map(Self::flatten)).collect()
    }
}

pub(super) fn statements<'a>(tokens: &'a [Token<'a>]) -> Vec<Statement<'a>> {
    Parser { rest: tokens }.block(0, |_| false)
}

struct Parser<'a> {
    rest: &'a [Token<'a>],
}

impl<'a> Parser<'a> {
    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest.first().is_some_and(|token| token.text == text);
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn block(&mut self, depth: usize, ends_at: impl Fn(&Token<'_>) -> bool) -> Vec<Statement<'a>> {
        let mut block = Vec::new();
        while self.rest.first().is_some_and(|token| !ends_at(token)) {
            // A paste may begin inside a function, and so close a block that it never opened.
            if !self.eat(";") && !self.eat("}") {
                block.push(self.statement(depth));
            }
        }
        block
    }

    fn statement(&mut self, depth: usize) -> Statement<'a> {
        let first = self.rest[0];
        let length = if depth >= DEEPEST { head_length(self.rest).max(1) } else { head_length(self.rest) };
        let mut head;
        (head, self.rest) = self.rest.split_at(length);
        let body = if depth >= DEEPEST || first.class == Class::Directive {
            None
        } else if self.eat("{") {
            let body = self.block(depth + 1, |token| token.text == "}");
            self.eat("}");
            Some(body)
        } else if !first.is_any(OPENS_A_BLOCK) {
            None
        } else if self.eat(":") {
            let line = head.last().map_or(first.line, |last| last.line);
            Some(self.block(depth + 1, |token| token.line != line && token.indent <= first.indent))
        } else if self.rest.first().is_none_or(|next| next.is_any(&[";", "}"])) {
            Some(Vec::new())
        } else {
            Some(vec![self.statement(depth + 1)])
        };
        // Whether its test comes first or last, a loop is followed only if it waits for BUSY.
        if first.text == "do" && self.rest.first().is_some_and(|next| next.text == "while") {
            (head, self.rest) = self.rest.split_at(head_length(self.rest));
        }
        Statement { head, body }
    }
}

/// The number of tokens before the statement's body or end.
fn head_length(tokens: &[Token<'_>]) -> usize {
    let first = tokens[0];
    if first.class == Class::Directive {
        return tokens.iter().take_while(|token| token.line == first.line).count();
    }
    if first.is_any(&["else", "do"]) {
        return 1;
    }
    let opens_a_block = first.is_any(OPENS_A_BLOCK);
    let is_bracketed = opens_a_block && tokens.get(1).is_some_and(|second| second.text == "(");
    let (mut open, mut is_enum) = (Vec::new(), false);
    for (index, token) in tokens.iter().enumerate() {
        let previous = tokens[index.saturating_sub(1)];
        // A stroke alone on its line is a flow chart's arrow, not an operator.
        let is_alone = index < 2 || tokens[index - 2].line != previous.line;
        let is_new_line = token.line != previous.line
            && (!previous.is_any(CONTINUES) || is_alone && open.is_empty() && previous.text != "=");
        let is_word = matches!(token.class, Class::Name | Class::Directive);
        is_enum |= token.text == "enum";
        let ends = match (token.text, open.last().copied()) {
            ("{", None) => previous.text != "=" && !is_enum,
            (";", Some("(")) => first.text != "for",
            (";", inner) => inner != Some("["),
            ("}", inner) => inner != Some("{"),
            (":", None) => opens_a_block,
            ("and" | "or", None) => is_new_line,
            (_, None) => is_new_line && token.text != "=" || is_bracketed && previous.text == ")" && is_word,
            // A bracket that was left open must not swallow the lines below.
            (_, Some(inner)) => inner == "(" && is_new_line && is_word && previous.text != ";",
        };
        if ends {
            return index;
        } else if token.is_any(&["(", "[", "{"]) {
            open.push(token.text);
        } else if token.is_any(&[")", "]", "}"]) {
            open.pop();
        }
    }
    tokens.len()
}

/// Splits at each `mark` that stands outside brackets, and drops an empty last part.
pub(super) fn split<'t, 'a>(tokens: &'t [Token<'a>], mark: &str) -> Vec<&'t [Token<'a>]> {
    let mut depth = 0;
    let is_cut = |token: &Token<'_>| {
        depth += i32::from(token.is_any(&["(", "[", "{"])) - i32::from(token.is_any(&[")", "]", "}"]));
        depth == 0 && token.text == mark
    };
    let mut parts: Vec<_> = tokens.split(is_cut).collect();
    parts.pop_if(|last| last.is_empty());
    parts
}

/// `a.b(c, d)` as the tokens before the bracket, the arguments and the tokens after.
pub(super) type Call<'t, 'a> = (&'t [Token<'a>], Vec<&'t [Token<'a>]>, &'t [Token<'a>]);

pub(super) fn call<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<Call<'t, 'a>> {
    let open = tokens.iter().position(|token| token.text == "(")?;
    let mut depth = 0;
    let close = open
        + tokens[open..].iter().position(|token| {
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
            depth == 0
        })?;
    Some((&tokens[..open], split(&tokens[open + 1..close], ","), &tokens[close + 1..]))
}
