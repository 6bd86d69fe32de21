//! Words that compute a number.

use rrdgraph_base::error::{Error, Result, bail, error};

use super::table::group;
use crate::code::Code;
use crate::fault::{End, Outcome};
use crate::machine::{Group, Machine};
use crate::{random, special};

const HIGHEST_ORDER: f64 = 100_000.0;
const MOST_INTERVALS: f64 = 100_000_000.0;

pub static ARITHMETIC: Group = group! { "Arithmetic";
    "+" Number "x y -- z" "x plus y"
        "2 3 +" => "5", |m| apply(m, |[x, y]| x + y);
    "-" Number "x y -- z" "x minus y"
        "5 2 -" => "3", |m| apply(m, |[x, y]| x - y);
    "*" Number "x y -- z" "x times y"
        "2 3 *" => "6", |m| apply(m, |[x, y]| x * y);
    "/" Number "x y -- z" "x divided by y, which must not be 0"
        "7 2 /" => "3.5", |m| divide(m, |x, y| x / y);
    "fmod" Number "x y -- z" "The remainder, with the sign of x"
        "-7 3 fmod" => "-1", |m| divide(m, |x, y| x % y);
    "sumn" Number "x.. n -- z" "The sum of n numbers"
        "2 4 6 3 sumn" => "12", sum;
    "sum" Number "x.. n -- z" "sumn, unless you define this name"
        "2 4 6 3 sum" => "12", sum;
    "sqr" Number "x -- z" "The square"
        "-1.5 sqr" => "2.25", |m| apply(m, |[x]| x * x);
    "sqrt" Number "x -- z" "The square root; x must not be negative"
        "6.25 sqrt" => "2.5", |m| attempt(m, |[x]| Ok(not_negative(x, "x")?.sqrt()));
    "pow" Number "x y -- z" "x to the power y"
        "2 10 pow" => "1024", power;
    "exp" Number "x -- z" "e to the power x"
        "1 exp" => "2.71828182845905", |m| apply(m, |[x]| x.exp());
    "ln" Number "x -- z" "The natural logarithm"
        "10 ln" => "2.30258509299405", |m| apply(m, |[x]| x.ln());
    "sin" Number "x -- z" "The sine of x radians"
        "1 sin" => "0.841470984807897", |m| apply(m, |[x]| x.sin());
    "cos" Number "x -- z" "The cosine of x radians"
        "pi cos" => "-1", |m| apply(m, |[x]| x.cos());
    "asin" Number "x -- z" "The arc sine, in radians"
        "0.5 asin" => "0.523598775598299", |m| apply(m, |[x]| x.asin());
    "acos" Number "x -- z" "The arc cosine, in radians"
        "-1 acos" => "3.14159265358979", |m| apply(m, |[x]| x.acos());
    "atan" Number "x -- z" "The arc tangent, in radians"
        "3 atan" => "1.24904577239825", |m| apply(m, |[x]| x.atan());
    "atan2" Number "x y -- z" "The angle of the point (x, y)"
        "1 2 atan2" => "1.10714871779409", |m| apply(m, |[x, y]| y.atan2(x));
    "int" Number "x -- n" "Rounds towards zero"
        "-7.9 int" => "-7", |m| apply(m, |[x]| x.trunc());
    "floor" Number "x -- n" "Rounds down"
        "-2.1 floor" => "-3", |m| apply(m, |[x]| x.floor());
    "ceil" Number "x -- n" "Rounds up"
        "2.1 ceil" => "3", |m| apply(m, |[x]| x.ceil());
    "round" Number "x -- n" "Rounds to nearest, halves away from zero"
        "-2.5 round" => "-3", |m| apply(m, |[x]| x.round());
    "bit&" Number "x y -- n" "Bitwise and, of 64-bit integers"
        "12 10 bit&" => "8", |m| apply(m, |[x, y]| (bits(x) & bits(y)) as f64);
    "bit|" Number "x y -- n" "Bitwise or, of 64-bit integers"
        "12 10 bit|" => "14", |m| apply(m, |[x, y]| (bits(x) | bits(y)) as f64);
    "nan" Number "-- z" "Not a number"
        "nan 1 +" => "nan", |m| m.numbers.push(f64::NAN);
};

