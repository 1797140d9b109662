//! The KS0073 and KS0074.
