#!/usr/bin/perl
# Under `ulimit -v 150000`, with the C library preloaded, a lack of memory fails one graph.
use strict;
use warnings;
use File::Temp qw(tempdir);
use RRDs;

my $end  = 1_712_147_400;
my $file = tempdir( CLEANUP => 1 ) . '/one.rrd';
RRDs::create( $file, '-s', 1, '-b', $end, 'DS:a:GAUGE:2:U:U', 'RRA:AVERAGE:0.5:1:3600' );

sub error_of {
    my ( $keys, @options ) = @_;
    RRDs::graphv( '-', '-e', $end, @options, "DEF:a=$file:a:AVERAGE$keys", 'LINE:a#f00' );
    return RRDs::error() // 'none';
}

# librrd itself has no room for the first.
my @errors = (
    error_of( q{},               '-s', 'e-220d' ),
    error_of( ':start=end-220d', '-s', 'e-400' ),
    error_of( q{},               '-s', 'e-400' ),
);
"@errors" eq 'none out of memory none' or die "the errors are: @errors\n";
print "A Perl host outlives a lack of memory.\n";
