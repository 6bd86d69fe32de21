//! Where a daemon listens, and how it knows a file.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use rrdgraph_base::error::{ErrorKind, Result, bail, error, reason};
use rrdgraph_base::raw;

const DEFAULT_PORT: u16 = 42217;

#[derive(Debug, Clone, PartialEq)]
pub enum Address {
    Unix(PathBuf),
    Tcp(String, u16),
}

impl Address {
    /// `unix:PATH`, `/PATH`, or `HOST` or `[HOST]` with or without `:PORT`.
    pub fn parse(text: &str) -> Result<Self> {
        if let Some(path) = text.strip_prefix("unix:").or(text.starts_with('/').then_some(text)) {
            return Ok(Self::Unix(raw::path(path)));
        }
        let malformed = || error!("malformed address: {text}");
        let (host, rest) = match text.strip_prefix('[') {
            Some(bracketed) => bracketed.split_once(']').ok_or_else(malformed)?,
            // With several colons it is an IPv6 address, which needs brackets to take a port.
            None if text.matches(':').count() > 1 => (text, ""),
            None => text.split_at(text.find(':').unwrap_or(text.len())),
        };
        let port = match rest.strip_prefix(':') {
            Some(port) => port.parse().map_err(|_| malformed())?,
            None if rest.is_empty() => DEFAULT_PORT,
            None => bail!("garbage after address: {rest}"),
        };
        Ok(Self::Tcp(host.to_owned(), port))
    }

    /// A local daemon is given the real path; a remote one, a path under its base folder.
    pub fn name_for(&self, file: &str, strip_path: Option<&str>) -> Result<String> {
        match self {
            Self::Unix(_) => real_path(&raw::path(file)).map(raw::decode_os),
            Self::Tcp(..) if !file.starts_with('/') => Ok(plain(file)),
            Self::Tcp(..) => match strip_path.and_then(|prefix| file.strip_prefix(prefix)) {
                Some(rest) => Ok(plain(rest)),
                None => {
                    Err(error!("absolute path names not allowed when talking to a remote daemon")
                        .hint(format!("RRDCACHED_STRIPPATH can name a folder to cut off '{file}'")))
                }
            },
        }
    }
}

/// The daemon holds updates under a name's very spelling, so `./a.rrd` would miss those of `a.rrd`.
fn plain(name: &str) -> String {
    let parts: Vec<_> = name.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
    parts.join("/")
}

/// A missing file is left for the daemon to report, if its folder exists.
fn real_path(path: &Path) -> Result<PathBuf> {
    let resolved =
        fs::canonicalize(path).or_else(|error| match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) if error.kind() == io::ErrorKind::NotFound => {
                Ok(fs::canonicalize(Path::new(".").join(folder))?.join(name))
            }
            _ => Err(error),
        });
    resolved.map_err(|cause| {
        error!("realpath({}): {}", raw::decode_os(path), reason(&cause))
            .of_kind(ErrorKind::of_io(&cause))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_address_is_understood() {
        let tcp = |host: &str, port| Address::Tcp(host.into(), port);
        for (text, address) in [
            ("unix:a.sock", Address::Unix("a.sock".into())),
            ("/run/a:b", Address::Unix("/run/a:b".into())),
            ("host", tcp("host", 42217)),
            ("host:7", tcp("host", 7)),
            ("::1", tcp("::1", 42217)),
            ("[::1]", tcp("::1", 42217)),
            ("[::1]:7", tcp("::1", 7)),
        ] {
            assert_eq!(Address::parse(text), Ok(address));
        }
    }

    #[test]
    fn a_bad_address_is_named() {
        for (text, message) in [
            ("[::1", "malformed address: [::1"),
            ("host:70000", "malformed address: host:70000"),
            ("[::1]x", "garbage after address: x"),
        ] {
            assert_eq!(Address::parse(text).unwrap_err().to_string(), message);
        }
    }

    #[test]
    fn a_remote_daemon_gets_only_relative_paths() {
        let remote = Address::Tcp("host".into(), 1);
        for name in ["a/b.rrd", "./a/b.rrd", ".//a/./b.rrd"] {
            assert_eq!(remote.name_for(name, None).unwrap(), "a/b.rrd");
        }
        assert_eq!(remote.name_for("/var/rrd//a/b.rrd", Some("/var/rrd")).unwrap(), "a/b.rrd");
        for strip_path in [None, Some("/srv")] {
            let error = remote.name_for("/var/rrd/b.rrd", strip_path).unwrap_err();
            assert!(error.to_string().starts_with("absolute path names not allowed"));
        }
    }

    #[test]
    fn a_local_daemon_gets_real_paths() {
        let local = Address::Unix("socket".into());
        let here = raw::decode_os(fs::canonicalize(".").unwrap());
        assert_eq!(local.name_for("src/../Cargo.toml", None), Ok(format!("{here}/Cargo.toml")));
        assert_eq!(local.name_for("new.rrd", None), Ok(format!("{here}/new.rrd")));
        let error = local.name_for("no/new.rrd", None).unwrap_err();
        assert_eq!(error.to_string(), "realpath(no/new.rrd): No such file or directory");
    }
}
