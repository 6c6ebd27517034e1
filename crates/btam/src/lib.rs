//! An async BTAM for the remote IBM 2260.
