//! Holds replies against the OpenAPI description.

use std::sync::LazyLock;

use serde_json::{Value, json};

use super::client::{Reply, Server, folders};

static DESCRIPTION: LazyLock<Value> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../crates/web/src/serve/openapi.json")).unwrap()
});

fn resolved(value: &Value) -> &Value {
    value["$ref"].as_str().map_or(value, |path| DESCRIPTION.pointer(&path[1..]).unwrap())
}

/// Panics unless the description allows the reply's status, type and content.
pub fn check(method: &str, link: &str, reply: &Reply) {
    let path = link.split('?').next().unwrap();
    let operation = &DESCRIPTION["paths"][path][method.to_lowercase()];
    if operation.is_null() {
        let is_excused = path.starts_with("/page/") || method == "HEAD" || reply.status >= 400;
        return assert!(is_excused, "{method} {path} is not described");
    }
    let response = resolved(&operation["responses"][reply.status.to_string()]);
    assert!(
        !response.is_null(),
        "{method} {path} has no status {}: {}",
        reply.status,
        reply.text()
    );
    if response["content"].is_null() {
        return assert!(reply.body.is_empty());
    }
    let kind = reply.header("content-type").split(';').next().unwrap();
    let content = &response["content"][kind];
    assert!(!content.is_null(), "{method} {path} has no type {kind} for {}", reply.status);
    if let Some(schema) = content.get("schema") {
        assert_eq!(misfit(&reply.json(), schema), None, "{method} {path}");
    }
}

/// Knows as much of JSON Schema as the description's replies use.
fn misfit(value: &Value, schema: &Value) -> Option<String> {
    let schema = resolved(schema);
    let list = |key: &str| schema[key].as_array().map_or(&[][..], Vec::as_slice);
    match (schema["type"].as_str().unwrap(), value) {
        ("string", Value::String(_)) if list("enum").is_empty() || list("enum").contains(value) => {
            None
        }
        ("integer", Value::Number(number)) if number.is_i64() => None,
        ("number", Value::Number(_)) | ("boolean", Value::Bool(_)) => None,
        ("array", Value::Array(items)) => items.iter().find_map(|it| misfit(it, &schema["items"])),
        ("object", Value::Object(fields)) => {
            let absent =
                list("required").iter().find(|key| !fields.contains_key(key.as_str().unwrap()));
            absent.map(|key| format!("{key} is missing")).or_else(|| {
                fields.iter().find_map(|(key, field)| match schema["properties"].get(key) {
                    Some(schema) => misfit(field, schema).map(|why| format!("{key}: {why}")),
                    None => (schema["additionalProperties"] == false)
                        .then(|| format!("{key} is unknown")),
                })
            })
        }
        _ => Some(format!("{value} is not {schema}")),
    }
}

#[test]
fn each_kind_of_misfit_is_noticed() {
    let problem = json!({ "$ref": "#/components/schemas/Problem" });
    assert_eq!(misfit(&json!({ "kind": "io", "message": "", "hints": [""] }), &problem), None);
    for wrong in [
        json!({ "kind": "other", "message": "", "hints": [] }),
        json!({ "kind": "io", "hints": [] }),
        json!({ "kind": "io", "message": "", "hints": [1] }),
        json!({ "kind": "io", "message": "", "hints": [], "more": 1 }),
    ] {
        assert!(misfit(&wrong, &problem).is_some(), "{wrong}");
    }
}

#[test]
fn every_operation_that_is_described_answers_as_described() {
    let sandbox = folders();
    sandbox.write("graphs", "a.png net.rrd\nquery b.png up\n'open\n");
    sandbox.write("token", "0123456789abcdef");
    let server = Server::start(&sandbox, &["--graphs", "graphs", "--token-file", "token"]);
    let token = ["Authorization: Bearer 0123456789abcdef"];
    assert_eq!(server.ask("GET", "/api/v1/openapi.json", &token, "").json(), *DESCRIPTION);
    let parameters = "arg=DEF:a=net.rrd:in:AVERAGE&q=1&file=net.rrd&link=/api/v1/graph%3Fq=1&arg=";
    for (path, operations) in DESCRIPTION["paths"].as_object().unwrap() {
        let element = if path.ends_with("xport") { "XPORT:a" } else { "LINE:a%23f00" };
        let form = format!("{parameters}{element}");
        for method in operations.as_object().unwrap().keys().map(|it| it.to_uppercase()) {
            match method.as_str() {
                "GET" => server.ask("GET", &format!("{path}?{form}"), &token, ""),
                _ => server.ask(&method, path, &token, &form),
            }
            .expect(200);
            server.ask(&method, path, &token, "");
            server.ask(&method, path, &[], "").expect(if path == "/health" { 200 } else { 401 });
        }
        server.ask("DELETE", path, &token, "").expect(405);
    }
}
