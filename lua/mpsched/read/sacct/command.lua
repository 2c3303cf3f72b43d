--- Turns a job's SubmitLine into a shell command that does the job's work inside a plan, where it starts once a node.
--- Slurm records the arguments joined by spaces, with their quotes gone. Each word is therefore quoted again as it
--- stands, and only the text after --wrap or `sh -c` is shell code.
local quote = require("mpsched.util.escape").shell

local command = {}

--- Begins a command that is to run once, on its task's first node.
command.ONCE = '[ "${SLURM_PROCID:-0}" = 0 ] || exit 0; '

local IN_ARRAY = "export SLURM_ARRAY_JOB_ID=%s SLURM_ARRAY_TASK_ID=%s && "
local MAX_WORDS_OF_OPTIONS = 1000

---@param words string
---@return table<string, boolean>
local function set_of(words)
  local set = {}
  for word in words:gmatch "%S+" do
    set[word] = true
  end
  return set
end

--- The options of sbatch and srun that take no separate word as their value.
local LONG_SWITCHES = set_of [[
  bcast compress contiguous disable-status exact exclusive external-launcher get-user-env hold ignore-pbs immediate
  interactive kill-on-bad-exit label multi-prog nice no-allocate no-kill no-requeue oom-kill-step overcommit overlap
  oversubscribe parsable preserve-env propagate pty quiet quit-on-interrupt reboot requeue resv-ports send-libs
  spread-job stepmgr test-only unbuffered use-min-nodes verbose wait whole x11
]]
local SHORT_SWITCHES = { sbatch = "HOQWsv", srun = "EHOQXZlsuv", salloc = "HOQsv" }
local SHORT_WITH_OPTIONAL_VALUE = set_of "I K k"
local LONG_NAMES = { J = "job-name", n = "ntasks", c = "cpus-per-task", d = "dependency", N = "nodes", G = "gpus" }
for length = #"dep", #"dependency" do
  LONG_NAMES[("dependency"):sub(1, length)] = "dependency"
end

--- The options that shape a step's ranks, and the variables that give them to an srun inside a batch script.
local RANK_OPTIONS = { "ntasks", "ntasks-per-node", "cpus-per-task" }
local RANK_VARIABLES = { "SLURM_NTASKS", "SLURM_NTASKS_PER_NODE", "SLURM_CPUS_PER_TASK" }

--- After --wrap, these are more likely sbatch's options than the program's.
local LIKELY_SLURM = set_of [[
  -J -N --account --array --cpus-per-task --gres --job-name --mem --mem-per-cpu --nodes --ntasks --partition --qos
  --time
]]

---@class mpsched.SubmittedJob
---@field line string its SubmitLine
---@field folder? string its WorkDir
---@field name? string its JobName
---@field id? string

---@param text string
---@return string
local function quote_words(text)
  if text:find "^[%w_./:,+@%% -]+$" then return text end
  return (text:gsub("%S+", quote):gsub("%s+", " "))
end

--- An option's name, and where its value starts within the word: 0 if it is the next word, nil if there is none.
---@param launcher string
---@param word string
---@return string name
---@return integer? value_at
local function split_option(launcher, word)
  local name, after = word:match "^%-%-([^=]*)()"
  if name then
    return #name > 1 and LONG_NAMES[name] or name, after <= #word and after + 1 or not LONG_SWITCHES[name] and 0 or nil
  end
  name, after = word:match("^%-[" .. SHORT_SWITCHES[launcher] .. "]*(.?)()")
  if name == "" or SHORT_WITH_OPTIONAL_VALUE[name] then return name, nil end
  return LONG_NAMES[name] or name, after <= #word and after or 0
end

--- Takes a dependency out of the text after --wrap, where it was an option of sbatch, unless the text submits jobs.
---@param given table<string, string>
---@param code string
---@return string
local function without_dependency(given, code)
  if not code:find("-d", 1, true) or code:find "%f[%w]sbatch%s" or code:find "%f[%w]srun%s" then return code end
  local function take(option, value)
    local is_option = option == "-d" or LONG_NAMES[option:sub(3)] == "dependency"
    if not (is_option and (value:find "^after%l*:%d" or value:find "^singleton")) then return nil end
    given.dependency = value
    return ""
  end
  return (code:gsub(" (%-%-dep%l*)[= ](%S+)", take):gsub(" (%-d) ?(%S+)", take))
end

