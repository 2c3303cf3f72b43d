local support = require "spec.support"

describe("the script that fits the weights", function()
  for _, name in ipairs { "fill", "blocks", "priced" } do
    it("prints a table that can replace " .. name, function()
      local run =
        support.run { "run", "scripts/bench/fit.lua", name, "--rounds", "2", "--instances", "2", "--checks", "2" }
      local fitted, shipped = {}, require("mpsched.solver.weights")[name]
      assert(load(run.stdout, "fit", "t", { weights = fitted }))()
      for key, value in pairs(shipped) do
        assert.near(1, fitted[name][key] / value, 0.25)
      end
    end)
  end
end)
