//! The choices that are made for files that are only described.

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::keyword;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::{Clock, DAY};
use rrdgraph_base::track::Kind;
use rrdgraph_engine::script::{Command, Defaults, Options, Script};
use rrdgraph_engine::source::Source;
use rrdgraph_engine::syntax;
use rrdgraph_rrd::{Cf, Fetched, Request};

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

const DATAFILE: &str = "version 2.0.73
g;db-1.x:if_eth0.graph_title eth0 traffic
g;db-1.x:if_eth0.graph_vlabel bits in (-) / out (+) per ${graph_period}
g;db-1.x:if_eth0.down.graph no
g;db-1.x:if_eth0.down.type DERIVE
g;db-1.x:if_eth0.down.cdef down,8,*
g;db-1.x:if_eth0.up.type DERIVE
g;db-1.x:if_eth0.up.negative down
g;db-1.x:if_eth0.up.cdef up,8,*
g;db-1.x:memory.graph_args --base 1024 -l 0 --upper-limit 4096
g;db-1.x:memory.graph_vlabel Bytes
g;db-1.x:memory.graph_order free shmem apps free active
g;db-1.x:memory.free.draw AREA
g;db-1.x:memory.free.label unused
g;db-1.x:memory.shmem.draw STACK
g;db-1.x:memory.apps.draw STACK
g;db-1.x:memory.active.draw LINE2
g;db-1.x:memory.active.warning 10:900
g;db-1.x:mail.queue.graph_title Queue
g;db-1.x:mail.queue.graph_period minute
g;db-1.x:mail.queue.graph_vlabel mails per ${graph_period}
g;db-1.x:mail.queue.sent.type DERIVE
g;db-1.x:mail.queue.lost.type COUNTER
g;db-1.x:mail.queue.lost.cdef lost,sent,/
g;db-1.x:mail.queue.odd.cdef odd,nonsense,*
";

const MRTG: &str = "Options[_]: growright, bits
Title[^]: Site:
Target[Port]: 1:secret@router
Title[Port]: Uplink
Options[cpu]: perminute
ShortLegend[cpu]: %
LegendI[cpu]: &nbsp;User:
";

/// It has the papers of Munin and MRTG, and no values.
struct Machine(Limits);

impl Papers for Machine {
    fn text(&self, name: &str) -> Option<String> {
        let page = "<title>Router</title><!-- maxin d 5 --><td>1.2 kB/s (0.1%)</td>";
        let papers = [("munin/datafile", DATAFILE), ("mrtg/a.cfg", MRTG), ("www/r.html", page)];
        keyword::find(&papers, name).map(str::to_owned)
    }

    fn names(&self, _: &str) -> Vec<String> {
        vec!["a.cfg".to_owned()]
    }
}

impl Source for Machine {
    fn fetch(&self, requests: &[Request], _: Option<&str>, _: &Limits) -> Vec<Result<Fetched>> {
        vec![Err(error!("no values")); requests.len()]
    }
}

impl Host for Machine {
    fn source(&self) -> &dyn Source {
        self
    }

    fn limits(&self) -> &Limits {
        &self.0
    }

    fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
        items.iter().map(work).collect()
    }
}

fn inputs(sources: &str, words: &[String], origin: Origin) -> Vec<Input> {
    let machine = Machine(Limits::default());
    let input = |word: &String| {
        let pick = Pick::of(word, |_| false).unwrap();
        let (path, last_update) =
            (pick.file.clone(), if pick.file == "old.rrd" { NOW - 10 * DAY } else { NOW });
        Input::new(pick, &path, origin, rrd(sources, last_update), &Shelf::new(&machine)).unwrap()
    };
    let mut inputs = Vec::from_iter(words.iter().map(input));
    name_hosts(&mut inputs);
    inputs
}

