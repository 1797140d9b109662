use monolcd::assets::{Assets, Error, FontSource, ImageSource, Layout};

fn main() -> Result<(), Error> {
    let digits = || FontSource::new("../../../fonts/DejaVuSans.ttf").size(16).chars("21.5°C");
    let icon = || ImageSource::new("../../../examples/rp2040-blocking/assets/thermometer.bmp");
    Assets::new()
        .font("DIGITS_PAGE", digits().layout(Layout::Page))
        .font("DIGITS_ROW", digits().layout(Layout::Row))
        .image("ICON_PAGE", icon().layout(Layout::Page))
        .image("ICON_ROW", icon().layout(Layout::Row))
        .build()
}
