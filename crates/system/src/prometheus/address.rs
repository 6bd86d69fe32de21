//! URLs, kept apart from the secrets that may be written in them.

use std::fmt;
use std::net::IpAddr;

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_stack::unescape;
use ureq::http::Uri;

use super::Credentials;

/// It displays without its query, which a redirect may have filled with anything.
#[derive(Debug, Clone, PartialEq)]
pub struct Address {
    pub secure: bool,
    /// The host and port, in lower case and without a port that is the default.
    authority: String,
    /// Empty or starting with `/`, and with the query if there is one.
    path: String,
}

impl Address {
    /// The address of a server. No error repeats it, as it may hold a password.
    pub fn of_server(url: &str) -> Result<(Self, Option<Credentials>)> {
        if url.contains(['?', '#']) {
            return Err(error!("the Prometheus address cannot have '?' or '#' in it")
                .hint("give a parameter with --param"));
        }
        let (address, user) = Self::parse(url.trim())?;
        if address.path.contains('@') {
            bail!("the Prometheus address has '@' after '/': write %2F in a password, or %40");
        }
        let credentials = user.map(|user| {
            let (name, password) = user.split_once(':').unwrap_or((user, ""));
            Credentials::basic(&unescape(name), &unescape(password))
        });
        Ok((address, credentials))
    }

    fn parse(url: &str) -> Result<(Self, Option<&str>)> {
        let (scheme, rest) = url.split_once("://").unwrap_or_default();
        let (secure, default_port) = match &*scheme.to_ascii_lowercase() {
            "http" => (false, ":80"),
            "https" => (true, ":443"),
            _ => bail!("the Prometheus address must start with http:// or https://"),
        };
        let (authority, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let (user, host) =
            authority.rsplit_once('@').map_or((None, authority), |(user, host)| (Some(user), host));
        let authority = host.strip_suffix(default_port).unwrap_or(host).to_ascii_lowercase();
        let address = Self { secure, authority, path: path.to_owned() };
        let sound = |uri: Uri| {
            uri.host().is_some_and(|host| host == address.authority || uri.port_u16().is_some())
        };
        if !address.url().parse().is_ok_and(sound) {
            bail!("the Prometheus address is not a valid URL");
        }
        Ok((address, user))
    }

    /// Goes below the server's path prefix.
    pub fn join(&self, path: &str) -> Self {
        Self { path: [self.path.trim_end_matches('/'), path].concat(), ..self.clone() }
    }

    /// Where a `Location` header leads.
    pub fn redirected(&self, location: &str) -> Result<Self> {
        let location = location.split('#').next().unwrap_or_default();
        let shown = self.to_string();
        let url = match location.split(['/', '?']).next().unwrap_or_default() {
            scheme if scheme.ends_with(':') => location.to_owned(),
            _ if location.starts_with("//") => format!("{}:{location}", self.scheme()),
            _ if location.starts_with('/') => self.origin() + location,
            _ => format!("{}/{location}", shown.rsplit_once('/').unwrap_or_default().0),
        };
        let (next, _) =
            Self::parse(&url).map_err(|_| error!(Input: "it redirects to an invalid URL"))?;
        if self.secure && !next.secure {
            bail!(Input: "it redirects from HTTPS to {next}");
        }
        Ok(next)
    }

    pub fn is_loopback(&self) -> bool {
        let uri = self.origin().parse::<Uri>().unwrap_or_default();
        let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
        host == "localhost" || host.parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback())
    }

    fn scheme(&self) -> &str {
        if self.secure { "https" } else { "http" }
    }

    pub fn origin(&self) -> String {
        format!("{}://{}", self.scheme(), self.authority)
    }

    pub fn url(&self) -> String {
        self.origin() + &self.path
    }

    /// With those `name=value` pairs that a redirect has not kept in it.
    pub fn url_with(&self, parameters: &[&str]) -> String {
        let kept = self.path.split_once('?').map_or("", |(_, query)| query);
        let missing = parameters.iter().filter(|&&pair| !kept.split('&').any(|has| has == pair));
        missing.fold(self.url(), |url, pair| {
            let separator = if url.contains('?') { '&' } else { '?' };
            format!("{url}{separator}{pair}")
        })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.url().split('?').next().unwrap_or_default())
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
            server("HTTP://u:p@ss@Host:80/prom//").join("/api").url(),
            "http://host/prom/api"
        );
        assert_eq!(server("https://[::1]:9090").join("/api").url(), "https://[::1]:9090/api");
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
            assert_eq!(from.redirected(location).unwrap().url(), url);
        }
        assert!(from.redirected("http://a/x/y").is_err());
        assert!(from.redirected("file:///x").is_err());
    }
}
