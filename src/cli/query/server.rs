//! Gathers the server's address and credentials from options, files and the environment.

use std::fs::File;
use std::io::{BufReader, Read};
use std::time::Duration;

use clap::ArgMatches;
use rrdgraph_base::error::{Error, Result, bail, error, reason};
use rrdgraph_base::raw;
use rrdgraph_base::textfile;
use rrdgraph_engine::stack;

use crate::system::context::process_variable;
use crate::system::prometheus::{Credentials, Server};

const LARGEST_FILE: usize = 4 << 20;

pub fn configure(matches: &ArgMatches) -> Result<Server> {
    let option = |name| matches.get_one::<String>(name).map(String::as_str);
    let url = option("prometheus").map(str::to_owned).or_else(|| variable("PROMETHEUS_URL"));
    let missing = || error!("a query needs a server: give --prometheus or set PROMETHEUS_URL");
    let mut server = Server::new(&url.ok_or_else(missing)?)?;

    let credentials = match (option("basic-auth-file"), option("bearer-token-file")) {
        (Some(_), Some(_)) => bail!("give --basic-auth-file or --bearer-token-file, not both"),
        (Some(path), None) => Some(login(path)?),
        (None, Some(path)) => Some(Credentials::bearer(&only_line(path)?)?),
        (None, None) if server.credentials.is_none() => credentials_in_variables()?,
        (None, None) => None,
    };
    server.credentials = credentials.or(server.credentials);
    server.authorities = option("ca-file").map(lines).transpose()?.map(|pem| pem.join("\n") + "\n");
    if let Some(text) = option("timeout") {
        server.timeout = Duration::from_millis(stack::duration(text)?.unsigned_abs());
    }
    if let Some(text) = option("reply-limit") {
        server.reply_mebibytes =
            text.parse().map_err(|_| error!("invalid reply limit '{text}'"))?;
    }
    Ok(server)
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
    match only_line(path)?.trim().split_once(':') {
        Some((user, password)) => Ok(Credentials::basic(user, password)),
        None => bail!("'{path}' must hold USER:PASSWORD"),
    }
}

fn only_line(path: &str) -> Result<String> {
    let [line] = lines(path)?.try_into().map_err(|_| error!("'{path}' must hold one line"))?;
    Ok(line)
}

/// Those that are not blank.
fn lines(path: &str) -> Result<Vec<String>> {
    let read = || {
        let file = File::open(raw::path(path)).map_err(|cause| Error::new(reason(&cause)))?;
        let mut file = file.take(LARGEST_FILE as u64 + 1);
        let lines = textfile::lines(BufReader::new(&mut file), LARGEST_FILE).collect();
        if file.limit() == 0 { Err(Error::limit("bytes", LARGEST_FILE)) } else { lines }
    };
    let mut lines: Vec<String> = read().map_err(|e| e.prefixed(&format!("reading '{path}': ")))?;
    lines.retain(|line| !line.trim().is_empty());
    Ok(lines)
}
