//! Picks an instance of a variable font.

use skrifa::instance::Location;
use skrifa::{FontRef, MetadataProvider, NamedInstance};

use crate::assets::error::Cause;
use crate::assets::prelude::*;
use crate::assets::read::font::common::Options;
use crate::assets::text;

pub fn location(font: &FontRef, options: &Options) -> Result<Location, Cause> {
    let axes = font.axes();
    if axes.is_empty() && (options.instance.is_some() || !options.axes.is_empty()) {
        return Err("it is not a variable font; drop the instance and axes".into());
    }

    let mut settings = Vec::new();
    if let Some(wanted) = &options.instance {
        let name = |instance: &NamedInstance| {
            let name = font.localized_strings(instance.subfamily_name_id()).english_or_first();
            name.map(|name| name.to_string()).unwrap_or_default()
        };
        let instances = font.named_instances();
        let Some(instance) =
            instances.iter().find(|instance| name(instance).eq_ignore_ascii_case(wanted))
        else {
            let names = text::list(instances.iter().map(|instance| name(&instance)));
            return Err(format!(
                "the font has no instance {wanted:?}; set an axis, or choose from: {names}"
            ));
        };
        settings.extend(axes.iter().map(|axis| axis.tag()).zip(instance.user_coords()));
    }
    for (tag, value) in &options.axes {
        let Some(axis) = axes.iter().find(|axis| axis.tag().to_string().trim_end() == tag) else {
            let tags = text::list(axes.iter().map(|axis| axis.tag()));
            return Err(format!("the font has no axis {tag:?}; choose from: {tags}"));
        };
        let (least, most) = (axis.min_value(), axis.max_value());
        if !(least..=most).contains(value) {
            return Err(format!(
                "{value} is outside the {tag} axis; choose from {least} to {most}"
            ));
        }
        // A later setting overrides an earlier one.
        settings.push((axis.tag(), *value));
    }
    Ok(axes.location(settings))
}
