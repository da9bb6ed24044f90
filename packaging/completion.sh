# shellcheck shell=bash
# Bash completion for hbem. Commands, options and their choices are read from the program's help,
# and the screens from its list, so they are always those of the version in use.

# Prints "OPTION VALUE" for each option of a command, and for each alias.
_hbem_options() {
    "$1" "$2" --help 2> /dev/null | awk -F '  +' '/^  -/ {
        count = split($2, words, /,? /)
        value = words[count] ~ /^-/ ? "" : words[count]
        for (i = 1; i <= count; i++) if (words[i] ~ /^-/) print words[i], value
    }'
}

# Adds the lines of standard input that start with the word being completed.
_hbem_offer() {
    local line
    while IFS= read -r line; do
        if [[ $line == "$1"* ]]; then
            COMPREPLY+=("$line")
        fi
    done
}

_hbem_offer_paths() {
    compopt -o filenames 2> /dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$1" -- "$2")
}

_hbem() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 options value
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _hbem_offer "$word" < <("$program" --help 2> /dev/null |
            sed -n '/^Exit status:/q; s/^  \([-a-z][-a-z]*\) .*/\1/p')
        return
    fi
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    options=$(_hbem_options "$program" "${COMP_WORDS[1]}")
    value=$(awk -v option="$previous" '$1 == option { print $2 }' <<< "$options")
    case $value in
    *'|'*) _hbem_offer "$word" <<< "${value//|/$'\n'}" ;;
    FILE) _hbem_offer_paths -f "$word" ;;
    DIR) _hbem_offer_paths -d "$word" ;;
    '' | SCREEN*)
        if [[ $word == -* ]]; then
            _hbem_offer "$word" < <(cut -d ' ' -f 1 <<< "$options")
        else
            _hbem_offer "$word" < <("$program" screens 2> /dev/null | cut -d ' ' -f 1)
            _hbem_offer_paths -f "$word"
        fi
        ;;
    esac
}

complete -F _hbem hbem
