//! Every word of the language. The examples are run by a test, and `docs/query-words.md` is
//! generated from this table.

use rrdgraph_base::error::{Result, error};

use crate::expression::{AXES, CLOCKS, Expression, Origin, Paint, Shape};
use crate::machine::{Call, Item};
use crate::palette::{Argb, Palette};
use crate::template::{self, Edit};
use crate::{choice, number};

pub struct Word {
    pub name: &'static str,
    /// The top of the stack before and after.
    pub effect: &'static str,
    pub run: fn(&mut Call) -> Result<()>,
    #[cfg(test)]
    pub summary: &'static str,
    #[cfg(test)]
    pub examples: &'static [super::examples::Example],
}

/// Keeps the prose, which only the reference page needs, out of the program.
macro_rules! words {
    ($($name:literal $effect:literal $summary:literal
        $($kind:ident $expression:literal => $outcome:literal)+ = $run:expr;)*) => {
        pub const WORDS: &[Word] = &[$(Word {
            name: $name,
            effect: $effect,
            run: $run,
            #[cfg(test)]
            summary: $summary,
            #[cfg(test)]
            examples: &[$(super::examples::Example::$kind($expression, $outcome)),+],
        }),*];
    };
}

words! {
    ":query" "text → expr"
        "Makes a PromQL query, even of a number. Any other text that is drawn or styled becomes \
         a query by itself."
        Stack "42,:query" => "query(42)"
        Lines "temp" => "`temp{floor=0, room=cellar}` 0075DC; `temp{floor=0, room=hall}` 993F00; \
                         `temp{floor=2, room=attic}` 9DCC00"
        Lines "sum by (floor) (temp)" => "`{floor=0}` 0075DC; `{floor=2}` 993F00"
        Lines "sum(temp)" => "`sum(temp)` 0075DC"
        = query;
    ":const" "number → expr"
        "Makes a level line. A number that is drawn or styled becomes one by itself."
        Stack "42,:const" => "const(42)"
        Lines "load,42,1e-5" => "`load` 0075DC; `42.0` 993F00; `1.0E-5` 9DCC00"
        Fails "x,:const" => "no matches for word ':const' with stack [String]: it takes number"
        = constant;
    ":time" "field → expr"
        "Makes a line from each point's time in UTC. The fields are `secondOfMinute`, \
         `secondOfDay`, `minuteOfHour`, `minuteOfDay`, `hourOfDay`, `dayOfWeek` (Monday is 1), \
         `dayOfMonth`, `dayOfYear`, `monthOfYear`, `yearOfEra` and `yearOfCentury` (both the \
         full year), and `seconds`, `minutes`, `hours`, `days` and `weeks` since 1970."
        Lines "hourOfDay,:time" => "`hourOfDay` 0075DC"
        Lines "minuteOfHour,:time,$byblos.min to $byblos.max,:legend" => "`15.0 to 19.0` 0075DC"
        Fails "hour,:time" => "unknown time field 'hour'"
        = clock;

    ":clear" "… →"
        "Empties the stack."
        Stack "a,b,:clear,c,:dup" => "c; c"
        = |call| { call.machine.stack.clear(); Ok(()) };
    ":dup" "a → a a"
        "Copies the top item."
        Lines "load,:dup,:area,40,:alpha" => "`load` 0075DC; `load` 40993F00, area"
        = |call| call.shuffle::<1>(&[0, 0]);
    ":drop" "a →"
        "Removes the top item."
        Stack "a,b,:drop" => "a"
        = |call| call.shuffle::<1>(&[]);
    ":swap" "a b → b a"
        "Exchanges the top two items."
        Stack "a,b,:swap" => "b; a"
        = |call| call.shuffle::<2>(&[1, 0]);
    ":over" "a b → a b a"
        "Copies the item under the top."
        Stack "a,b,:swap,:over" => "b; a; b"
        = |call| call.shuffle::<2>(&[0, 1, 0]);
    ":2over" "a b → a b a b"
        "Copies the top two items."
        Stack "a,b,:2over" => "a; b; a; b"
        = |call| call.shuffle::<2>(&[0, 1, 0, 1]);
    ":rot" "a … → … a"
        "Moves the bottom of the whole stack to the top."
        Stack "a,b,c,:rot" => "b; c; a"
        Fails ":rot" => "no matches for word ':rot' with stack []: it takes a …"
        = raise_bottom;
    ":-rot" "… a → a …"
        "Moves the top to the bottom of the whole stack."
        Stack "a,b,c,:-rot" => "c; a; b"
        = |call| call.any().map(|top| call.machine.stack.push_front(top));
    ":depth" "→ n"
        "Counts the items."
        Stack "a,b,c,2,:pick,:depth" => "a; b; c; a; 4"
        = depth;
    ":pick" "n → a"
        "Copies the item that lies `n` under the top; 0 is the top."
        Stack "a,b,0,:pick" => "a; b; b"
        Fails "a,b,c,3,:pick" => "cannot pick item 3 from stack of size 3"
        Fails "a,-1,:pick" => "':pick' needs a count of 0 or more, not -1"
        = pick;
    ":ndrop" "… n →"
        "Removes `n` items, or as many as there are."
        Stack "a,b,c,2,:ndrop" => "a"
        Stack "a,9,:ndrop,b" => "b"
        Fails "a,-1,:ndrop" => "':ndrop' needs a count of 0 or more, not -1"
        = drop_many;
    ":set" "name a →"
        "Stores an item in a variable."
        Stack "k,v,:set,k,:get,k,:get" => "v; v"
        = set;
    ":get" "name → a"
        "Copies the item in a variable. Until it is set, `tz` is the name of the main zone."
        Stack "tz,:get" => "UTC"
        Lines "warm,(,f00,f80,),:set,load,warm,:get,:palette" => "`load` FF0000"
        Fails "k,:get" => "unknown variable 'k'"
        = get;
    ":freeze" "… →"
        "Puts the stack out of reach until the end, and forgets the variables. What is appended \
         to an expression after this cannot disturb it."
        Stack "a,:freeze,b,:clear,c" => "a; c"
        Fails "k,v,:set,:freeze,k,:get" => "unknown variable 'k'"
        = freeze;

    ":color" "expr color → expr"
        "Gives every line one colour, and cancels an earlier `:alpha` or `:palette`."
        Lines "load,#0000FF,:color,42" => "`load` 0000FF; `42.0` 0075DC"
        Lines "load,red2,:color" => "`load` CB181D"
        Fails "load,red,:color" => "invalid color 'red'"
        Fails "(,a,),f00,:color"
            => "no matches for word ':color' with stack [List,String]: it takes expr color"
        = color;
    ":alpha" "expr hex → expr"
        "Sets the opacity, from `00` to `ff`."
        Lines "load,f00,:color,80,:alpha" => "`load` 80FF0000"
        Lines "load,80,:alpha,f00,:color" => "`load` FF0000"
        Lines "load,red2,:color,80,:alpha" => "`load` 80CB181D"
        Fails "load,4,:alpha" => "value should be 2 digit hex string"
        = |call| call.setting(alpha, |style, alpha| style.alpha = Some(alpha));
    ":palette" "expr palette → expr"
        "Colours the lines from a palette of their own, by name or as a list, and cancels an \
         earlier `:color` or `:alpha`."
        Lines "temp,$room,:legend,reds,:palette,load"
            => "`attic` 67000D; `cellar` A50F15; `hall` CB181D; `load` 0075DC"
        Lines "temp,$room,:legend,(,f00,00f,),:palette"
            => "`attic` FF0000; `cellar` 0000FF; `hall` FF0000"
        Lines "temp,$room,:legend,hash:armytage,:palette"
            => "`attic` 740AFF; `cellar` FF5005; `hall` FF0010"
        = palette;
    ":ls" "expr style → expr"
        "Sets the line style: `line`, `area`, `stack` or `vspan`, in either case."
        Lines "load,AREA,:ls" => "`load` 0075DC, area"
        Fails "load,dots,:ls" => "unknown line style 'dots'"
        = |call| call.setting(Shape::parse, |style, shape| style.shape = Some(shape));
    ":line" "expr → expr"
        "Draws a staircase, with gaps where there is no value."
        Lines "load,:area,:line" => "`load` 0075DC"
        = |call| shape(call, Shape::Line);
    ":area" "expr → expr"
        "Fills from zero to the value."
        Lines "load,:area" => "`load` 0075DC, area"
        = |call| shape(call, Shape::Area);
    ":stack" "expr → expr"
        "Fills on top of the axis's earlier stacked lines. Negative values stack downwards."
        Lines "load,:stack" => "`load` 0075DC, stack"
        = |call| shape(call, Shape::Stack);
    ":vspan" "expr → expr"
        "Fills the whole height wherever there is a value other than zero."
        Lines "load,:vspan,40,:alpha" => "`load` 400075DC, vspan"
        = |call| shape(call, Shape::Vspan);
    ":lw" "expr pixels → expr"
        "Sets the width of a line, from 0 to 1000. It is 1 by default."
        Lines "load,2.5,:lw" => "`load` 0075DC, width 2.5"
        Fails "load,-1,:lw" => "line width must be a number from 0 to 1000, not '-1'"
        = |call| call.setting(width, |style, width| style.width = Some(width));
    ":axis" "expr n → expr"
        "Puts the lines on one of the axes 0 to 4."
        Lines "load,1,:axis,2.5,:lw,42" => "`42.0` 0075DC; `load` 993F00, axis 1, width 2.5"
        Fails "load,5,:axis" => "axis must be an integer from 0 to 4, not '5'"
        = |call| call.setting(axis, |style, axis| style.axis = axis);

    ":legend" "expr template → expr"
        "Names each line from its labels and statistics."
        Lines "temp,$room,:legend" => "`attic` 0075DC; `cellar` 993F00; `hall` 9DCC00"
        Lines "temp,$(room)s on $floor,:legend,1,:limit" => "`attics on 2` 0075DC"
        Lines "temp,$room-$floor $nope,:legend,1,:limit" => "`room-0 nope` 0075DC"
        Lines "load,$(byblos.max) $byblos.avg,:legend" => "`2.5k 1.7k` 0075DC"
        Fails "a,,:legend"
            => "no matches for word ':legend' with stack [String]: it takes expr template"
        = |call| call.setting(|text| Ok(text.into()), |style, text| style.legend = Some(text));
    ":s" "expr pattern replacement → expr"
        "Replaces every match of a regular expression in the legend. The replacement is a \
         template of the groups' numbers and names."
        Lines "temp,$room,:legend,^(.)(.*)$,$(2)-$(1),:s"
            => "`all-h` 0075DC; `ellar-c` 993F00; `ttic-a` 9DCC00"
        = substitute;
    ":decode" "expr encoding → expr"
        "With `hex`, turns `_` and two hex digits in the legend into that character. `none` does \
         nothing. This and `:s` apply in the order written."
        Lines "load,in_2Cout,:legend,hex,:decode" => "`in,out` 0075DC"
        Lines "load,o,_2F,:s,hex,:decode" => "`l/ad` 0075DC"
        Lines "load,hex,:decode,o,_2F,:s,none,:decode" => "`l_2Fad` 0075DC"
        = decode;
    ":sort" "expr key → expr"
        "Orders the lines by `legend` (the default), `min`, `max`, `avg`, `total`, `last` or \
         `count`. Lines without values come last. Colours are given out before this."
        Lines "temp,$room,:legend,max,:sort" => "`cellar` 993F00; `attic` 0075DC; `hall` 9DCC00"
        Lines "load,x,:sort"
            => "`load` 0075DC; warning: Invalid sort mode 'x'. Using default of 'legend'."
        = |call| call.setting(|key| Ok(key.into()), |style, key| style.sorting.key = Some(key));
    ":order" "expr direction → expr"
        "Sorts downwards with `desc`, and upwards with anything else."
        Lines "temp,$room,:legend,max,:sort,desc,:order"
            => "`hall` 9DCC00; `attic` 0075DC; `cellar` 993F00"
        = |call| call.setting(|to| Ok(to == "desc"), |style, down| style.sorting.descending = down);
    ":limit" "expr n → expr"
        "Keeps the first `n` lines after sorting. The others still use up their colours."
        Lines "temp,$room,:legend,max,:sort,2,:limit,load"
            => "`cellar` 993F00; `attic` 0075DC; `load` 4C005C"
        = limit;
    ":head" "expr n → expr"
        "Another name for `:limit`."
        Lines "temp,$room,:legend,1,:head" => "`attic` 0075DC"
        = limit;
}

