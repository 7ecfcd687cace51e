# shellcheck shell=bash
# Completion for orbitscope and orbitscope-cli. The words come from the programs themselves.

_orbitscope_words() {
  local program=$1 current=$2 previous=$3 command=
  [[ $program == *-cli ]] && command=${COMP_WORDS[1]}

  if [[ $program == *-cli ]] && ((COMP_CWORD == 1)); then
    LC_ALL=C "$program" --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p'
  elif [[ $current == -* ]]; then
    LC_ALL=C "$program" ${command:+"$command"} --help | sed -n 's/^ *\(-., \)\?\(--[a-z-]*\).*/\2/p'
  elif [[ $previous == "${command:-$program}" ]]; then
    [[ $command == figure ]] && command=figures || command=models
    "${program%-cli}-cli" "$command" | sed '1d; s/ .*//'
  fi
}

_orbitscope() {
  mapfile -t COMPREPLY < <(compgen -W "$(_orbitscope_words "$@" 2>/dev/null)" -- "$2")

  # With no word of ours, the shell offers files by itself; beside model ids, we add them.
  if ((${#COMPREPLY[@]} > 0 && COMP_CWORD > 1)) || [[ $1 != *-cli ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
  fi
}

complete -o default -F _orbitscope orbitscope orbitscope-cli
