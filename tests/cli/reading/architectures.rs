//! The same updates, made by rrdtool on machines of each word size and byte order.

use super::*;

const NATIVE: &str = "amd64";
const OTHERS: [&str; 6] = ["armhf", "armhf-time64", "i386", "mips", "mipsel", "s390x"];

#[test]
fn every_command_reads_every_layout() {
    let sandbox = Sandbox::new();
    let answers = |machine: &str| {
        sandbox.write("a.rrd", sandbox.read(&format!("rrd/arch/{machine}.rrd")));
        let all = COMMANDS.map(|line| printed(&sandbox, &format!("rrdgraph {line}"))).concat();
        // Each file has its own size of header, and began its rings at random rows.
        let is_shared = |line: &&str| !line.starts_with("header_size") && !line.contains("cur_row");
        Vec::from_iter(all.lines().filter(is_shared).map(str::to_owned))
    };
    let native = answers(NATIVE);
    assert!(native.iter().any(|line| line == "ds[sum].cdef = \"g,c,+,2,*\""));
    for machine in OTHERS {
        assert_eq!(answers(machine), native, "{machine}");
    }
}

#[test]
#[ignore = "needs rrdtool on a 64-bit PC"]
fn a_dump_moves_a_file_that_rrdtool_cannot_read() {
    let sandbox = Sandbox::new();
    let restored = |dump: String| {
        printed(&sandbox, &format!("{dump} | rrdtool restore -f - a.rrd; rrdtool dump a.rrd"))
    };
    let native = restored(format!("rrdtool dump rrd/arch/{NATIVE}.rrd"));
    for machine in OTHERS {
        assert_eq!(answer(&sandbox, &format!("rrdtool last rrd/arch/{machine}.rrd")).2, 1);
        assert_eq!(restored(format!("rrdgraph dump rrd/arch/{machine}.rrd")), native, "{machine}");
    }
}
