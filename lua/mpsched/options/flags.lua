--- Turns option tables into argparse flags, and the text of flags back into options.
local argparse = require "argparse"
local boundary = require "mpsched.util.boundary"
local errors = require "mpsched.util.errors"

local flags = {}

local METAVARS = { integer = "N", number = "X", time = "T", policy = "NAME|FILE", policies = "LIST" }

---@param option mpsched.Option
---@return string
local function help_of(option)
  if option.default == nil or option.default == false or option.help:find "%(default" then return option.help end
  return ("%s (default: %s)"):format(option.help, option.default)
end

---@param parser table
---@param option mpsched.Option
---@return table element
local function declare(parser, option)
  local flag = "--" .. option.name:gsub("_", "-")
  if option.type ~= "boolean" then
    local metavar = option.metavar or option.choices and table.concat(option.choices, "|") or METAVARS[option.type]
    return parser:option(flag, help_of(option)):argname(metavar or "TEXT"):target(option.name)
  end
  if not option.default then return parser:flag(flag, option.help):target(option.name) end
  return parser:flag("--no" .. flag:sub(2), "do not: " .. option.help):target(option.name):action "store_false"
end

--- Rewrites a command line for argparse, which takes every word that starts with a dash for a flag. After a flag
--- that needs a value, any word but another flag is that value. Elsewhere, a negative number is an argument.
---@param parser table
---@param words string[]
---@return string[]
local function unambiguous(parser, words)
  local known, named, plain, at = {}, {}, {}, 1
  for _, option in ipairs(parser._options) do
    for _, alias in ipairs(option._aliases) do
      known[alias] = option
    end
  end
  while words[at] and words[at] ~= "--" do
    local word, value = words[at], words[at + 1] or "--"
    local option = known[word]
    if option and option._maxargs > 0 and value ~= "--" and not known[value:match "^[^=]*"] then
      word, at = option._aliases[#option._aliases] .. "=" .. value, at + 1
    end
    table.insert(word:find "^%-." and not word:find "^%-%.?%d" and named or plain, word)
    at = at + 1
  end
  table.move(words, at + 1, #words, #plain + 1, plain)
  table.insert(named, "--")
  return table.move(plain, 1, #plain, #named + 1, named)
end

--- A parser that raises on bad usage, and ends the command or the script once it has answered --help.
---@param program string
---@param summary? string
---@param configure fun(parser: table) declares the arguments
---@return table parser
function flags.parser(program, summary, configure)
  local parser = argparse(program, summary):add_help(false):help_max_width(100):usage_max_width(100)
  configure(parser)
  parser:flag("-h --help", "show this help"):action(function()
    io.stdout:write(parser:get_help(), "\n")
    boundary.finish()
  end)
  function parser.error(_, fault) errors.raise("usage", "%s: %s\nTry: %s --help", program, fault, program) end
  local parse = parser.parse
  function parser.parse(_, words) return parse(parser, unambiguous(parser, words)) end
  return parser
end

--- Adds a flag for each option that is not `lua_only`. Defaults are left to options.check.
---@param parser table an argparse parser
---@param ... mpsched.Option[]
---@return table[] elements for `parser:group`
function flags.add(parser, ...)
  local elements = {}
  for _, group in ipairs { ... } do
    for _, option in ipairs(group) do
      if not option.lua_only then elements[#elements + 1] = declare(parser, option) end
    end
  end
  return elements
end

--- As flags.add, under a heading of the help.
---@param parser table
---@param heading string
---@param ... mpsched.Option[]
function flags.group(parser, heading, ...) parser:group(heading, table.unpack(flags.add(parser, ...))) end

--- The value that a flag's text stands for. Text of the wrong form stays text, for options.check to refuse.
---@param option mpsched.Option
---@param text any
---@return any
function flags.value(option, text)
  if type(text) ~= "string" then return text end
  if option.type == "boolean" and (text == "true" or text == "false") then return text == "true" end
  local numeric = option.type == "integer" or option.type == "number"
  return numeric and text:find "^[-+.%deE]+$" and tonumber(text) or text
end

--- The options that were given, from what the parser returned.
---@param args table
---@param ... mpsched.Option[]
---@return table
function flags.read(args, ...)
  local given = {}
  for _, group in ipairs { ... } do
    for _, option in ipairs(group) do
      if not option.lua_only then given[option.name] = flags.value(option, args[option.name]) end
    end
  end
  return given
end

return flags
