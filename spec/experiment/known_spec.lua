local errors = require "mpsched.util.errors"
local instances = require "mpsched.experiment.instances"
local known = require "mpsched.experiment.known"
local lists = require "mpsched.util.lists"
local plans = require "mpsched.experiment.plan"
local study = require "spec.experiment.study"
local support = require "spec.support"

local folder = support.folder {
  ["x/a1.txt"] = "10 7.5\n2\n10 2.5\n10 5\n",
  ["x/a2.txt"] = "8 3\n3\n8 1\n8 1\n8 1\n",
  ["x/b1.csv"] = "size,duration\n1,2\n",
  ["y/a1.txt"] = "1\n4\n4 6\n",
}
local X, Y = folder .. "/x", folder .. "/y"

--- The plan, and the warnings.
local function attached(spec)
  local plan, warnings, sink = { instances = instances.load(spec.instances or X) }, {}, errors.sink
  errors.sink = function(line) warnings[#warnings + 1] = line end
  local _ <close> = setmetatable({}, { __close = function() errors.sink = sink end })
  known.attach(plan, spec)
  return plan, table.concat(warnings, "\n")
end

local function each(spec, read)
  return lists.map(attached(spec).instances, function(item) return read(item) or false end)
end
local function values(spec)
  return each(spec, function(item) return item.known and item.known.value end)
end
local function groups(spec)
  return each(spec, function(item) return item.group end)
end
local function file(text) return support.write(folder .. "/t.csv", text) end

describe("known values", function()
  it("come from a row, then from the group's row, then from the header", function()
    local function own(item) return item.known end
    local header = { value = 7.5, from = "header", machines = 10 }
    assert.same({ header, { value = 3, from = "header", machines = 8 }, false }, each({}, own))
    assert.same(
      { { value = 9, from = "group" }, { value = 4, from = "table" }, false },
      each({ known = { a = 9, a2 = 4, other = 1 }, group = "^%a" }, own)
    )
    assert.same({ 7.5, 3, 0 }, values { known = { b1 = 0 } })
    assert.same({ false, false, false }, values { known = false })
  end)

  it("are read from tables as people write them", function()
    for _, text in ipairs {
      "instance,cost\na1,1234.5\na2,-\nb1,-2\n",
      "a1,1234.5\nb1,-2\n",
      "cost,Instance\n1234.5,a1\n-2,b1\n",
      "\u{FEFF}Results, by instance;;\r\n\r\nName;Bound;Best known\r\na2;1;\r\na1;1;1.234,5\r\nb1;1;−2\r\n",
      'Best values, so far\nname,best\na2,NA\n# a, b, c\n"a1.txt","1,234.5"\nname,best\nx/b1.csv,-2e0\n',
      "| name | cost |\n|---|---:|\n| a1 | 1234.5 |\n| b1 | -2 |\n",
      "name   optimum\na1     1234.5\nb1     -2\nb1     -2.0\n",
      ("name\tvalue\tnote\na1\t1234,5\tnew\nb1\t-2\n"):gsub(".", "%0\0") .. "",
    } do
      assert.same({ 1234.5, 3, -2 }, values { known = file(text) }, text)
    end
    assert.same({ 1.234, 3, false }, values { known = { file 'n,v\na1,"1,234"\n', decimal_mark = "comma" } })
  end)

  it("have keys of several columns, for groups", function()
    local path = file "mean,tasks,class,2017\n5.5,2,a,1\n6.5,3,a,2\n"
    local function group(name, tasks) return name:sub(1, 1) .. " " .. #tasks end
    local key = { "class", "tasks" }
    assert.same({ 5.5, 6.5, false }, values { known = { path, column = "Mean", key = key }, group = group })
    assert.same({ 1, 2, false }, values { known = { path, column = "2017", key = key }, group = group })
  end)

  it("find files of one name by their paths, and warn if a name fits both", function()
    assert.same({ 1, 3, false, 2 }, values { instances = { X, Y }, known = { a1 = 1, ["y/a1"] = 2 } })
    assert.same({ 7.5, 4, false }, values { instances = { set = X }, known = { a2 = 4 } })
    assert.matches('one value, "a1", for both', (select(2, attached { instances = { X, Y }, known = { a1 = 1 } })))
    assert.matches('no value for any instance, such as "a1".*"A1"', (select(2, attached { known = { A1 = 1 } })))
  end)

  it("refuse what is wrong, and name the place", function()
    for text, message in pairs {
      ["n,v\na1,3\na2,3x\n"] = 't.csv:3: the value "3x" is not a number',
      ["n,v\na1,ca. 3\na2,3\n"] = 't.csv:2: the value "ca. 3" is not a number',
      ["a1,3\na2,x\nb1,3\n"] = 't.csv:2: the value "x" is not a number',
      ["n,v\na1,3\na2,1e999\n"] = 't.csv:3: the value "1e999" is not a number',
      ["n,v\na1,3\n\na1,4\n"] = 't.csv:4: "a1" has another value on line 2',
      ["n,v\na1,3\na2,3,5\n"] = "t.csv:3: the row has 3 cells and the header 2",
      ['n,v\na1,"1,234"\n'] = 't.csv:2: the value "1,234" may be 1.234 or 1234',
      ["n,p,q\na1,3,4\n"] = 't.csv:1: say which column holds the values, with column = "NAME"; there are "n", "p", "q"',
      ["n,best,best\na1,3,4\n"] = 't.csv:1: two columns are named "best"',
      ["a1,3,4\n"] = "t.csv: found no header",
    } do
      study.has(select(2, pcall(attached, { known = file(text) })), message)
    end
    for message, spec in pairs {
      ['there is no column "w"'] = { known = { file "n,v\na1,3\n", column = "w" } },
      ['unknown option "colum"'] = { known = { "t.csv", colum = "w" } },
      ["the key of known must be"] = { known = { "t.csv", key = 1 } },
      ["known must be the path of a table"] = { known = { 30, 57 } },
      ['in published.A, "a1" is "3"'] = { published = { A = { a1 = "3" } } },
      ["a name of its own"] = { published = { { a1 = 3 } } },
      ["is no Lua pattern"] = { group = "[" },
      ["group returned a table"] = { group = function() return {} end },
    } do
      study.has(select(2, pcall(attached, spec)), message)
    end
  end)
end)

describe("groups", function()
  it("are the keys of entries or the folders, unless a rule is given", function()
    assert.same({ false, false, false }, groups { instances = { X .. "/a1.txt", Y .. "/../x/*[2v]*" } })
    assert.same({ "x", "x", "x", "y" }, groups { instances = { X, Y } })
    assert.same({ "set", "set", "set", "y" }, groups { instances = { set = X, single = Y } })
    assert.same({ "a 1", "a 2", false, "a 1" }, groups { instances = { X, Y }, group = "^(a)(%d)" })
    assert.same({ "2", "3", "1" }, groups { group = function(_, tasks) return #tasks end })
    assert.same({ false, false, false, false }, groups { instances = { X, Y }, group = false })
  end)
end)

describe("published results", function()
  it("are named by their keys or columns, and are kept in a plan whose damage shows", function()
    local path = file "instance,p,q\na1,8,9\na2,,4\n"
    local plan =
      attached { published = { { path, column = "q" }, P = { path, column = "p" }, G = { b = 2 } }, group = "%a" }
    local variant = { name = "v", key = "k", method = "solve", settings = "" }
    plans.save(folder .. "/out", lists.merge(plan, { title = "", seeds = { 1 }, variants = { variant } }))
    local back = plans.load(folder .. "/out")
    assert.same({ "q", "G", "P" }, back.published)
    assert.same({ q = { value = 4, from = "table" } }, back.instances[2].published)
    assert.same({ G = { value = 2, from = "group" } }, back.instances[3].published)
    assert.is_true(known.check(back))
    for _, damage in ipairs {
      function(p) p.published = nil end,
      function(p) p.published = "q" end,
      function(p) p.instances[1].known.value = "7" end,
      function(p) p.instances[1].known.machines = nil end,
      function(p) p.instances[2].published.q = 4 end,
      function(p) p.instances[3].group = nil end,
    } do
      back = plans.load(folder .. "/out")
      damage(back)
      assert.is_false(known.check(back))
    end
  end)
end)
