--- mpsched's Lua API. Each function loads its module on first use, which keeps start-up short.
local core = require "mpsched.core"

---@class mpsched.Result
local Result = require("mpsched.model.result").methods

-- Their fields are in options/; installing writes them out for editors, as options/definitions.lua.
---@class mpsched.LoadOptions
---@class mpsched.GenerateOptions
---@class mpsched.DecodeOptions
---@class mpsched.SearchOptions
---@class mpsched.SaveOptions
---@class mpsched.LandscapeOptions: mpsched.SearchOptions

---@class mpsched
local mp = { version = core.version }

---@param path string a file, or "-" for standard input
---@param options? mpsched.LoadOptions
---@return mpsched.Instance
function mp.load(path, options) return require("mpsched.read").load(path, options) end

---@class mpsched.ListedTask
---@field size? integer 1 by default for a task with needs
---@field duration number|string
---@field id? string|number
---@field count? integer
---@field command? string
---@field after? (string|number)[]|string|number the ids of the tasks that must end first
---@field release? number|string the earliest start
---@field needs? table<string, number|string> what it takes of each of its machines
---@field shapes? string|(string|mpsched.TaskShape|(number|string)[])[] other ways to run it, such as "4x600 8x340"

---@param tasks (mpsched.ListedTask|mpsched.Task)[]
---@param options? { capacity?: string|table<string, number|string> }
---@return mpsched.Instance
function mp.instance(tasks, options) return require("mpsched.model.listed").instance(tasks, options) end

--- Random tasks of a few types, as in the paper.
---@param options? mpsched.GenerateOptions
---@return mpsched.Instance
function mp.generate(options) return require("mpsched.model.generate").instance(options) end

--- The schedule of one order.
---@param tasks mpsched.Instance
---@param order? integer[]|mpsched.Order
---@param options? mpsched.DecodeOptions
---@return mpsched.Result
function mp.decode(tasks, order, options) return mp.decoder(tasks, options):schedule(order) end

--- A search's options, with the schedule of `from` read.
---@param tasks mpsched.Instance
---@param options any
---@return any
local function with_start(tasks, options)
  if type(options) ~= "table" or options.from == nil then return options end
  return require("mpsched.read.saved.warm").resolve(tasks, options)
end

--- One annealing run; by default, the paper's method.
---@param tasks mpsched.Instance
---@param options? mpsched.SearchOptions
---@return mpsched.Result
function mp.anneal(tasks, options) return require("mpsched.search.anneal").run(tasks, with_start(tasks, options)) end

--- The best schedule that the default solver finds within the budget.
---@param tasks mpsched.Instance
---@param options? mpsched.SearchOptions
---@return mpsched.Result
function mp.solve(tasks, options) return require("mpsched.solver").solve(tasks, with_start(tasks, options)) end

--- Writes the result in the format that the path's extension names.
---@param path string
---@param options? mpsched.SaveOptions
---@return mpsched.Result self
function Result:save(path, options)
  require("mpsched.write").save(self, path, options)
  return self
end

---@param seed? integer
---@return mpsched.Rng
function mp.rng(seed)
  if seed ~= nil and not (math.type(seed) and math.tointeger(seed)) then
    require("mpsched.util.errors").usage("the seed must be a whole number, not %s", tostring(seed))
  end
  return core.rng(seed)
end

---@param tasks mpsched.Instance
---@param indices? integer[] by default 1, 2, ..., #tasks
---@return mpsched.Order
function mp.order(tasks, indices) return require("mpsched.model.order").new(tasks, indices) end

---@param tasks mpsched.Instance
---@param options? mpsched.DecodeOptions
---@return mpsched.Decoder
function mp.decoder(tasks, options) return require("mpsched.search.decoder").new(tasks, options) end

--- Runs a grid of instances, variants and seeds, and reports on it.
---@param spec table
---@return table
function mp.experiment(spec) return require("mpsched.experiment").run(spec) end

--- Races parameter ranges within a budget.
---@param spec table
---@return table
function mp.tune(spec) return require("mpsched.experiment.tune").run(spec) end

--- Draws cooling schedules without running a search.
---@param spec table
---@return table
function mp.plot_cooling(spec) return require("mpsched.experiment.plot_cooling").run(spec) end

--- Anneals, and draws how the search behaves at each temperature and where each cooling schedule spent its budget.
---@param tasks mpsched.Instance
---@param options? mpsched.LandscapeOptions
---@return mpsched.Landscape
function mp.plot_landscape(tasks, options)
  return require("mpsched.experiment.plot_landscape").run(tasks, with_start(tasks, options))
end

--- Reads the running script's own command-line options.
---@param declared table
---@return table
function mp.arguments(declared) return require("mpsched.options.arguments").parse(declared) end

-- These work on numbers, and on the symbols that a formula is traced with.
local symbols = require "mpsched.policy.position.symbols"
mp.min, mp.max, mp.abs = symbols.min, symbols.max, symbols.abs
mp.floor, mp.sqrt = symbols.floor, symbols.sqrt
mp.equal, mp.less, mp.choose = symbols.equal, symbols.less, symbols.choose

return mp
