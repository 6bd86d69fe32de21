//! Time specifications, zones and calendars.
