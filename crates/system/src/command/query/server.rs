//! Gathers the server's address and credentials from options, files and the environment.

use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches};
use rrdgraph_base::error::{Result, bail, error};

use crate::context::process_variable;
use crate::prometheus::{Credentials, Server};
use crate::secret::lines;

/// Name, value and help. A link cannot set these.
#[rustfmt::skip]
const OPTIONS: [[&str; 3]; 10] = [
    ["prometheus", "URL", "The server, with any path prefix [env: PROMETHEUS_URL]"],
    ["basic-auth-file", "FILE", "Holds USER:PASSWORD [env: PROMETHEUS_USER, PROMETHEUS_PASSWORD]"],
    ["bearer-token-file", "FILE", "Holds a token [env: PROMETHEUS_TOKEN]"],
    ["header", "NAME:VALUE", "Sends a header, such as X-Scope-OrgID; @FILE holds one to a line"],
    ["param", "NAME=VALUE", "Adds a parameter to the server's URL; @FILE holds one to a line"],
    ["ca-file", "FILE", "PEM certificates to trust in place of the system's: authorities, or the server's own"],
    ["client-cert", "FILE", "A PEM certificate to show the server"],
    ["client-key", "FILE", "Its PEM key [default: in the certificate's file]"],
    ["timeout", "DURATION", "The longest wait for each query [default: 2m]"],
    ["reply-limit", "MIB", "The largest reply, once unpacked [default: 256]"],
];

/// The options that [`server`] reads.
pub fn server_arguments() -> Vec<Arg> {
    let argument = |[long, value, help]: [&'static str; 3]| {
        let repeats = matches!(long, "header" | "param");
        let action = if repeats { ArgAction::Append } else { ArgAction::Set };
        Arg::new(long).long(long).value_name(value).action(action).help(help)
    };
    OPTIONS.map(|option| argument(option).help_heading("Prometheus")).into()
}

/// The server that the options or the environment name, if they name one.
pub fn server(matches: &ArgMatches) -> Result<Option<Server>> {
    let option = |name| matches.get_one::<String>(name).map(String::as_str);
    let url = option("prometheus").map(str::to_owned).or_else(|| variable("PROMETHEUS_URL"));
    let Some(url) = url else { return Ok(None) };
    let mut server = Server::new(&url)?;
    listed(matches, "header")?.iter().try_for_each(|line| server.extras.add_header(line))?;
    listed(matches, "param")?.iter().try_for_each(|pair| server.extras.add_parameter(pair))?;
    let by_header = server.extras.has_header("authorization");

    let credentials = match (option("basic-auth-file"), option("bearer-token-file")) {
        (Some(_), Some(_)) => bail!("give --basic-auth-file or --bearer-token-file, not both"),
        (Some(path), None) => Some(login(path)?),
        (None, Some(path)) => Some(Credentials::bearer(&only_line(path)?)?),
        (None, None) if server.credentials.is_none() && !by_header => credentials_in_variables()?,
        (None, None) => None,
    };
    server.credentials = credentials.or(server.credentials);
    if by_header && server.credentials.is_some() {
        bail!("give credentials or an Authorization header, not both");
    }
    server.certificates.authorities = option("ca-file").map(pem).transpose()?;
    server.certificates.identity = match (option("client-cert"), option("client-key")) {
        (Some(certificate), key) => Some((pem(certificate)?, pem(key.unwrap_or(certificate))?)),
        (None, Some(_)) => bail!("--client-key needs --client-cert"),
        (None, None) => None,
    };
    server.check_certificates()?;
    if let Some(text) = option("timeout") {
        server.timeout = Duration::from_millis(rrdgraph_stack::duration(text)?.unsigned_abs());
    }
    if let Some(text) = option("reply-limit") {
        server.reply_mebibytes =
            text.parse().map_err(|_| error!("invalid reply limit '{text}'"))?;
    }
    Ok(Some(server))
}

/// The values of an option, with the lines of FILE in place of `@FILE`, which hides them from `ps`.
fn listed(matches: &ArgMatches, option: &str) -> Result<Vec<String>> {
    let values = matches.get_many::<String>(option).into_iter().flatten();
    let expand = |value: &String| match value.strip_prefix('@') {
        Some(path) => lines(path),
        None => Ok(vec![value.clone()]),
    };
    Ok(values.map(expand).collect::<Result<Vec<Vec<_>>>>()?.concat())
}

fn pem(path: &str) -> Result<String> {
    Ok(lines(path)?.join("\n") + "\n")
}

fn variable(name: &str) -> Option<String> {
    process_variable(name).filter(|value| !value.is_empty())
}

fn credentials_in_variables() -> Result<Option<Credentials>> {
    match ["PROMETHEUS_USER", "PROMETHEUS_PASSWORD", "PROMETHEUS_TOKEN"].map(variable) {
        [None, None, token] => token.as_deref().map(Credentials::bearer).transpose(),
        [.., Some(_)] => bail!("set PROMETHEUS_TOKEN, or a user and password, not both"),
        [user, password, None] => {
            Ok(Some(Credentials::basic(&user.unwrap_or_default(), &password.unwrap_or_default())))
        }
    }
}

fn login(path: &str) -> Result<Credentials> {
    match only_line(path)?.split_once(':') {
        Some((user, password)) => Ok(Credentials::basic(user, password)),
        None => bail!(Input: "'{path}' must hold USER:PASSWORD"),
    }
}

fn only_line(path: &str) -> Result<String> {
    let [line] =
        lines(path)?.try_into().map_err(|_| error!(Input: "'{path}' must hold one line"))?;
    Ok(line)
}
