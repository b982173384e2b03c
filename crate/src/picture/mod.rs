//! Pictures in: decoded, fitted, toned and dithered.
