//! Replies that a sound Prometheus does not give.

use std::sync::{Barrier, OnceLock};
use std::time::Instant;
use std::{fs, thread};

use super::servers::{Mock, gzipped, response};
use super::{assert_has, csv, fails, query, stdout};

fn matrix(result: &str) -> String {
    format!(r#"{{"status":"success","data":{{"resultType":"matrix","result":[{result}]}}}}"#)
}

fn one_series() -> Vec<u8> {
    response("200 OK", matrix(r#"{"metric":{},"values":[[1700000100,"7"]]}"#))
}

fn redirect(to: &str) -> Vec<u8> {
    response(&format!("302 Found\r\nLocation: {to}"), "")
}

#[test]
fn each_query_is_posted_once_and_all_at_the_same_time() {
    let all_there = Barrier::new(3);
    let mock = Mock::new(move |_| {
        all_there.wait();
        one_series()
    });
    stdout(csv("a + b;,c,d,c,42", &format!("{}/prom/", mock.url)).args(["--timeout", "20s"]));
    let requests = mock.requests();
    assert_eq!(requests.len(), 3);
    let form = "\r\n\r\nquery=a%20%2B%20b%3B&start=1700000100&end=1700000340&step=60";
    let request = requests.iter().find(|request| request.ends_with(form)).unwrap();
    assert!(request.starts_with("POST /prom/api/v1/query_range HTTP/1.1\r\n"));
    assert_has(request, "accept-encoding: gzip");
}

#[test]
fn get_is_tried_where_post_is_not_allowed() {
    for refusal in ["405 Method Not Allowed", "403 Forbidden"] {
        let wanted = "GET /api/v1/query_range?a=b&query=up&";
        let mock = Mock::new(move |request| match request.starts_with(wanted) {
            true => one_series(),
            false => response(refusal, ""),
        });
        assert_has(&stdout(csv("up", &mock.url).args(["--param", "a=b"])), ",7.000000\n");
    }
}

#[test]
fn a_busy_server_is_asked_again_when_it_says() {
    let first = OnceLock::new();
    let mock = Mock::new(move |_| match first.get_or_init(Instant::now).elapsed().as_secs() {
        0 => response("429 Too Many Requests\r\nRetry-After: 1", ""),
        _ => one_series(),
    });
    assert_has(&stdout(&mut csv("up", &mock.url)), ",7.000000\n");
    assert_eq!(mock.requests().len(), 2);

    let busy = |wait| Mock::always(response(&format!("503 Busy\r\nRetry-After: {wait}"), ""));
    for wait in ["121", "Fri, 31 Dec 9999 23:59:59 GMT"] {
        assert_has(&fails(&mut csv("up", &busy(wait).url)), " s, past the timeout");
    }
    let mock = busy("0");
    assert_has(&fails(&mut csv("up", &mock.url)), "HTTP 503");
    assert_eq!(mock.requests().len(), 11);
}

#[test]
fn headers_and_parameters_go_only_to_their_server() {
    let other = Mock::always(one_series());
    let first = Mock::always(redirect(&other.url));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("headers"), "\u{FEFF}X-Key: k\r\n\r\nX-More:m\r\n").unwrap();
    let options = ["--header", "X-Scope-OrgID: a|b", "--header", "@headers", "--param", "l=e=f &g"];
    stdout(csv("up", &first.url).args(options).current_dir(&folder));
    for part in ["?l=e%3Df%20%26g ", "x-scope-orgid: a|b\r\n", "x-key: k\r\n", "x-more: m\r\n"] {
        assert_has(&first.requests()[0], part);
        assert!(!other.requests()[0].contains(part), "{part}");
    }
    for header in ["s3cret", "X: s3cret\r\nY: z", "Content-Length: s3cret"] {
        assert!(!fails(csv("up", &other.url).args(["--header", header])).contains("s3cret"));
    }
    let echo = Mock::new(|request| response("401 Unauthorized", request));
    let secrets = ["--header", "X-Key: Token s3cret", "--param", "key=s3 cret"];
    let message = fails(csv("up", &echo.url).args(secrets));
    assert!(message.contains("?key=*** ") && !message.contains("s3"), "{message}");
}

#[test]
fn a_bare_label_value_is_quoted_and_a_comment_kept() {
    let mock = Mock::always(one_series());
    let table = stdout(&mut csv("m{node=app1} # a, b\n,#0000FF,:color,42", &mock.url));
    assert_has(&table, ",7.000000,42.000000\n");
    assert_has(&mock.requests()[0], "query=m%7Bnode%3D%22app1%22%7D%20%23%20a%2C%20b&");
}

#[test]
fn what_is_missing_is_warned_of_unless_quiet() {
    let reply = matrix("").replacen('{', r#"{"isPartial":true,"infos":["no counter"],"#, 1);
    let mock = Mock::always(response("200 OK", reply));
    let stderr = |options: &[&str]| {
        let output = csv("1,up", &mock.url).args(options).output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stderr).unwrap()
    };
    let wanted = "WARNING: The server's reply is partial: some data is missing.\n\
                  WARNING: no counter\n\
                  WARNING: The query 'up' returned no series.\n";
    assert_eq!([stderr(&[]), stderr(&["--quiet"])], [wanted, ""]);
}

#[test]
fn a_check_asks_and_writes_nothing() {
    let mock = Mock::always(one_series());
    let folder = tempfile::tempdir().unwrap();
    let check = |expression| {
        let mut command = query("a.png", expression, &["--check", "--prometheus", &mock.url]);
        command.current_dir(&folder);
        command
    };
    assert_eq!(stdout(&mut check("up,:area")), "");
    assert_has(&fails(&mut check("up,:aera")), "unknown word");
    assert_eq!((mock.requests().len(), fs::read_dir(&folder).unwrap().count()), (0, 0));
}

#[test]
fn warnings_are_passed_on_and_histograms_skipped() {
    let mock = Mock::always(gzipped(
        r#"{"infos":["i"],"warnings":["partial\n\u001b[2J"],"status":"success","data":{"result":[
            {"metric":{"a":"1"},"histograms":[[1700000100,{"count":"1","buckets":[]}]]},
            {"metric":{"a":"2"},"histograms":[],"values":
                [[1,"9"],[1700000100.500,"1e-07"],[1700000220,"+Inf"],[1e99,"9"]]}
        ],"resultType":"matrix"}}"#,
    ));
    let output = csv("m", &mock.url).args(["-a", "json"]).output().unwrap();
    let json = String::from_utf8(output.stdout).unwrap();
    assert_has(&json, r#""legend":["{a=2}"]"#);
    assert_has(&json, r#""values":[[1e-7],["NaN"],["Infinity"],["NaN"],["NaN"]]"#);
    assert_has(&json, r#""notices":["Native histogram"#);
    assert_has(&String::from_utf8(output.stderr).unwrap(), "\nWARNING: partial  [2J\n");
}

#[test]
fn a_broken_reply_is_named() {
    let ok = |body: &str| response("200 OK", body);
    let cut = one_series().split_last_chunk::<9>().unwrap().0.to_vec();
    for (reply, message) in [
        (response("502 Bad Gateway", "<html>"), "it answered HTTP 502 Bad Gateway\n"),
        (response("503 Service Unavailable", "starting\n"), "Unavailable: starting\n"),
        (response("422 X", r#"{"status":"error","error":"many-to-many"}"#), ": many-to-many\n"),
        (response("500 X", matrix("")), "HTTP 500"),
        (ok("<html>log in</html>"), "HTTP 200 OK, but not with JSON\n"),
        (ok(r#"{"status":"success"}"#), "its reply has no data"),
        (ok(r#"{"status":"success","data":{"resultTy"#), "cannot be read: EOF"),
        (ok(&matrix("").replace("matrix", "vector")), "is a vector, not a matrix"),
        (ok(&matrix(r#"{"values":[[1,"seven"]]}"#)), "expected a number in a string"),
        (ok(&matrix(&["{}"; 20_001].join(","))), "over the limit of 20000 series"),
        (ok(&"[".repeat(100_000)), "not with JSON"),
        (gzipped(&" ".repeat(2 << 20)), "over the limit of 1 MiB in a reply"),
        (response("200 OK\r\nContent-Encoding: gzip", "this is plain text"), "gzip"),
        (redirect("/again"), "over the limit of 5 redirects"),
        (cut, "end of file before"),
        (b"SSH-2.0-OpenSSH\r\n".to_vec(), "HTTP version"),
    ] {
        let mock = Mock::always(reply);
        let error = fails(csv("1,up", &mock.url).args(["--reply-limit", "1"]));
        assert!(error.starts_with(&format!("ERROR: Prometheus at {}: ", mock.url)), "{error}");
        assert_has(&error, message);
        assert_has(&error, "\n  1,up\n    ^^\n");
    }
}

#[test]
fn a_silent_server_is_given_up_on() {
    let mock = Mock::new(|_| {
        loop {
            thread::park();
        }
    });
    assert_has(&fails(csv("up", &mock.url).args(["--timeout", "1s"])), "no reply within 1 s");
}

#[test]
fn credentials_stay_with_their_server() {
    let other = Mock::always(one_series());
    let elsewhere = format!("{}/there", other.url);
    let first = Mock::new(move |request| match request.starts_with("POST /moved ") {
        true => redirect(&elsewhere),
        false => redirect("/moved"),
    });
    assert_has(&stdout(csv("up", &first.url).env("PROMETHEUS_TOKEN", "s3cret")), ",7.000000");
    let authorised = |mock: &Mock| {
        mock.requests().iter().map(|request| request.contains("Bearer s3cret")).collect::<Vec<_>>()
    };
    assert_eq!((authorised(&first), authorised(&other)), (vec![true, true], vec![false]));
}

#[test]
fn credentials_are_never_shown() {
    let echo = Mock::new(|request| response("401 Unauthorized", format!("s3cret {request}")));
    let mut in_url = csv("up", &echo.url.replace("//", "//me:s3%63ret@"));
    let mut in_variables = csv("up", &echo.url);
    in_variables.envs([("PROMETHEUS_USER", "me"), ("PROMETHEUS_PASSWORD", "s3cret")]);
    for command in [&mut in_url, &mut in_variables] {
        let message = fails(command);
        assert_has(&message, "Basic ***");
        assert!(!message.contains("s3"), "{message}");
    }
    assert!(echo.requests().iter().all(|request| request.contains("Basic bWU6czNjcmV0\r\n")));
    assert!(!fails(csv("up", &echo.url).env("PROMETHEUS_TOKEN", "s3\r\nX: y")).contains("s3"));
}

#[test]
fn a_secret_file_reads_alike_however_it_was_saved() {
    let mock = Mock::always(one_series());
    let folder = tempfile::tempdir().unwrap();
    let run = |option, bytes: &[u8]| {
        fs::write(folder.path().join("secret"), bytes).unwrap();
        let mut command = csv("up", &mock.url);
        command.current_dir(&folder).args([option, "secret"]).env("PROMETHEUS_TOKEN", "unused");
        command
    };
    for bytes in [&b"ab"[..], b"\xEF\xBB\xBFab\r\n\r\n", b"\xFF\xFEa\0b\0\n\0", b"\nab \n"] {
        stdout(&mut run("--bearer-token-file", bytes));
        assert_has(mock.requests().last().unwrap(), "authorization: Bearer ab\r\n");
    }
    assert_has(&fails(&mut run("--bearer-token-file", b"a\nb\n")), "one line");
    assert_has(&fails(&mut run("--basic-auth-file", b"ab")), "USER:PASSWORD");
}
