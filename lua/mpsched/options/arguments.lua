--- A script's own command line: mp.arguments, and the flags that every experiment takes.
local errors = require "mpsched.util.errors"
local flags = require "mpsched.options.flags"
local options = require "mpsched.options"

local LAUNCHING = require("mpsched.options.experiment").launching

local arguments = {}

-- stylua: ignore
---@type mpsched.Option[]
local DECLARATION = {
  { name = "default", type = "any", help = "the value without the flag" },
  { name = "help", type = "string", default = "", help = "what --help says of it" },
  { name = "type", type = "choice", choices = { "integer", "number", "boolean", "string" },
    help = "by default, that of the default value" },
  { name = "min", type = "number", help = "the least value" },
  { name = "max", type = "number", help = "the greatest value" },
  { name = "choices", type = "any", help = "the words allowed" },
}

local TYPES = { integer = "integer", float = "number", boolean = "boolean" }

---@return string[]
local function words() return type(arg) == "table" and table.move(arg, 1, #arg, 1, {}) or {} end

---@return string? path of the running script
function arguments.script() return type(arg) == "table" and type(arg[0]) == "string" and arg[0] or nil end

--- Checks flags as the command line's, so that a message names the flag and no line of the script.
---@param given table
---@param declared mpsched.Option[]
---@return table
local function check(given, declared)
  local valid, checked = coroutine.resume(coroutine.create(options.check), given, declared)
  return valid and checked or error(checked, 0)
end

--- Splits the script's arguments into --jobs and --shard, and the rest.
---@return { jobs?: integer, shard?: string } launching
---@return string[] others
function arguments.launching()
  local given, others, rest = {}, {}, words()
  while rest[1] and rest[1] ~= "--" do
    local word, found = table.remove(rest, 1), false
    for _, option in ipairs(LAUNCHING) do
      local flag = "--" .. option.name
      local text = word == flag and (table.remove(rest, 1) or "")
        or tostring(word):match("^%-%" .. flag:sub(2) .. "=(.*)")
      if text then
        given[option.name], found = flags.value(option, text), true
      end
    end
    if not found then others[#others + 1] = word end
  end
  return check(given, LAUNCHING), table.move(rest, 1, #rest, #others + 1, others)
end

---@param name any
---@param declaration any
---@return mpsched.Option
local function option_of(name, declaration)
  if type(name) ~= "string" or not name:find "^%a[%w_]*$" or type(declaration) ~= "table" then
    errors.usage('declare an option as name = { default = 10, help = "what it does" }; %s is not', tostring(name))
  end
  if name == "jobs" or name == "shard" or name == "help" then errors.usage("every script has --%s already", name) end
  local option = options.check(declaration, DECLARATION)
  if option.choices ~= nil and (type(option.choices) ~= "table" or type(option.choices[1]) ~= "string") then
    errors.usage("the choices of %s must be a list of words", name)
  end
  local implied = TYPES[option.default and math.type(option.default) or type(option.default)]
  option.name, option.type = name, option.choices and "choice" or option.type or implied or "string"
  return option
end

--- mp.arguments.
---@param declared table name -> declaration, and the script's summary at 1
---@return table values by name, with the other arguments as its list
function arguments.parse(declared)
  if type(declared) ~= "table" then errors.usage("mp.arguments takes a table of options, not %s", type(declared)) end
  local own = {}
  for name, declaration in pairs(declared) do
    if name ~= 1 or type(declaration) ~= "string" then own[#own + 1] = option_of(name, declaration) end
  end
  table.sort(own, function(a, b) return a.name < b.name end)

  local program = "mpsched run " .. (arguments.script() or "SCRIPT.lua")
  local parser = flags.parser(program, declared[1], function(parser)
    parser:argument("ARG"):args("*"):target("..."):hidden(true)
    flags.group(parser, "Options", own)
    flags.group(parser, "Options of any experiment", LAUNCHING)
  end)
  local parsed = parser:parse(words())
  return table.move(parsed["..."], 1, #parsed["..."], 1, check(flags.read(parsed, own), own))
end

--- Answers --help for a script that runs an experiment and has not answered it itself.
function arguments.offer_help()
  for _, word in ipairs(words()) do
    if word == "--" then return end
    if word == "--help" then arguments.parse { "Runs an experiment." } end
  end
end

return arguments