fn query(call: &mut Call) -> Result<()> {
    let text = call.text()?;
    call.push_expression(Expression::new(text, Origin::Query))
}

fn constant(call: &mut Call) -> Result<()> {
    let text = call.text()?;
    let value = number::parse(&text.text).ok_or_else(|| call.mismatch())?;
    call.push_expression(Expression::new(text, Origin::Constant(value)))
}

fn clock(call: &mut Call) -> Result<()> {
    let name = call.text()?;
    let clock = name.read(|name| choice::among(CLOCKS, "time field", name))?;
    call.push_expression(Expression::new(name, Origin::Clock(clock)))
}

fn raise_bottom(call: &mut Call) -> Result<()> {
    let bottom = call.machine.stack.pop_front().ok_or_else(|| call.mismatch())?;
    call.push([bottom])
}

fn depth(call: &mut Call) -> Result<()> {
    call.push([Item::Text(call.word.with_text(call.machine.stack.len().to_string()))])
}

fn pick(call: &mut Call) -> Result<()> {
    let (depth, size) = (call.count()?, call.machine.stack.len());
    let too_deep = || call.word.blame(error!("cannot pick item {depth} from stack of size {size}"));
    let item = call.machine.stack.iter().nth_back(depth).ok_or_else(too_deep)?;
    call.push([item.clone()])
}

