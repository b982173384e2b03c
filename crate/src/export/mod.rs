//! Streams and pictures as code and files.
