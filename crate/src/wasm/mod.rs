//! The JavaScript surface: the only part of the core that knows of the browser.

mod exchange;
mod link;
mod scene;
