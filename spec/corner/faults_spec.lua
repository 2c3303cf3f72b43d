local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local plugin = require "mpsched.policy.plugin"
local position = require "mpsched.policy.position"

local engine = core.instance({ 4, 3, 1, 2, 2, 1 }, { 1, 2, 1, 3, 3, 1 })

--- The decoder of a strategy whose text begins on line 2 of mine.lua.
local function decoder_of(text)
  local policy = assert(load('local mp = require "mpsched"\n' .. text, "@mine.lua"))()
  return position.decoder(engine, {}, policy, "mine.lua")
end

local function fault_of(text)
  local done, caught = pcall(function() return decoder_of(text):cost(core.order(engine)) end)
  assert.is_false(done)
  assert.equal("script", errors.kind(caught))
  return caught
end

local function refuses(cases, wrap)
  for _, case in ipairs(cases) do
    it(case[1], function()
      local message = fault_of(wrap:format(case[1]))
      assert.matches("^mine%.lua:" .. case[2], message)
      assert.not_matches("mpsched/", message)
    end)
  end
end

describe("a faulty key names its file and line:", function()
  refuses({
    { "return", "2: at step 1 the key returned nothing" },
    { "return nil", "2: at step 1 the key returned nil" },
    { 'return "3"', "2: at step 1 the key returned a string" },
    { "return p.x > 0", "2: at step 1 the key returned a boolean" },
    { "return p.y, {}", "2: at step 1 the key returned a table as value 2" },
    { "return p.step < 4 and 1 or 0 / 0", "2: at step 4 the key returned NaN" },
    { "return 1, 2, 3, 4, 5, 6, 7, 8, 9", "2: .* 9 values; return at most 8" },
    { "return p.machine", '3: a position has no field "machine"; did you mean "machines"' },
    { "return p.left_wall", '3: .* "left_wall" on the corner decoder; use decoder = "skyline"' },
    { "return p.x + nothing", "3: attempt to perform arithmetic" },
    { "return mp.min(p.x, nil)", "2: attempt to compare" },
    { "return mp.abs()", "2: bad argument" },
    { 'error "no"', "3: no" },
    { "local function deep() return 1 + deep() end return deep()", "3: stack overflow" },
  }, "return { key = function(p)\n%s\nend }")

  it("and the decoder works afterwards", function()
    local fails, order = true, core.order(engine)
    local function key(p) return fails and p.step == 3 and 0 / 0 or p.machines * p.makespan end
    local decoder = position.decoder(engine, {}, { key = key }, "")
    assert.has_error(function() decoder:cost(order) end)
    fails = false
    assert.equal(position.decoder(engine, {}, { key = key }, ""):cost(order), (decoder:cost(order)))
  end)
end)

describe(
  "a faulty formula names its file and line:",
  function()
    refuses({
      { "if p.size > 8 then return p.y end return p.x", "3: the formula cannot be traced .* use key" },
      { "return p.size == 8 and p.y or p.x", "3: the formula tests with == .* use key" },
      { "return p.size ~= 0.5 and p.y or p.x", "3: the formula tests with == .* use key" },
      { "return math.sqrt(p.x)", "3: the formula cannot be traced .* use key" },
      { "return math.max(p.x, p.y)", "2: the formula cannot be traced .* use key" },
      { "return p.x & 1", "3: the formula cannot be traced .* use key" },
      { "return p.x + nothing", "3: the formula cannot be traced .*nil value" },
      { "return mp.max(p.x, {})", "%d: the formula cannot be traced .*table value" },
      { "return p.x + #p.y", "3: the formula cannot be traced .*length" },
      { "calls = calls == 0 and 1 or 2 return p.x * calls", "2: the formula gives other values .* use key" },
      { "coroutine.yield() return p.x", "2: the formula cannot be traced .it yields" },
      { "return p.waste", '3: a position has no field "waste" on the corner decoder; use decoder = "skyline"' },
      { "for _ = 1, 2000 do p.x = p.x + p.y end return p.x", "2: the formula has more than 1000 operations" },
      { "return p.start", '3: a position has no field "start"' },
      { "return", "2: the formula returned nothing" },
      { "return p.x, true", "2: the formula returned a boolean as value 2" },
      { "return p.x / p.y", "2: at step 1 the formula returned NaN" },
    }, "local calls = 0 return { formula = function(p)\n%s\nend }")
  end
)

it("a strategy has exactly one form, and a key is a function", function()
  local function refusal(policy) return (select(2, pcall(plugin.resolve, "position", policy))) end
  assert.matches("exactly one of key, formula, formulas", refusal {})
  assert.matches("exactly one of key, formula, formulas", refusal { key = print, formula = print })
  assert.matches("key must be a function", refusal { key = 3 })
end)

describe(
  "a strategy of the wrong shape is refused:",
  function()
    refuses({
      { "formulas = {}", " formulas must be a list" },
      { "formulas = { x, 3 }", " a formula must be a function" },
      { "formula = x, weights = x", " weights needs formulas" },
      { "formulas = { x, x }, weights = { 1, 1 }", " weights must be a function" },
      { "formulas = { x, x }, weights = function() return 1 end", "3: the weights of step 1 .* return 2 finite" },
      { "formulas = { x, x }, weights = function(step) return 3 - step, 1 end", "3: the weights of step 4" },
      { "formulas = { x, x }, weights = function() return 0, 0 end", "3: the weights of step 1" },
      { "formulas = { x, x }, weights = function() return 0 / 0, 1 end", "3: the weights of step 1" },
    }, "local function x(p) return p.x end\nreturn { %s }")
  end
)
