//! Secrets for the `Authorization` header.

use base64::prelude::{BASE64_STANDARD, Engine};
use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::raw;

/// It has no `Debug`, so that it cannot slip into a message.
pub struct Credentials {
    scheme: &'static str,
    /// What is sent, and then any other form of it.
    secrets: Vec<String>,
}

impl Credentials {
    pub fn basic(user: &str, password: &str) -> Self {
        let encoded = BASE64_STANDARD.encode(raw::encode(&format!("{user}:{password}")));
        Self { scheme: "Basic", secrets: vec![encoded, password.to_owned()] }
    }

    pub fn bearer(token: &str) -> Result<Self> {
        let token = token.trim();
        if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            bail!("a bearer token must be printable ASCII without blanks");
        }
        Ok(Self { scheme: "Bearer", secrets: vec![token.to_owned()] })
    }

    pub(super) fn header(&self) -> String {
        format!("{} {}", self.scheme, self.secrets[0])
    }

    pub(super) fn secrets(&self) -> impl Iterator<Item = &String> {
        self.secrets.iter().filter(|secret| !secret.is_empty())
    }
}