fn drop_many(call: &mut Call) -> Result<()> {
    let count = call.count()?;
    call.machine.stack.truncate(call.machine.stack.len().saturating_sub(count));
    Ok(())
}

fn set(call: &mut Call) -> Result<()> {
    let (value, name) = (call.any()?, call.text()?);
    call.machine.variables.insert(name.text.into_owned(), value);
    Ok(())
}

fn get(call: &mut Call) -> Result<()> {
    let name = call.text()?;
    let value = match call.machine.variables.get(&*name.text) {
        Some(value) => value.clone(),
        None if name.text == "tz" => Item::Text(name.with_text(call.machine.zone.to_owned())),
        None => return Err(name.blame(error!("unknown variable '{}'", name.text))),
    };
    call.push([value])
}

fn freeze(call: &mut Call) -> Result<()> {
    call.machine.frozen.extend(call.machine.stack.drain(..));
    call.machine.variables.clear();
    Ok(())
}

fn color(call: &mut Call) -> Result<()> {
    let theme = call.machine.theme;
    call.setting(|text| Argb::parse(text, theme), |style, color| style.repaint(Paint::Color(color)))
}

fn palette(call: &mut Call) -> Result<()> {
    let palette = match call.any()? {
        Item::Text(name) => name.read(Palette::parse),
        Item::List(place, items) => place.read(|_| Palette::list(items.iter().map(|c| &*c.text))),
        Item::Expression(_) => return Err(call.mismatch()),
    };
    call.restyle(|style| palette.map(|palette| style.repaint(Paint::Palette(palette))))
}

