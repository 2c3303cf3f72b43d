--- Seeded fuzzing. A damaged file gives a sound instance or a refusal that names it, and nothing else.
local dkjson = require "dkjson"
local json = require "mpsched.read.json"
local loading = require "spec.input.loading"
local mp = require "mpsched"
local samples = require "spec.batches.samples"
local support = require "spec.support"

local SWF_TAIL = (" -1"):rep(10) .. "\n"

local SAMPLES = {
  'id,size,duration,count,command\n"a,""b""",4,1.5,2,echo\nŻółć,"1,200",01:30:00,1,\nTotal,1204,,,\n',
  "Title\r\nName;Nodes;Time (min)\r\na;2;1.234,5\r\nb;1 000;1,234\r\nc;1;1h30m\r\n",
  "# size duration\n4 2-00:00:00\n3 1e3\n",
  "JobID|JobName|NNodes|Elapsed|Timelimit|WorkDir|SubmitLine\n1_[1-3:2%4]|a|b|1.50K|10:00|UNLIMITED|/a|sbatch -J a|b "
    .. "--export=A=1 -n2 j.sh\n1.0|s|1|00:01|||\n2|w|1|1-00:00:00|5:00|/|sbatch --wrap a | b\n c\n"
    .. "3|x|1|00:02|||srun sh -c x\n",
  "job_id,execution_time,allocated_resources\n0,8.500000,0-1 4\n1,-1,\n",
  "; Version: 2.2\n1 0 5 60.5 4 -1 -1 8" .. SWF_TAIL .. "2 0 5 7 -1 -1 -1 8" .. SWF_TAIL,
  "10 7\n3\n4 2 6 2\n10 5\n",
  "2\n10\n0 4 2\n1 6 2.5\n",
  "UCSC blocks 1.0\nNumHardRectilinearBlocks : 1\na hardrectilinear 4 (0, 0) (0, 3) (5, 3) (5, 0)\np terminal\n",
  '{"format":1,"makespan":3,"time_unit":"s","trace":[{}],"tasks":[{"id":"\\u017b\\n","size":4,"duration":1.5e0,'
    .. '"machines":[[0,3]]},{"id":2,"size":"2","duration":"1h","count":2,"command":null}]}',
  "[[4, 1], [3, 0.25]]",
  "\xFF\xFE" .. ("size\tduration\n4\t1\n"):gsub(".", "%0\0"),
  support.shell("gzip", { stdin = "size,duration\n4,1\n" }).stdout,
  "id,size,duration,count,after,release,shapes,cores,memory\na b,1,2,2,,0.5,2x1 4x00:00:01,4,1G\nc,2,3,1,a b#2,1h,,,\n"
    .. 'd,1,1,3,"c,a b",0,3x1.5,0.5,512\n',
  '{"capacity":{"cores":8},"tasks":[{"id":1,"duration":2,"needs":{"cores":1.5},"shapes":[[2,1],"3x1"]},'
    .. '{"size":2,"duration":1,"after":[1],"release":2.5,"shapes":[{"size":1,"duration":3}]}]}',
  "JobID|JobName|Submit|Elapsed|ReqMem|AllocTRES|NCPUS|SubmitLine\n1_1|a|2024-02-29T10:00:00|1:00|2Gc||2|sbatch -N2 j\n"
    .. "2|a|2024-03-01T10:00:00|0:00||||sbatch -d singleton,aftercorr:1 --gres=gpu:2 --mem=0 j\n"
    .. "3|b|Unknown|2:00||cpu=4,mem=1G,node=2,gres/gpu=1|4|sbatch --wrap a --dependency=afterok:2?after:1_*+5\n",
  "1 0 5 60 4"
    .. (" -1"):rep(13)
    .. "\n2 9 5 0 4"
    .. (" -1"):rep(11)
    .. " 1 5\n3 9 5 7 4"
    .. (" -1"):rep(11)
    .. " 2 0\n",
  samples.PSPLIB,
  samples.PATTERSON,
  samples.WORKFLOW_14,
  samples.WORKFLOW_15,
}

-- stylua: ignore
local TOKENS = {
  "0", "-1", "9223372036854775807", "9223372036854775808", "1000000000000", ("9"):rep(400), "1e999", "1e-999", "1e18",
  "0x10", "nan", "inf", "0.000000000000000001", ".", ",", ";", "|", "\t", " ", "\n", "\r", '"', "'", "\\", "\\ud800",
  "%", "%s", "#", ":", "-", "[", "]", "{", "}", "(", ")", "null", "true", "[]", "{}", "K", "\0", "\xFF", "\xC2",
  "\u{FEFF}", "\u{A0}", "size", "duration", "count", "Total", "tasks", "jobs", " --wrap", " -J", " --", " -d",
  "x", "=", "after", "release", "needs", "shapes", "1", "2", "3",
}

