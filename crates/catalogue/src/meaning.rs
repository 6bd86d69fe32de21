//! What one column means.

use crate::quantity::Quantity;

/// Whichever of the four words all series share make a graph's title, and the rest its legend.
#[derive(Debug, Clone, PartialEq)]
pub struct Meaning {
    /// Such as `web1`.
    pub host: String,
    /// Such as `Traffic`.
    pub topic: String,
    /// Such as `eth0`.
    pub instance: String,
    /// Such as `In`.
    pub name: String,
    pub quantity: Quantity,
    pub role: Role,
    pub rank: Rank,
    pub instances: Instances,
    /// Its place in its graph, if its collector gives it one.
    pub order: Option<usize>,
    /// What it is in RPN, unless it is a multiple of the stored values.
    pub formula: Option<Vec<Token>>,
    /// The ends of the axis that its collector asks for.
    pub bounds: [Option<f64>; 2],
    pub thresholds: Vec<Threshold>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    /// It adds up with the others of its topic.
    Part,
    /// The part that is left over, such as idle time. It is grey.
    Rest,
    /// It is drawn downwards, opposite another.
    Mirrored,
    /// The median of this many pings, which are sorted into the sources `ping1` and so on.
    Median(usize),
    /// How many of this many pings were lost.
    Loss(usize),
    /// It is drawn only when it is asked for.
    Hidden,
}

/// Where a graph stands among its host's. What tells most of the host's health comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rank {
    Processor,
    Load,
    Memory,
    Space,
    Traffic,
    Disk,
    Trouble,
    Other,
    /// An overview leaves it out, if there is anything else to show.
    Detail,
}

/// What an overview makes of the instances of a topic.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Instances {
    /// Each has a graph.
    Apart,
    /// They share one.
    Together,
    /// They are cores, and each state is the mean over them all.
    Averaged,
    /// They share one, in which each is the percentage that is used of what can be.
    Fullness,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Token {
    /// The stored values of a data source.
    Stored {
        file: String,
        source: String,
    },
    Number(f64),
    Operator(&'static str),
}

/// A value at which a collector raises an alarm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Threshold {
    pub value: f64,
    pub is_critical: bool,
}

impl Meaning {
    pub fn new(name: impl Into<String>, quantity: Quantity) -> Self {
        Self {
            host: String::new(),
            topic: String::new(),
            instance: String::new(),
            name: name.into(),
            quantity,
            role: Role::Plain,
            rank: Rank::Other,
            instances: Instances::Apart,
            order: None,
            formula: None,
            bounds: [None; 2],
            thresholds: Vec::new(),
        }
    }

    pub fn words(&self) -> [&str; 4] {
        [&self.host, &self.topic, &self.instance, &self.name]
    }

    pub fn is_part(&self) -> bool {
        matches!(self.role, Role::Part | Role::Rest)
    }

    /// Its name in lower case, and the same for both directions of a port.
    pub fn name_either_way(&self) -> String {
        self.name.to_lowercase().replacen("out", "in", 1).replacen("tx", "rx", 1)
    }
}

impl Role {
    /// That of one of the parts of a whole.
    pub fn of_part(name: &str) -> Self {
        if matches!(name, "idle" | "free" | "sleeping") { Self::Rest } else { Self::Part }
    }
}

impl Threshold {
    /// The ends of a range as Munin and Nagios write it: `90`, `10:` or `10:90`.
    pub fn of_range(range: &str, is_critical: bool, scale: f64) -> impl Iterator<Item = Self> {
        let ends = range.split(':').filter_map(|end| end.trim().parse::<f64>().ok());
        let ends = ends.filter(|end| end.is_finite() && *end != 0.0);
        ends.map(move |end| Self { value: end * scale, is_critical })
    }
}
