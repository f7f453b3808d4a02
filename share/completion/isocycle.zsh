#compdef isocycle
# Completion for zsh. Commands, options and devices come from the program itself.
local program=$words[1]
local -a choices

if (( CURRENT == 2 )); then
    choices=(${(f)"$($program --help 2>/dev/null | sed -nE 's/^  ([a-z0-9]+) +/\1:/p')"})
    _describe command choices
    return
fi
case $words[CURRENT-1] in
--target) compadd hc11 pic18 avr ;;
--abi) compadd gcc none ;;
--color) compadd auto always never ;;
--device) compadd -M 'm:{a-z}={A-Z}' ${(f)"$($program devices 2>/dev/null | awk 'NR > 1 { print $1 }')"} ;;
*)
    [[ $PREFIX == -* ]] || { _files; return }
    choices=(${(f)"$($program $words[2] --help 2>/dev/null |
        sed -nE 's/^  (-[A-Za-z], )?(-[-A-Za-z]+)( [^ ]+)? +/\2:/p')"})
    _describe -o option choices
    ;;
esac
