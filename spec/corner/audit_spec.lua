local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local literal = require "spec.corner.literal"
local mp = require "mpsched"
local stepper = require "mpsched.policy.position.stepper"

local CASE =
  { sizes = { 64, 30, 11, 64, 30, 11, 11, 30 }, durations = { 3, 7, 13, 3, 7, 13, 2, 5 }, max_machines = 150 }
local ORDER = { 2, 3, 1, 4, 5, 6, 7, 8 }

--- A function of a position, with its body on line 3 of mine.lua and its helpers on line 1.
local function rule_of(helpers, body)
  local source = ("%s\nreturn function(p)\n%s\nend"):format(helpers, body)
  return assert(load(source, "@mine.lua", "t", setmetatable({ mp = mp }, { __index = _G })))()
end

--- The schedule, and all the warnings on the way to it.
local function decode(policy, decoder)
  local sink, warnings = errors.sink, {}
  errors.sink = function(line) warnings[#warnings + 1] = line end
  local done, placed = pcall(literal.tuned, CASE, policy, ORDER, 1, nil, decoder)
  errors.sink = sink
  return assert(done and placed, placed), table.concat(warnings, "\n")
end

--- The warnings about a formula, which must place the tasks as the same function does as a key.
local function warnings_of(helpers, body)
  local placed, warnings
  for _, decoder in ipairs { "corner", "skyline" } do
    placed, warnings = decode({ formula = rule_of(helpers, body) }, decoder)
    assert.equal(decode({ key = rule_of(helpers, body) }, decoder), placed)
  end
  return warnings
end

describe("a formula that may take another path on numbers runs as a key, with a warning:", function()
  local side = "return p.y, wide(p.size) and -p.x or p.x"
  for _, case in ipairs {
    { "function wide(size) return size == 64 end", side, "1: .* tests a field with ==.* mp.equal and mp.choose" },
    { "function wide(size) return size ~= 6400 / 100 end", side, "1: .* tests a field" },
    { "local most = 64 local function wide(size) return most == size end", side, "1: .* tests a field" },
    { "local m = {} function m:wide(s) return s == 64 end", "return m:wide(p.size) and -p.x or p.x", "1: .* tests" },
    { "function same(a, b) return a == b end", "return same(p.x, p.x) and p.y or 0", "1: .* tests a field" },
    { "local t = { [64] = -1 }", "return p.y, (t[p.size] or 1) * p.x", "3: .* as the key of a table" },
    { "", "local t = {} t[p.size] = -1 return p.y, (t[64] or 1) * p.x", "3: .* as the key of a table" },
    { "local t = { [64] = true } function wide(s) return rawget(t, s) end", side, "1: .* to a built%-in function" },
    { "function wide(size) return rawequal(size, 64) end", side, "1: .* built%-in" },
    { 'function wide(size) return tostring(size) == "64.0" end', side, "1: .* built%-in" },
    { 'function wide(size) return ("%s"):format(size):find "^64" end', side, "1: .* built%-in" },
    { "function wide(size) return (tonumber(size) or 0) > 63 end", side, "1: .* built%-in" },
    { "function wide(size) return math.type(size) and size > 63 end", side, "1: .* built%-in" },
    { 'function wide(size) return type(size) == "number" and size > 63 end', side, "1: .* built%-in" },
    { "function wide(s) return select(2, pcall(function() return s > 63 end)) == true end", side, "1: .* catches" },
    { "function wide(s) return pcall(function() assert(s > 63) end) end", side, "1: .* catches an error" },
    { "function wide(s) return coroutine.wrap(function() return s == 64 end)() end", side, "1: .* a coroutine" },
    { "", "return math.random() < 1e-9 and 0 or p.y", "3: .* draws.* use key" },
    { "local rng = mp.rng(1)", "return rng:float() < 1e-9 and 0 or p.y", "3: .* draws" },
    { "local n = 0", "n = n + 1 return n > 1e9 and 0 or p.y", "3: .* keeps state between calls" },
    { "n = 0", "local m = n + 1 n = m return m > 1e9 and 0 or p.y", "3: .* keeps state" },
    { "local s = { n = 1 }", "s.n = s.n * 1.01 return s.n > 1e90 and 0 or p.y", "3: .* keeps state" },
    { "local log = {}", "log[#log + 1] = 1 return #log > 1e9 and 0 or p.y", "3: .* keeps state" },
    { "local t = { 0 }", "for i, n in ipairs(t) do t[i] = n + 1 end return p.y * (t[1] // 1e9)", "3: .* keeps state" },
    { "local log = {}", "table.insert(log, 1) return log[1e9] or p.y", "3: .* keeps state" },
  } do
    it(
      case[1] .. " " .. case[2],
      function() assert.matches("^warning: mine%.lua:" .. case[3], warnings_of(case[1], case[2])) end
    )
  end

  it("and drawn formulas are still drawn alike", function()
    local function policy(helper) return { formulas = { rule_of("", "return -p.x"), rule_of(helper, side) } } end
    for _, decoder in ipairs { "corner", "skyline" } do
      local placed, warnings = decode(policy "function wide(size) return size == 5 end", decoder)
      assert.matches("runs as a key", warnings)
      assert.same({ placed, "" }, { decode(policy "function wide() end", decoder) })
    end
  end)
end)

describe("a formula that cannot is compiled without a word:", function()
  for _, case in ipairs {
    { "local w = { 1, 2 }", "local v, sum = { p.x, p.y }, 0 for i = 1, #w do sum = sum + w[i] * v[i] end return sum" },
    { "function power(v, n) return n == 2 and v * v or v end", "return power(p.y, 2), power(p.x, 1)" },
    { "local mode = 2", "if mode == 2 and p.y ~= nil then return p.y end return p.x" },
    {
      "local w = { x = 1, y = 200 }",
      "local sum = 0 for name, by in pairs(w) do sum = sum + by * p[name] end return sum",
    },
    { "", "local list = {} table.insert(list, p.y) list[#list + 1] = p.x return mp.max(table.unpack(list))" },
    { "function last(...) return (select(select('#', ...), ...)) end", "return last(p.x, assert(p.y))" },
    { "", "local sum = 0 local function add(v) sum = sum + v end add(p.x) add(p.y) return sum" },
    { "", "scratch = p.x + p.y scratch = scratch * 2 return scratch" },
    { "local calls = 0", "calls = calls + 1 return p.y" },
    { "local w", "w = w or { 3 } return p.y * w[1] + p.x" },
    { "", "return select(2, pcall(mp.max, p.x, p.y))" },
    { "", "p.y = -p.y p.waste = p.x * 2 return p.y + p.waste" },
  } do
    it(case[1] .. " " .. case[2], function() assert.equal("", warnings_of(case[1], case[2])) end)
  end
end)

it("a key keeps for its own use the names that were free in release 1.0.0", function()
  local body = "if p.step == 1 then p.rank, p.contact, p.waste = 0, 3, 5 end return p.y + p.rank * p.x, p.contact * p.x"
  assert.equal(decode { key = rule_of("", "return p.y, p.x") }, (decode { key = rule_of("", body) }))
end)

it("the stepper keeps its place: it foresees every call in real code", function()
  local function subject(...)
    local json, sum = require "dkjson", 0
    for x = 2.5, 0, -0.5 do
      for i = 3, x // 1 do
        sum = sum + i
      end
      sum = sum + (x >= 1 and 1 << 2 or "3" + select("#", ...)) + (x <= 1.5 == true and 1 or 0)
    end
    literal.decode(CASE, { key = function(p) return -p.contact end }, { 1, 2, 3 }, 1)
    return json.decode(json.encode { sum, { a = true, b = { "text", 1.5 } } })
  end
  local calls, last, observer = 0, nil, { result = function() end }
  function observer.step(_, step) last = step end
  function observer.call(_, func)
    assert(not last or last.name:find "^MMBIN" or last.name:find "CALL$" and last.a == func or last.name == "TFORPREP")
    calls, last = calls + 1, nil
  end
  local thread = coroutine.create(subject)
  stepper.watch(thread, observer, {})
  assert(coroutine.resume(thread, core))
  assert.is_true(calls > 100 and last.name:find "^RETURN" ~= nil)
end)

it("a formula that takes mp.less for a condition is warned of, and runs as Lua has it", function()
  local schedule, warnings = decode { formula = rule_of("", "return p.y, mp.less(p.size, 20) and p.x or -p.x") }
  assert.matches("mine%.lua:3: the formula tests mp.less with if", warnings)
  assert.equal((decode { formula = rule_of("", "return p.y, p.x") }), schedule)
end)
