# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_rrdgraph_global_optspecs
    string join \n period= s/start= e/end= now= timezone= d/daemon= exact-stats per= check explain quiet S/step= Z/use-nan-for-all-missing-data utc as= total shape= no-statistics top= by= sum compare= drop-above= graph= everything csv-time= csv-dates= csv-zone= csv-decimal= csv-stamp= csv-key= csv-missing= csv-gap= csv-encoding= a/imgformat= interactive f/imginfo= z/lazy add-jsontime graph-type= csv all-rows w/width= h/height= D/full-size-mode j/only-graph m/zoom= border= u/upper-limit= l/lower-limit= r/rigid allow-shrink A/alt-autoscale J/alt-autoscale-min M/alt-autoscale-max o/logarithmic v/vertical-label= vertical-label-angle= b/base= X/units-exponent= L/units-length= units= y/y-grid= Y/alt-y-grid left-axis-formatter= left-axis-format= right-axis= right-upper-limit= right-lower-limit= right-axis-label= right-axis-label-angle= right-axis-range= right-axis-formatter= right-axis-format= x/x-grid= week-fmt= I/no-minor grid-dash= t/title= verbatim-title= W/watermark= disable-rrdtool-tag g/no-legend F/force-rules-legend legend-position= legend-direction= dynamic-labels T/tabwidth= P/pango-markup n/font= R/font-render-mode= like= look= theme= force-theme c/color= E/slope-mode N/no-gridfit G/graph-render-mode= i/interlaced alt-y-mrtg B/font-smoothing-threshold=
end

