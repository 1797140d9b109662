use monolcd::assets::{Assets, Error, FontSource, Layout};

fn main() -> Result<(), Error> {
    // Only the glyphs that a reading needs: a whole font would take much of an Uno's flash.
    let digits = FontSource::new("../../fonts/DejaVuSans.ttf").size(16).chars("0123456789.°C");
    Assets::new().font("DIGITS", digits.layout(Layout::Row)).build()
}
