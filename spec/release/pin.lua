--- What the specs of this folder share. They pin what release 1.0.0 offers, through its public doors alone, and pass
--- on that release too. A later release may add to any of it, and may remove or change none.
local assert = require "luassert"
local support = require "spec.support"

local pin = {}

pin.TASKS = "id,size,duration,command\na,3,2.5,true\nb,2,1.5,true\nc,1,4,true\nd,2,2,true\n"

--- Runs a shell command in a folder. It must succeed; returns its standard output.
function pin.run(folder, command)
  local run = support.shell("set -eo pipefail\n" .. command, { cwd = folder })
  assert.equal(0, run.status, command .. "\n" .. run.stderr)
  return run.stdout
end

--- Asserts that a value has at least these fields. They are written `name:type`; an integer counts as a `number`.
function pin.fields(value, fields)
  for name, kind in fields:gmatch "(%S+):(%S+)" do
    local exact = kind == "integer" or kind == "float"
    assert.equal(kind, exact and math.type(value[name]) or type(value[name]), "the field " .. name)
  end
end

--- Asserts that a value holds all that `expected` does. Lists must be of one length, but tables may have gained keys.
function pin.holds(expected, value, place)
  place = place or "the value"
  if type(expected) ~= "table" or type(value) ~= "table" then return assert.equal(expected, value, place) end
  assert.equal(#expected, #value, "the length of " .. place)
  for key, part in pairs(expected) do
    pin.holds(part, value[key], place .. "." .. key)
  end
end

pin.FIGURES = [[machines:integer makespan:number workspan:number work:number accuracy:number billed_machines:integer
  cost:number lower_bound:number optimal:boolean seed:integer evaluations:integer seconds:number ]]

--- Asserts the fields that every result has, in Lua and in JSON alike.
function pin.result(result)
  pin.fields(result, pin.FIGURES .. "format:integer version:string model:string objective:string options:table")
  pin.fields(result.tasks[1], "id:string size:integer duration:number start:number machines:table")
  local first, last = table.unpack(result.tasks[1].machines[1])
  assert.same({ 1, "integer", "integer" }, { result.format, math.type(first), math.type(last) })
end

return pin
