local declared = require "mpsched.search.support"
local errors = require "mpsched.util.errors"
local mp = require "mpsched"
local plain = require "spec.search.plain"
local solve_with = require "spec.search.solve_with"

describe("declarations of support", function()
  local tasks = plain.tasks(1, 30, 30, 50)

  it("refuse a pairing that is not supported, and name the cure", function()
    for _, case in ipairs {
      { { decoder = "backfill", model = "contiguous" }, "backfill decoder does not support .* model must be any" },
      {
        { decoder = "backfill", strategy = "xyp" },
        "is for the corner, skyline and serial decoders, not for the backfill",
      },
      { { decoder = "skyline", front = true }, "front needs the default solver" },
    } do
      local message = plain.failure(mp.solve, tasks, case[1])
      assert.matches(case[2], message)
      assert.equal("usage", errors.kind(message))
    end
    local message = plain.failure(mp.decode, mp.instance { { size = 1, duration = 1, count = 50001 } })
    assert.matches("the corner decoder takes at most 50000 tasks, not 50001", message)
    assert.equal("input", errors.kind(message))
    message = plain.failure(declared.demand, "it", { objectives = { "makespan" } }, { objective = "custom" })
    assert.matches("it does not support the objective custom", message)
  end)

  it("choose the teams of each race", function()
    local function races(supports, options)
      local count = 0
      options.evaluations = 1000
      solve_with({ { supports = supports, join = function() count = count + 1 end } }, tasks, options)
      return count
    end
    assert.same({ 1, 2 }, { races({}, { front = true }), races({ front = true }, { front = true }) })
    assert.same({ 0, 1 }, { races({ models = { "any" } }, {}), races({ models = { "any" } }, { model = "any" }) })
    local makespan = { objectives = { "makespan" } }
    assert.same({ 0, 1 }, { races(makespan, {}), races(makespan, { machines = 50 }) })
    assert.same({ 0, 1 }, { races({ most_tasks = 29 }, {}), races({ most_tasks = 30 }, {}) })
  end)
end)
