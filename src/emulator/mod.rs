//! Pin-level models of the controllers.
