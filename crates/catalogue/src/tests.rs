//! The choices that are made for files that are only described.

use rrdgraph_base::time::{Clock, DAY};
use rrdgraph_base::track::Kind;
use rrdgraph_engine::script::{Command, Defaults, Options};
use rrdgraph_rrd::Cf;

use super::*;

const NOW: i64 = 1_712_147_696;

/// Two days at five minutes and a year at two hours. A source whose name ends in `/s` is a rate.
fn rrd(sources: &str, last_update: i64) -> Description {
    let column = |source: &str| {
        let name = source.trim_end_matches("/s").to_owned();
        let (kind, extremes) =
            (if name == source { Kind::Level } else { Kind::Rate }, Some(1.0..=50.0));
        Column { label: name.clone(), name, unit: String::new(), kind, extremes, timeline: None }
    };
    let archives = [Cf::Average, Cf::Minimum, Cf::Maximum].map(|cf| {
        [(300, 2), (7200, 400)].map(|(step, days)| Archive {
            cf,
            step,
            start: last_update - days * DAY,
        })
    });
    let (archives, stale_after) = (archives.concat(), last_update + 900);
    let history = History::Archives { last_update, stale_after, archives };
    Description { columns: sources.split(' ').map(column).collect(), history }
}

/// The arguments after the output, of a command whose files all have these sources.
fn expanded(sources: &str, command: &str) -> String {
    let defaults = Defaults::new(Clock::at(NOW));
    let arguments: Vec<_> = ["-"].into_iter().chain(command.split(' ')).map(String::from).collect();
    let (draft, operands) =
        syntax::draft(Command::Graph, syntax::scan(Command::Graph, &arguments), &defaults).unwrap();
    let (picks, elements): (Vec<_>, _) =
        operands.into_iter().partition(|it| !syntax::is_element(it));
    let input = |word: &String| {
        let pick = Pick::of(word, |_| false).unwrap();
        let last_update = if pick.file == "old.rrd" { NOW - 10 * DAY } else { NOW };
        Input::new(pick, rrd(sources, last_update)).unwrap()
    };
    let chosen = script(draft, &Vec::from_iter(picks.iter().map(input)), elements).unwrap();
    let words = syntax::words(&chosen, &Options::default());
    let again = syntax::parse(Command::Graph, &words, &defaults).unwrap();
    assert_eq!(syntax::words(&again, &Options::default()), words);
    words[1..].join(" ")
}

#[track_caller]
fn assert_chooses(sources: &str, command: &str, present: &[&str], absent: &[&str]) {
    let text = expanded(sources, command);
    present.iter().for_each(|part| assert!(text.contains(part), "no {part} in {text}"));
    absent.iter().for_each(|part| assert!(!text.contains(part), "{part} in {text}"));
}

/// The legends in their order, each after its element's kind and before its flags.
fn drawn(sources: &str, command: &str) -> Vec<String> {
    let shown = |element: &str| {
        let (kind, legend) = (element.get(..4)?, element.split_once('#')?.1.split_once(':')?.1);
        (!["STACK", "yaxis=2", "STACK:yaxis=2"].contains(&legend))
            .then(|| format!("{kind} {legend}"))
    };
    expanded(sources, command).split(' ').filter_map(shown).collect()
}

#[test]
fn collectd_has_its_names_units_and_base() {
    let traffic = ["--title Traffic eth0 on web1 ", "bits per second", ":scale=8 ", ":Out "];
    assert_chooses("rx/s tx/s", "web1/interface-eth0/if_octets.rrd", &traffic, &["--base"]);
    let memory = ["--title Memory on web1 ", ":Max:B "];
    assert_chooses("value", "web1/memory/memory-used.rrd", &memory, &[]);
    assert_chooses("value", "a/sensors/temperature-cpu.rrd", &["°C"], &["--lower-limit"]);
}

#[test]
fn the_parts_of_one_whole_are_stacked_with_the_rest_on_top() {
    let files = ["idle", "nice", "system", "user"].map(|state| format!("a/cpu-0/cpu-{state}.rrd"));
    let stack = ["AREA user:STACK", "AREA system:STACK", "AREA nice:STACK", "AREA idle:STACK"];
    assert_eq!(drawn("value/s", &files.join(" ")), stack);
    let two_hosts = "a/cpu-0/cpu-user.rrd b/cpu-0/cpu-user.rrd";
    assert_eq!(drawn("value/s", two_hosts), ["LINE a", "LINE b"]);
    assert_chooses("value/s", &format!("-o {}", files.join(" ")), &[], &["AREA:user#"]);
}

