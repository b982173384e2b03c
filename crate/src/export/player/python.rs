//! The module for MicroPython and CPython.

use super::{Program, Record, block};
use crate::export::code;

pub(crate) fn python(program: &Program<'_>) -> String {
    let table = super::table(&program.records, "#", |record| match record {
        Record::Comment(_) => String::new(),
        Record::Reset => "(RESET,),".to_owned(),
        Record::Wait => "(WAIT,),".to_owned(),
        Record::Command(code, _) => format!("(COMMAND, 0x{code:02X}),"),
        Record::Data(bytes) => format!("(DATA, {}),", block(bytes, code::quoted)).replace(", \n", ",\n"),
        Record::Fill { byte, count } => format!("(FILL, 0x{byte:02X}, {count}),"),
        Record::Read(count) => format!("(READ, {count}),"),
        Record::Delay(ms) => format!("(DELAY, {ms}),"),
    });
    program.fill(include_str!("templates/module.py"), &[("table", &table)])
}
