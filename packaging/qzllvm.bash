# Bash completion for qzllvm. Commands and options are read from its own help, so they cannot fall out of date.
# shellcheck shell=bash

_qzllvm_commands() {
    LC_ALL=C "$1" --help 2>/dev/null | sed -n '/^commands:/,/^$/s/^  \([a-z]\{1,\}\) .*/\1/p'
}

# The arguments are qzllvm and perhaps a command.
_qzllvm_options() {
    LC_ALL=C "$@" --help 2>/dev/null | sed -n '/^  -/{s/^  //;s/  .*//;s/=.*/=/;s/ [A-Z].*//;p;}'
}

_qzllvm_values() {
    case $1 in
    -x) echo quetzal quoi qalo boomerang ;;
    --emit) echo exe lib shared obj asm ll bc core ;;
    --cpu) echo portable native ;;
    --color) echo auto always never ;;
    --error-format) echo text json ;;
    --locale) echo en es ;;
    cache) echo clean ;;
    *) return 1 ;;
    esac
}

# Adds the completions that compgen gives for the arguments.
_qzllvm_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@")
}

_qzllvm_offer_sources() {
    local path
    compopt -o filenames 2>/dev/null
    while IFS= read -r path; do
        if [[ -d $path || ${path,,} =~ \.(quetzal|quoi|ql|bmg)$ ]]; then COMPREPLY+=("$path"); fi
    done < <(compgen -f -- "$1")
}

_qzllvm() {
    local program=${1/#\~/$HOME} current=$2 previous=$3 commands values word command=()
    COMPREPLY=()
    # Bash splits --emit=obj into three words.
    if [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    commands=$(_qzllvm_commands "$program")
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ ! ${command[0]-} && $'\n'$commands$'\n' == *$'\n'"$word"$'\n'* ]]; then command=("$word"); fi
    done

    if values=$(_qzllvm_values "$previous"); then
        _qzllvm_offer -W "$values" -- "$current"
    elif [[ $previous =~ ^(-o|--header|--depfile)$ ]]; then
        compopt -o filenames 2>/dev/null
        _qzllvm_offer -f -- "$current"
    elif [[ $previous == -L ]]; then
        compopt -o filenames 2>/dev/null
        _qzllvm_offer -d -- "$current"
    elif [[ $current == -* ]]; then
        _qzllvm_offer -W "$(_qzllvm_options "$program" "${command[@]}")" -- "$current"
        if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
    elif [[ ! $previous =~ ^(--proc|--filter|--timeout|explain|lsp)$ ]]; then
        [[ ${command[0]-} ]] || _qzllvm_offer -W "$commands" -- "$current"
        _qzllvm_offer_sources "$current"
        if [[ ${command[0]-} == build ]]; then _qzllvm_offer -f -X '!*.[oa]' -- "$current"; fi
    fi
    return 0
}

complete -o default -F _qzllvm qzllvm
