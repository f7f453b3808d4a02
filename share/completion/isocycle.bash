# shellcheck shell=bash
# Completion for bash. Commands, options and devices come from the program itself.
_isocycle() {
    local program=$1 word=$2 before=$3 choices=
    if ((COMP_CWORD == 1)); then
        choices="$("$program" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }') --help --version"
    else
        case $before in
        --target) choices="hc11 pic18 avr" ;;
        --abi) choices="gcc none" ;;
        --color) choices="auto always never" ;;
        --device)
            mapfile -t COMPREPLY < <("$program" devices 2>/dev/null | awk 'NR > 1 { print $1 }' | grep -i -- "^$word")
            return
            ;;
        *) [[ $word != -* ]] || choices=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
            grep -oE '^  (-[A-Za-z], )?-[-A-Za-z]+' | tr -d ,) ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _isocycle isocycle