/// The arguments after the output, of a command whose files all have these sources.
fn expanded(sources: &str, command: &str) -> String {
    let defaults = Defaults::new(Clock::at(NOW));
    let arguments: Vec<_> = ["-"].into_iter().chain(command.split(' ')).map(String::from).collect();
    let (draft, operands) =
        syntax::draft(Command::Graph, syntax::scan(Command::Graph, &arguments), &defaults).unwrap();
    let (picks, elements): (Vec<_>, _) =
        operands.into_iter().partition(|it| !syntax::is_element(it));
    let found = Found {
        inputs: inputs(sources, &picks, Origin::Named),
        name: String::new(),
        notes: Vec::new(),
    };
    let printed = |script: &Script| {
        let words = syntax::words(script, &Options::default());
        let again = syntax::parse(Command::Graph, &words, &defaults).unwrap();
        assert_eq!(syntax::words(&again, &Options::default()), words);
        words[1..].join(" ")
    };
    let chosen = choose(draft, &found, elements, &Machine(Limits::default())).unwrap();
    Vec::from_iter(chosen.scripts.iter().map(printed)).join("\n")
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
        (!["STACK", "yaxis=2", "STACK:yaxis=2", "Total"].contains(&legend))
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
fn in_collectd_the_plugin_decides_the_unit() {
    assert_chooses(
        "value",
        "h/turbostat-cpu00/frequency-busy.rrd",
        &[":scale=1000000 ", ":Hz"],
        &[],
    );
    assert_chooses("value", "h/nut-ups/frequency-input.rrd", &[":Hz"], &["scale="]);
    assert_chooses("value", "h/exec-x/frequency-y.rrd", &[], &["Hz", "scale="]);
    assert_chooses("value", "h/powerdns-a/latency.rrd", &[":scale=0.001 "], &[]);
    assert_chooses("value/s", "h/virt-a/virt_cpu_total.rrd", &[":scale=0.0000001 ", ":%"], &[]);
    assert_chooses("value", "h/virt-a/memory-rss.rrd h/virt-a/memory-unused.rrd", &[], &["STACK"]);
    assert_eq!(
        drawn("value", "h/memory/memory-active.rrd h/memory/memory-wired.rrd"),
        ["AREA active:STACK", "AREA wired:STACK"]
    );
    let both = expanded("io_time/s weighted_io_time/s", "h/disk-sda/disk_io_time.rrd");
    let (busy, queue) = both.split_once('\n').unwrap();
    assert!(
        busy.contains(":scale=0.1 ") && queue.contains("Disk queue") && !queue.contains('%'),
        "{both}"
    );
}

#[test]
fn munin_is_taken_at_its_word() {
    let traffic = "munin/g/db-1.x-if_eth0-down-d.rrd munin/g/db-1.x-if_eth0-up-d.rrd";
    let chosen =
        ["--title eth0 traffic on db-1.x ", ":In ", ":Out ", ":scale=8 ", ":scale=-8 ", ":bit/s"];
    assert_chooses("42/s", traffic, &chosen, &["--lower-limit"]);
    let memory = ["active", "apps", "free", "shmem"]
        .map(|field| format!("munin/g/db-1.x-memory-{field}-g.rrd"))
        .join(" ");
    assert_eq!(
        drawn("42", &memory)[..4],
        ["AREA unused:STACK", "AREA shmem:STACK", "AREA apps:STACK", "LINE active"]
    );
    assert_chooses(
        "42",
        &memory,
        &["--upper-limit 4096", "HRULE:10#", "HRULE:900#", ":Total "],
        &[],
    );
    assert_chooses(
        "42/s",
        "munin/g/db-1.x-mail-queue-sent-d.rrd",
        &["mails per minute", ":scale=60 "],
        &[],
    );
    let ratio = ["mail-queue-sent-d.rrd:42", "mail-queue-lost-c.rrd:42", "lost_part0,lost_part1,/"];
    assert_chooses("42/s", "munin/g/db-1.x-mail-queue-lost-c.rrd", &ratio, &[]);
    assert_chooses("42", "munin/g/db-1.x-mail-queue-odd-g.rrd", &[], &["mails"]);
}

#[test]
fn without_its_datafile_munin_has_the_stored_numbers() {
    let files = "g/gpu-cpu-01-if_err_eth0-rcvd-c.rrd g/gpu-cpu-01-if_err_eth0-trans-c.rrd";
    assert_chooses(
        "42/s",
        files,
        &[":rcvd ", "--vertical-label per second"],
        &["scale=", "%", "bit"],
    );
}

#[test]
fn mrtg_has_the_units_of_its_configuration_or_its_page() {
    assert_chooses("ds0/s ds1/s", "port.rrd", &[":In ", ":Out "], &["scale=", "bit", ":B"]);
    assert_chooses(
        "ds0/s ds1/s",
        "mrtg/port.rrd",
        &["--title Site: Uplink", ":scale=8 ", ":bit/s"],
        &["secret"],
    );
    assert_chooses("ds0/s ds1/s", "mrtg/data/cpu.rrd", &[":User ", ":scale=60 ", ":%"], &["bit"]);
    assert_chooses("ds0/s ds1/s", "www/r.rrd", &["--title Router", ":B/s"], &["scale="]);
}

#[test]
fn a_catalogue_has_each_hosts_graphs_with_health_first() {
    let files = [
        "users/users",
        "memory/memory-used",
        "cpu-0/cpu-user",
        "cpu-1/cpu-user",
        "cpu-1/cpu-nice",
        "exec-a/gauge-b",
    ];
    let files = ["b", "a"].map(|host| files.map(|file| format!("top/{host}/{file}.rrd"))).concat();
    let Catalogue { hosts } =
        Catalogue::new(&inputs("value", &files, Origin::Folder), &Machine(Limits::default()))
            .unwrap();
    assert_eq!(Vec::from_iter(hosts.iter().map(|host| &host.name)), ["b", "a"]);
    let graphs = &hosts[1].graphs;
    assert_eq!(
        Vec::from_iter(graphs.iter().map(|it| &it.subject)),
        ["CPU", "Memory", "exec-a gauge", "Users"]
    );
    assert_eq!(graphs[0].arguments, ["top/a/cpu-*", "--graph", "CPU on a"]);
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
        "traffic_in/s traffic_out/s",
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
    assert_eq!(drawn("value", "a/sensors/temperature-c.rrd --per day"), ["LINE c"]);
}

#[test]
fn variables_clash_with_nothing() {
    let names = ["DEF:a=", "DEF:a_min_2=", "DEF:a_band5_2=", "DEF:b_2=", "DEF:step_2=", "DEF:v1="];
    assert_chooses("a a_min a_band5 b step 1", "x.rrd CDEF:b=a,1,+", &names, &[]);
}
