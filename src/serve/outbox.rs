//! Bounds the memory that replies take while their clients are slow to read them.

use std::sync::Arc;

use axum::body::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::problem::Problem;

/// For all large replies together.
const ROOM: usize = 256 << 20;
/// A reply up to this size always passes. The limit on connections bounds those.
const SMALL: usize = 256 << 10;

pub struct Outbox(Arc<Semaphore>);

/// Gives its room back when the last byte has been sent, or the connection has ended.
struct Held {
    body: Bytes,
    _room: OwnedSemaphorePermit,
}

impl Default for Outbox {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(ROOM)))
    }
}

impl Outbox {
    pub fn hold(&self, body: Bytes) -> Result<Bytes, Problem> {
        if body.len() <= SMALL {
            return Ok(body);
        }
        let room = self.0.clone().try_acquire_many_owned(body.len().min(ROOM) as u32);
        Ok(Bytes::from_owner(Held { body, _room: room.map_err(|_| Problem::busy())? }))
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
