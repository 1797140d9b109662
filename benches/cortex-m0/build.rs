use std::env;

use monolcd::assets::{Assets, Error, FontSource, Layout};

fn main() -> Result<(), Error> {
    if env::var("TARGET").is_ok_and(|target| target.starts_with("thumb")) {
        println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
        println!("cargo::rustc-link-arg=-Tlink.x");
    } else {
        println!("cargo::rustc-link-arg=-EB");
        println!("cargo::rustc-link-arg=--be8");
    }
    let large = |layout| FontSource::new("../../fonts/DejaVuSans.ttf").size(24).layout(layout);
    Assets::new()
        .font("LARGE_PAGE", large(Layout::Page))
        .font("LARGE_ROW", large(Layout::Row))
        .build()
}
