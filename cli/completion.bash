# Bash completion for bchmin. It asks the program, so it always matches the installed release.
# shellcheck disable=SC2207

_bchmin_list() {
    "$1" list "$2" 2>/dev/null | awk '!/^#/ { print $1 }'
}

_bchmin() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} choices=
    case $COMP_CWORD:$previous in
    1:*) choices="construct enumerate count census verify convert study vectors test-decoder info list --help --version" ;;
    2:list) choices="methods studies kernels distances codes" ;;
    2:census) choices="merge" ;;
    2:convert) choices="up down" ;;
    2:study) choices="$(_bchmin_list "$program" studies) merge" ;;
    *:--method | *:--kernel | *:--code) choices=$(_bchmin_list "$program" "${previous#--}s") ;;
    *:--translates) choices="one all" ;;
    *:--values | *:--input-values) choices="elements positions bits" ;;
    *:--header | *:--index) choices="yes no" ;;
    *:--order) choices="high low" ;;
    *:--xor) choices="check-bits data extension all" ;;
    *:--touch) choices="first last parity" ;;
    *:--kind) choices="all correctable zero-syndromes undetected miscorrect detected outside phantom no-split too-long random" ;;
    *:--format | *:--input-format)
        case $command in
        study | census) choices="table csv json" ;;
        info) choices="table json" ;;
        vectors) choices="json masks memh" ;;
        verify | convert) choices="hex dec log bits integer csv mtx raw npy compact" ;;
        *) choices="hex dec log bits csv mtx raw npy compact" ;;
        esac
        ;;
    esac
    if [[ $word == -* && $COMP_CWORD != 1 ]]; then
        choices=$("$program" "$command" --help 2>/dev/null |
            grep -oE '^  (-[a-z](, --[a-z-]+)?|--[a-z-]+)' | tr -d ,)
    fi
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
}

complete -o default -F _bchmin bchmin