#[test]
fn munin_has_its_hosts_and_plugins() {
    let traffic = "g/db-1.x-if_eth0-down-d.rrd g/db-1.x-if_eth0-up-d.rrd";
    assert_chooses("42/s", traffic, &["--title Traffic eth0 on db-1.x ", ":In ", ":scale=8 "], &[]);
    let memory = ["active", "apps", "free"].map(|field| format!("db-memory-{field}-g.rrd"));
    assert_eq!(
        drawn("42", &memory.join(" ")),
        ["AREA apps:STACK", "AREA free:STACK", "LINE active"]
    );
}

#[test]
fn mrtg_counts_bytes_unless_it_is_a_gauge() {
    assert_chooses("ds0/s ds1/s", "router_2.rrd", &["Traffic router_2", ":scale=8 ", ":Out "], &[]);
    assert_chooses("ds0 ds1", "router_2.rrd", &[":Out "], &["Traffic", ":scale=8 "]);
}

#[test]
fn smokeping_has_smoke_and_loss_for_one_target() {
    let sources = "uptime loss median ping1 ping2 ping3 ping4 ping5";
    let one = [
        "Latency a ",
        ":ping1:",
        ":ping5:",
        ":loss:AVERAGE:as=level:scale=20 ",
        "--right-upper-limit 100",
    ];
    assert_chooses(sources, "a.rrd", &one, &[":uptime:"]);
    assert_chooses(sources, "a.rrd b.rrd", &["b.rrd:median:"], &[":loss:", ":ping1:"]);
}

#[test]
fn an_option_overrides_its_choice() {
    let chosen = ["--look modern", "--width 800", "--title net", "--lower-limit 0"];
    assert_chooses("in/s", "net.rrd", &chosen, &[]);
    assert_chooses("in/s", "net.rrd -w 300 -t Mine -A --look classic", &["--width 300"], &chosen);
}

#[test]
fn a_flag_places_what_it_follows() {
    let stacked = drawn("a b c", "x.rrd:c x.rrd:b,a:STACK");
    assert_eq!(stacked, ["AREA b:STACK", "AREA a:STACK", "LINE c"]);
    let on_right = ["--right-axis auto", "a (right):yaxis=2", "AREA:b#"];
    assert_chooses("a/s b/s", "x.rrd:a:yaxis=2 x.rrd:b", &on_right, &["AREA:a#"]);
    assert_chooses("a b/s", "x.rrd", &["--right-axis auto"], &[]);
    assert_chooses("a b/s", "x.rrd:yaxis=1", &[], &["right", "yaxis"]);
    assert_chooses("a/s", "x.rrd:yaxis=2", &["a (right)"], &[]);
}

#[test]
fn a_stale_file_ends_the_range_and_is_named() {
    let stale = ["--end 2024-03-24T12:34:56+00:00", "Stale\\: last updated 2024-03-24 12\\:34 UTC"];
    assert_chooses("a", "old.rrd", &stale, &[]);
    assert_chooses("a", "old.rrd new.rrd", &["Stale\\: old.rrd was"], &["--end"]);
    assert_chooses("a", "old.rrd -g", &["--watermark Stale"], &[]);
    assert_chooses("a", "old.rrd --period 2024-02", &[], &["Stale", "--end"]);
    assert_chooses("a", "new.rrd", &[], &["Stale", "--end"]);
}

#[test]
fn a_kind_decides_what_a_period_is() {
    assert_chooses(
        "a b",
        "x.rrd --as amount --as b=reading --per day",
        &["a:AVERAGE:as=amount", "b:AVERAGE:as=reading", "x, sum or increase of each day"],
        &["--as"],
    );
    assert_chooses(
        "ds0/s ds1/s",
        "x.rrd --total -s -30d",
        &["--per day", ":reduce=TOTAL", "total of each day", ":Total:B:"],
        &["scale="],
    );
}

#[test]
fn periods_are_bars_of_averages() {
    assert_eq!(drawn("in/s out/s", "net.rrd --per day"), ["AREA in", "AREA out"]);
    let chosen = ["--title net, average of each month", "--start end-1y"];
    assert_chooses("in/s", "net.rrd --per month", &chosen, &["exact-stats", ":MAX ", "step="]);
    assert_eq!(drawn("value", "a/b/temperature-c.rrd --per day"), ["LINE c"]);
}

#[test]
fn variables_clash_with_nothing() {
    let names = ["DEF:a=", "DEF:a_min_2=", "DEF:a_band5_2=", "DEF:b_2=", "DEF:step_2=", "DEF:v1="];
    assert_chooses("a a_min a_band5 b step 1", "x.rrd CDEF:b=a,1,+", &names, &[]);
}