pub static SPECIAL: Group = group! { "Special functions";
    "erf" Number "x -- z" "The error function"
        "0.5 erf" => "0.520499877813047", |m| apply(m, |[x]| libm::erf(x));
    "erfc" Number "x -- z" "1 minus the error function"
        "6 erfc" => "2.15197367124989e-17", |m| apply(m, |[x]| libm::erfc(x));
    "lngam" Number "x -- z" "The logarithm of |gamma(x)|"
        "10 lngam" => "12.8018274800815", |m| apply(m, |[x]| libm::lgamma(x));
    "Jn" Number "x n -- z" "Bessel's J of whole order n"
        "7 3 Jn" => "-0.167555587995334", |m| bessel(m, |x, n| libm::jn(n as i32, x));
    "Yn" Number "x n -- z" "Bessel's Y of whole order n"
        "2.5 1 Yn" => "0.145918137966786", |m| bessel(m, |x, n| libm::yn(n as i32, x));
    "BesIn" Number "x v -- z" "The modified Bessel I of order |v|"
        "2 2.5 BesIn" => "0.39702708013939", |m| bessel(m, special::bessel_i);
    "BesKn" Number "x v -- z" "The modified Bessel K of order |v|"
        "1.5 1 BesKn" => "0.277387800456844", |m| bessel(m, special::bessel_k);
    "cei1" Number "k -- z" "The complete elliptic K of modulus k"
        "0.5 cei1" => "1.6857503548126", |m| apply(m, |[k]| special::elliptic_k(k));
    "cei2" Number "k -- z" "The complete elliptic E of modulus k"
        "0.8 cei2" => "1.27634994316991", |m| apply(m, |[k]| special::elliptic_e(k));
    "gamP" Number "x a -- z" "The regularised incomplete gamma P(a, x)"
        "1 2 gamP" => "0.264241117657115", |m| gamma(m, special::gamma_p);
    "gamQ" Number "x a -- z" "1 minus gamP"
        "1 2 gamQ" => "0.735758882342885", |m| gamma(m, special::gamma_q);
    "betai" Number "x a b -- z" "The regularised incomplete beta Ix(a, b)"
        "0.3 2 3 betai" => "0.3483", |m| attempt(m, beta);
    "poiSL" Number "n mean -- z" "The chance of a Poisson count of n or more"
        "5 2.5 poiSL" => "0.108821981085849", |m| attempt(m, poisson_tail);
    "LambertW0" Number "x -- z" "Branch 0 of Lambert's W"
        "2 LambertW0" => "0.852605502013725", |m| lambert(m, special::lambert_w0);
    "LambertWm1" Number "x -- z" "Branch -1 of Lambert's W; 0 unless x < 0"
        "-0.2 LambertWm1" => "-2.54264135777353", |m| lambert(m, special::lambert_wm1);
    "G1y" Number "y -- z" "y times the integral of K(5/3) from y on"
        "1 G1y" => "0.651422815355364", |m| apply(m, |[y]| special::synchrotron_g1(y));
    "InvFq" Number "F -- z" "Solves F = 2 (sqrt(z^2 - 1) - acos(1/z))"
        "3 InvFq" => "2.89638787868555",
        |m| attempt(m, |[f]| positive(f, "F").map(special::inverse_fq));
    "qlfun" Number "x -- z" "The sum of x^k / (k k!) from k = 1"
        "2 qlfun" => "3.68387151054041",
        |m| attempt(m, |[x]| not_negative(x, "x").map(special::quantum_lifetime));
    "simpson" Number "s a b n -- z" "Integrates code s from a to b in n steps"
        r#""sqr" 0 3 10 simpson"# => "9", simpson;
};

pub static RANDOM: Group = group! { "Random numbers";
    "rnd" Number "-- z" "Uniform between 0 and 1"
        "rnd floor" => "0", |m| m.numbers.push(m.random.f64());
    "grnd" Number "-- z" "Normal, with mean 0 and deviation 1"
        "grnd abs 10 / floor" => "0", |m| m.numbers.push(random::normal(&mut m.random));
    "grndl" Number "x -- z" "grnd within -x and x, if x is positive"
        "0.4 grndl 7 + round" => "7", limited_normal;
    "srnd" Number "n --" "Seeds these; n is from 1 to 2^31 - 1"
        "5 srnd rnd 5 srnd rnd -" => "0", seed;
};

fn apply<const N: usize>(m: &mut Machine, function: impl Fn([f64; N]) -> f64) -> Outcome {
    attempt(m, |operands| Ok(function(operands)))
}

