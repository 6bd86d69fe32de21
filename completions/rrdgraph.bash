_rrdgraph() {
    local i cur prev opts cmd
    COMPREPLY=()
    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
        cur="$2"
    else
        cur="${COMP_WORDS[COMP_CWORD]}"
    fi
    prev="$3"
    cmd=""
    opts=""

    for i in "${COMP_WORDS[@]:0:COMP_CWORD}"
    do
        case "${cmd},${i}" in
            ",$1")
                cmd="rrdgraph"
                ;;
            rrdgraph,batch)
                cmd="rrdgraph__subcmd__batch"
                ;;
            rrdgraph,compare)
                cmd="rrdgraph__subcmd__compare"
                ;;
            rrdgraph,dump)
                cmd="rrdgraph__subcmd__dump"
                ;;
            rrdgraph,fetch)
                cmd="rrdgraph__subcmd__fetch"
                ;;
            rrdgraph,first)
                cmd="rrdgraph__subcmd__first"
                ;;
            rrdgraph,graph)
                cmd="rrdgraph__subcmd__graph"
                ;;
            rrdgraph,graphv)
                cmd="rrdgraph__subcmd__graphv"
                ;;
            rrdgraph,info)
                cmd="rrdgraph__subcmd__info"
                ;;
            rrdgraph,inspect)
                cmd="rrdgraph__subcmd__inspect"
                ;;
            rrdgraph,last)
                cmd="rrdgraph__subcmd__last"
                ;;
            rrdgraph,lastupdate)
                cmd="rrdgraph__subcmd__lastupdate"
                ;;
            rrdgraph,link)
                cmd="rrdgraph__subcmd__link"
                ;;
            rrdgraph,list)
                cmd="rrdgraph__subcmd__list"
                ;;
            rrdgraph,query)
                cmd="rrdgraph__subcmd__query"
                ;;
            rrdgraph,serve)
                cmd="rrdgraph__subcmd__serve"
                ;;
            rrdgraph,show)
                cmd="rrdgraph__subcmd__show"
                ;;
            rrdgraph,site)
                cmd="rrdgraph__subcmd__site"
                ;;
            rrdgraph,stats)
                cmd="rrdgraph__subcmd__stats"
                ;;
            rrdgraph,test)
                cmd="rrdgraph__subcmd__test"
                ;;
            rrdgraph,xport)
                cmd="rrdgraph__subcmd__xport"
                ;;
            *)
                ;;
        esac
    done

    case "${cmd}" in
        rrdgraph)
            opts="-s -e -d -S -Z -a -f -z -w -h -D -j -m -u -l -r -A -J -M -o -v -b -X -L -y -Y -x -I -t -W -g -F -T -P -n -R -c -E -N -G -i -B --period --start --end --now --timezone --daemon --exact-stats --per --check --explain --quiet --step --use-nan-for-all-missing-data --utc --as --total --shape --no-statistics --top --by --sum --compare --drop-above --graph --everything --csv-time --csv-dates --csv-zone --csv-decimal --csv-stamp --csv-key --csv-missing --csv-gap --csv-encoding --imgformat --interactive --imginfo --lazy --add-jsontime --graph-type --csv --all-rows --width --height --full-size-mode --only-graph --zoom --border --upper-limit --lower-limit --rigid --allow-shrink --alt-autoscale --alt-autoscale-min --alt-autoscale-max --logarithmic --vertical-label --vertical-label-angle --base --units-exponent --units-length --units --y-grid --alt-y-grid --left-axis-formatter --left-axis-format --right-axis --right-upper-limit --right-lower-limit --right-axis-label --right-axis-label-angle --right-axis-range --right-axis-formatter --right-axis-format --x-grid --week-fmt --no-minor --grid-dash --title --verbatim-title --watermark --disable-rrdtool-tag --no-legend --force-rules-legend --legend-position --legend-direction --dynamic-labels --tabwidth --pango-markup --font --font-render-mode --like --look --theme --force-theme --color --slope-mode --no-gridfit --graph-render-mode --interlaced --alt-y-mrtg --font-smoothing-threshold graph graphv show stats inspect serve site batch test compare link xport query info fetch last first lastupdate dump list"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 1 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --period)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --start)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -s)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --end)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -e)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --now)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timezone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --per)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --step)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -S)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --as)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --shape)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --top)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --by)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --compare)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --drop-above)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-time)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-dates)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-zone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-decimal)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-stamp)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-key)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-missing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-gap)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-encoding)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --imgformat)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -a)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --imginfo)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -f)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph-type)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --width)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -w)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --height)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -h)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --zoom)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --border)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -u)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -l)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -v)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label-angle)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --base)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units-exponent)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -X)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units-length)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -L)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --y-grid)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -y)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --left-axis-formatter)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --left-axis-format)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-upper-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-lower-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-label-angle)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-range)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-formatter)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-format)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --x-grid)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -x)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --week-fmt)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --grid-dash)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --title)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -t)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --verbatim-title)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --watermark)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -W)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --legend-position)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --legend-direction)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tabwidth)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -T)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -n)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font-render-mode)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -R)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --like)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --look)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --theme)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -c)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph-render-mode)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -G)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font-smoothing-threshold)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -B)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__batch)
            opts="-j --jobs"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --jobs)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -j)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__compare)
            opts="--tolerance --max-pixels --ignore --ignore-rrdtool-tag --report --junit --json --quiet --diff --bless"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --tolerance)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --max-pixels)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --ignore)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --report)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --junit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --diff)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__dump)
            opts="-h -n -d --header --no-header --daemon"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --header)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -h)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__fetch)
            opts="-s -e -r -a -d --start --end --resolution --align-start --daemon"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --start)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -s)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --end)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -e)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --resolution)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -r)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__first)
            opts="-d --rraindex --daemon"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --rraindex)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__graph)
            opts="-s -e -d -S -Z -a -f -z -w -h -D -j -m -u -l -r -A -J -M -o -v -b -X -L -y -Y -x -I -t -W -g -F -T -P -n -R -c -E -N -G -i -B --period --start --end --now --timezone --daemon --exact-stats --per --check --explain --quiet --step --use-nan-for-all-missing-data --utc --as --total --shape --no-statistics --top --by --sum --compare --drop-above --graph --everything --csv-time --csv-dates --csv-zone --csv-decimal --csv-stamp --csv-key --csv-missing --csv-gap --csv-encoding --imgformat --interactive --imginfo --lazy --add-jsontime --graph-type --csv --all-rows --width --height --full-size-mode --only-graph --zoom --border --upper-limit --lower-limit --rigid --allow-shrink --alt-autoscale --alt-autoscale-min --alt-autoscale-max --logarithmic --vertical-label --vertical-label-angle --base --units-exponent --units-length --units --y-grid --alt-y-grid --left-axis-formatter --left-axis-format --right-axis --right-upper-limit --right-lower-limit --right-axis-label --right-axis-label-angle --right-axis-range --right-axis-formatter --right-axis-format --x-grid --week-fmt --no-minor --grid-dash --title --verbatim-title --watermark --disable-rrdtool-tag --no-legend --force-rules-legend --legend-position --legend-direction --dynamic-labels --tabwidth --pango-markup --font --font-render-mode --like --look --theme --force-theme --color --slope-mode --no-gridfit --graph-render-mode --interlaced --alt-y-mrtg --font-smoothing-threshold"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --period)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --start)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -s)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --end)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -e)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --now)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timezone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --per)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --step)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -S)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --as)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --shape)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --top)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --by)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --compare)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --drop-above)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-time)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-dates)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-zone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-decimal)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-stamp)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-key)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-missing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-gap)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-encoding)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --imgformat)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -a)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --imginfo)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -f)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph-type)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --width)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -w)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --height)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -h)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --zoom)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --border)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -u)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -l)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -v)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label-angle)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --base)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units-exponent)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -X)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units-length)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -L)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --y-grid)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -y)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --left-axis-formatter)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --left-axis-format)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-upper-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-lower-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-label-angle)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-range)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-formatter)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-format)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --x-grid)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -x)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --week-fmt)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --grid-dash)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --title)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -t)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --verbatim-title)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --watermark)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -W)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --legend-position)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --legend-direction)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tabwidth)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -T)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -n)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font-render-mode)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -R)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --like)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --look)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --theme)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -c)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph-render-mode)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -G)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font-smoothing-threshold)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -B)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__graphv)
            opts="-s -e -d -S -Z -a -f -z -w -h -D -j -m -u -l -r -A -J -M -o -v -b -X -L -y -Y -x -I -t -W -g -F -T -P -n -R -c -E -N -G -i -B --period --start --end --now --timezone --daemon --exact-stats --per --check --explain --quiet --step --use-nan-for-all-missing-data --utc --as --total --shape --no-statistics --top --by --sum --compare --drop-above --graph --everything --csv-time --csv-dates --csv-zone --csv-decimal --csv-stamp --csv-key --csv-missing --csv-gap --csv-encoding --imgformat --interactive --imginfo --lazy --add-jsontime --graph-type --csv --all-rows --width --height --full-size-mode --only-graph --zoom --border --upper-limit --lower-limit --rigid --allow-shrink --alt-autoscale --alt-autoscale-min --alt-autoscale-max --logarithmic --vertical-label --vertical-label-angle --base --units-exponent --units-length --units --y-grid --alt-y-grid --left-axis-formatter --left-axis-format --right-axis --right-upper-limit --right-lower-limit --right-axis-label --right-axis-label-angle --right-axis-range --right-axis-formatter --right-axis-format --x-grid --week-fmt --no-minor --grid-dash --title --verbatim-title --watermark --disable-rrdtool-tag --no-legend --force-rules-legend --legend-position --legend-direction --dynamic-labels --tabwidth --pango-markup --font --font-render-mode --like --look --theme --force-theme --color --slope-mode --no-gridfit --graph-render-mode --interlaced --alt-y-mrtg --font-smoothing-threshold"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --period)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --start)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -s)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --end)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -e)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --now)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timezone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --per)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --step)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -S)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --as)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --shape)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --top)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --by)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --compare)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --drop-above)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-time)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-dates)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-zone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-decimal)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-stamp)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-key)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-missing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-gap)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-encoding)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --imgformat)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -a)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --imginfo)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -f)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph-type)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --width)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -w)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --height)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -h)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --zoom)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --border)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -u)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -l)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -v)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label-angle)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --base)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units-exponent)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -X)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units-length)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -L)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --y-grid)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -y)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --left-axis-formatter)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --left-axis-format)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-upper-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-lower-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-label-angle)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-range)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-formatter)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-format)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --x-grid)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -x)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --week-fmt)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --grid-dash)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --title)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -t)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --verbatim-title)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --watermark)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -W)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --legend-position)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --legend-direction)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tabwidth)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -T)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -n)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font-render-mode)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -R)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --like)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --look)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --theme)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -c)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph-render-mode)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -G)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font-smoothing-threshold)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -B)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__info)
            opts="-d -F --daemon --noflush"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__inspect)
            opts="-d --json --problems --now --timezone --daemon --csv-time --csv-dates --csv-zone --csv-decimal --csv-stamp --csv-key --csv-missing --csv-gap --csv-encoding"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --now)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timezone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-time)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-dates)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-zone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-decimal)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-stamp)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-key)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-missing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-gap)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-encoding)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__last)
            opts="-d --daemon"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__lastupdate)
            opts="-d --daemon"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__link)
            opts="--rrdtool --options"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --rrdtool)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --options)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__list)
            opts="-r -d -F --recursive --daemon --noflush"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__query)
            opts="-s -e -S -a -w -h -t -m -g -j -l -u -v -o -n --help --check --quiet --prometheus --basic-auth-file --bearer-token-file --header --param --ca-file --client-cert --client-key --timeout --reply-limit --start --end --period --step --min-step --now --timezone --imgformat --width --height --layout --title --look --zoom --interactive --theme --no-legend --no-legend-stats --only-graph --axis-per-line --hints --lower-limit --lower-limit.0 --lower-limit.1 --lower-limit.2 --lower-limit.3 --lower-limit.4 --upper-limit --upper-limit.0 --upper-limit.1 --upper-limit.2 --upper-limit.3 --upper-limit.4 --vertical-label --vertical-label.0 --vertical-label.1 --vertical-label.2 --vertical-label.3 --vertical-label.4 --scale --scale.0 --scale.1 --scale.2 --scale.3 --scale.4 --logarithmic --logarithmic.0 --logarithmic.1 --logarithmic.2 --logarithmic.3 --logarithmic.4 --tick-labels --tick-labels.0 --tick-labels.1 --tick-labels.2 --tick-labels.3 --tick-labels.4 --stack --stack.0 --stack.1 --stack.2 --stack.3 --stack.4 --palette --palette.0 --palette.1 --palette.2 --palette.3 --palette.4 --sort --sort.0 --sort.1 --sort.2 --sort.3 --sort.4 --order --order.0 --order.1 --order.2 --order.3 --order.4 --font"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --prometheus)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --basic-auth-file)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --bearer-token-file)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --header)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --param)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --ca-file)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --client-cert)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --client-key)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timeout)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --reply-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --start)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -s)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --end)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -e)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --period)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --step)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -S)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --min-step)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --now)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timezone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --imgformat)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -a)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --width)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -w)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --height)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -h)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --layout)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --title)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -t)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --look)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --zoom)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --theme)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --hints)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -l)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit.0)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit.1)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit.2)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit.3)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit.4)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -u)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit.0)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit.1)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit.2)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit.3)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit.4)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -v)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label.0)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label.1)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label.2)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label.3)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label.4)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --scale)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --scale.0)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --scale.1)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --scale.2)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --scale.3)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --scale.4)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tick-labels)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tick-labels.0)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tick-labels.1)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tick-labels.2)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tick-labels.3)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tick-labels.4)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --palette)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --palette.0)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --palette.1)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --palette.2)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --palette.3)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --palette.4)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --sort)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --sort.0)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --sort.1)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --sort.2)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --sort.3)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --sort.4)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --order)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --order.0)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --order.1)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --order.2)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --order.3)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --order.4)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -n)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__serve)
            opts="-d --listen --graphs --daemon --token-file --public --allow-host --jobs --queue --deadline --log-requests --prometheus --basic-auth-file --bearer-token-file --header --param --ca-file --client-cert --client-key --timeout --reply-limit"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --listen)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graphs)
                    local oldifs
                    if [ -n "${IFS+x}" ]; then
                        oldifs="$IFS"
                    fi
                    IFS=$'\n'
                    COMPREPLY=($(compgen -f "${cur}"))
                    if [ -n "${oldifs+x}" ]; then
                        IFS="$oldifs"
                    fi
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o filenames
                    fi
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --token-file)
                    local oldifs
                    if [ -n "${IFS+x}" ]; then
                        oldifs="$IFS"
                    fi
                    IFS=$'\n'
                    COMPREPLY=($(compgen -f "${cur}"))
                    if [ -n "${oldifs+x}" ]; then
                        IFS="$oldifs"
                    fi
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o filenames
                    fi
                    return 0
                    ;;
                --allow-host)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --jobs)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --queue)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --deadline)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --prometheus)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --basic-auth-file)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --bearer-token-file)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --header)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --param)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --ca-file)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --client-cert)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --client-key)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timeout)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --reply-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__show)
            opts="-s -e -d -S -Z -w -h -D -j -m -u -l -r -A -J -M -o -v -b -X -L -y -Y -x -I -t -W -g -F -T -P -n -R -c -E -N -G --text --help --list --period --start --end --now --timezone --daemon --exact-stats --per --quiet --step --use-nan-for-all-missing-data --utc --as --total --shape --no-statistics --top --by --sum --compare --drop-above --graph --everything --csv-time --csv-dates --csv-zone --csv-decimal --csv-stamp --csv-key --csv-missing --csv-gap --csv-encoding --width --height --full-size-mode --only-graph --zoom --border --upper-limit --lower-limit --rigid --allow-shrink --alt-autoscale --alt-autoscale-min --alt-autoscale-max --logarithmic --vertical-label --vertical-label-angle --base --units-exponent --units-length --units --y-grid --alt-y-grid --left-axis-formatter --left-axis-format --right-axis --right-upper-limit --right-lower-limit --right-axis-label --right-axis-label-angle --right-axis-range --right-axis-formatter --right-axis-format --x-grid --week-fmt --no-minor --grid-dash --title --verbatim-title --watermark --disable-rrdtool-tag --no-legend --force-rules-legend --legend-position --legend-direction --dynamic-labels --tabwidth --pango-markup --font --font-render-mode --like --look --theme --force-theme --color --slope-mode --no-gridfit --graph-render-mode"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --period)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --start)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -s)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --end)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -e)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --now)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timezone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --per)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --step)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -S)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --as)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --shape)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --top)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --by)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --compare)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --drop-above)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-time)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-dates)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-zone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-decimal)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-stamp)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-key)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-missing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-gap)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-encoding)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --width)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -w)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --height)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -h)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --zoom)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --border)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --upper-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -u)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --lower-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -l)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -v)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --vertical-label-angle)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --base)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units-exponent)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -X)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units-length)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -L)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --units)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --y-grid)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -y)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --left-axis-formatter)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --left-axis-format)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-upper-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-lower-limit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-label-angle)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-range)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-formatter)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --right-axis-format)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --x-grid)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -x)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --week-fmt)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --grid-dash)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --title)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -t)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --verbatim-title)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --watermark)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -W)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --legend-position)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --legend-direction)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tabwidth)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -T)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -n)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --font-render-mode)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -R)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --like)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --look)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --theme)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -c)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph-render-mode)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -G)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__site)
            opts="-d -j --daemon --jobs"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --jobs)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -j)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__stats)
            opts="-s -e -d --csv --json --period --start --end --now --timezone --daemon --as --top --by --sum --compare --drop-above --graph --everything --csv-time --csv-dates --csv-zone --csv-decimal --csv-stamp --csv-key --csv-missing --csv-gap --csv-encoding"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --period)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --start)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -s)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --end)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -e)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --now)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timezone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --as)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --top)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --by)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --compare)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --drop-above)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-time)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-dates)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-zone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-decimal)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-stamp)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-key)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-missing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-gap)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-encoding)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__test)
            opts="--expected --bless --against --now --tolerance --max-pixels --ignore --ignore-rrdtool-tag --report --junit --json --quiet"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --expected)
                    COMPREPLY=()
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o plusdirs
                    fi
                    return 0
                    ;;
                --against)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --now)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tolerance)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --max-pixels)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --ignore)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --report)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --junit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        rrdgraph__subcmd__xport)
            opts="-s -e -d -S -m -t --period --start --end --now --timezone --daemon --exact-stats --per --check --explain --quiet --as --total --shape --no-statistics --top --by --sum --compare --drop-above --graph --everything --csv-time --csv-dates --csv-zone --csv-decimal --csv-stamp --csv-key --csv-missing --csv-gap --csv-encoding --step --maxrows --json --showtime --enumds --csv --all-rows"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --period)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --start)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -s)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --end)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -e)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --now)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timezone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --daemon)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --per)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --as)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --shape)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --top)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --by)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --compare)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --drop-above)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --graph)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-time)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-dates)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-zone)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-decimal)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-stamp)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-key)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-missing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-gap)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv-encoding)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --step)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -S)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --maxrows)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
    esac
}

if [[ "${BASH_VERSINFO[0]}" -eq 4 && "${BASH_VERSINFO[1]}" -ge 4 || "${BASH_VERSINFO[0]}" -gt 4 ]]; then
    complete -F _rrdgraph -o nosort -o bashdefault -o default rrdgraph
else
    complete -F _rrdgraph -o bashdefault -o default rrdgraph
fi
