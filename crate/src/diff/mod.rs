//! Compares two streams by meaning.
