//! Host programs for the remote IBM 2260: the work behind the btam command.
