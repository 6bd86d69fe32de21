//! Ordinary commands for which rrdtool's answer is wrong, and ours differs on purpose.

use crate::sandbox::{Sandbox, text};

fn answer(arguments: &str) -> String {
    let constant = "DEF:a=rrd/edge.rrd:const:AVERAGE";
    text(&Sandbox::new().shell(&format!("rrdgraph graphv a.png {constant} {arguments}")).stdout)
}

/// rrdtool averages in a 0 from past the end, and prints 28.
#[test]
fn the_prediction_of_a_constant_is_that_constant_in_the_last_row_too() {
    let predict = "-s 1712140200 -e 1712141900 CDEF:p=0,1,600,a,PREDICT PRINT:p:LAST:%.0lf";
    assert_eq!(answer(predict), "print[0] = \"42\"\n");
}

/// rrdtool has -9.9 at the bottom.
#[test]
fn rigid_limits_in_the_wrong_order_give_a_range_in_the_right_one() {
    let ends = "value_min = -1.0100000000e+01\nvalue_max = -1.0000000000e+01\n";
    assert!(answer("--rigid -l 5 -u -10 LINE:a#f00").contains(ends));
}
