--- What the runner gains for a plan with dependencies, releases or shared nodes, by the slot that it goes into.
local terms = {}

terms.functions = [==[
required=() releases=() cpus=() megabytes=() gpus=() lost=()
began=$(date +%s%3N)

# terms NUMBER DEPENDENCIES RELEASE_IN_MS [CPUS MEGABYTES GPUS]
terms() { required[$1]=$2 releases[$1]=$3 cpus[$1]=${4:-} megabytes[$1]=${5:-} gpus[$1]=${6:-}; }

# Waits for a task's release. Fails if the task must not run, and tells run_plan so with the status -1.
await_turn() {
  local earlier early
  for earlier in ${required[$1]//,/ }; do
    [[ -z ${lost[earlier]:-} ]] || { echo "$1 -1" >&3 && return 1; }
  done
  ((releases[$1])) || return 0
  early=$((began + releases[$1] - $(date +%s%3N)))
  ((early <= 0)) || sleep "${early}e-3"
  kill -0 $$ 2>/dev/null
}

# Sets share: what srun asks for, if the task shares its nodes. A memory of 0 takes none away from other steps.
ask_for_share() {
  local count=${cpus[$1]} gres=gpu:${gpus[$1]}
  [[ $count ]] || return 0
  ((gpus[$1])) || gres=none
  share=("--ntasks=$2" --ntasks-per-node=1 "--mem=${megabytes[$1]}M" "--gres=$gres")
  [[ $count != */* ]] || count=$((${SLURM_CPUS_ON_NODE:-1} * ${count%/*} / ${count#*/}))
  if [[ $count == shared ]]; then
    share+=(--overlap)
  else
    share+=(--exact "--cpus-per-task=$((count > 0 ? count : 1))")
  fi
}

]==]

terms.before_step = [[
  local share=()
  await_turn "$1" || return
  ask_for_share "$1" ${#own[@]}
]]

terms.step_options = ' "${share[@]}"'

terms.outcomes = [[
    elif ((status < 0)); then
      failed=$((failed + 1))
      say "SKIPPED ${ids[number]}: a task that it depends on did not succeed" >&2
]]

terms.after_step = [[
    ((status == 0)) || lost[number]=1
]]

return terms
