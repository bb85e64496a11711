# shellcheck shell=bash
# Sourced by the other scripts, with $root set to the checkout or unpacked archive.

# build_tools compiles the checkout and puts the result first on PATH.
build_tools() {
  command -v go > /dev/null || { echo "${0##*/}: the tools are not on PATH, and building them needs Go" >&2; exit 1; }
  echo "${0##*/}: building the tools" >&2
  (cd "${root:?}" && go build -o bin/ ./cmd/...)
  PATH=$root/bin:$PATH
}

# find_tools takes the tools from PATH, else builds them, else takes an archive's own.
find_tools() {
  local tool
  for tool in symalign projdep fragfilter convscheme fmalt fmst uas ftag fnet ftok sentalign induce; do
    command -v $tool > /dev/null && continue
    if [ -f "${root:?}/go.mod" ]; then build_tools; else PATH=$root/bin:$PATH; fi
    return
  done
}

# usage prints the comment that opens the script, and exits.
usage() {
  if [ $# -gt 0 ]; then
    echo "${0##*/}: $1; see ${0##*/} --help" >&2
    exit 2
  fi
  sed -n '1d; /^[^#]/q; s/^# \{0,1\}//p' "$0"
  exit 0
}

# options NAMES ARGS... sets a variable for each --name VALUE or --name=VALUE
# among the space-separated NAMES, and leaves what follows -- in the array rest.
options() {
  local names=" $1 " name value
  shift
  while [ $# -gt 0 ] && [ "$1" != -- ]; do
    case $1 in
      -h | --help) usage ;;
      --*=*) name=${1%%=*} value=${1#*=} ;;
      *) [ $# -gt 1 ] || usage "$1 is no flag with a value"; name=$1 value=$2; shift ;;
    esac
    case $names in *" ${name#--} "*) name=${name#--} ;; *) usage "unknown flag $name" ;; esac
    printf -v "${name//-/_}" %s "$value"
    shift
  done
  # shellcheck disable=SC2034
  rest=("${@:2}")
}