--- Reads the launcher's options.
---@param job mpsched.SubmittedJob
---@param launcher string
---@param at integer
---@return table<string, string> given by long name; a switch has ""
---@return string rest the program and its arguments, or the text of --wrap
local function read_options(job, launcher, at)
  local line, given = job.line, {}
  for _ = 1, MAX_WORDS_OF_OPTIONS do
    local first, word, after = line:match("^%s*()(%S*)()", at)
    if word == "--" then return given, line:match("^%s*(.*)", after) end
    if not word:find "^%-." then return given, line:sub(first) end
    local name, value_at = split_option(launcher, word)
    given[name], at = "", after
    if value_at then
      first = value_at == 0 and line:match("^%s*()", after) or first + value_at - 1
      if name == "wrap" then return given, without_dependency(given, line:sub(first)) end
      -- A job's name may hold spaces; its own column shows where it ends.
      local is_name = name == "job-name" and job.name and line:sub(first, first + #job.name - 1) == job.name
      given[name], at = line:match("^(%S*)()", is_name and first + #job.name or first)
    end
  end
  return given, ""
end

--- The assignments among the values of --export.
---@param given table<string, string>
---@return string[]
local function exported(given)
  local variables = {}
  for item in (given.export or ""):gmatch "[^,]+" do
    local name, value = item:match "^([%a_][%w_]*)=(.*)$"
    variables[#variables + 1] = name and name .. "=" .. quote(value)
  end
  return variables
end

--- A batch job runs once, by the interpreter on its script's first line; the script need not be executable.
---@param given table<string, string>
---@param rest string
---@param variables string[] gains the shape of the ranks
---@return string
local function batch_body(given, rest, variables)
  for i, option in ipairs(RANK_OPTIONS) do
    variables[#variables + 1] = given[option] and RANK_VARIABLES[i] .. "=" .. quote(given[option])
  end
  if given.wrap then return "eval " .. quote(rest) end
  return ("$(sed -n '1s/^#!//p' %s) %s"):format(quote(rest:match "^%S+"), quote_words(rest))
end

--- A job of srun with no options for its ranks had one a node, as the plan gives it.
---@param given table<string, string>
---@param rest string
---@return string body
---@return boolean once
local function step_body(given, rest)
  local shell, code = rest:match "^(%S+ %-l?c) (.*)$"
  local body = shell and shell:find "sh %-l?c$" and quote_words(shell) .. " " .. quote(code) or quote_words(rest)
  local ranks = ""
  for _, option in ipairs(RANK_OPTIONS) do
    if given[option] then ranks = ("%s--%s=%s "):format(ranks, option, quote(given[option])) end
  end
  return ranks == "" and body or "srun " .. ranks .. body, ranks ~= ""
end

---@param code string
---@return boolean
local function holds_slurm_option(code)
  for option in code:gmatch "%s(%-[%a-]+)" do
    if LIKELY_SLURM[option] then return true end
  end
  return false
end

--- The options of a submit line, by long name, with the program's name as `launcher`; none for other programs.
---@param job mpsched.SubmittedJob
---@return table<string, string> given
---@return string rest the program and its arguments, or the text of --wrap
function command.parse(job)
  local program, after = job.line:match "^(%S+)()"
  local launcher = program and program:sub(-7):match "%f[%w_.-]s%l+$"
  if not SHORT_SWITCHES[launcher] then return {}, "" end
  local given, rest = read_options(job, launcher, after)
  given.launcher = launcher
  return given, rest
end

--- A function that gives the command for each id of the job, since an array has several. It is nil for a job that
--- cannot run again from its line: an interactive or a heterogeneous one, or one whose script was standard input.
---@param job mpsched.SubmittedJob
---@param given table<string, string>
---@param rest string both as `command.parse` gives them
---@return (fun(id?: string): string)?
---@return boolean? doubtful the text of --wrap may end with options that were meant for sbatch
function command.of(job, given, rest)
  local launcher = given.launcher
  if launcher == "salloc" or (job.id or ""):find("+", 1, true) then return nil end
  if not rest:find "^%S" or given.pty or given["multi-prog"] or rest:find "^/dev/" or rest:find "^: " then
    return nil
  end
  local variables, once = exported(given), true
  local body
  if launcher == "sbatch" then
    body = batch_body(given, rest, variables)
  else
    body, once = step_body(given, rest)
  end
  local start = once and command.ONCE or ""
  if job.folder and job.folder:find "^/" then
    start = ("%scd %s && "):format(start, quote(job.folder))
    variables[#variables + 1] = launcher == "sbatch" and 'SLURM_SUBMIT_DIR="$PWD"' or nil
  end
  if variables[1] then start = ("%sexport %s && "):format(start, table.concat(variables, " ")) end
  local function for_id(id)
    local array, index = (id or ""):match "^(%d+)_(%d+)$"
    return start .. (array and IN_ARRAY:format(array, index) or "") .. body
  end
  return for_id, given.wrap and holds_slurm_option(rest)
end

return command
