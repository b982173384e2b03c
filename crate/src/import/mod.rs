//! Streams and pictures from captures, driver code and arrays.
