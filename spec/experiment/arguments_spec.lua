local study = require "spec.experiment.study"
local support = require "spec.support"

describe("a word that starts with a dash", function()
  local folder = study.folder [[
    local args = require("mpsched").arguments { offset = { default = 0.0 }, label = {}, loud = { default = false } }
    print(args.offset, args.label, args.loud, table.concat(args, " "))
  ]]

  it("is the value of a script's flag, or an argument if it is a number", function()
    assert.equal("-5\t-O2\tfalse\t\n", study.run(folder, "--offset -5 --label -O2").stdout)
    assert.equal("-0.001\t--a=b\tfalse\t\n", study.run(folder, "--label --a=b --offset -1e-3").stdout)
    local mixed = study.run(folder, "-1 a --offset -.5 --loud -2.5 - -- --label -x")
    assert.equal("-0.5\tnil\ttrue\t-1 a -2.5 - --label -x\n", mixed.stdout)
  end)

  it("is still refused if it is an unknown flag, or a flag in place of a value", function()
    study.has(study.run(folder, "-x").stderr, "unknown option '-x'")
    study.has(study.run(folder, "--label --loud").stderr, "'--label' requires an argument")
    study.has(study.run(folder, "a --label").stderr, "'--label' requires an argument")
  end)

  it("is the value of a command's flag too", function()
    local function generate(...) return support.run({ "generate", "--tasks", "5", ... }, { cwd = folder }) end
    assert.equal(0, generate("--seed", "-5", "-o", "-tasks.csv").status)
    assert.equal(generate("--seed=-5").stdout, support.read(folder .. "/-tasks.csv"))
  end)
end)
