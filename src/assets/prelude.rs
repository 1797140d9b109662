//! What `std`'s prelude would bring, were the crate root not `no_std`.

pub use std::borrow::ToOwned;
pub use std::boxed::Box;
pub use std::string::{String, ToString};
pub use std::vec::Vec;
pub use std::{format, vec};
