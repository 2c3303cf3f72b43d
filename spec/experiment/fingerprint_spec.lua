local fingerprint = require "mpsched.experiment.fingerprint"

local PRELUDE = 'local mp = require "mpsched" local tasks = mp.generate { tasks = 10 } '

local function of(source) return fingerprint.value(assert(load(PRELUDE .. source))()) end

describe("a fingerprint", function()
  -- Each case is a program, in which the two texts stand for $.
  local function each(cases, check)
    for name, case in pairs(cases) do
      it(name, function()
        local first, opaque = of((case[1]:gsub("%$", case[2])))
        assert.is_nil(opaque)
        assert.is_true(first == of((case[1]:gsub("%$", case[2]))))
        check(first, (of((case[1]:gsub("%$", case[3])))))
      end)
    end
  end

  describe("changes with", function()
    each({
      ["a constant"] = { "return function(s) return s * $ end", "0.95", "0.96" },
      ["an operator"] = { "return function(s, t) return s $ t end", "+", "-" },
      ["an upvalue"] = { "local k = $ return function() return k end", "1", "1.0" },
      ["a float's last bit"] = { "local k = $ return function() return k end", "0.1 + 0.2", "0.3" },
      ["a helper's upvalue"] = { "local k = $ local function f() return k end return function() f() end", "1", "2" },
      ["a nested function"] = { "return function() return function() return $ end end", "1", "2" },
      ["what a nested function reads"] = {
        "local t = { k = $ } return function() return function() return t.k end end",
        "1",
        "2",
      },
      ["a deep field"] = { "local t = { a = { { b = $ } } } return function(i) return t[i] end", "1", "2" },
      ["a metatable"] = {
        "local t = setmetatable({}, { __index = { k = $ } }) return function() return t.k end",
        "1",
        "2",
      },
      ["a global"] = { "local _ENV = { rate = $ } return function() return rate end", "1", "2" },
      ["a global that it sets"] = { "local _ENV = { last = $ } return function() last = 0 end", "1", "2" },
      ["a library function"] = { "local f = math.$ return function() return f(1) end", "sin", "cos" },
      ["one of mp's functions"] = { "local f = require('mpsched').$ return function() return f end", "min", "max" },
      ["an instance"] = { "return require('mpsched').instance { { size = 1, duration = $ } }", "1.5", "15" },
      ["an order"] = { "return mp.order(tasks):swap(1, $)", "2", "3" },
      ["a generator's state"] = { "local rng = mp.rng(1) $ return rng", "", "rng:float()" },
      ["a decoder's strategy"] = { "return mp.decoder(tasks, { strategy = '$' })", "min_area", "roulette" },
      ["a decoder's options"] = { "return mp.decoder(tasks, { decoder = 'skyline', machines = $ })", "900", "901" },
      ["a decoder's tasks"] = { "return mp.decoder(mp.generate { tasks = 10, seed = $ })", "1", "2" },
      ["what a decoder's formula was compiled with"] = {
        [[local k = $ local d = mp.decoder(tasks, { strategy = { formula = function(p) return p.x * k end } })
          k = 0 return d]],
        "2",
        "3",
      },
      ["a result"] = { "return mp.anneal(tasks, { iterations = 3, trace = true, seed = $ })", "1", "2" },
      ["a key that is an object"] = { "return { [{ 1 }] = 1, [{ 2 }] = $, [print] = 3, [{}] = 4 }", "2", "5" },
      ["which object is a key"] = { "local a, b = {}, {} return { a, b, { [$] = 1 } }", "a", "b" },
      ["whether a variable is shared"] = {
        "local a, b = 1, 1 return { function() a = a + 1 end, function() return $ end }",
        "a",
        "b",
      },
      ["what one of mpsched's functions has captured"] = {
        "return require('mpsched.policy.yielding').guard(function() coroutine.yield($) end, 'move')",
        "1",
        "2",
      },
      ["a method of the engine's"] = { "return mp.order(tasks).$", "swap", "reverse" },
    }, function(a, b) assert.is_true(a ~= b) end)
  end)

  describe("stays with", function()
    each({
      ["layout and comments"] = { "$ return function(s) $ return s end", "", "\n\n-- a note\n" },
      ["the names of locals"] = { "local $ = 1 return function() return $ end", "a", "b" },
      ["other locals"] = { "$ local k = 1 return function() return k end", "", "local other = 2" },
      ["fields that are not read"] = { "local t = { k = 1, seeds = $ } return function() return t.k end", "5", "9" },
      ["the order of a table's keys"] = { "local t = { $ } t.self = t return t", "a = {}, b = 2", "b = 2, a = {}" },
    }, function(a, b) assert.is_true(a == b) end)
  end)

  it("follows a function that a script adds to a library", function()
    finally(function() rawset(math, "mine", nil) end)
    local source = "function math.mine() return %d end return function() return math.mine() end"
    assert.not_equal(of(source:format(1)), (of(source:format(2))))
  end)

  it("says when it met state that it cannot read", function()
    for source, noun in pairs {
      ["coroutine.create(print)"] = "a coroutine",
      ["coroutine.wrap(print)"] = "a coroutine",
      ["('ab'):gmatch '.'"] = "an iterator or other state in C",
      ["io.open 'README.md'"] = "a file that is open for reading",
      ["io.lines 'README.md'"] = "a file that is open for reading",
      ["require('lpeg').P 'a'"] = "an LPeg pattern",
      ["{ io.stderr, io.open('/dev/null', 'w'), math.random }"] = false,
    } do
      assert.equal(noun, select(2, of(("local held = %s return function() return held end"):format(source))) or false)
    end
  end)
end)