/// The operands are consumed even if the function refuses them.
fn attempt<const N: usize>(m: &mut Machine, function: impl Fn([f64; N]) -> Result<f64>) -> Outcome {
    let operands = m.numbers.take()?;
    m.numbers.push(function(operands)?)
}

fn not_negative(value: f64, name: &str) -> Result<f64> {
    if value < 0.0 { bail!("needs {name} >= 0, not {value}") } else { Ok(value) }
}

fn positive(value: f64, name: &str) -> Result<f64> {
    if value <= 0.0 { bail!("needs {name} > 0, not {value}") } else { Ok(value) }
}

/// Wide enough for both the signed and the unsigned integers of 64 bits.
fn bits(x: f64) -> i128 {
    (x as i128).clamp(i64::MIN.into(), u64::MAX.into())
}

fn divide(m: &mut Machine, operation: fn(f64, f64) -> f64) -> Outcome {
    let [x, y] = m.numbers.take()?;
    if y == 0.0 {
        m.numbers.push(x)?;
        return Err(error!("division by zero").into());
    }
    m.numbers.push(operation(x, y))
}

fn sum(m: &mut Machine) -> Outcome {
    let count = m.numbers.pop()?;
    let terms = m.numbers.take_many(count as usize)?;
    m.numbers.push(terms.iter().rfold(0.0, |sum, term| sum + term))
}

fn power(m: &mut Machine) -> Outcome {
    let [x, y] = m.numbers.take()?;
    if x < 0.0 && y.fract().abs() > 0.0 {
        return Err(End::Fatal(error!("pow: a negative base needs a whole power, not {y}")).into());
    }
    m.numbers.push(x.powf(y))
}

fn bessel(m: &mut Machine, function: fn(f64, f64) -> f64) -> Outcome {
    attempt(m, |[x, order]| match order.abs() {
        ..=HIGHEST_ORDER => Ok(function(x, order)),
        _ if order.is_nan() => Ok(order),
        _ => Err(Error::limit("for the order", HIGHEST_ORDER)),
    })
}

fn gamma(m: &mut Machine, function: fn(f64, f64) -> f64) -> Outcome {
    attempt(m, |[x, a]| Ok(function(not_negative(x, "x")?, positive(a, "a")?)))
}

fn beta([x, a, b]: [f64; 3]) -> Result<f64> {
    if not_negative(x, "x")? > 1.0 {
        bail!("needs x <= 1, not {x}");
    }
    Ok(special::beta(x, a, b))
}

fn poisson_tail([count, mean]: [f64; 2]) -> Result<f64> {
    let (count, mean) = (not_negative(count.trunc(), "n")?, not_negative(mean, "a mean")?);
    Ok(if count == 0.0 { 1.0 } else { special::gamma_p(mean, count) })
}

fn lambert(m: &mut Machine, branch: fn(f64) -> f64) -> Outcome {
    attempt(m, |[x]| match x {
        ..special::LAMBERT_LEAST => bail!("needs x >= -1/e, not {x}"),
        _ => Ok(branch(x)),
    })
}

fn simpson(m: &mut Machine) -> Outcome {
    m.strings.need(1)?;
    let [from, to, steps] = m.numbers.take()?;
    let integrand = Code::new([&*m.strings.pop()?]);
    if steps > MOST_INTERVALS {
        return Err(Error::limit("intervals", MOST_INTERVALS).into());
    }
    let intervals = if steps >= 2.0 { steps as u32 / 2 * 2 } else { 4 };
    let width = (to - from) / f64::from(intervals);
    let mut sum = 0.0;
    for i in 0..=intervals {
        // Rounding must not carry the last abscissa past the end of the integrand's domain.
        m.numbers.push(if i == intervals { to } else { from + f64::from(i) * width })?;
        m.evaluate(&integrand)?;
        let weight = if i == 0 || i == intervals { 1 } else { 2 + i % 2 * 2 };
        sum += f64::from(weight) * m.numbers.pop()?;
    }
    m.numbers.push(sum * width / 3.0)
}

fn limited_normal(m: &mut Machine) -> Outcome {
    let limit = m.numbers.pop()?;
    m.numbers.push(random::normal_within(&mut m.random, limit))
}

fn seed(m: &mut Machine) -> Outcome {
    let seed = m.numbers.pop()?;
    if !(1..1 << 31).contains(&(seed as u64)) {
        return Err(error!("needs a seed from 1 to 2147483647, not {seed}").into());
    }
    m.random.seed(seed as u64);
    Ok(())
}
