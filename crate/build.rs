//! Lists `panels/*.toml`, so that a new panel is one file and no code.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=panels");
    let mut entries = Vec::new();
    for entry in fs::read_dir("panels")? {
        if let Some(id) = entry?.file_name().to_string_lossy().strip_suffix(".toml") {
            entries.push(format!(
                r#"("{id}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/panels/{id}.toml")))"#
            ));
        }
    }
    entries.sort();
    let out = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&out).join("panels.rs"), format!("&[{}]", entries.join(",")))
}
