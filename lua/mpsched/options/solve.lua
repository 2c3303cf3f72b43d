--- The option tables of `mpsched solve` and of a C host, by the call that takes them.
local capacity = require "mpsched.options.capacity"
local input = require "mpsched.options.input"
local output = require "mpsched.options.output"
local search = require "mpsched.options.search"

---@type table<"load"|"solve"|"save"|"all", mpsched.Option[][]>
local stages = { load = { input, capacity }, solve = search.all, save = { output } }
stages.all = { input, output, table.unpack(stages.solve) }

return stages
