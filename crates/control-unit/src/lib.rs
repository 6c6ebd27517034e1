//! The IBM 2848 Display Control, free of I/O.
