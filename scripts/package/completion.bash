# shellcheck shell=bash
# Completes commands and options from the program's own help, and otherwise file names.
_corrfit() {
    local program=${COMP_WORDS[0]} typed=${COMP_WORDS[COMP_CWORD]} words='' command=("${COMP_WORDS[1]}")
    [ "${COMP_WORDS[1]}" = pipeline ] && command+=("${COMP_WORDS[2]}")
    if [ "$COMP_CWORD" -le "${#command[@]}" ] && [[ $typed != -* ]]; then
        words=$("$program" --help | sed -n '/^Commands:/,/^$/s/^  //p' |
            awk -v at="$COMP_CWORD" 'at == 1 || $1 == "pipeline" { print $at }' | uniq)
    elif [[ $typed == -* ]]; then
        words=$("$program" "${command[@]}" --help 2>/dev/null | sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}
complete -o default -F _corrfit corrfit
