local json = require "dkjson"
local support = require "spec.support"

--- How many of the engine's files a build folder compiles with assertions, and how many without.
local function count_files(build)
  local with, without = 0, 0
  for _, unit in ipairs(json.decode(support.read(build .. "/compile_commands.json"))) do
    if unit.file:find "/engine/.*%.c$" then
      local last_flag = unit.command:match "^.* %-([DU])NDEBUG"
      if last_flag == "D" then
        without = without + 1
      else
        with = with + 1
      end
    end
  end
  return with, without
end

describe("the engine's assertions", function()
  it("are on in the build under test", function()
    local with, without = count_files(support.build)
    assert.is_true(with > 0)
    assert.equal(0, without)
  end)

  it("are off in a plain build", function()
    local folder = support.folder()
    local run = support.shell("env -u CMAKE_BUILD_TYPE cmake -S . -B " .. support.quote(folder))
    assert.equal(0, run.status, run.stderr)
    local with, without = count_files(folder)
    assert.equal(0, with)
    assert.is_true(without > 0)
  end)
end)
