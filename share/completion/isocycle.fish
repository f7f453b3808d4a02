# Completion for fish. Commands, options and devices come from the program itself.
function __isocycle_options
    isocycle (commandline -opc)[2] --help 2>/dev/null |
        string replace -rf '^  (?:-\w, )?(-[-\w]+)(?: \S+)? +' '$1\t'
end

complete -c isocycle -f -n __fish_is_first_arg -a "(isocycle --help | string replace -rf '^  (\w+) +' '\$1\t')"
complete -c isocycle -n 'string match -q -- "-*" (commandline -ct)' -a '(__isocycle_options)'
complete -c isocycle -x -l target -a 'hc11 pic18 avr'
complete -c isocycle -x -l abi -a 'gcc none'
complete -c isocycle -x -l color -a 'auto always never'
complete -c isocycle -x -l device -a "(isocycle devices | tail -n +2 | string replace -r ' +' '\t')"
