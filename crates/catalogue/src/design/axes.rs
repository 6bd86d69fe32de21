//! Which series go on the right axis. Those of one unit always share theirs.

use rrdgraph_engine::script::Options;

use crate::group;
use crate::input::Placing;
use crate::trace::Trace;

/// Beside values this many times larger, a line lies flat on the axis.
const DWARFED: f64 = 50.0;

/// For each trace, whether it is on the right.
pub fn choose(traces: &[Trace], options: &Options) -> Vec<bool> {
    let mut on_right = vec![false; traces.len()];
    if options.right_kind.is_none() {
        apart(traces).into_iter().flatten().for_each(|place| on_right[place] = true);
    }
    for (trace, on_right) in
        traces.iter().zip(&mut on_right).filter(|(it, _)| it.input.placing != Placing::Free)
    {
        *on_right = trace.input.placing == Placing::Right;
    }
    on_right
}

/// A second unit. Failing that, those beyond the widest gap in size, if it would flatten some.
fn apart(traces: &[Trace]) -> Vec<Vec<usize>> {
    let unit = |&place: &usize| traces[place].meaning.quantity.unit();
    let mut units = group::by(0..traces.len(), unit);
    if units.len() == 2 {
        return units.split_off(1);
    }
    // Where no unit is known, the same name, or in and out, is still the same thing.
    let class = |place: &usize| {
        let meaning = &traces[*place].meaning;
        let is_unknown = unit(place).is_empty() && meaning.topic.is_empty() && !meaning.is_part();
        (unit(place), is_unknown.then(|| meaning.name_either_way()))
    };
    let classes = group::by(0..traces.len(), class);
    let size =
        |class: &Vec<usize>| class.iter().map(|&place| traces[place].size()).fold(0.0, f64::max);
    let mut sizes = Vec::from_iter(classes.iter().map(size).filter(|&size| size > 0.0));
    sizes.sort_by(f64::total_cmp);
    let ratio = |pair: &&[f64]| pair[1] / pair[0];
    let widest = sizes.windows(2).max_by(|a, b| ratio(a).total_cmp(&ratio(b)));
    let Some(&[_, least_large]) = widest.filter(|pair| ratio(pair) > DWARFED) else {
        return Vec::new();
    };
    let is_first_large = size(&classes[0]) >= least_large;
    classes.into_iter().filter(|class| (size(class) >= least_large) != is_first_large).collect()
}