function __fish_rrdgraph_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_rrdgraph_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_rrdgraph_using_subcommand
    set -l cmd (__fish_rrdgraph_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l period -d 'Start and end at once, such as yesterday, \'last month\', 2024-03 or 2024-W10' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s s -l start -d 'Start of the range [default: end-24h]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s e -l end -d 'End of the range [default: now]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l now -d 'Pin the clock [default: $RRDGRAPH_NOW]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l timezone -d 'Local zone, such as Europe/Berlin [default: $TZ]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s d -l daemon -d 'Read through rrdcached; empty reads the files [default: $RRDCACHED_ADDRESS]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l per -d 'Make each row an hour, day, week, month or year of the local calendar' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s S -l step -d 'Least seconds to a row [default: those of one pixel]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l as -d 'level, rate, amount or reading: what every series is, or one [default: what its file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l shape -d 'line, area, stack or bar [default: by each series\' kind]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l top -d 'Keep the N highest series; of a folder, compare its hosts' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l by -d 'min, average, max, last, p95 or total: what series are sorted by [default: average]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l compare -d 'Also show each series as it was so much earlier, such as 1w or 1y' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l drop-above -d 'Greater values, such as over 1G in the unit that is shown, are unknown' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l graph -d 'Of a folder\'s graphs, only those with this title, or with these words in it' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv-time -d 'Name or number of the column of times' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv-dates -d 'dmy, mdy or ymd: how to read 01/02/03' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv-zone -d 'Zone of times without an offset [default: the local one]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv-decimal -d 'point or comma: the decimal mark in 1,234 and 1.234' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv-stamp -d 'end or start: where in its interval a row\'s time lies [default: what the file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv-key -d 'A column that tells series apart; none makes each row an event [default: what the rows show]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv-missing -d 'A number or word that stands for an unknown value [default: nines, such as -999, far outside the rest]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv-gap -d 'Rows further apart than this, such as 15min, have a gap between them [default: by their spacing]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv-encoding -d 'Such as shift_jis [default: what the file looks like]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s a -l imgformat -d 'PNG, SVG, PDF or EPS; for the data, XML, XMLENUM, JSON, JSONTIME, CSV, TSV or SSV' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s f -l imginfo -d 'Print the file\'s name, width and height by a format with %s, %lu and %lu' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l graph-type -d 'TIME; XY is refused, as in rrdtool' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s w -l width -d 'Width of the plot area [default: 400]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s h -l height -d 'Height of the plot area [default: 100]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s m -l zoom -d 'Magnify everything [default: 1]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l border -d 'Width of the picture\'s edge [default: 2]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s u -l upper-limit -d 'Top of the range, unless the data goes higher' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s l -l lower-limit -d 'Bottom of the range, unless the data goes lower' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s v -l vertical-label -d 'Caption of the axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l vertical-label-angle -d 'Turn the caption: 90 reads upwards, 270 downwards [default: 90]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s b -l base -d '1000 or 1024: the base of SI prefixes [default: 1000]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s X -l units-exponent -d 'Fix the labels\' power of ten: 0 for no prefix, 3 for k' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s L -l units-length -d 'Room for the labels [default: 6]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l units -d 'Use SI prefixes on a logarithmic axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s y -l y-grid -d 'A line every STEP and a label every FACTOR lines, or none' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l left-axis-formatter -d 'numeric, timestamp or duration [default: numeric]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l left-axis-format -d 'Format of the labels, such as \'%.1lf %sB/s\', where %s is the SI prefix' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l right-axis -d 'Label the right side with value * SCALE + SHIFT; auto gives the elements marked :yaxis=2 an axis of their own' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l right-upper-limit -d 'Top of an auto axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l right-lower-limit -d 'Bottom of an auto axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l right-axis-label -d 'Caption of the axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l right-axis-label-angle -d 'Turn the caption [default: 90]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l right-axis-range -d 'Leave out the labels outside this range; either end may be empty' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l right-axis-formatter -d 'As --left-axis-formatter' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l right-axis-format -d 'As --left-axis-format; without %s, values are not scaled' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s x -l x-grid -d 'UNIT:N:UNIT:N:UNIT:N:SPAN:FORMAT for minor lines, major lines and labels, the seconds that a label spans, and its strftime format; or none. UNIT is SECOND, MINUTE, HOUR, DAY, WEEK, MONTH or YEAR' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l week-fmt -d 'Format of automatic week labels [default: Week %V]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l grid-dash -d 'Dashes of grid lines; 1:0 is solid [default: 1:1]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s t -l title -d 'Title, of up to three lines parted by \\n or <br>' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l verbatim-title -d 'Title, in which nothing is a code' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s W -l watermark -d 'Faint text at the bottom' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l legend-position -d 'north, south, west or east [default: south]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l legend-direction -d 'topdown, bottomup, or bottomup2, which leaves outer comments in place [default: topdown]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s T -l tabwidth -d 'Distance between tab stops [default: 40]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s n -l font -d 'Font of DEFAULT, TITLE, AXIS, UNIT, LEGEND or WATERMARK; size 0 keeps the size' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s R -l font-render-mode -d 'normal, light (slightly hinted) or mono (not smoothed)' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l like -d 'Paint as the rrdtool of debian12, ubuntu24.04, rhel9 and others does; or 1.8,cairo-1.18; or installed' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l look -d 'classic is rrdtool\'s layout; modern has measured margins, round labels and a quiet grid, in the light or dark theme [default: classic]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l theme -d 'classic, light or dark [default: classic]' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s c -l color -d 'Colour of BACK, CANVAS, SHADEA, SHADEB, GRID, MGRID, FONT, AXIS, ARROW or FRAME' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s G -l graph-render-mode -d 'normal, or mono for no anti-aliasing' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s B -l font-smoothing-threshold -d 'No effect, as in rrdtool' -r
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l exact-stats -d 'VDEF, PRINT and GPRINT use the finest archive that covers the range, at any width'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l check -d 'Only validate the command: open no RRD and write nothing'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l explain -d 'Print the whole command that an automatic graph stands for, and draw nothing'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l quiet -d 'Print no warnings'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s Z -l use-nan-for-all-missing-data -d 'A missing file, archive or data source gives unknown values'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l utc -d 'Show the time axis and :strftime in UTC'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l total -d 'Show what each rate comes to in a period, such as kWh for watts'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l no-statistics -d 'Put only names in the legend'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l sum -d 'Add the series up; those of one name, where names repeat'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l everything -d 'Also draw a folder\'s graphs of details, and those of nothing but zeros'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l interactive -d 'Make an SVG for the web: sized in pixels, with real text, and values on hover'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s z -l lazy -d 'Keep a picture that is younger than one pixel\'s worth of time'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l add-jsontime -d 'Make graphv also print the data, as JSONTIME'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l csv -d 'Write CSV for a spreadsheet, with ISO times and, unless --maxrows is given, every row'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l all-rows -d 'Export every row of the finest archive that covers the range'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s D -l full-size-mode -d 'Width and height are those of the whole picture'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s j -l only-graph -d 'Draw the plot area alone'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s r -l rigid -d 'Keep the limits, whatever the data'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l allow-shrink -d 'With --rigid, still narrow the range to the data'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s A -l alt-autoscale -d 'Follow the data closely at both ends'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s J -l alt-autoscale-min -d 'Follow the data closely at the bottom'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s M -l alt-autoscale-max -d 'Follow the data closely at the top'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s o -l logarithmic -d 'Use a logarithmic axis'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s Y -l alt-y-grid -d 'Choose the grid by the length of the range, which suits narrow ones'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s I -l no-minor -d 'Leave out minor grid lines'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l disable-rrdtool-tag -d 'Drop the margin that rrdtool writes its name in'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s g -l no-legend -d 'Leave out the legend'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s F -l force-rules-legend -d 'Keep the legends of rules that are out of range'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l dynamic-labels -d 'Give swatches the shape of their element'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s P -l pango-markup -d 'Read all text as Pango markup'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l force-theme -d 'Ignore every --color, for front ends that pass their own'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s E -l slope-mode -d 'Join values by slopes, not stairs'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s N -l no-gridfit -d 'Do not snap lines and areas to pixels'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -s i -l interlaced -d 'No effect, as in rrdtool'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -l alt-y-mrtg -d 'No effect, as in rrdtool'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "graph" -d 'Draw a graph'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "graphv" -d 'Draw a graph'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "show" -d 'Draw files, folders or patterns in the terminal'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "stats" -d 'Print the statistics of each series in files, folders or patterns'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "inspect" -d 'Show what files hold, and mark those that are stale or damaged'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "serve" -d 'Show a folder of RRD files in a browser, and answer requests for graphs'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "site" -d 'Write the graphs of a folder of RRD files as static pages'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "batch" -d 'Draw many graphs at once, from one command a line'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "test" -d 'Run a batch file, and compare all its results with the expected ones'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "compare" -d 'Compare two pictures, or two folders of pictures, pixel by pixel'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "link" -d 'Set up the rrdtool link for a front end, and try it'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "xport" -d 'Print series as XML, JSON or CSV, as rrdtool xport does.'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "query" -d 'Graph Prometheus queries'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "info" -d 'Print the header of an RRD file, as rrdtool info does.'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "fetch" -d 'Print the rows of one archive, as rrdtool fetch does.'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "last" -d 'Print the time of the last update, as rrdtool last does.'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "first" -d 'Print the time of an archive\'s oldest row, as rrdtool first does.'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "lastupdate" -d 'Print the last update\'s time and inputs, as rrdtool lastupdate does.'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "dump" -d 'Write a whole RRD file as XML, as rrdtool dump does.'
complete -c rrdgraph -n "__fish_rrdgraph_needs_command" -a "list" -d 'List the RRD files in a folder, as rrdtool list does.'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l period -d 'Start and end at once, such as yesterday, \'last month\', 2024-03 or 2024-W10' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s s -l start -d 'Start of the range [default: end-24h]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s e -l end -d 'End of the range [default: now]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l now -d 'Pin the clock [default: $RRDGRAPH_NOW]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l timezone -d 'Local zone, such as Europe/Berlin [default: $TZ]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s d -l daemon -d 'Read through rrdcached; empty reads the files [default: $RRDCACHED_ADDRESS]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l per -d 'Make each row an hour, day, week, month or year of the local calendar' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s S -l step -d 'Least seconds to a row [default: those of one pixel]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l as -d 'level, rate, amount or reading: what every series is, or one [default: what its file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l shape -d 'line, area, stack or bar [default: by each series\' kind]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l top -d 'Keep the N highest series; of a folder, compare its hosts' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l by -d 'min, average, max, last, p95 or total: what series are sorted by [default: average]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l compare -d 'Also show each series as it was so much earlier, such as 1w or 1y' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l drop-above -d 'Greater values, such as over 1G in the unit that is shown, are unknown' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l graph -d 'Of a folder\'s graphs, only those with this title, or with these words in it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv-time -d 'Name or number of the column of times' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv-dates -d 'dmy, mdy or ymd: how to read 01/02/03' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv-zone -d 'Zone of times without an offset [default: the local one]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv-decimal -d 'point or comma: the decimal mark in 1,234 and 1.234' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv-stamp -d 'end or start: where in its interval a row\'s time lies [default: what the file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv-key -d 'A column that tells series apart; none makes each row an event [default: what the rows show]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv-missing -d 'A number or word that stands for an unknown value [default: nines, such as -999, far outside the rest]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv-gap -d 'Rows further apart than this, such as 15min, have a gap between them [default: by their spacing]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv-encoding -d 'Such as shift_jis [default: what the file looks like]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s a -l imgformat -d 'PNG, SVG, PDF or EPS; for the data, XML, XMLENUM, JSON, JSONTIME, CSV, TSV or SSV' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s f -l imginfo -d 'Print the file\'s name, width and height by a format with %s, %lu and %lu' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l graph-type -d 'TIME; XY is refused, as in rrdtool' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s w -l width -d 'Width of the plot area [default: 400]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s h -l height -d 'Height of the plot area [default: 100]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s m -l zoom -d 'Magnify everything [default: 1]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l border -d 'Width of the picture\'s edge [default: 2]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s u -l upper-limit -d 'Top of the range, unless the data goes higher' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s l -l lower-limit -d 'Bottom of the range, unless the data goes lower' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s v -l vertical-label -d 'Caption of the axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l vertical-label-angle -d 'Turn the caption: 90 reads upwards, 270 downwards [default: 90]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s b -l base -d '1000 or 1024: the base of SI prefixes [default: 1000]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s X -l units-exponent -d 'Fix the labels\' power of ten: 0 for no prefix, 3 for k' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s L -l units-length -d 'Room for the labels [default: 6]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l units -d 'Use SI prefixes on a logarithmic axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s y -l y-grid -d 'A line every STEP and a label every FACTOR lines, or none' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l left-axis-formatter -d 'numeric, timestamp or duration [default: numeric]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l left-axis-format -d 'Format of the labels, such as \'%.1lf %sB/s\', where %s is the SI prefix' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l right-axis -d 'Label the right side with value * SCALE + SHIFT; auto gives the elements marked :yaxis=2 an axis of their own' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l right-upper-limit -d 'Top of an auto axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l right-lower-limit -d 'Bottom of an auto axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l right-axis-label -d 'Caption of the axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l right-axis-label-angle -d 'Turn the caption [default: 90]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l right-axis-range -d 'Leave out the labels outside this range; either end may be empty' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l right-axis-formatter -d 'As --left-axis-formatter' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l right-axis-format -d 'As --left-axis-format; without %s, values are not scaled' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s x -l x-grid -d 'UNIT:N:UNIT:N:UNIT:N:SPAN:FORMAT for minor lines, major lines and labels, the seconds that a label spans, and its strftime format; or none. UNIT is SECOND, MINUTE, HOUR, DAY, WEEK, MONTH or YEAR' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l week-fmt -d 'Format of automatic week labels [default: Week %V]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l grid-dash -d 'Dashes of grid lines; 1:0 is solid [default: 1:1]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s t -l title -d 'Title, of up to three lines parted by \\n or <br>' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l verbatim-title -d 'Title, in which nothing is a code' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s W -l watermark -d 'Faint text at the bottom' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l legend-position -d 'north, south, west or east [default: south]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l legend-direction -d 'topdown, bottomup, or bottomup2, which leaves outer comments in place [default: topdown]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s T -l tabwidth -d 'Distance between tab stops [default: 40]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s n -l font -d 'Font of DEFAULT, TITLE, AXIS, UNIT, LEGEND or WATERMARK; size 0 keeps the size' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s R -l font-render-mode -d 'normal, light (slightly hinted) or mono (not smoothed)' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l like -d 'Paint as the rrdtool of debian12, ubuntu24.04, rhel9 and others does; or 1.8,cairo-1.18; or installed' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l look -d 'classic is rrdtool\'s layout; modern has measured margins, round labels and a quiet grid, in the light or dark theme [default: classic]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l theme -d 'classic, light or dark [default: classic]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s c -l color -d 'Colour of BACK, CANVAS, SHADEA, SHADEB, GRID, MGRID, FONT, AXIS, ARROW or FRAME' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s G -l graph-render-mode -d 'normal, or mono for no anti-aliasing' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s B -l font-smoothing-threshold -d 'No effect, as in rrdtool' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l exact-stats -d 'VDEF, PRINT and GPRINT use the finest archive that covers the range, at any width'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l check -d 'Only validate the command: open no RRD and write nothing'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l explain -d 'Print the whole command that an automatic graph stands for, and draw nothing'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l quiet -d 'Print no warnings'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s Z -l use-nan-for-all-missing-data -d 'A missing file, archive or data source gives unknown values'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l utc -d 'Show the time axis and :strftime in UTC'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l total -d 'Show what each rate comes to in a period, such as kWh for watts'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l no-statistics -d 'Put only names in the legend'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l sum -d 'Add the series up; those of one name, where names repeat'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l everything -d 'Also draw a folder\'s graphs of details, and those of nothing but zeros'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l interactive -d 'Make an SVG for the web: sized in pixels, with real text, and values on hover'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s z -l lazy -d 'Keep a picture that is younger than one pixel\'s worth of time'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l add-jsontime -d 'Make graphv also print the data, as JSONTIME'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l csv -d 'Write CSV for a spreadsheet, with ISO times and, unless --maxrows is given, every row'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l all-rows -d 'Export every row of the finest archive that covers the range'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s D -l full-size-mode -d 'Width and height are those of the whole picture'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s j -l only-graph -d 'Draw the plot area alone'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s r -l rigid -d 'Keep the limits, whatever the data'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l allow-shrink -d 'With --rigid, still narrow the range to the data'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s A -l alt-autoscale -d 'Follow the data closely at both ends'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s J -l alt-autoscale-min -d 'Follow the data closely at the bottom'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s M -l alt-autoscale-max -d 'Follow the data closely at the top'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s o -l logarithmic -d 'Use a logarithmic axis'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s Y -l alt-y-grid -d 'Choose the grid by the length of the range, which suits narrow ones'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s I -l no-minor -d 'Leave out minor grid lines'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l disable-rrdtool-tag -d 'Drop the margin that rrdtool writes its name in'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s g -l no-legend -d 'Leave out the legend'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s F -l force-rules-legend -d 'Keep the legends of rules that are out of range'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l dynamic-labels -d 'Give swatches the shape of their element'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s P -l pango-markup -d 'Read all text as Pango markup'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l force-theme -d 'Ignore every --color, for front ends that pass their own'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s E -l slope-mode -d 'Join values by slopes, not stairs'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s N -l no-gridfit -d 'Do not snap lines and areas to pixels'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -s i -l interlaced -d 'No effect, as in rrdtool'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graph" -l alt-y-mrtg -d 'No effect, as in rrdtool'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l period -d 'Start and end at once, such as yesterday, \'last month\', 2024-03 or 2024-W10' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s s -l start -d 'Start of the range [default: end-24h]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s e -l end -d 'End of the range [default: now]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l now -d 'Pin the clock [default: $RRDGRAPH_NOW]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l timezone -d 'Local zone, such as Europe/Berlin [default: $TZ]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s d -l daemon -d 'Read through rrdcached; empty reads the files [default: $RRDCACHED_ADDRESS]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l per -d 'Make each row an hour, day, week, month or year of the local calendar' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s S -l step -d 'Least seconds to a row [default: those of one pixel]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l as -d 'level, rate, amount or reading: what every series is, or one [default: what its file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l shape -d 'line, area, stack or bar [default: by each series\' kind]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l top -d 'Keep the N highest series; of a folder, compare its hosts' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l by -d 'min, average, max, last, p95 or total: what series are sorted by [default: average]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l compare -d 'Also show each series as it was so much earlier, such as 1w or 1y' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l drop-above -d 'Greater values, such as over 1G in the unit that is shown, are unknown' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l graph -d 'Of a folder\'s graphs, only those with this title, or with these words in it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv-time -d 'Name or number of the column of times' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv-dates -d 'dmy, mdy or ymd: how to read 01/02/03' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv-zone -d 'Zone of times without an offset [default: the local one]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv-decimal -d 'point or comma: the decimal mark in 1,234 and 1.234' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv-stamp -d 'end or start: where in its interval a row\'s time lies [default: what the file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv-key -d 'A column that tells series apart; none makes each row an event [default: what the rows show]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv-missing -d 'A number or word that stands for an unknown value [default: nines, such as -999, far outside the rest]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv-gap -d 'Rows further apart than this, such as 15min, have a gap between them [default: by their spacing]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv-encoding -d 'Such as shift_jis [default: what the file looks like]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s a -l imgformat -d 'PNG, SVG, PDF or EPS; for the data, XML, XMLENUM, JSON, JSONTIME, CSV, TSV or SSV' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s f -l imginfo -d 'Print the file\'s name, width and height by a format with %s, %lu and %lu' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l graph-type -d 'TIME; XY is refused, as in rrdtool' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s w -l width -d 'Width of the plot area [default: 400]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s h -l height -d 'Height of the plot area [default: 100]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s m -l zoom -d 'Magnify everything [default: 1]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l border -d 'Width of the picture\'s edge [default: 2]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s u -l upper-limit -d 'Top of the range, unless the data goes higher' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s l -l lower-limit -d 'Bottom of the range, unless the data goes lower' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s v -l vertical-label -d 'Caption of the axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l vertical-label-angle -d 'Turn the caption: 90 reads upwards, 270 downwards [default: 90]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s b -l base -d '1000 or 1024: the base of SI prefixes [default: 1000]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s X -l units-exponent -d 'Fix the labels\' power of ten: 0 for no prefix, 3 for k' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s L -l units-length -d 'Room for the labels [default: 6]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l units -d 'Use SI prefixes on a logarithmic axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s y -l y-grid -d 'A line every STEP and a label every FACTOR lines, or none' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l left-axis-formatter -d 'numeric, timestamp or duration [default: numeric]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l left-axis-format -d 'Format of the labels, such as \'%.1lf %sB/s\', where %s is the SI prefix' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l right-axis -d 'Label the right side with value * SCALE + SHIFT; auto gives the elements marked :yaxis=2 an axis of their own' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l right-upper-limit -d 'Top of an auto axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l right-lower-limit -d 'Bottom of an auto axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l right-axis-label -d 'Caption of the axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l right-axis-label-angle -d 'Turn the caption [default: 90]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l right-axis-range -d 'Leave out the labels outside this range; either end may be empty' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l right-axis-formatter -d 'As --left-axis-formatter' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l right-axis-format -d 'As --left-axis-format; without %s, values are not scaled' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s x -l x-grid -d 'UNIT:N:UNIT:N:UNIT:N:SPAN:FORMAT for minor lines, major lines and labels, the seconds that a label spans, and its strftime format; or none. UNIT is SECOND, MINUTE, HOUR, DAY, WEEK, MONTH or YEAR' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l week-fmt -d 'Format of automatic week labels [default: Week %V]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l grid-dash -d 'Dashes of grid lines; 1:0 is solid [default: 1:1]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s t -l title -d 'Title, of up to three lines parted by \\n or <br>' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l verbatim-title -d 'Title, in which nothing is a code' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s W -l watermark -d 'Faint text at the bottom' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l legend-position -d 'north, south, west or east [default: south]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l legend-direction -d 'topdown, bottomup, or bottomup2, which leaves outer comments in place [default: topdown]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s T -l tabwidth -d 'Distance between tab stops [default: 40]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s n -l font -d 'Font of DEFAULT, TITLE, AXIS, UNIT, LEGEND or WATERMARK; size 0 keeps the size' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s R -l font-render-mode -d 'normal, light (slightly hinted) or mono (not smoothed)' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l like -d 'Paint as the rrdtool of debian12, ubuntu24.04, rhel9 and others does; or 1.8,cairo-1.18; or installed' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l look -d 'classic is rrdtool\'s layout; modern has measured margins, round labels and a quiet grid, in the light or dark theme [default: classic]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l theme -d 'classic, light or dark [default: classic]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s c -l color -d 'Colour of BACK, CANVAS, SHADEA, SHADEB, GRID, MGRID, FONT, AXIS, ARROW or FRAME' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s G -l graph-render-mode -d 'normal, or mono for no anti-aliasing' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s B -l font-smoothing-threshold -d 'No effect, as in rrdtool' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l exact-stats -d 'VDEF, PRINT and GPRINT use the finest archive that covers the range, at any width'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l check -d 'Only validate the command: open no RRD and write nothing'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l explain -d 'Print the whole command that an automatic graph stands for, and draw nothing'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l quiet -d 'Print no warnings'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s Z -l use-nan-for-all-missing-data -d 'A missing file, archive or data source gives unknown values'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l utc -d 'Show the time axis and :strftime in UTC'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l total -d 'Show what each rate comes to in a period, such as kWh for watts'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l no-statistics -d 'Put only names in the legend'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l sum -d 'Add the series up; those of one name, where names repeat'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l everything -d 'Also draw a folder\'s graphs of details, and those of nothing but zeros'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l interactive -d 'Make an SVG for the web: sized in pixels, with real text, and values on hover'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s z -l lazy -d 'Keep a picture that is younger than one pixel\'s worth of time'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l add-jsontime -d 'Make graphv also print the data, as JSONTIME'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l csv -d 'Write CSV for a spreadsheet, with ISO times and, unless --maxrows is given, every row'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l all-rows -d 'Export every row of the finest archive that covers the range'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s D -l full-size-mode -d 'Width and height are those of the whole picture'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s j -l only-graph -d 'Draw the plot area alone'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s r -l rigid -d 'Keep the limits, whatever the data'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l allow-shrink -d 'With --rigid, still narrow the range to the data'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s A -l alt-autoscale -d 'Follow the data closely at both ends'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s J -l alt-autoscale-min -d 'Follow the data closely at the bottom'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s M -l alt-autoscale-max -d 'Follow the data closely at the top'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s o -l logarithmic -d 'Use a logarithmic axis'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s Y -l alt-y-grid -d 'Choose the grid by the length of the range, which suits narrow ones'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s I -l no-minor -d 'Leave out minor grid lines'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l disable-rrdtool-tag -d 'Drop the margin that rrdtool writes its name in'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s g -l no-legend -d 'Leave out the legend'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s F -l force-rules-legend -d 'Keep the legends of rules that are out of range'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l dynamic-labels -d 'Give swatches the shape of their element'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s P -l pango-markup -d 'Read all text as Pango markup'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l force-theme -d 'Ignore every --color, for front ends that pass their own'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s E -l slope-mode -d 'Join values by slopes, not stairs'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s N -l no-gridfit -d 'Do not snap lines and areas to pixels'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -s i -l interlaced -d 'No effect, as in rrdtool'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand graphv" -l alt-y-mrtg -d 'No effect, as in rrdtool'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l period -d 'Start and end at once, such as yesterday, \'last month\', 2024-03 or 2024-W10' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s s -l start -d 'Start of the range [default: end-24h]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s e -l end -d 'End of the range [default: now]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l now -d 'Pin the clock [default: $RRDGRAPH_NOW]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l timezone -d 'Local zone, such as Europe/Berlin [default: $TZ]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s d -l daemon -d 'Read through rrdcached; empty reads the files [default: $RRDCACHED_ADDRESS]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l per -d 'Make each row an hour, day, week, month or year of the local calendar' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s S -l step -d 'Least seconds to a row [default: those of one pixel]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l as -d 'level, rate, amount or reading: what every series is, or one [default: what its file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l shape -d 'line, area, stack or bar [default: by each series\' kind]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l top -d 'Keep the N highest series; of a folder, compare its hosts' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l by -d 'min, average, max, last, p95 or total: what series are sorted by [default: average]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l compare -d 'Also show each series as it was so much earlier, such as 1w or 1y' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l drop-above -d 'Greater values, such as over 1G in the unit that is shown, are unknown' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l graph -d 'Of a folder\'s graphs, only those with this title, or with these words in it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l csv-time -d 'Name or number of the column of times' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l csv-dates -d 'dmy, mdy or ymd: how to read 01/02/03' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l csv-zone -d 'Zone of times without an offset [default: the local one]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l csv-decimal -d 'point or comma: the decimal mark in 1,234 and 1.234' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l csv-stamp -d 'end or start: where in its interval a row\'s time lies [default: what the file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l csv-key -d 'A column that tells series apart; none makes each row an event [default: what the rows show]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l csv-missing -d 'A number or word that stands for an unknown value [default: nines, such as -999, far outside the rest]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l csv-gap -d 'Rows further apart than this, such as 15min, have a gap between them [default: by their spacing]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l csv-encoding -d 'Such as shift_jis [default: what the file looks like]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s w -l width -d 'Width of the plot area [default: 400]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s h -l height -d 'Height of the plot area [default: 100]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s m -l zoom -d 'Magnify everything [default: 1]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l border -d 'Width of the picture\'s edge [default: 2]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s u -l upper-limit -d 'Top of the range, unless the data goes higher' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s l -l lower-limit -d 'Bottom of the range, unless the data goes lower' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s v -l vertical-label -d 'Caption of the axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l vertical-label-angle -d 'Turn the caption: 90 reads upwards, 270 downwards [default: 90]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s b -l base -d '1000 or 1024: the base of SI prefixes [default: 1000]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s X -l units-exponent -d 'Fix the labels\' power of ten: 0 for no prefix, 3 for k' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s L -l units-length -d 'Room for the labels [default: 6]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l units -d 'Use SI prefixes on a logarithmic axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s y -l y-grid -d 'A line every STEP and a label every FACTOR lines, or none' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l left-axis-formatter -d 'numeric, timestamp or duration [default: numeric]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l left-axis-format -d 'Format of the labels, such as \'%.1lf %sB/s\', where %s is the SI prefix' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l right-axis -d 'Label the right side with value * SCALE + SHIFT; auto gives the elements marked :yaxis=2 an axis of their own' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l right-upper-limit -d 'Top of an auto axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l right-lower-limit -d 'Bottom of an auto axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l right-axis-label -d 'Caption of the axis' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l right-axis-label-angle -d 'Turn the caption [default: 90]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l right-axis-range -d 'Leave out the labels outside this range; either end may be empty' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l right-axis-formatter -d 'As --left-axis-formatter' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l right-axis-format -d 'As --left-axis-format; without %s, values are not scaled' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s x -l x-grid -d 'UNIT:N:UNIT:N:UNIT:N:SPAN:FORMAT for minor lines, major lines and labels, the seconds that a label spans, and its strftime format; or none. UNIT is SECOND, MINUTE, HOUR, DAY, WEEK, MONTH or YEAR' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l week-fmt -d 'Format of automatic week labels [default: Week %V]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l grid-dash -d 'Dashes of grid lines; 1:0 is solid [default: 1:1]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s t -l title -d 'Title, of up to three lines parted by \\n or <br>' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l verbatim-title -d 'Title, in which nothing is a code' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s W -l watermark -d 'Faint text at the bottom' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l legend-position -d 'north, south, west or east [default: south]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l legend-direction -d 'topdown, bottomup, or bottomup2, which leaves outer comments in place [default: topdown]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s T -l tabwidth -d 'Distance between tab stops [default: 40]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s n -l font -d 'Font of DEFAULT, TITLE, AXIS, UNIT, LEGEND or WATERMARK; size 0 keeps the size' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s R -l font-render-mode -d 'normal, light (slightly hinted) or mono (not smoothed)' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l like -d 'Paint as the rrdtool of debian12, ubuntu24.04, rhel9 and others does; or 1.8,cairo-1.18; or installed' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l look -d 'classic is rrdtool\'s layout; modern has measured margins, round labels and a quiet grid, in the light or dark theme [default: classic]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l theme -d 'classic, light or dark [default: classic]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s c -l color -d 'Colour of BACK, CANVAS, SHADEA, SHADEB, GRID, MGRID, FONT, AXIS, ARROW or FRAME' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s G -l graph-render-mode -d 'normal, or mono for no anti-aliasing' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l text -d 'Draw with characters, whatever the terminal can show'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l help -d 'Print help'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l list -d 'Draw nothing, and list each host\'s graphs by the titles that --graph takes'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l exact-stats -d 'VDEF, PRINT and GPRINT use the finest archive that covers the range, at any width'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l quiet -d 'Print no warnings'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s Z -l use-nan-for-all-missing-data -d 'A missing file, archive or data source gives unknown values'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l utc -d 'Show the time axis and :strftime in UTC'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l total -d 'Show what each rate comes to in a period, such as kWh for watts'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l no-statistics -d 'Put only names in the legend'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l sum -d 'Add the series up; those of one name, where names repeat'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l everything -d 'Also draw a folder\'s graphs of details, and those of nothing but zeros'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s D -l full-size-mode -d 'Width and height are those of the whole picture'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s j -l only-graph -d 'Draw the plot area alone'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s r -l rigid -d 'Keep the limits, whatever the data'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l allow-shrink -d 'With --rigid, still narrow the range to the data'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s A -l alt-autoscale -d 'Follow the data closely at both ends'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s J -l alt-autoscale-min -d 'Follow the data closely at the bottom'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s M -l alt-autoscale-max -d 'Follow the data closely at the top'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s o -l logarithmic -d 'Use a logarithmic axis'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s Y -l alt-y-grid -d 'Choose the grid by the length of the range, which suits narrow ones'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s I -l no-minor -d 'Leave out minor grid lines'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l disable-rrdtool-tag -d 'Drop the margin that rrdtool writes its name in'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s g -l no-legend -d 'Leave out the legend'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s F -l force-rules-legend -d 'Keep the legends of rules that are out of range'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l dynamic-labels -d 'Give swatches the shape of their element'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s P -l pango-markup -d 'Read all text as Pango markup'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -l force-theme -d 'Ignore every --color, for front ends that pass their own'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s E -l slope-mode -d 'Join values by slopes, not stairs'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand show" -s N -l no-gridfit -d 'Do not snap lines and areas to pixels'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l period -d 'Start and end at once, such as yesterday, \'last month\', 2024-03 or 2024-W10' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -s s -l start -d 'Start of the range [default: end-24h]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -s e -l end -d 'End of the range [default: now]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l now -d 'Pin the clock [default: $RRDGRAPH_NOW]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l timezone -d 'Local zone, such as Europe/Berlin [default: $TZ]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -s d -l daemon -d 'Read through rrdcached; empty reads the files [default: $RRDCACHED_ADDRESS]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l as -d 'level, rate, amount or reading: what every series is, or one [default: what its file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l top -d 'Keep the N highest series; of a folder, compare its hosts' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l by -d 'min, average, max, last, p95 or total: what series are sorted by [default: average]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l compare -d 'Also show each series as it was so much earlier, such as 1w or 1y' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l drop-above -d 'Greater values, such as over 1G in the unit that is shown, are unknown' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l graph -d 'Of a folder\'s graphs, only those with this title, or with these words in it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv-time -d 'Name or number of the column of times' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv-dates -d 'dmy, mdy or ymd: how to read 01/02/03' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv-zone -d 'Zone of times without an offset [default: the local one]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv-decimal -d 'point or comma: the decimal mark in 1,234 and 1.234' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv-stamp -d 'end or start: where in its interval a row\'s time lies [default: what the file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv-key -d 'A column that tells series apart; none makes each row an event [default: what the rows show]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv-missing -d 'A number or word that stands for an unknown value [default: nines, such as -999, far outside the rest]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv-gap -d 'Rows further apart than this, such as 15min, have a gap between them [default: by their spacing]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv-encoding -d 'Such as shift_jis [default: what the file looks like]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l csv -d 'Print plain numbers as CSV'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l json -d 'Print plain numbers as JSON'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l sum -d 'Add the series up; those of one name, where names repeat'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand stats" -l everything -d 'Also draw a folder\'s graphs of details, and those of nothing but zeros'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l now -d 'Pin the clock [default: $RRDGRAPH_NOW]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l timezone -d 'Local zone, such as Europe/Berlin [default: $TZ]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -s d -l daemon -d 'Read through rrdcached; empty reads the files [default: $RRDCACHED_ADDRESS]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l csv-time -d 'Name or number of the column of times' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l csv-dates -d 'dmy, mdy or ymd: how to read 01/02/03' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l csv-zone -d 'Zone of times without an offset [default: the local one]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l csv-decimal -d 'point or comma: the decimal mark in 1,234 and 1.234' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l csv-stamp -d 'end or start: where in its interval a row\'s time lies [default: what the file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l csv-key -d 'A column that tells series apart; none makes each row an event [default: what the rows show]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l csv-missing -d 'A number or word that stands for an unknown value [default: nines, such as -999, far outside the rest]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l csv-gap -d 'Rows further apart than this, such as 15min, have a gap between them [default: by their spacing]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l csv-encoding -d 'Such as shift_jis [default: what the file looks like]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l json -d 'Print a JSON array, with an object for each file'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand inspect" -l problems -d 'List only stale and damaged files, a line for each'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l listen -d 'Where to listen; port 0 is any [default: 127.0.0.1:7380]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l graphs -d 'A batch file, whose graphs become the dashboard' -r -F
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -s d -l daemon -d 'Have rrdcached flush a file before it is read [default: $RRDCACHED_ADDRESS]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l token-file -d 'Take the token from this file, so that it outlasts a restart [default: $RRDGRAPH_TOKEN_FILE]' -r -F
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l allow-host -d 'A name that a proxy passes on in Host; may be repeated' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l jobs -d 'Draw at most this many large graphs at a time [default: one for each core, up to 4]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l queue -d 'Take on this many more requests, and answer 503 to the rest' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l deadline -d 'End a request that takes longer' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l prometheus -d 'The server, with any path prefix [env: PROMETHEUS_URL]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l basic-auth-file -d 'Holds USER:PASSWORD [env: PROMETHEUS_USER, PROMETHEUS_PASSWORD]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l bearer-token-file -d 'Holds a token [env: PROMETHEUS_TOKEN]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l header -d 'Sends a header, such as X-Scope-OrgID; @FILE holds one to a line' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l param -d 'Adds a parameter to the server\'s URL; @FILE holds one to a line' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l ca-file -d 'PEM certificates to trust in place of the system\'s: authorities, or the server\'s own' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l client-cert -d 'A PEM certificate to show the server' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l client-key -d 'Its PEM key [default: in the certificate\'s file]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l timeout -d 'The longest wait for each query [default: 2m]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l reply-limit -d 'The largest reply, once unpacked [default: 256]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l public -d 'Have no token: let in everyone who can reach the address'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand serve" -l log-requests -d 'Log every request on stderr, and not only the server\'s faults'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand site" -s d -l daemon -d 'Have rrdcached flush a file before it is read [default: $RRDCACHED_ADDRESS]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand site" -s j -l jobs -d 'Draw at most this many at a time [default: one for each core]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand batch" -s j -l jobs -d 'Draw at most this many at a time [default: one for each core]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l expected -d 'The expected results [default: expected, beside FILE]' -r -f -a "(__fish_complete_directories)"
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l against -d 'Take the expected results from this real rrdtool' -r -F
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l now -d 'Set the clock [default: the recorded one, or the present]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l tolerance -d 'Forgive an error of up to N, of 255, in any channel' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l max-pixels -d 'Forgive this many differing pixels in a picture' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l ignore -d 'Leave out a region; may be repeated' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l report -d 'Write a page for looking through the differences' -r -F
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l junit -d 'Write the results as JUnit XML' -r -F
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l bless -d 'Record the results and the clock, and remove what is no longer drawn'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l ignore-rrdtool-tag -d 'Leave out the name that rrdtool writes down the right edge'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l json -d 'Print the results as JSON'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand test" -l quiet -d 'Show no warnings'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l tolerance -d 'Forgive an error of up to N, of 255, in any channel' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l max-pixels -d 'Forgive this many differing pixels in a picture' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l ignore -d 'Leave out a region; may be repeated' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l report -d 'Write a page for looking through the differences' -r -F
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l junit -d 'Write the results as JUnit XML' -r -F
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l diff -d 'Write expected, actual and difference side by side, as PNG' -r -F
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l ignore-rrdtool-tag -d 'Leave out the name that rrdtool writes down the right edge'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l json -d 'Print the results as JSON'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l quiet -d 'Show no warnings'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand compare" -l bless -d 'Copy new and differing pictures over the expected ones, and list them'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand link" -l rrdtool -d 'The real rrdtool [default: the first that is found]' -r -F
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand link" -l options -d 'Options for every graph, such as \'--zoom 2\'' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l period -d 'Start and end at once, such as yesterday, \'last month\', 2024-03 or 2024-W10' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -s s -l start -d 'Start of the range [default: end-24h]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -s e -l end -d 'End of the range [default: now]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l now -d 'Pin the clock [default: $RRDGRAPH_NOW]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l timezone -d 'Local zone, such as Europe/Berlin [default: $TZ]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -s d -l daemon -d 'Read through rrdcached; empty reads the files [default: $RRDCACHED_ADDRESS]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l per -d 'Make each row an hour, day, week, month or year of the local calendar' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l as -d 'level, rate, amount or reading: what every series is, or one [default: what its file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l shape -d 'line, area, stack or bar [default: by each series\' kind]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l top -d 'Keep the N highest series; of a folder, compare its hosts' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l by -d 'min, average, max, last, p95 or total: what series are sorted by [default: average]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l compare -d 'Also show each series as it was so much earlier, such as 1w or 1y' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l drop-above -d 'Greater values, such as over 1G in the unit that is shown, are unknown' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l graph -d 'Of a folder\'s graphs, only those with this title, or with these words in it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv-time -d 'Name or number of the column of times' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv-dates -d 'dmy, mdy or ymd: how to read 01/02/03' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv-zone -d 'Zone of times without an offset [default: the local one]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv-decimal -d 'point or comma: the decimal mark in 1,234 and 1.234' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv-stamp -d 'end or start: where in its interval a row\'s time lies [default: what the file says]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv-key -d 'A column that tells series apart; none makes each row an event [default: what the rows show]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv-missing -d 'A number or word that stands for an unknown value [default: nines, such as -999, far outside the rest]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv-gap -d 'Rows further apart than this, such as 15min, have a gap between them [default: by their spacing]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv-encoding -d 'Such as shift_jis [default: what the file looks like]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -s S -l step -d 'Least seconds to a row' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -s m -l maxrows -d 'Choose a step that gives about this many rows at most [default: 400]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l exact-stats -d 'VDEF, PRINT and GPRINT use the finest archive that covers the range, at any width'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l check -d 'Only validate the command: open no RRD and write nothing'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l explain -d 'Print the whole command that an automatic graph stands for, and draw nothing'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l quiet -d 'Print no warnings'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l total -d 'Show what each rate comes to in a period, such as kWh for watts'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l no-statistics -d 'Put only names in the legend'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l sum -d 'Add the series up; those of one name, where names repeat'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l everything -d 'Also draw a folder\'s graphs of details, and those of nothing but zeros'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l json -d 'Write JSON, not XML'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -s t -l showtime -d 'Put its time in every row'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l enumds -d 'Number the value tags of XML'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l csv -d 'Write CSV for a spreadsheet, with ISO times and, unless --maxrows is given, every row'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand xport" -l all-rows -d 'Export every row of the finest archive that covers the range'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l prometheus -d 'The server, with any path prefix [env: PROMETHEUS_URL]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l basic-auth-file -d 'Holds USER:PASSWORD [env: PROMETHEUS_USER, PROMETHEUS_PASSWORD]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l bearer-token-file -d 'Holds a token [env: PROMETHEUS_TOKEN]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l header -d 'Sends a header, such as X-Scope-OrgID; @FILE holds one to a line' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l param -d 'Adds a parameter to the server\'s URL; @FILE holds one to a line' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l ca-file -d 'PEM certificates to trust in place of the system\'s: authorities, or the server\'s own' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l client-cert -d 'A PEM certificate to show the server' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l client-key -d 'Its PEM key [default: in the certificate\'s file]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l timeout -d 'The longest wait for each query [default: 2m]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l reply-limit -d 'The largest reply, once unpacked [default: 256]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s s -l start -d 'Where the graph starts [default: e-3h]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s e -l end -d 'Where the graph ends [default: now]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l period -d 'Start and end at once, such as yesterday, \'last month\' or 2024-03' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s S -l step -d 'Puts the points at least this far apart' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l min-step -d 'The finest step there is data for [default: 1m]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l now -d 'Takes this for the present' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l timezone -d 'A name or offset; repeat it for more time axes [default: local]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s a -l imgformat -d 'png, svg, pdf, eps, csv, txt, json or stats.json [default: by FILE\'s ending, or png]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s w -l width -d 'From 64 to 2000 [default: 700]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s h -l height -d 'From 64 to 1000 [default: 300]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l layout -d 'What the size measures: canvas, image, iw or ih [default: canvas]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s t -l title -d 'May use the labels that all lines share' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l look -d 'classic or modern [default: classic]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s m -l zoom -d 'Magnifies everything, from 0.1 to 10 times [default: 1]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l theme -d 'light, dark or classic [default: light]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l hints -d 'ambiguous-multi-y keeps several axes in the text colour' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s l -l lower-limit -d 'A number, auto-style or auto-data [default: auto-style]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l lower-limit.0 -d 'A number, auto-style or auto-data [default: auto-style]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l lower-limit.1 -d 'A number, auto-style or auto-data [default: auto-style]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l lower-limit.2 -d 'A number, auto-style or auto-data [default: auto-style]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l lower-limit.3 -d 'A number, auto-style or auto-data [default: auto-style]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l lower-limit.4 -d 'A number, auto-style or auto-data [default: auto-style]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s u -l upper-limit -d 'The same for the top' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l upper-limit.0 -d 'The same for the top' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l upper-limit.1 -d 'The same for the top' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l upper-limit.2 -d 'The same for the top' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l upper-limit.3 -d 'The same for the top' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l upper-limit.4 -d 'The same for the top' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s v -l vertical-label -d 'May use the labels that the axis\'s lines share' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l vertical-label.0 -d 'May use the labels that the axis\'s lines share' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l vertical-label.1 -d 'May use the labels that the axis\'s lines share' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l vertical-label.2 -d 'May use the labels that the axis\'s lines share' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l vertical-label.3 -d 'May use the labels that the axis\'s lines share' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l vertical-label.4 -d 'May use the labels that the axis\'s lines share' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l scale -d 'linear, log, pow2 or sqrt [default: linear]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l scale.0 -d 'linear, log, pow2 or sqrt [default: linear]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l scale.1 -d 'linear, log, pow2 or sqrt [default: linear]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l scale.2 -d 'linear, log, pow2 or sqrt [default: linear]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l scale.3 -d 'linear, log, pow2 or sqrt [default: linear]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l scale.4 -d 'linear, log, pow2 or sqrt [default: linear]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l tick-labels -d 'decimal, binary, duration or off [default: decimal]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l tick-labels.0 -d 'decimal, binary, duration or off [default: decimal]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l tick-labels.1 -d 'decimal, binary, duration or off [default: decimal]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l tick-labels.2 -d 'decimal, binary, duration or off [default: decimal]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l tick-labels.3 -d 'decimal, binary, duration or off [default: decimal]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l tick-labels.4 -d 'decimal, binary, duration or off [default: decimal]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l palette -d 'A name or colors:f00,00f, with or without hash: before it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l palette.0 -d 'A name or colors:f00,00f, with or without hash: before it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l palette.1 -d 'A name or colors:f00,00f, with or without hash: before it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l palette.2 -d 'A name or colors:f00,00f, with or without hash: before it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l palette.3 -d 'A name or colors:f00,00f, with or without hash: before it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l palette.4 -d 'A name or colors:f00,00f, with or without hash: before it' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l sort -d 'legend, min, max, avg, total, last or count' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l sort.0 -d 'legend, min, max, avg, total, last or count' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l sort.1 -d 'legend, min, max, avg, total, last or count' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l sort.2 -d 'legend, min, max, avg, total, last or count' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l sort.3 -d 'legend, min, max, avg, total, last or count' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l sort.4 -d 'legend, min, max, avg, total, last or count' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l order -d 'asc or desc [default: asc]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l order.0 -d 'asc or desc [default: asc]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l order.1 -d 'asc or desc [default: asc]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l order.2 -d 'asc or desc [default: asc]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l order.3 -d 'asc or desc [default: asc]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l order.4 -d 'asc or desc [default: asc]' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s n -l font -d 'Font of DEFAULT, TITLE, AXIS, UNIT or LEGEND; size 0 keeps the size' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l help -d 'Print help'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l check -d 'Only validate the command: ask no server and write nothing'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l quiet -d 'Print no warnings'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l interactive -d 'Makes an SVG for the web, with values on hover'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s g -l no-legend -d 'Leaves out the legend'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l no-legend-stats -d 'Leaves the statistics out of the legend'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s j -l only-graph -d 'Draws the plot area alone'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l axis-per-line -d 'Gives each of up to four lines its own axis'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -s o -l logarithmic -d 'Short for --scale log'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l logarithmic.0 -d 'Short for --scale log'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l logarithmic.1 -d 'Short for --scale log'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l logarithmic.2 -d 'Short for --scale log'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l logarithmic.3 -d 'Short for --scale log'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l logarithmic.4 -d 'Short for --scale log'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l stack -d 'Stacks the lines that have no style of their own'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l stack.0 -d 'Stacks the lines that have no style of their own'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l stack.1 -d 'Stacks the lines that have no style of their own'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l stack.2 -d 'Stacks the lines that have no style of their own'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l stack.3 -d 'Stacks the lines that have no style of their own'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand query" -l stack.4 -d 'Stacks the lines that have no style of their own'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand info" -s d -l daemon -d 'Ask this rrdcached; RRDCACHED_ADDRESS by default' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand info" -s F -l noflush -d 'Do not have rrdcached write its pending updates first'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand fetch" -s s -l start -d 'The start of the range; end-24h by default' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand fetch" -s e -l end -d 'The end of the range; now by default' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand fetch" -s r -l resolution -d 'Prefer the archive with this step, such as 300, 5m or 1d' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand fetch" -s d -l daemon -d 'Ask this rrdcached; RRDCACHED_ADDRESS by default' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand fetch" -s a -l align-start -d 'Move the range back to begin on a multiple of the resolution'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand last" -s d -l daemon -d 'Ask this rrdcached; RRDCACHED_ADDRESS by default' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand first" -l rraindex -d 'The archive, counting from 0' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand first" -s d -l daemon -d 'Ask this rrdcached; RRDCACHED_ADDRESS by default' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand lastupdate" -s d -l daemon -d 'Ask this rrdcached; RRDCACHED_ADDRESS by default' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand dump" -s h -l header -d 'How the XML names its grammar: dtd (the default), xsd or none' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand dump" -s d -l daemon -d 'Ask this rrdcached; RRDCACHED_ADDRESS by default' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand dump" -s n -l no-header -d 'The same as --header none'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand list" -s d -l daemon -d 'Ask this rrdcached; RRDCACHED_ADDRESS by default' -r
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand list" -s r -l recursive -d 'List the files in all folders below, too'
complete -c rrdgraph -n "__fish_rrdgraph_using_subcommand list" -s F -l noflush -d 'Do not have rrdcached write its pending updates first'
