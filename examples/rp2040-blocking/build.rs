use monolcd::assets::{Assets, Error, FontSource, ImageSource, Layout};

fn main() -> Result<(), Error> {
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg=--nmagic");
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rerun-if-changed=memory.x");

    let font = || FontSource::new("assets/DejaVuSansMono.ttf").layout(Layout::Row).tight();
    Assets::new()
        .font("BODY", font().size(10).range(' '..='~').chars("°"))
        .font("DIGITS", font().size(28).chars("0123456789."))
        .image("THERMOMETER", ImageSource::new("assets/thermometer.bmp").layout(Layout::Row))
        .build()
}
