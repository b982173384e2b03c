//! The drawing, and the project file that holds it.
