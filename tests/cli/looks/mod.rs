//! Labels and layouts, each against an oracle of its own.
