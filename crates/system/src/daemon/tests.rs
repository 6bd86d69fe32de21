use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rrdgraph_base::error::ErrorKind;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::{Reach, Reduction};

use super::*;

const REQUEST: Request = Request {
    file: "net.rrd",
    cf: Cf::Maximum,
    start: 650,
    end: 1200,
    step: 300,
    names: &["out"],
    reduction: Reduction::None,
};

const COMMAND: &str = "FETCH net.rrd MAX 650 1200";

const REPLY: &str = "9 Success\nFlushVersion: 1\nStart: 600\nEnd: 1500\nStep: 300\nDSCount: 2\n\
                     DSName: in out\n       900: 1.0e+00 2.5e+00\n      1200: nan -inf\n      \
                     1500: -nan -nan\n";

const ROWS: &str = "600 to 1500 by 300: [Ok([2.5, -inf, NaN])]";

/// A daemon that accepts one connection for each list, gives its replies in turn, and hangs up.
/// It ends with the commands that it got.
fn mock(connections: &'static [&[&str]]) -> (String, JoinHandle<Vec<String>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let serve = move || {
        let mut commands = Vec::new();
        for replies in connections {
            let (stream, _) = listener.accept().unwrap();
            for (reply, command) in replies.iter().zip(BufReader::new(&stream).lines()) {
                commands.push(command.unwrap());
                (&stream).write_all(reply.as_bytes()).unwrap();
            }
        }
        commands
    };
    (address, thread::spawn(serve))
}

fn outcome(daemons: &Daemons, address: &str) -> String {
    match daemons.fetch(address, &REQUEST, &Limits::default()) {
        Ok(Fetched { start, end, step, columns, .. }) => {
            format!("{start} to {end} by {step}: {columns:?}")
        }
        Err(error) => error.to_string().replace(address, "A"),
    }
}

fn parsed(mut reply: impl BufRead) -> Result<Fetched> {
    read_reply(&mut Reply::new(&mut reply, ""), &REQUEST, &Limits::default())
}

#[test]
fn one_connection_serves_rows_and_refusals() {
    let (address, daemon) = mock(&[&[REPLY, "-1 No such file\n", REPLY]]);
    let daemons = Daemons::new(None);
    daemons.connect(&address).unwrap();
    let outcomes = [(); 3].map(|()| outcome(&daemons, &address));
    assert_eq!(outcomes, [ROWS, "rrdcached@A: No such file", ROWS]);
    assert_eq!(daemon.join().unwrap(), [COMMAND; 3]);
}

#[test]
fn a_daemon_that_hung_up_is_dialled_again() {
    let (address, daemon) = mock(&[&[REPLY], &[REPLY, ""], &[REPLY]]);
    let daemons = Daemons::new(None);
    assert_eq!([(); 3].map(|()| outcome(&daemons, &address)), [ROWS; 3]);
    assert_eq!(daemon.join().unwrap().len(), 4);
}

#[test]
fn a_request_for_the_finest_rows_learns_of_finer_archives_or_warns() {
    const INFO: &str = "8 Info\nstep 1 60\nlast_update 1 1530\n\
                        rra[0].cf 2 MAX\nrra[0].rows 1 5\nrra[0].pdp_per_row 1 1\n\
                        rra[1].cf 2 MAX\nrra[1].rows 1 9\nrra[1].pdp_per_row 1 5\n";
    let (address, daemon) = mock(&[&[REPLY, INFO, REPLY, "-1 Permission denied.\n"]]);
    let (daemons, request) = (Daemons::new(None), Request { step: 1, ..REQUEST });
    let [told, refused] =
        [(); 2].map(|()| daemons.fetch(&address, &request, &Limits::default()).unwrap());
    assert_eq!(told.finer, [Reach { step: 60, start: 1200 }]);
    assert_eq!((told.last_update, told.warnings.len()), (Some(1530), 0));
    assert!(refused.warnings[0].to_string().starts_with("cannot tell whether 'net.rrd' has a"));
    assert_eq!(daemon.join().unwrap(), [COMMAND, "info net.rrd"].repeat(2));
}

