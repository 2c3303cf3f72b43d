--- What a job takes of each of its nodes: from the TRES columns, or else from the other columns, or else from the
--- submit line and the defaults of sbatch. Amounts are in millionths.
local capacity = require "mpsched.model.capacity"
local errors = require "mpsched.util.errors"
local features = require "mpsched.read.features"
local lists = require "mpsched.util.lists"

local needs = {}

local ONE, MOST = capacity.ONE, 1e18
local ADVICE = "; add AllocTRES to sacct's --format"
local TRES, CPUS = { "alloctres", "reqtres" }, { "alloccpus", "ncpus", "reqcpus" }

--- One row, while its needs are worked out. Amounts here are plain numbers, and memory is in megabytes.
---@class mpsched.JobRow
---@field input mpsched.Source
---@field keys table<string, integer>
---@field cells string[]
---@field given table<string, string> the options of its submit line
---@field nodes number

--- An amount as Slurm writes it; nil if there is none.
---@param row mpsched.JobRow
---@param text? string
---@param is_count? boolean a prefix K then means 1024
---@return number?
local function amount_of(row, text, is_count)
  if not text or text == "" then return nil end
  local amount, note = capacity.amount(text)
  if not amount then row.input.tasks:fail("the amount %s %s", errors.show(text), note) end
  return is_count and note and math.floor(amount / ONE * 2 ^ 20 + 0.5) or amount / ONE
end

--- The job's total of a trackable resource. A job that waits has only requested ones.
---@param row mpsched.JobRow
---@param name string a pattern
---@return number?
local function tracked(row, name)
  for _, key in ipairs(TRES) do
    local text = ("," .. (row.cells[row.keys[key]] or "")):match("," .. name .. "=([^,]*)")
    if text then return amount_of(row, text, name ~= "mem") end
  end
  return nil
end

--- A count of the submit line. What is no number was not an option's value, and is passed over.
---@param row mpsched.JobRow
---@param option string
---@return number?
local function count_given(row, option) return tonumber((row.given[option] or ""):match "^%d+" or "") end

