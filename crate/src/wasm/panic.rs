//! Keeps a panic's message, which JavaScript otherwise sees only as "unreachable".

use std::cell::Cell;

use wasm_bindgen::prelude::*;

thread_local!(static LAST_PANIC: Cell<Option<String>> = const { Cell::new(None) });

#[wasm_bindgen(start, private)]
fn report_panics() {
    std::panic::set_hook(Box::new(|info| {
        LAST_PANIC.set(Some(info.to_string()));
        console_error_panic_hook::hook(info);
    }));
}

/// The message of the panic that stopped this instance, which must not be used for anything else.
#[wasm_bindgen(js_name = lastPanic)]
pub fn last_panic() -> Option<String> {
    LAST_PANIC.take()
}
