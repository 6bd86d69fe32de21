//! The page's list of hosts and their graphs.

use serde_json::{Value, json};

use super::client::{Server, encoded, eventually, folders};

/// Once the server has had its first look at the files.
fn listed(server: &Server, query: &str) -> Value {
    let ask = || server.get(&format!("/api/v1/page/hosts?{query}")).expect(200).json();
    eventually(|| ask().get("tally").is_some());
    ask()
}

fn names(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|it| it[key].as_str().unwrap().to_owned()).collect()
}

#[test]
fn hosts_are_listed_filtered_searched_and_compared() {
    let sandbox = folders();
    let traffic = crate::site::collectds_traffic();
    for host in ["web10", "web3"] {
        sandbox.write(&format!("data/{host}/interface-eth0/if_octets.rrd"), &traffic);
    }
    sandbox.write("data/web3/load/load.rrd", "RRD");
    sandbox.write("data/gone/meter.csv", "\0");
    let server = Server::start(&sandbox, &[]);
    let all = listed(&server, "");
    assert_eq!(names(&all["hosts"], "host"), ["/", "gone", "host", "web3", "web10"]);
    assert_eq!([&all["tally"]["files"], &all["tally"]["damaged"]], [6, 2]);
    assert_eq!(names(&listed(&server, "health=damaged")["hosts"], "host"), ["gone", "web3"]);
    assert_eq!(names(&listed(&server, "host=web3")["graphs"], "state"), ["damaged", "ok"]);
    assert_eq!(listed(&server, "host=web3&health=damaged")["total"], 1);
    let found = listed(&server, "search=WEB3+traffic");
    assert_eq!(names(&found["graphs"], "subject"), ["Traffic eth0"]);

    for across in ["Traffic", "web3/interface-eth0/if_octets.rrd"] {
        let compared = listed(&server, &format!("across={across}"));
        assert_eq!(names(&compared["graphs"], "host"), ["web3", "web10"]);
        let form = format!("text={}", encoded(compared["across"]["text"].as_str().unwrap()));
        let drawn = server.ask("POST", "/api/v1/page/graph", &[], &form).expect(200).json();
        let series = drawn["series"].as_array().unwrap().iter().map(|it| it["name"].to_string());
        let series = String::from_iter(series);
        assert!(series.contains("web3") && series.contains("web10"), "{series}");
    }

    sandbox.write("data/web3/load/load.rrd", &traffic);
    eventually(|| listed(&server, "")["tally"]["damaged"] == json!(1));
    server.get("/api/v1/page/hosts?health=fine").expect(400);
}

#[test]
fn a_folder_is_drawn_as_a_sheet_that_fits_its_room() {
    let sandbox = folders();
    let server = Server::start(&sandbox, &[]);
    let drawn =
        server.ask("POST", "/api/v1/page/graph", &[], "text=.&width=400").expect(200).json();
    assert_eq!([&drawn["rigid"], &drawn["times"]], [&json!(true), &json!([])]);
    assert!(drawn["height"].as_i64().unwrap() < 2000, "{}", drawn["height"]);
    server.ask("POST", "/api/v1/page/spell", &[], "text=.").expect(400);
}