local FORMATS = { "csv", "sacct", "batsim", "swf", "strip", "blocks", "json", "psplib", "patterson", "wfformat" }
local COLUMNS = { "1", "2", "3", "9", "size", "JobName", "submit", "none", "", "%" }
local ROLES = { "size", "duration", "id", "count", "command", "after", "release", "needs", "shapes" }

local function pick(rng, list) return list[rng:int(1, #list)] end

local function mutate(rng, text)
  local first = rng:int(1, #text + 1)
  local last, choice = math.min(#text, first + rng:int(-1, 5)), rng:int(1, 10)
  if choice == 1 then return text:sub(1, first - 1) end
  if choice <= 4 then
    local from, to = text:find("[%w.]+", first)
    first, last = from or first, to or last
  end
  local other = pick(rng, SAMPLES)
  local from = rng:int(1, #other)
  local middle = choice <= 7 and pick(rng, TOKENS) or choice == 8 and string.char(rng:int(0, 255)) or ""
  return text:sub(1, first - 1)
    .. (choice == 9 and other:sub(from, from + rng:int(0, 40)) or middle)
    .. text:sub(last + 1)
end

local function damaged(rng, text)
  for _ = 1, rng:int(1, 3) do
    text = mutate(rng, text)
  end
  return text
end

local function options_of(rng)
  local options = {}
  if rng:int(1, 6) == 1 then options.format = pick(rng, FORMATS) end
  if rng:int(1, 12) == 1 then options.decimal_mark = pick(rng, { "point", "comma" }) end
  if rng:int(1, 20) == 1 then options.encoding = pick(rng, { "cp1250", "utf-16", "utf-8", "932", "utf-7" }) end
  if rng:int(1, 3) == 1 then options.capacity = pick(rng, { "cores=8,gpus=2,memory=64G", "cpus=0", "mem=9,R1=9" }) end
  for _ = 1, rng:int(-10, 3) do
    options[pick(rng, ROLES) .. "_column"] = pick(rng, COLUMNS)
  end
  return options
end

local function is_sound(tasks)
  local ids = {}
  for i = 1, math.min(#tasks, 50) do
    local task = tasks[i]
    local is_text = utf8.len(task.id) and utf8.len(task.command or "")
    if ids[task.id] or not is_text or math.type(task.size) ~= "integer" or task.size < 1 then return false end
    if task.duration <= 0 or task.duration > 1e12 then return false end
    if (task.release or 1) <= 0 or task.after and task.after[1] == task.id then return false end
    ids[task.id] = true
  end
  return #tasks > 0
end

describe("#fuzz the readers", function()
  it("start from samples that load", function()
    for _, sample in ipairs(SAMPLES) do
      assert.is_nil(loading.try(sample).fault)
    end
  end)

  it("load a damaged file or refuse it by name", function()
    for seed = 1, support.fuzz_rounds(2000) do
      local rng = mp.rng(seed)
      local text = damaged(rng, pick(rng, SAMPLES))
      local outcome = loading.try(text, options_of(rng))
      local is_refusal = (outcome.kind == "input" or outcome.kind == "usage") and outcome.fault:find "jobs%.txt"
      if not (outcome.tasks and is_sound(outcome.tasks) or is_refusal and utf8.len(outcome.fault)) then
        error(("seed %d: %s\n%q"):format(seed, outcome.fault or "an unsound instance", text))
      end
    end
  end)

  it("read back any table that is written by the rules of CSV", function()
    for seed = 1, support.fuzz_rounds(2000) // 10 do
      local rng = mp.rng(seed)
      local delimiter, line_end = pick(rng, { ",", ";", "\t" }), pick(rng, { "\n", "\r\n", "\r" })
      local lines, expected = { table.concat({ "size", "id", "duration" }, delimiter) }, {}
      for i = 1, rng:int(1, 6) do
        local id = (pick(rng, TOKENS) .. i .. pick(rng, TOKENS)):gsub("[\0\r\x80-\xFF]", "é")
        local size, hundredths = rng:int(1, 5000), rng:int(1, 999999)
        local time = ("%d%s%02d"):format(hundredths // 100, delimiter == ";" and "," or ".", hundredths % 100)
        lines[i + 1] = table.concat({ size, '"' .. id:gsub('"', '""') .. '"', time }, delimiter)
        expected[i] = { id = id, size = size, duration = hundredths / 100 }
      end
      local outcome = loading.try(table.concat(lines, line_end))
      assert.same(expected, table.move(assert(outcome.tasks, outcome.fault), 1, #outcome.tasks, 1, {}), seed)
    end
  end)

  it("agree with dkjson on whatever JSON they accept", function()
    local accepted = 0
    for seed = 1, support.fuzz_rounds(2000) do
      local text = damaged(mp.rng(seed), SAMPLES[10 + seed % 2])
      local parsed, value = pcall(json.decode, text, "sample", {}, 1)
      if parsed and not text:find "null" then
        accepted = accepted + 1
        assert.same(dkjson.decode(text), json.plain(value), text)
      end
    end
    assert.is_true(accepted > 0)
  end)
end)