fn shape(call: &mut Call, shape: Shape) -> Result<()> {
    call.restyle(|style| {
        style.shape = Some(shape);
        Ok(())
    })
}

fn substitute(call: &mut Call) -> Result<()> {
    let (replacement, pattern) = (call.text()?, call.text()?);
    call.restyle(|style| pattern.read(|text| style.edit(Edit::replace(text, &replacement.text)?)))
}

fn decode(call: &mut Call) -> Result<()> {
    let is_hex = |name: &str| choice::among(&[("hex", true), ("none", false)], "encoding", name);
    let encoding = call.text()?;
    call.restyle(|style| {
        encoding.read(|name| if is_hex(name)? { style.edit(Edit::DecodeHex) } else { Ok(()) })
    })
}

fn limit(call: &mut Call) -> Result<()> {
    call.setting(|text| integer("limit", text, i32::MAX as usize), |style, n| style.limit = Some(n))
}

fn alpha(text: &str) -> Result<u8> {
    template::hex_byte(text).ok_or_else(|| error!("value should be 2 digit hex string"))
}

fn width(text: &str) -> Result<f64> {
    const WIDEST: f64 = 1000.0;
    let width = number::parse(text).filter(|width| (0.0..=WIDEST).contains(width));
    width.ok_or_else(|| error!("line width must be a number from 0 to {WIDEST}, not '{text}'"))
}

fn axis(text: &str) -> Result<usize> {
    integer("axis", text, AXES - 1)
}

fn integer(what: &str, text: &str, most: usize) -> Result<usize> {
    let value = text.parse::<i32>().ok().and_then(|n| usize::try_from(n).ok());
    let invalid = || error!("{what} must be an integer from 0 to {most}, not '{text}'");
    value.filter(|&n| n <= most).ok_or_else(invalid)
}
