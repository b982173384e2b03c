//! Import, export and diff, for JavaScript.
