//! Holds the generated part of a page in `docs/` to its source. `UPDATE_DOCS=1 cargo test --lib` rewrites it.

use std::{env, fs, path::Path};

const BEGIN: &str = "<!-- Generated; `UPDATE_DOCS=1 cargo test --lib` rewrites it. -->\n\n";
const END: &str = "\n<!-- End of generated part. -->";

#[track_caller]
pub(crate) fn assert_current(page: &str, generated: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(page);
    let text = fs::read_to_string(&path).unwrap();
    let (before, rest) = text.split_once(BEGIN).unwrap();
    let (present, after) = rest.split_once(END).unwrap();
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, [before, BEGIN, generated, END, after].concat()).unwrap();
    } else {
        assert!(present == generated, "docs/{page} is out of date; run UPDATE_DOCS=1 cargo test --lib");
    }
}
