//! The graphic modules.

use crate::{
    Frame, GraphicModule, Page, Row,
    ks0108::{ChipSelect, Ks0108},
    st7920::St7920,
};

/// The EL-12864A: 128x64, on two KS0108 with active-high selects.
pub const EL_12864A: GraphicModule<Ks0108, Frame<Page>> =
    GraphicModule::ks0108(ChipSelect::TWO_ACTIVE_HIGH);

/// The GDM12864A: 128x64, on two KS0108 with active-high selects.
pub const GDM12864A: GraphicModule<Ks0108, Frame<Page>> =
    GraphicModule::ks0108(ChipSelect::TWO_ACTIVE_HIGH);

/// The NHD-12864EZ, or any other 128x64 ST7920 panel.
///
/// On a serial bus, [`FIELD_PROVEN`](crate::st7920::Timing::FIELD_PROVEN) is five times as fast as
/// the datasheet's timing: `NHD_12864EZ.with_timing(st7920::Timing::FIELD_PROVEN)`.
pub const NHD_12864EZ: GraphicModule<St7920, Frame<Row>> = GraphicModule::st7920();
