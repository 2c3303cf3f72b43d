--- Random formulas, as Lua source.
local mp = require "mpsched"

local rules = {}

-- No integer 0: Lua compiles `x - 0` as `x + 0`, which differs in the sign of a zero.
local CONSTANTS = { "0.0", "1", "2", "3", "(-1)", "0.5", "(-0.0)", "0.1", "1e308", "math.huge", "(1 << 62)" }
local UNARY = { "(-%s)", "mp.abs(%s)", "(%s ^ 2)", "mp.floor(%s)", "mp.sqrt(%s)" }
local BINARY = {
  "(%s + %s)",
  "(%s - %s)",
  "(%s * %s)",
  "(%s / %s)",
  "(%s // %s)",
  "(%s %% %s)",
  "(%s ^ %s)",
  "(mp.min(%s, %s) * 1.0)",
  "(mp.max(%s, %s) * 1.0)",
  "(mp.max(%s, 2, %s) * 1.0)",
  "mp.equal(%s, %s)",
  "mp.less(%s, %s)",
  "mp.choose(%s, %s, 3)",
}

function rules.pick(rng, list) return list[rng:int(#list)] end

local pick = rules.pick

--- An expression that reads one of the names, so that Lua computes none of it on integers alone.
function rules.expression(rng, depth, names)
  if depth == 0 or rng:int(6) == 1 then return pick(rng, names) end
  local function deeper() return rules.expression(rng, depth - 1, names) end
  local operands, kind = { deeper() }, rng:int(11)
  if kind <= 2 then return pick(rng, UNARY):format(operands[1]) end
  if kind == 3 then
    return ("mp.choose(mp.less(%s, %s), %s, %s)"):format(operands[1], pick(rng, names), deeper(), deeper())
  end
  table.insert(operands, rng:int(2), kind <= 5 and pick(rng, CONSTANTS) or deeper())
  return pick(rng, BINARY):format(table.unpack(operands))
end

--- A formula of up to three keys, on these fields.
function rules.source(rng, fields)
  local names, keys = { "p.x", "p.y" }, {}
  for _, name in ipairs(fields) do
    names[#names + 1] = "p." .. name
  end
  local shared = rules.expression(rng, 2, names)
  names[#names + 1] = "shared"
  for i = 1, rng:int(3) do
    keys[i] = rng:int(12) == 1 and pick(rng, CONSTANTS) or rules.expression(rng, rng:int(4), names)
  end
  return ("local mp = ... return function(p) local shared = %s return %s end"):format(shared, table.concat(keys, ", "))
end

function rules.load(source) return assert(load(source, "@fuzz.lua"))(mp) end

return rules
