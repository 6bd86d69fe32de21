//! The read-only commands.