#[test]
fn a_broken_reply_does_not_spoil_the_next() {
    let (address, _) = mock(&[&["9 Success\nFlushVers"], &["hello\n", "unread"], &[""], &[REPLY]]);
    let daemons = Daemons::new(None);
    assert_eq!(
        [(); 4].map(|()| outcome(&daemons, &address)),
        [
            "rrdcached@A: the reply was cut short",
            "rrdcached@A: malformed reply: expected a status, got \"hello\"",
            "rrdcached@A: the daemon hung up without a reply",
            ROWS,
        ]
    );
}

#[test]
fn a_stalled_daemon_is_waited_for_once_and_asked_again_when_it_wakes() {
    let timeouts = Timeouts { reply: Duration::from_secs(1), ..Timeouts::default() };
    let daemons = Daemons { timeouts, ..Daemons::default() };
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let outcomes = [(); 3].map(|()| outcome(&daemons, &address));
    assert!(outcomes[0].starts_with("rrdcached@A: ") && outcomes[0].ends_with("timed out"));
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{outcomes:?}");

    let (other, _) = mock(&[&[REPLY]]);
    assert_eq!(outcome(&daemons, &other), ROWS);

    listener.set_nonblocking(true).unwrap();
    let (mut first, _) = listener.accept().unwrap();
    assert!(listener.accept().is_err(), "it was dialled again");
    first.write_all(REPLY.as_bytes()).unwrap();
    assert_eq!(daemons.stall(&parse(&address).unwrap()), None);
}

#[test]
fn a_wait_ends_when_the_command_is_stopped() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, began) = (listener.local_addr().unwrap().to_string(), Instant::now());
    let limits = Limits::default().stop_when(move || began.elapsed().as_millis() > 20);
    let error = Daemons::new(None).fetch(&address, &REQUEST, &limits).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn a_missing_daemon_is_reported_in_rrdtools_words() {
    let folder = tempfile::tempdir().unwrap();
    let error = Daemons::new(None).connect(&format!("unix:{}/s", folder.path().display()));
    let message = "Unable to connect to rrdcached: No such file or directory";
    assert_eq!(error.unwrap_err().to_string(), message);
}

#[test]
fn a_file_name_stays_one_field_of_one_command() {
    let command = |name: &str| protocol::command(&["FETCH", name, "MAX"]);
    assert_eq!(command(r"a b\").unwrap(), b"FETCH a\\ b\\\\ MAX\n");
    for name in ["a\nFLUSHALL", "a\0b"] {
        assert!(command(name).unwrap_err().to_string().contains("newline or NUL"));
    }
    assert!(command(&" ".repeat(2048)).unwrap_err().to_string().contains("limit of 4095 bytes"));
}

#[test]
fn every_cut_of_a_reply_says_so() {
    for length in 0..REPLY.len() {
        let error = parsed(&REPLY.as_bytes()[..length]).err().unwrap();
        assert_eq!(error.to_string(), "the reply was cut short");
    }
}

#[test]
fn a_malformed_reply_says_so() {
    for (good, bad) in [
        ("9 Success", "0 Success"),
        ("9 Success", "8 Success"),
        ("9 Success", "99999999999 Success"),
        ("Start: 600", "Start: 300"),
        ("End:", "Stop:"),
        ("Step: 300", "Step: 0"),
        ("Step: 300", "Step: soon"),
        ("DSCount: 2", "DSCount: 3"),
        ("1200:", "1300:"),
        (" 2.5e+00", ""),
        (" 2.5e+00", " 2,5e+00"),
        (" 2.5e+00", " 1 2"),
    ] {
        let error = parsed(REPLY.replace(good, bad).as_bytes()).err().unwrap();
        assert!(error.to_string().starts_with("malformed reply: "), "{bad}: {error}");
    }
}

#[test]
fn an_endless_line_is_refused() {
    let error = parsed(BufReader::new(io::repeat(b'9'))).err();
    assert!(error.unwrap().to_string().ends_with("bytes in a line of a reply"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1000)
    })]

    #[test]
    fn any_changed_byte_gives_an_error_or_the_range(at in 0..REPLY.len(), byte: u8) {
        let mut reply = REPLY.as_bytes().to_vec();
        reply[at] = byte;
        if let Ok(fetched) = parsed(&*reply) {
            prop_assert_eq!((fetched.start, fetched.end, fetched.step), (600, 1500, 300));
        }
    }
}
