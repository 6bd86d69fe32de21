//! Against Debian's Prometheus.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::servers::Prometheus;
use super::{Picture, assert_has, csv, fails, query, stdout};

/// The user `test` with the password `test`.
const USERS: &str =
    "basic_auth_users: {test: $2b$04$fX1loUA2.r9BHJL6Z3Dt0.0dSKvKnaJvh94xMrwjn6K.iBbiUuFRC}\n";

#[test]
#[ignore = "needs Prometheus"]
fn queries_give_the_stored_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let server = Prometheus::start(folder.path(), &[]);
    let url = format!("http://{}", server.host);
    let rooms = |format| {
        let options = ["-a", format, "-s", "1700000040", "-e", "1700000160"];
        stdout(query("-", "temp,$room,:legend", &options).env("PROMETHEUS_URL", &url))
    };
    let table = "\"timestamp\",\"attic\",\"cellar\",\"hall\"\n\
                 2023-11-14T22:15:00Z,30.000000,10.000000,20.000000\n\
                 2023-11-14T22:16:00Z,31.000000,NaN,40.000000\n";
    assert_eq!(rooms("csv"), table);
    assert_eq!(rooms("txt"), table.replace(',', "\t"));

    let json = rooms("json");
    assert_has(
        &json,
        r#"{"start":1700000100000,"end":1700000220000,"step":60000,"legend":["attic","#,
    );
    assert_has(&json, r#""metrics":[{"__name__":"temp","floor":"2","room":"attic"},"#);
    assert_has(&json, r#""values":[[30.0,10.0,20.0],[31.0,"NaN",40.0]],"notices":[],"explain":{"#);
    assert_has(&json, r#","graphLines":3,"graphDatapoints":9}}"#);
    let attic =
        r#""stats":[{"count":2,"avg":30.5,"total":61.0,"max":31.0,"min":30.0,"last":31.0},"#;
    assert_has(&rooms("stats.json"), attic);

    let long = format!(r#"load{{x!~"{}[)]"}}"#, "a".repeat(50_000));
    for (expression, heading, first) in [
        ("sum(temp)", r#""sum(temp)""#, "60.000000"),
        ("sum by (floor,) (temp)", r#""{floor=0}","{floor=2}""#, "30.000000,30.000000"),
        ("nothing,load + 1", r#""load + 1""#, "1501.000000"),
        ("Inf,-load/0,0x10", r#""Inf","'-load/0","0x10""#, "Infinity,-Infinity,16.000000"),
        (&long, r#""load""#, "1500.000000"),
    ] {
        let wanted = format!("\"timestamp\",{heading}\n2023-11-14T22:15:00Z,{first}\n");
        assert_has(&stdout(&mut csv(expression, &url)), &wanted);
    }
    let years =
        stdout(csv("vector(1)", &url).args(["-s", "e-50y", "--min-step", "1s", "-w", "2000"]));
    assert_eq!(years.matches(",1.000000\n").count(), 1404);

    let commented = "sum( # rooms, all :)\ntemp{floor=0, room=~h.*|attic})";
    assert_has(&stdout(&mut csv(commented, &url)), "22:16:00Z,40.000000\n");
    assert_has(&fails(&mut csv("temp{a=}", &url)), "parse error");
    assert_has(&fails(&mut csv("temp + on() temp", &url)), "many-to-many");
    assert_has(&fails(&mut csv("nothing", &url)), "expression generated no lines");

    let options = ["-j", "-w", "100", "-h", "100", "-u", "50", "--prometheus", &url];
    let hall = Picture::of(r#"temp{room="hall"},:area,f00,:color"#, &options);
    assert_eq!([18, 22, 38, 42].map(|x| hall.at(x, 40)), ["light", "red", "red", "light"]);
}

/// Makes `NAME.pem` and `NAME.key`.
fn certify(folder: &Path, name: &str, options: &str) {
    let key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
    let line =
        format!("req -x509 {key} -subj /CN={name} -keyout {name}.key -out {name}.pem {options}");
    stdout(Command::new("openssl").current_dir(folder).args(line.split_whitespace()));
}

#[test]
#[ignore = "needs Prometheus and openssl"]
fn a_self_signed_server_that_asks_for_a_client_certificate() {
    let folder = tempfile::tempdir().unwrap();
    ["server", "ca"].iter().for_each(|name| certify(folder.path(), name, ""));
    certify(folder.path(), "client", "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE");
    fs::create_dir(folder.path().join("namesake")).unwrap();
    certify(&folder.path().join("namesake"), "server", "");
    let tls = "tls_server_config: {cert_file: server.pem, key_file: server.key, \
               client_auth_type: RequireAndVerifyClientCert, client_ca_file: ca.pem}\n";
    fs::write(folder.path().join("web.yml"), tls).unwrap();
    let server = Prometheus::start(folder.path(), &["--web.config.file=web.yml"]);
    let run = |trusted: &str, options: &str| {
        let mut command = csv("load", &format!("https://{}", server.host));
        command.current_dir(&folder).args(["--ca-file", trusted]).args(options.split_whitespace());
        command
    };
    let client = "--client-cert client.pem --client-key client.key";
    assert_has(&stdout(&mut run("server.pem", client)), "22:19:00Z,2500.000000\n");
    assert_has(&fails(&mut run("namesake/server.pem", client)), "is self-signed, and not among");
    // Its refusal races with our request.
    for _ in 0..30 {
        assert_has(&fails(&mut run("server.pem", "")), "asks for a client certificate");
    }
    assert_has(&fails(&mut run("server.pem", "--client-cert client.pem")), "no PEM key");
    let mixed = "--client-cert client.pem --client-key ca.key";
    assert_has(&fails(&mut run("server.pem", mixed)), "does not belong");
}

#[test]
#[ignore = "needs Prometheus and openssl"]
fn a_prefix_a_password_and_a_private_authority() {
    let folder = tempfile::tempdir().unwrap();
    let certify = |name, options: &str| certify(folder.path(), name, options);
    certify("ca", "");
    certify("stranger", "");
    let leaf = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
    certify("server", &format!("-CA ca.pem -CAkey ca.key {leaf}"));
    let tls = "tls_server_config: {cert_file: server.pem, key_file: server.key}\n";
    fs::write(folder.path().join("web.yml"), [USERS, tls].concat()).unwrap();
    fs::write(folder.path().join("login"), "test:test\n").unwrap();
    let server = Prometheus::start(
        folder.path(),
        &["--web.config.file=web.yml", "--web.route-prefix=/prom"],
    );

    let url = format!("https://{}/prom/", server.host);
    let run = |url: &str, options: &str| {
        let mut command = csv("load", url);
        command.current_dir(&folder).args(options.split_whitespace());
        command
    };
    let (login, all) = ("--basic-auth-file login", "--basic-auth-file login --ca-file ca.pem");
    assert_has(&stdout(&mut run(&url, all)), "22:19:00Z,2500.000000\n");
    stdout(run(&url, login).env("SSL_CERT_FILE", "ca.pem"));
    assert_has(&fails(&mut run(&url, login)), "not signed by a known authority");
    assert_has(&fails(&mut run(&url, "--ca-file stranger.pem")), "not signed by a known authority");
    assert_has(&fails(&mut run(&url, "--ca-file login")), "no PEM certificate");
    assert_has(&fails(&mut run(&url, "--ca-file ca.pem")), "HTTP 401 Unauthorized");
    assert_has(&fails(&mut run(&url.replace("127.0.0.1", "localhost"), all)), "not valid for name");
    assert_has(&fails(&mut run(&url.replace("/prom/", ""), all)), "HTTP 404 Not Found");
}
