//! The files of the page, which are part of the program.

use axum::extract::Request;

use super::problem::Problem;
use super::reply::{HTML, JSON, Reply, SVG};

const SCRIPT: &str = "text/javascript; charset=utf-8";
const STYLE: &str = "text/css; charset=utf-8";

/// The part of the page's style that a static site shares.
pub const THEME: &str = include_str!("page/theme.css");
pub const ICON: &str = include_str!("page/icon.svg");

macro_rules! modules {
    ($($name:literal)*) => {
        [$((concat!("/page/", $name, ".js"), SCRIPT, include_str!(concat!("page/", $name, ".js")))),*]
    };
}

/// Each has its path, its type and its content.
const FILES: [&[(&str, &str, &str)]; 2] = [
    &[
        ("/", HTML, include_str!("page/index.html")),
        ("/api/v1/openapi.json", JSON, include_str!("openapi.json")),
        ("/page/icon.svg", SVG, ICON),
        ("/page/page.css", STYLE, include_str!("page/page.css")),
        ("/page/theme.css", STYLE, THEME),
    ],
    &modules!(
        "api" "boards" "cards" "combine" "cursor" "dom" "editor" "files" "gestures" "graph"
        "hosts" "list" "main" "range" "share" "state" "store" "tree"
    ),
];

pub async fn file(request: Request) -> Result<Reply, Problem> {
    let found = FILES.into_iter().flatten().find(|(path, ..)| *path == request.uri().path());
    found.map(|&(_, kind, content)| Reply::new(kind, content)).ok_or_else(missing)
}

pub fn missing() -> Problem {
    Problem::not_found("there is no such route").hint("api/v1/openapi.json describes them all")
}
