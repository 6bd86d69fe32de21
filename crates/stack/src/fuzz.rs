//! The entry for a fuzzer.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;

use crate::{Listing, Parameters, sample};

/// Evaluates any bytes as an expression or link, over fixed data and without a server.
///
/// Returns the CSV. An error is a proper outcome, and only a panic or a hang is a fault.
pub fn fuzz(bytes: &[u8]) -> Result<String> {
    let settings = sample::settings(Parameters::parse(&raw::decode(bytes)))?;
    Listing::Csv.render(&sample::graph(&settings)?, &Limits::default())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::token;
    use crate::words::WORDS;

    const OPERANDS: &str = "temp load 0 1 2 -1 1e999 NaN ff f00 red1 reds hash:bw max desc hex \
                            area days $room $(byblos.avg) (.*) $0$0 ( ) é";
    const NAMES: &str = "s e now step min_step tz w h l u.1 scale o sort order palette.0 stack \
                         axis_per_line tick_labels theme";
    const VALUES: &str = "1 0 -5 1e308 e-1y s%2B1d now-2000y epoch 0001-01-01 9999-12-31T23:59Z \
                          7000y 0s PT0.001S -18:00 UTC colors:f00 %ff log binary dark desc";

    fn one_of(words: &'static str) -> impl Strategy<Value = &'static str> {
        select(words.split_whitespace().collect::<Vec<_>>())
    }

    fn expression() -> impl Strategy<Value = String> {
        let word = select(WORDS.iter().map(|word| word.name).collect::<Vec<_>>());
        let token = prop_oneof![3 => one_of(OPERANDS), 1 => word];
        prop::collection::vec(token, 0..9).prop_map(|tokens| format!("temp,{}", tokens.join(",")))
    }

    /// An error can be shown, and a result is a table with a row for at least one point.
    fn check(text: &str) {
        match fuzz(text.as_bytes()) {
            Ok(csv) => assert!(csv.starts_with("\"timestamp\",\"") && csv.lines().count() > 1),
            Err(error) => assert!(!format!("{error:#}").is_empty()),
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 1000,
            rng_seed: RngSeed::Fixed(9),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_words_give_lines_or_an_error(text in expression()) {
            check(&text);
        }

        #[test]
        fn any_parameters_give_lines_or_an_error(
            fields in prop::collection::vec((one_of(NAMES), one_of(VALUES)), 0..4),
        ) {
            let fields: String = fields.iter().map(|(k, v)| format!("&{k}={v}")).collect();
            check(&format!("q=load,days,:time{fields}"));
        }

        #[test]
        fn tokens_lose_only_commas_and_blanks(text in r#"([a,, é"'`\\=()\[\]{}]|\(a,\)|\{="\)"\}){0,9}"#) {
            check(&text);
            if let Ok(tokens) = token::split(&text) {
                let joined: String = tokens.iter().map(|token| &*token.text).collect();
                prop_assert_eq!(joined.replace([',', ' '], ""), text.replace([',', ' '], ""));
            }
        }
    }
}
