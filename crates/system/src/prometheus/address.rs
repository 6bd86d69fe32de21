//! URLs, kept apart from the secrets that may be written in them.

use std::fmt;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_stack::unescape;
use url::{Host, Position, Url};

use super::Credentials;

/// It has no password, and displays without its query, which a redirect may have filled with anything.
#[derive(Debug, Clone, PartialEq)]
pub struct Address(Url);

impl Address {
    /// The address of a server. No error repeats it, as it may hold a password.
    pub fn of_server(text: &str) -> Result<(Self, Option<Credentials>)> {
        if text.contains(['?', '#']) {
            return Err(error!("the Prometheus address cannot have '?' or '#' in it")
                .hint("give a parameter with --param"));
        }
        if !["http://", "https://"]
            .iter()
            .any(|scheme| text.trim().to_ascii_lowercase().starts_with(scheme))
        {
            bail!("the Prometheus address must start with http:// or https://");
        }
        let url =
            Url::parse(text).map_err(|_| error!("the Prometheus address is not a valid URL"))?;
        if url.path().contains('@') {
            bail!("the Prometheus address has '@' after '/': write %2F in a password, or %40");
        }
        let has_user = !url.username().is_empty() || url.password().is_some();
        let credentials = has_user.then(|| {
            Credentials::basic(
                &unescape(url.username()),
                &unescape(url.password().unwrap_or_default()),
            )
        });
        Ok((Self::without_user(url), credentials))
    }

    fn without_user(mut url: Url) -> Self {
        // These fail only for a URL that has no host.
        _ = (url.set_username(""), url.set_password(None), url.set_fragment(None));
        Self(url)
    }

    /// Goes below the server's path prefix.
    pub fn join(&self, path: &str) -> Self {
        let mut url = self.0.clone();
        url.set_path(&[self.0.path().trim_end_matches('/'), path].concat());
        Self(url)
    }

    /// Where a `Location` header leads.
    pub fn redirected(&self, location: &str) -> Result<Self> {
        let url = self.0.join(location).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let next =
            Self::without_user(url.ok_or_else(|| error!(Input: "it redirects to an invalid URL"))?);
        if self.is_secure() && !next.is_secure() {
            bail!(Input: "it redirects from HTTPS to {next}");
        }
        Ok(next)
    }

    pub fn is_secure(&self) -> bool {
        self.0.scheme() == "https"
    }

    pub fn is_loopback(&self) -> bool {
        match self.0.host() {
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            name => name == Some(Host::Domain("localhost")),
        }
    }

    pub fn has_origin_of(&self, other: &Self) -> bool {
        self.0.origin() == other.0.origin()
    }

    /// With those `name=value` pairs that a redirect has not kept in it.
    pub fn url_with(&self, parameters: &[&str]) -> Url {
        let kept = Vec::from_iter(self.0.query().into_iter().flat_map(|query| query.split('&')));
        let all = kept.iter().chain(parameters.iter().filter(|pair| !kept.contains(pair)));
        let (mut url, query) = (self.0.clone(), Vec::from_iter(all.copied()).join("&"));
        url.set_query(Some(&*query).filter(|query| !query.is_empty()));
        url
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if self.0.path() == "/" {
            &self.0[..Position::BeforePath]
        } else {
            &self.0[..Position::AfterPath]
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn server(url: &str) -> Address {
        Address::of_server(url).unwrap().0
    }

    #[test]
    fn a_prefix_is_kept_and_a_password_is_not() {
        assert_eq!(
            server("HTTP://u:p@ss@Host:80/prom//").join("/api").0.as_str(),
            "http://host/prom/api"
        );
        assert_eq!(server("https://[::1]:9090").join("/api").0.as_str(), "https://[::1]:9090/api");
    }

    #[test]
    fn loopback_is_known_by_name_and_number() {
        let hosts = ["localhost", "127.1.2.3:1", "[::1]:9090", "localhost.example", "192.0.2.1"];
        let found = hosts.map(|host| server(&format!("http://{host}")).is_loopback());
        assert_eq!(found, [true, true, true, false, false]);
    }

    #[test]
    fn a_bad_address_is_not_repeated() {
        for url in [
            "u:secret@host",
            "ftp://secret",
            "http://u:secret/x@host",
            "http://u:1/secret@host",
            "http://u:secret",
            "http://host?token=secret",
            "http://u:secret@",
            "http://ho st/secret",
        ] {
            let error = Address::of_server(url).err().unwrap();
            assert!(!format!("{error:#}").contains("secret"), "{url}");
        }
    }

    #[test]
    fn redirects_resolve_and_never_leave_https() {
        let from = server("https://a/x/y");
        for (location, url) in [
            ("/z?k=http://v", "https://a/z?k=http://v"),
            ("z#top", "https://a/x/z"),
            ("//b/z", "https://b/z"),
            ("https://u:p@b:1/z", "https://b:1/z"),
        ] {
            assert_eq!(from.redirected(location).unwrap().0.as_str(), url);
        }
        assert!(from.redirected("http://a/x/y").is_err());
        assert!(from.redirected("file:///x").is_err());
    }
}
