--- Prints the fields of the option classes that mpsched/init.lua declares, so that editors can complete them.
local search = require "mpsched.options.search"

local POLICY = "string|table|function"
local TYPES = {
  amounts = "string|table<string, number|string>",
  order = "integer[]|mpsched.Order",
  result = "mpsched.Result|string",
  time = "number|string",
  policy = POLICY,
  policies = POLICY,
}

---@param option mpsched.Option
---@return string
local function type_of(option)
  if option.choices then return '"' .. table.concat(option.choices, '"|"') .. '"' end
  return (TYPES[option.type] or option.type) .. (option.also and ('|"%s"'):format(option.also) or "")
end

---@param name string
---@param groups mpsched.Option[][]
local function class(name, groups)
  print("\n---@class mpsched." .. name)
  for _, group in ipairs(groups) do
    for _, option in ipairs(group) do
      print(("---@field %s? %s # %s"):format(option.name, type_of(option), option.help))
    end
  end
end

local stages = require "mpsched.options.solve"
print "---@meta"
class("LoadOptions", stages.load)
class("GenerateOptions", { (require "mpsched.options.generate") })
class("DecodeOptions", { search.problem, search.decoding })
class("SearchOptions", stages.solve)
class("SaveOptions", stages.save)
class("LandscapeOptions", { require("mpsched.options.experiment").landscape })
