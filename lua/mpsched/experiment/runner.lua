--- Makes the runs that a folder lacks, in worker processes, and stores each as it ends.
local boundary = require "mpsched.util.boundary"
local causes = require "mpsched.experiment.reuse.causes"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local origin = require "mpsched.experiment.origin"
local progress_line = require "mpsched.util.progress_line"
local record = require "mpsched.experiment.record"
local recorder = require "mpsched.experiment.reuse.recorder"
local reuse = require "mpsched.experiment.reuse"
local store = require "mpsched.experiment.store"
local variants = require "mpsched.experiment.variants"
local warm = require "mpsched.read.saved.warm"
local workers = require "mpsched.experiment.workers"

local runner = {}

local METHODS = { anneal = require("mpsched.search.anneal").run, solve = require("mpsched.solver").solve }
local REDRAW_SECONDS = 0.1
--- A worker's reply: what the run read, and the three parts of its record.
local REPLY = "<s4s4s4s8"

--- In a worker. A policy that keeps state outside `new` spoils the worker, and the next run gets a fresh one,
--- so that no result depends on which runs came before it.
---@param run mpsched.Run
---@param observer mpsched.Recorder
---@param launch? string
---@return string reply
---@return boolean spoilt
local function perform(run, observer, launch)
  local variant, tasks = run.variant, run.instance.tasks
  local given = lists.merge(variant.options, { seed = run.seed, trace = true })
  math.randomseed(run.seed)
  observer:begin(run)
  local status, result = boundary.call(function() return METHODS[variant.method](tasks, warm.resolve(tasks, given)) end)
  local reads, spoilt = observer:finish()
  local edited = variants.edited_file(variant)
  local parts
  if status ~= 0 then
    parts, spoilt = record.of_failure(result:gsub("\n  called from [^\n]*", ""), launch), true
  elseif edited then
    parts = record.of_failure(edited .. ": was edited during the experiment", launch)
  else
    local trace = result.trace or {}
    if not variant.options.trace then result.trace = nil end
    parts = record.of_result(result, trace)
  end
  return REPLY:pack(reads, parts.figures, parts.fault, parts.details), spoilt
end

---@param reply string
---@return mpsched.RecordParts
---@return string reads
local function unpack_reply(reply)
  local reads, figures_part, fault, details = REPLY:unpack(reply)
  return { figures = figures_part, fault = fault, details = details }, reads
end

---@param done integer
---@param total integer
---@param failed integer
---@param seconds number so far
---@return string
local function progress_text(done, total, failed, seconds)
  local left = done > 0 and (", %s left"):format(figures.clock(math.ceil(seconds / done * (total - done)))) or ""
  return ("%d of %d runs%s%s"):format(done, total, failed > 0 and (", %d failed"):format(failed) or "", left)
end

--- By default the cores are shared out so that no run's threads lack one.
---@param runs mpsched.Run[]
---@param cores integer
---@return integer
local function default_jobs(runs, cores)
  local threads = 1
  for _, run in ipairs(runs) do
    threads = math.max(threads, run.variant.options.threads)
  end
  return math.max(1, math.floor(cores / threads))
end

--- Makes those of the runs that have no stored result that holds, failed ones too. Raises after an interrupt.
---@param runs mpsched.Run[]
---@param index mpsched.Index it is up to date afterwards
---@param share mpsched.Share
---@param jobs? integer
---@return integer made the others were reused
---@return string[] causes lines that say why stored runs were not reused
function runner.complete(runs, index, share, jobs)
  local start = reuse.start(index, share, runs)
  local pending = lists.filter(runs, function(run) return not start:has(run) end)
  local why, observer = causes.of_pending(start, pending), nil
  jobs = jobs or default_jobs(pending, share.cores)
  local log <close> = store.log(index.folder, origin.here(jobs))
  local bar <close> = progress_line.open()
  local started, drawn, done, failed = core.now(), 0, 0, 0
  workers.run {
    count = #pending,
    workers = jobs,
    perform = function(job)
      observer = observer or recorder.install(pending[job].instance.tasks)
      return perform(pending[job], observer, share.launch)
    end,
    done = function(job, reply, death)
      local parts, reads = death and record.of_failure(death, share.launch), nil
      if reply then
        parts, reads = unpack_reply(reply)
      end
      log:append(record.line(pending[job], parts, start:provenance(pending[job], reads)))
      done, failed = done + 1, failed + (parts.fault ~= "" and 1 or 0)
    end,
    tick = function()
      log:sync()
      if not bar or core.now() - drawn < REDRAW_SECONDS then return end
      drawn = core.now()
      bar:draw(done / #pending, progress_text(done, #pending, failed, drawn - started))
    end,
  }
  log:sync(true)
  if done < #pending then
    local stored = #runs - #pending + done - failed
    errors.raise(
      "interrupted",
      "interrupted: %d of %d runs are stored in %s; the same command does the rest",
      stored,
      #runs,
      index.folder
    )
  end
  if bar then bar:erase() end
  start:finish()
  local others = causes.of_others(start)
  return #pending, table.move(others, 1, #others, #why + 1, why)
end

return runner
