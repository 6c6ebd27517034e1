//! Plain-text traces of conversations with an IBM 2848.
