//! The form that every table of words is written in.

/// Makes a [`Group`](crate::machine::Group). Each word is its name, what `rpn` shows after
/// it, its stack effect and summary; an example with its output; and its action.
macro_rules! group {
    ($title:literal; $(
        $name:literal $shows:ident $effect:literal $summary:literal
        $example:literal => $output:literal,
        $run:expr;
    )*) => {
        $crate::machine::Group {
            title: $title,
            words: &[$($crate::machine::Word {
                entry: $crate::reference::Entry {
                    name: $name,
                    effect: $effect,
                    summary: $summary,
                    example: $example,
                    output: $output,
                },
                shows: $crate::machine::Shows::$shows,
                run: $run,
            }),*],
        }
    };
}

pub(super) use group;
