//! Bounds the memory that bodies take while their clients are slow to send or to read them.

use std::sync::Arc;

use axum::body::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::problem::Problem;

/// For all large bodies together.
const ROOM: usize = 128 << 20;
/// A body up to this size always passes. The limit on connections bounds those.
const SMALL: usize = 128 << 10;

pub struct Outbox(Arc<Semaphore>);

pub struct Room(#[expect(dead_code, reason = "it is only held")] Option<OwnedSemaphorePermit>);

/// Gives its room back when the last byte has been sent, or the connection has ended.
struct Held {
    body: Bytes,
    _room: Room,
}

impl Default for Outbox {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(ROOM)))
    }
}

impl Outbox {
    pub fn room(&self, length: usize) -> Result<Room, Problem> {
        let take = || self.0.clone().try_acquire_many_owned(length.min(ROOM) as u32);
        (length > SMALL).then(take).transpose().map(Room).map_err(|_| Problem::busy())
    }

    pub fn hold(&self, body: Bytes) -> Result<Bytes, Problem> {
        Ok(self.room(body.len())?.filled(body))
    }
}

impl Room {
    pub fn filled(self, body: Bytes) -> Bytes {
        Bytes::from_owner(Held { body, _room: self })
    }
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.body
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_replies_wait_for_room_and_small_ones_do_not() {
        let (outbox, body) = (Outbox::default(), |length| Bytes::from(vec![0; length]));
        let unsent_rest = outbox.hold(body(ROOM)).unwrap().slice(9..);
        assert_eq!(outbox.hold(body(SMALL + 1)).unwrap_err().status, 503);
        assert!(outbox.hold(body(SMALL)).is_ok());
        drop(unsent_rest);
        assert!(outbox.hold(body(SMALL + 1)).is_ok());
    }
}
