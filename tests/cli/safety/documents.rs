//! Users' text stays text in XML, JSON and CSV, as other people's parsers see it.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use serde_json::{Value, json};

use crate::sandbox::{PROGRAM, Sandbox, text};

/// Many read the XML as UTF-8, whatever it declares, and this would then be forbidden.
const NO_CHARACTER: &[u8] = "\u{FFFF}".as_bytes();

const HOSTILE: [&[u8]; 12] = [
    b"</entry><script>alert(1)</script>",
    b"&amp; &x; ]]> <!-- <?pi",
    b"\"], \"data\": [1], \"x\": [\"",
    b"back\\slash \\u0041 \\\" (it's) \\",
    b"a,b;c\td\"e\r\nf",
    b"\x01\x08\x0b\x1b[2J\x7f",
    b"Gr\xf6\xdfe \xff\xfe",
    "\u{2028}\u{FFFF}é😀".as_bytes(),
    b"=1+1",
    b"+SUM(A1)",
    b"-1+1",
    b"@A1",
];

/// A document with `hostile` as its times, its legends, a comment and printed texts.
fn document(format: &str, hostile: &[u8]) -> Vec<u8> {
    let escaped = hostile.split(|&byte| byte == b':').collect::<Vec<_>>().join(&b"\\:"[..]);
    let elements =
        ["LINE:a#f00:legend=", "AREA:a#00f:legend=", "COMMENT:legend=", "PRINT:v:strftime:format="];
    let grid = [b"-xDAY:1:DAY:1:DAY:1:0:", hostile].concat();
    let arguments = elements.map(|start| [start.as_bytes(), &escaped].concat());
    let output = (Sandbox::new().command(PROGRAM))
        .args(["graph", "-", "-s-10min", "-a", format, "DEF:a=rrd/net.rrd:in:AVERAGE"])
        .arg("VDEF:v=a,LAST")
        .args(arguments.iter().chain([&grid]).map(|bytes| OsStr::from_bytes(bytes)))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", text(&output.stderr));
    output.stdout
}

/// The encoding that the XML declares.
fn latin_1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

#[test]
fn xml_keeps_its_elements() {
    let parsed = |hostile| {
        let xml = latin_1(&document("XML", hostile));
        let tree = roxmltree::Document::parse(&xml).unwrap();
        let tags: Vec<_> = tree.descendants().map(|node| node.tag_name().name().into()).collect();
        let entry = tree.descendants().find(|node| node.has_tag_name("entry")).unwrap();
        (tags, entry.text().unwrap().to_owned())
    };
    let (plain, _): (Vec<String>, _) = parsed(b"plain");
    for hostile in HOSTILE {
        let forbidden = |c: char| c < ' ' && !"\t\n".contains(c);
        let kept = latin_1(hostile).replace(forbidden, "").replace(&latin_1(NO_CHARACTER), "");
        assert_eq!(parsed(hostile), (plain.clone(), kept));
    }
}

#[test]
fn json_gives_every_text_back() {
    for hostile in HOSTILE {
        let parsed: Value = serde_json::from_slice(&document("JSONTIME", hostile)).unwrap();
        let given = str::from_utf8(hostile).map_or_else(|_| latin_1(hostile), str::to_owned);
        let notes = json!([{"line": given}, {"area": format!("  {given}")}, {"comment": given}]);
        assert_eq!(parsed["meta"]["legend"], json!([given, given]));
        assert_eq!(parsed["meta"]["gprints"], notes);
        assert_eq!(parsed["meta"]["prints"], json!([{"print": given}]));
        assert_eq!(parsed["data"][0][0], json!(given));
    }
}

#[test]
#[ignore = "needs python3"]
fn csv_keeps_its_columns_and_holds_no_formula() {
    const READER: &str = "import csv, json, sys
file = open('table', encoding='latin-1', newline='')
print(json.dumps(list(csv.reader(file, delimiter=sys.argv[1], strict=True))))";
    let sandbox = Sandbox::new();
    for (format, separator) in [("CSV", ","), ("TSV", "\t"), ("SSV", ";")] {
        for hostile in HOSTILE {
            std::fs::write(sandbox.path("table"), document(format, hostile)).unwrap();
            let read = sandbox.command("python3").args(["-c", READER, separator]).output().unwrap();
            let rows: Vec<[String; 3]> = serde_json::from_slice(&read.stdout).unwrap();
            let shield = if b"=+-@".contains(&hostile[0]) { "'" } else { "" };
            let shown = &format!("{shield}{}", latin_1(hostile));
            assert_eq!([&rows[0][1], &rows[0][2], &rows[1][0]], [shown; 3]);
        }
    }
}
