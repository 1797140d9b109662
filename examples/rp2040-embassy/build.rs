use monolcd::assets::{Assets, Error, FontSource, ImageSource, Layout};

fn main() -> Result<(), Error> {
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg=--nmagic");
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rerun-if-changed=memory.x");

    Assets::new()
        .font("TITLE", FontSource::new("assets/DejaVuSerif.ttf").size(14).kerning())
        .image("BALL", ImageSource::new("assets/ball.bmp"))
        .image("ICONS", ImageSource::new("assets/clock.bmp").layout(Layout::Cgram5x8))
        .build()
}