--- A node's share of a total; where it does not divide evenly, the greatest.
---@param row mpsched.JobRow
---@param total? number
---@return number?
local function per_node(row, total) return total and -(-total // row.nodes) end

---@param row mpsched.JobRow
---@return number
local function ranks_of(row)
  return per_node(row, count_given(row, "ntasks")) or count_given(row, "ntasks-per-node") or 1
end

--- The sum of a list such as a100:2,v100:1, of the items that start with a prefix.
---@param list? string
---@param prefix string a pattern
---@return number?
local function count_gpus(list, prefix)
  local total
  for item in (list or ""):gmatch "[^,]+" do
    if item:find(prefix) then total = (total or 0) + (tonumber((":" .. item):match "[:=](%d+)$" or "") or 1) end
  end
  return total
end

---@param row mpsched.JobRow
---@return number
local function gpus_of(row)
  local given, cells, keys = row.given, row.cells, row.keys
  local total = tracked(row, "gres/gpu") or tracked(row, "gres/gpu:[^=,]*") or count_gpus(given.gpus, "")
  local each_rank = count_gpus(given["gpus-per-task"], "")
  return per_node(row, total)
    or count_gpus(given["gpus-per-node"], "")
    or count_gpus(given.gres or cells[keys.reqgres], "%f[%w]gpu%f[:=\0]")
    or each_rank and each_rank * ranks_of(row)
    or 0
end

--- The job's cores on all its nodes, if a column has them.
---@param row mpsched.JobRow
---@return number?
local function recorded_cores(row)
  local total = tracked(row, "cpu")
  for _, key in ipairs(CPUS) do
    if not total or total == 0 then total = amount_of(row, row.cells[row.keys[key]], true) end
  end
  return total ~= 0 and total or nil
end

---@param row mpsched.JobRow
---@return number
local function cores_of(row)
  local recorded, each_gpu = recorded_cores(row), count_given(row, "cpus-per-gpu")
  if recorded then return per_node(row, recorded) or 0 end
  if not row.given.wrap and row.given.launcher ~= "srun" then
    row.input:note("no column has the cores of {job}, and a script's #SBATCH lines are not seen" .. ADVICE)
  end
  local asked = each_gpu and each_gpu * gpus_of(row) or ranks_of(row) * (count_given(row, "cpus-per-task") or 1)
  return math.max(asked, count_given(row, "mincpus") or 1)
end

--- Before Slurm 21.08, ReqMem ends in n for each node or c for each core; since then it is the job's total.
---@param row mpsched.JobRow
---@param whole number what a node has
---@return number? megabytes nil if the cluster's default applied, which is not known
local function memory_of(row, whole)
  local given, total = row.given, tracked(row, "mem")
  local text, each = (row.cells[row.keys.reqmem] or ""):match "^([%d.]+[KMGTP]?)([nc]?)$"
  local requested = amount_of(row, text) or 0
  if total and total > 0 then return total / row.nodes end
  if requested > 0 then
    return each == "c" and requested * cores_of(row) or requested / (each == "n" and 1 or row.nodes)
  end
  if given.mem then return amount_of(row, given.mem) == 0 and whole or amount_of(row, given.mem) end
  if given["mem-per-cpu"] then return (amount_of(row, given["mem-per-cpu"]) or 0) * cores_of(row) end
  if given["mem-per-gpu"] then return (amount_of(row, given["mem-per-gpu"]) or 0) * gpus_of(row) end
  return row.input:note("nothing gives the memory of {job}" .. ADVICE)
end

local READERS = { cores = cores_of, gpus = gpus_of, memory = memory_of }

---@class mpsched.JobNeeds
---@field details string
---@field private input mpsched.Source
---@field private keys table<string, integer>
---@field private asked table<string, string> the capacity's name for each kind
---@field private has table<string, number> what a node has of each kind
local JobNeeds = {}
JobNeeds.__index = JobNeeds

--- Nil unless the capacity asks for something that has no column of its own.
---@param input mpsched.Source
---@param header mpsched.Header
---@return mpsched.JobNeeds?
function needs.new(input, header)
  local keys, choice, has = header.keys, header.choice, {}
  if not choice.unmatched[1] or choice.needs then return nil end
  local function origin(columns)
    local key = lists.find({ TRES[1], TRES[2], table.unpack(columns) }, function(key) return keys[key] end)
    return key and errors.show(header.names[keys[key]]) or keys.submitline and "the submit line" or "sbatch's defaults"
  end
  local origins = { cores = origin(CPUS), gpus = origin { "reqgres" }, memory = origin { "reqmem" } }
  local asked, details = features.asked(input, origins, choice.unmatched)
  for kind, name in pairs(asked) do
    has[kind] = input.tasks:extras().needs.capacity[name] / ONE
  end
  choice.unmatched = {}
  return setmetatable({ input = input, keys = keys, asked = asked, has = has, details = details }, JobNeeds)
end

--- The nodes of a job where no column has them: as recorded, as asked for, or the fewest that hold its cores.
---@param cells string[]
---@param given table<string, string>
---@return number
function JobNeeds:nodes(cells, given)
  local row = { input = self.input, keys = self.keys, cells = cells, given = given, nodes = 1 }
  local nodes = tracked(row, "node") or count_given(row, "nodes")
  if nodes or (self.has.cores or 0) == 0 then return nodes or 1 end
  local ranks, most = count_given(row, "ntasks"), count_given(row, "ntasks-per-node")
  if ranks and most and most > 0 then return -(-ranks // most) end
  return math.max(
    1,
    -(-(recorded_cores(row) or (ranks or 1) * (count_given(row, "cpus-per-task") or 1)) // self.has.cores)
  )
end

--- A function that gives a job's needs to the task that was just added.
---@param cells string[]
---@param given table<string, string>
---@param nodes number
---@return fun()
function JobNeeds:of(cells, given, nodes)
  local row, amounts = { input = self.input, keys = self.keys, cells = cells, given = given, nodes = nodes }, {}
  -- With a value, --exclusive keeps out only other people's jobs.
  local is_whole = given.exclusive == "" or given.exclusive == "topo"
  for _, kind in ipairs(is_whole and {} or lists.names(self.asked)) do
    local amount = READERS[kind](row, self.has[kind])
    amounts[kind] = amount and math.floor(math.min(amount * ONE + 0.5, MOST))
  end
  return function()
    for kind, amount in pairs(amounts) do
      self.input.tasks:extras().needs:put(self.asked[kind], amount, kind == "memory")
    end
  end
end

return needs
