# shellcheck shell=bash
# Sourced by spread: how a run ends together with its children, and how it keeps other runs out of its folder.
# It keeps to bash 3.2 and what macOS has, so there is no flock and no setsid.

# supervise runs the function $1 and returns its status. Nothing that the function starts outlives the script.
#
# The function gets a process group of its own. A guard, in a third group, reads a pipe that only this process
# holds open. However this process ends, even by SIGKILL, the pipe closes, and the guard ends the function's group.
supervise() {
  local signal status=0
  set -m
  ("$1"; exit) & # without the exit, bash 3.2 would skip the function's EXIT trap
  worker=$!
  set +m
  exec 9> >(set -m; guard "$worker" <&0 > /dev/null 2>&1 &)
  for signal in HUP INT TERM; do
    # shellcheck disable=SC2064 # the signal's name is filled in now
    trap "die_of $signal" $signal
  done
  wait "$worker" || status=$?
  # Unless the function was itself killed, it has left no children.
  if [ $status -le 128 ]; then echo finished >&9; fi
  return $status
}

# guard waits for a line or the end of its input. Unless the line is "finished", it then ends the process group $1,
# by force if five seconds do not suffice.
guard() {
  if read -r && [ "$REPLY" = finished ]; then return; fi
  for _ in 1 2 3 4 5; do
    kill -TERM -- "-$1" || return 0
    sleep 1
  done
  kill -KILL -- "-$1"
}

# die_of lets the guard do its work, and then dies of the signal $1, so that a calling shell stops too.
die_of() {
  trap '' HUP INT TERM
  echo stop >&9 # closing would not do, since bash 3.2 holds a second copy of the pipe
  wait "$worker" 2> /dev/null || :
  trap - "$1"
  kill "-$1" $$
}

# A run claims its folder with a file .spread-run.PID.HOST of two lines. The first is its command line as ps shows it,
# which tells it from a later process with the same ID. The second, written once the folder is set up, says what it makes.
claim=.spread-run.$$.$HOSTNAME

command_line_of() {
  ps -ww -o args= -p "$1" 2> /dev/null || :
}

# has_ended reports whether the run with process ID $1, host $2 and command line $3 is known to be over.
has_ended() {
  if [ "$2" != "$HOSTNAME" ]; then
    return 1
  elif [ -n "$3" ]; then
    [ "$(command_line_of "$1")" != "$3" ]
  else
    ! kill -0 "$1" 2> /dev/null
  fi
}

# claim_folder DIR WORK PART SET_UP CLEAR stops the script if DIR is in use, and otherwise calls SET_UP, while no other
# run can. WORK is a word that identifies the work, and PART is a part of it, or "all". Runs may share a folder only
# for different parts of the same work. CLEAR is called with the process ID of each run that died without clearing up.
#
# Each run first leaves its claim and then looks for others, so of two that start together, at least one sees the other.
# It then withdraws, and tries again after a random wait.
claim_folder() {
  local folder=$1 work=$2 part=$3 set_up=$4 clear=$5 tries rival
  for ((tries = 0; tries < 50; tries++)); do
    printf '%s\n' "$(command_line_of $$)" > "$folder/$claim"
    find_rival
    if [ -z "$rival" ]; then
      "$set_up"
      echo "$work $part" >> "$folder/$claim"
      return
    fi
    release_folder "$folder"
    sleep "0.$((RANDOM % 3))$((RANDOM % 10))"
  done
  refuse_folder "$rival"
}

# find_rival is a step of claim_folder. It sets rival to the claim of another run that is just starting, if there is one.
find_rival() {
  local file owner command their_work their_part
  rival=''
  for file in "$folder"/.spread-run.*; do
    if [ ! -f "$file" ] || [ "$file" = "$folder/$claim" ]; then continue; fi
    owner=${file##*/.spread-run.} command='' their_work='' their_part=''
    { IFS= read -r command && read -r their_work their_part; } 2> /dev/null < "$file" || :
    if has_ended "${owner%%.*}" "${owner#*.}" "$command"; then
      "$clear" "${owner%%.*}"
      rm -f "$file"
    elif [ -z "$their_part" ]; then
      rival=$file
    elif [ "$their_work" != "$work" ] || [ "$their_part" = "$part" ] || [ "$their_part" = all ] || [ "$part" = all ]; then
      refuse_folder "$file"
    fi
  done
}

# refuse_folder stops because of the claim $1.
refuse_folder() {
  local owner=${1##*/.spread-run.}
  echo "spread: ${1%/*} is in use by another run, process ${owner%%.*} on ${owner#*.};" \
    "wait for it, or give another --dir. If it has ended, delete $1" >&2
  exit 1
}

release_folder() {
  rm -f "$1/$claim"
}
