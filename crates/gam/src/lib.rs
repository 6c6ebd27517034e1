//! The graphics access method and GRASP for the local IBM 2260.
