--- The fixed part of a batch script: bash 4.2 that defines `task`, to declare one, and `run_plan`.
--- Each <<slot>> is empty in a plain plan's script, and otherwise holds its part of cluster/terms.lua.
return [==[
ids=() machines=() commands=() waiting=() followers=()

say() { printf '%(%F %T)T %s\n' -1 "$1"; }
stop() { say "$1" >&2; exit 2; }

# task NUMBER ID MACHINES AFTER COMMAND
task() {
  local earlier
  ids[$1]=$2 machines[$1]=$3 commands[$1]=$5 waiting[$1]=0
  for earlier in ${4//,/ }; do
    followers[earlier]+=" $1" waiting[$1]=$((waiting[$1] + 1))
  done
}

# An srun inside a command shares the task's nodes with it, and keeps off the others.
write_inner_srun() {
  mkdir -p "$bin" && cat >"$bin/srun" <<'SRUN' && chmod +x "$bin/srun"
#!/usr/bin/env bash
[[ $SLURM_NTASKS != "$SLURM_STEP_NUM_TASKS" ]] || unset SLURM_NTASKS # unless the command set it
unset SLURM_NPROCS SLURM_DISTRIBUTION "${!SLURM_CPU_BIND@}"
exec "$MPSCHED_SRUN" --overlap ${MPSCHED_OTHER_NODES:+"--exclude=$MPSCHED_OTHER_NODES"} "$@"
SRUN
}

# Sets name, of a task's step and of its log.
name_task() {
  name=${ids[$1]:0:48}
  printf -v name '%0*d-%s' "${#total}" "$1" "${name//[^[:alnum:]._-]/_}"
}

<<functions>># Runs one task as a step, and sends its number and exit status to run_plan.
# To the command, the task's nodes look like a job of their own. The space before it keeps it from being an option.
run_task() {
  local range first next=0 own=() others=() name
  for range in ${machines[$1]//,/ }; do
    first=${range%-*}
    others+=("${nodes[@]:next:first-next}")
    next=$((${range#*-} + 1))
    own+=("${nodes[@]:first:next-first}")
  done
  others+=("${nodes[@]:next}")
<<before_step>>  local IFS=,
  name_task "$1"
  say "started ${ids[$1]} on ${own[*]}"
  MPSCHED_TASK_ID=${ids[$1]} MPSCHED_OTHER_NODES="${others[*]}" MPSCHED_SRUN=$srun \
    srun --nodelist="${own[*]}" --nodes=${#own[@]} --ntasks=$((${#own[@]} * ${SLURM_NTASKS_PER_NODE:-1})) \
    --job-name="$name" --export=ALL --wait=0<<step_options>> \
    env SLURM_JOB_NODELIST="${own[*]}" SLURM_NODELIST="${own[*]}" SLURM_JOB_NUM_NODES=${#own[@]} PATH="$bin:$PATH" \
    bash -c " ${commands[$1]}" </dev/null >"$logs/$name.log" 2>&1 3>&-
  echo "$1 $?" >&3
}

report_unfinished() {
  local number
  for number in "${!waiting[@]}"; do say "UNFINISHED ${ids[number]}" >&2; done
  say "stopped with ${#waiting[@]} of $total tasks unfinished: cancelled, or out of time" >&2
  exit 1
}

# run_plan NODES
run_plan() {
  local number status next name left failed=0 pipe nodelist=${SLURM_JOB_NODELIST:-${SLURM_NODELIST:-}}
  [[ $nodelist ]] || stop "submit this file with sbatch, or run it inside salloc"
  mapfile -t nodes < <(scontrol show hostnames "$nodelist")
  ((${#nodes[@]} >= $1)) || stop "the plan needs $1 nodes, and this job has ${#nodes[@]}"
  total=${#ids[@]} logs=mpsched-${SLURM_JOB_ID:-$$} srun=$(command -v srun)
  bin=$PWD/$logs/.bin
  write_inner_srun || stop "cannot write logs in $PWD/$logs"
  trap 'rm -rf "$bin"' EXIT
  trap report_unfinished TERM INT
  { pipe=$(mktemp -d) && mkfifo "$pipe/ended" && exec 3<>"$pipe/ended"; } || stop "cannot make a pipe in TMPDIR"
  rm -r "$pipe"
  # Some versions of srun do not inherit --cpus-per-task.
  [[ -z ${SLURM_CPUS_PER_TASK:-} ]] || export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK

  for number in "${!waiting[@]}"; do
    ((waiting[number])) || (run_task "$number" &)
  done
  for ((left = total; left > 0; left--)); do
    read -r -u 3 number status || report_unfinished
    unset 'waiting[number]'
    if ((status == 0)); then
      say "finished ${ids[number]}"
<<outcomes>>    else
      failed=$((failed + 1))
      name_task "$number"
      say "FAILED ${ids[number]} with status $status; see $logs/$name.log" >&2
    fi
<<after_step>>    for next in ${followers[number]}; do
      ((--waiting[next])) || (run_task "$next" &)
    done
  done
  say "$((total - failed)) of $total tasks succeeded; their logs are in $logs"
  ((failed == 0))
}
]==]
