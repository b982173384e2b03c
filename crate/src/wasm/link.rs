//! The bridge link, for JavaScript.
