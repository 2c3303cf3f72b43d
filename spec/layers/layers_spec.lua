local lfs = require "lfs"
local rules = require "spec.layers.rules"
local support = require "spec.support"

local SOURCE = { c = true, h = true, inc = true, lua = true }

local function read_tree(folder, files)
  for _, name in ipairs(support.list(folder, "^[^.]")) do
    local path = folder .. "/" .. name
    if lfs.attributes(path, "mode") == "directory" then
      read_tree(path, files)
    elseif SOURCE[name:match "%.(%w+)$"] then
      files[path] = support.read(path)
    end
  end
  return files
end

describe("the layers", function()
  it("hold in engine/ and lua/", function()
    local files = read_tree("lua", read_tree("engine", {}))
    assert.truthy(files["engine/include/mpsched.h"] and files["lua/mpsched/init.lua"])
    assert.equal("", table.concat(rules.faults(files), "\n"))
  end)
end)

describe("the check of the layers", function()
  local function c_faults(user, used)
    return rules.faults {
      ["engine/" .. user .. "/a.h"] = ('#include "%s/b.h"'):format(used),
      ["engine/" .. used .. "/b.h"] = "",
    }
  end

  local function lua_faults(source)
    return rules.faults {
      ["lua/mpsched/read/a.lua"] = source,
      ["lua/mpsched/write/b.lua"] = "",
      ["lua/mpsched/init.lua"] = "",
    }
  end

  it("lets the engine's folders use those before them", function()
    for user, used in
      ("core/check>core/model core/exact>core/bounds binding>core/check main>include"):gmatch "(%S+)>(%S+)"
    do
      assert.same({}, c_faults(user, used))
    end
  end)

  it("refuses the other uses in the engine", function()
    for user, used in
      ([[core/util>core/model core/check>core/space core/decode>core/check core/search>core/exact core/exact>core/search
        system>binding binding>api binding>include include>core/util main>api main>core/util]]):gmatch "(%S+)>(%S+)"
    do
      assert.same({ ("engine/%s/a.h may not use engine/%s/b.h"):format(user, used) }, c_faults(user, used))
    end
    local relative = { ["engine/core/util/a.c"] = '#include "../model/b.h"', ["engine/core/model/b.h"] = "" }
    assert.same({ "engine/core/util/a.c may not use engine/core/model/b.h" }, rules.faults(relative))
    assert.same({ "engine/text/a.c includes Lua" }, rules.faults { ["engine/text/a.c"] = "#include <lauxlib.h>" })
  end)

  it("sees plain, lazy and computed requires", function()
    for _, source in ipairs {
      'local b = require "mpsched.write.b"',
      "return function() return require('mpsched.write.b') end",
      'return function(name) return require("mpsched.write." .. name) end',
      'local NAMES = { "mpsched.write.b" } return require(NAMES[1])',
      'return load [[ return require "mpsched.write.b" ]]',
    } do
      assert.same({ "lua/mpsched/read/a.lua may not use lua/mpsched/write/b.lua" }, lua_faults(source))
    end
    assert.same({ "lua/mpsched/read/a.lua may not use lua/mpsched/init.lua" }, lua_faults 'require "mpsched"')
    assert.same({}, lua_faults '-- require "mpsched.write.b"\nrequire "mpsched.core"\nprint "mpsched"')
  end)

  it("finds a cycle between subfolders, and one through the folder above", function()
    local files = {
      ["lua/mpsched/read/x/a.lua"] = 'require "mpsched.read.y.b"',
      ["lua/mpsched/read/y/a.lua"] = 'require "mpsched.read.x.b"',
      ["lua/mpsched/read/x/b.lua"] = "",
      ["lua/mpsched/read/y/b.lua"] = "",
      ["lua/mpsched/read/init.lua"] = 'require "mpsched.read.x.a"',
    }
    assert.matches("^lua/mpsched/read/x/ is in a cycle: ", rules.faults(files)[1])
    files["lua/mpsched/read/y/a.lua"] = ""
    assert.same({}, rules.faults(files))
    files["lua/mpsched/read/x/b.lua"] = 'require "mpsched.read"'
    assert.matches("^lua/mpsched/read/x/ is in a cycle: ", rules.faults(files)[1])
  end)

  it("refuses a file that is out of place", function()
    for path in ("engine/a.c engine/core/a.c engine/core/new/a.c lua/mpsched/new/a.lua lua/a.lua"):gmatch "%S+" do
      assert.same({ path .. " is in no known layer" }, rules.faults { [path] = "" })
    end
    local twins = { ["engine/api/a.h"] = "", ["engine/core/util/a.h"] = "" }
    assert.same({ "engine/core/util/a.h has the name of engine/api/a.h" }, rules.faults(twins))
    local bindings = { ["engine/binding/a.c"] = "/* lua_pop(L, 1) */", ["engine/binding/b.c"] = "lua_pop(L, 1);" }
    assert.same({ "engine/binding/a.c is no binding: it makes no call to Lua" }, rules.faults(bindings))

    local loose = {}
    for i = 1, 6 do
      assert.same({}, rules.faults(loose))
      loose[("lua/mpsched/%d.lua"):format(i)] = ""
    end
    assert.same({ "lua/mpsched/ has 6 loose files; the most is 5" }, rules.faults(loose))
  end)
end)
