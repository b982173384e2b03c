//! The drawing, for JavaScript.
