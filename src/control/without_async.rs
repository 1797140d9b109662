//! What a program is told if it calls an `_async` method without the `async` feature.

/// Nothing has this, so the compiler shows its message.
#[diagnostic::on_unimplemented(
    message = "the `_async` methods need monolcd's `async` feature",
    label = "this method is not turned on",
    note = "in Cargo.toml, write `monolcd = {{ .., features = [\"async\"] }}`"
)]
pub trait AsyncFeature {
    fn unreachable(&self) -> core::convert::Infallible;
}

/// Stands in for the `_async` methods that a program calls first.
macro_rules! name_the_async_feature {
    ($($method:ident),*) => {$(
        #[doc(hidden)]
        pub async fn $method(&mut self) -> Result<(), $crate::Error>
        where
            Self: $crate::control::without_async::AsyncFeature,
        {
            match $crate::control::without_async::AsyncFeature::unreachable(self) {}
        }
    )*};
}
pub(crate) use name_the_async_feature;
