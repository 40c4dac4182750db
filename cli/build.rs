//! Embeds the gallery, so that `link` can give an unedited example its short link.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = "../examples";
    println!("cargo::rerun-if-changed={folder}");
    let mut gallery = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_stem().and_then(|name| name.to_str());
        if let Some(name) = name.filter(|_| !path.ends_with("course.json")) {
            gallery.push((name.to_owned(), fs::read_to_string(&path)?));
        }
    }
    gallery.sort();
    let output = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(
        Path::new(&output).join("gallery.rs"),
        format!("&{gallery:?}"),
    )
}
