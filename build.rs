//! Converts the sources in fonts/ into the tables of `monolcd::fonts`.

#[cfg(feature = "fonts")]
#[allow(dead_code, unused_imports)] // The bundled fonts do not need every option.
#[path = "src/assets/mod.rs"]
mod assets;

#[cfg(not(feature = "fonts"))]
fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}

#[cfg(feature = "fonts")]
fn main() -> Result<(), assets::Error> {
    use assets::{Assets, FontSource, ImageSource, Layout};

    // Each source is already cut down to the characters that are bundled.
    let whole = |file: &str| FontSource::new(format!("fonts/{file}")).all_chars();

    for (module, layout) in [("page", Layout::Page), ("row", Layout::Row)] {
        let fonts = [
            ("FONT_6X10", whole("6x10.bdf")),
            ("FONT_6X10_ASCII", FontSource::new("fonts/6x10.bdf")),
            ("FONT_8X16", whole("spleen-8x16.bdf")),
            ("SANS_SMALL", whole("DejaVuSans-10.bdf").fallback(whole("DejaVuSans.ttf"))),
            ("SANS_16", whole("DejaVuSans.ttf").size(16)),
            ("DIGITS_24", whole("DejaVuSans-Bold-digits.ttf").size(27).unhinted(128).tight()),
        ];
        let logo = ImageSource::new("fonts/logo.bmp").layout(layout);
        let mut assets = Assets::named(module).image("LOGO", logo);
        for (name, font) in fonts {
            assets = assets.font(name, font.layout(layout));
        }
        assets.build()?;
    }

    Assets::named("cgram")
        .font("FONT_5X8", whole("cell-5x8.bdf").layout(Layout::Cgram5x8))
        .font("FONT_5X10", whole("cell-5x10.bdf").layout(Layout::Cgram5x10))
        .image("LOGO", ImageSource::new("fonts/logo-cells.bmp").layout(Layout::Cgram5x8))
        .build()
}
