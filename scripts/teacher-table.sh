# shellcheck shell=bash
# The third form of scripts/experiment, which sets $teacher, $data, $languages, $split, $source_model, $further
# and $out.

# found FILE prints the name under which a file exists, compressed or not.
found() {
  if [ -f "$1.zst" ]; then echo "$1.zst"; else echo "$1"; fi
}

# score LANGUAGE MODEL prints a cell of the table. A run that has not used the teacher has no teacher.model.
score() {
  local gold run=${out:?}/$1 cache=()
  gold=$(found "${data:?}/$1/${split:?}.conllu")
  if [ ! -f "$run/$2" ]; then
    printf ' |'
    return
  fi
  if [ "$2" = teacher.model ] && [ -d "$run/.induce-steps/vectors" ]; then cache=(--cache "$run/.induce-steps/vectors"); fi
  fnet parse -q -m "$run/$2" ${cache[@]+"${cache[@]}"} "$gold" |
    uas -q --punct-tag PUNCT --ignore-subtypes "$gold" |
    awk '/^ *Labeled/ { las = $(NF - 1) } /^ *Unlabeled/ { uas = $(NF - 1) } END { printf " %.1f / %.1f |", uas, las }'
}

# teacher_row LANGUAGE prints its row.
teacher_row() {
  local from=$data/$1 run=$out/$1 sources file
  sources=(--source "$(found "$from/source.txt")")
  if [ -n "${further-}" ] && [ -d "$further/$1" ]; then
    for file in "$further/$1"/*; do sources+=(--source "$file"); done
  fi
  induce --teacher "${teacher:?}" ${source_model:+--source-model "$source_model"} --out "$run" \
    "${sources[@]}" --target "$(found "$from/target.txt")" > /dev/null
  printf '| %s | %s |' "$1" "$(sed -n 's/^reads //p' "$run/verdict.txt")"
  score "$1" fnet.model
  score "$1" teacher.model
  induce --out "$run" --gold "$from/gold50.conllu" > /dev/null
  score "$1" fnet.model
  score "$1" teacher.model
  echo
}

teacher_table() {
  local language folders=()
  IFS=, read -ra folders <<< "${languages-}"
  if [ -z "${languages-}" ]; then
    for language in "$data"/*/; do folders+=("$(basename "$language")"); done
  fi
  mkdir -p -- "$out"
  echo '| Language | The teacher reads it | fnet.model | teacher.model | fnet.model, corrected | teacher.model, corrected |'
  echo '|---|---|--:|--:|--:|--:|'
  for language in "${folders[@]}"; do
    teacher_row "$language" > "$out/$language.row"
    cat "$out/$language.row" # whole, so that no message lands in the middle of it
  done
}
