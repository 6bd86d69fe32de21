#!/usr/bin/perl
# Runs Munin's own grapher, and in the place of its picture prints each field's average as its legend has it.
use strict;
use warnings;
use RRDs;

my $graph = \&RRDs::graph;
my $averages = sub {
    my @arguments = @_;
    my @prints = map { /^GPRINT:i?g?(\w+?):AVERAGE:/x ? "PRINT:g$1:AVERAGE:$1 %.12le" : () } @arguments;
    my ($lines) = $graph->( @arguments, @prints );
    print {*STDERR} RRDs::error() // q{}, "\n";
    print {*STDERR} "average $_\n" for @{ $lines // [] };
    return;
};
{
    no warnings 'redefine';    ## no critic (ProhibitNoWarnings)
    *RRDs::graph = $averages;
}
do '/usr/lib/munin/cgi/munin-cgi-graph';
