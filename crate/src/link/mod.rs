//! The host's side of the bridge protocol, with no I/O.
