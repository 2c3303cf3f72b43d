local browser = require "spec.output.browser"
local gantt = require "mpsched.chart.gantt"
local placed = require "spec.batches.placed"
local saved = require "mpsched.read.saved"
local support = require "spec.support"

local SAMPLE, CLOSE = support.root .. "/spec/output/format-2.json", 1e-6

--- How much of a machine's row the strips cover.
local function covered(strips, machine)
  local sum = 0
  for _, strip in ipairs(strips) do
    sum = sum + math.max(0, math.min(strip[2] + 1, machine + 1) - math.max(strip[1], machine))
  end
  return sum
end

local function assert_apart(plan, strips)
  for i, task in ipairs(plan.tasks) do
    for k = 1, i - 1 do
      local other = plan.tasks[k]
      local meet = task.start < other.start + other.duration and other.start < task.start + task.duration
      for _, a in ipairs(meet and strips[i] or {}) do
        for _, b in ipairs(strips[k]) do
          assert(a[2] + 1 <= b[1] + CLOSE or b[2] + 1 <= a[1] + CLOSE, task.id .. " hides " .. other.id)
        end
      end
    end
  end
end

describe("a chart of shared machines", function()
  it("draws each task on each of its machines and nowhere else, hiding no other", function()
    for seed = 1, support.cases(8) do
      local plan = placed.random(seed, 40, 3, seed % 2 == 0 and { cores = 12 } or { a = 9, b = 4, c = 7 })
      local _, layout = gantt.svg(plan)
      assert_apart(plan, layout.strips)
      for i, task in ipairs(plan.tasks) do
        local on = {}
        for _, machine in ipairs(placed.machines(task)) do
          on[machine] = true
        end
        for machine = 0, 2 do
          assert(covered(layout.strips[i], machine) > CLOSE == (on[machine] or false), task.id)
        end
      end
    end
  end)

  it("gives a task the share that it needs, in pieces if the free room is", function()
    local function task(id, start, duration, cores)
      return { id = id, size = 1, duration = duration, start = start, machines = { 0 }, needs = { cores = cores } }
    end
    local tasks = { task("a", 0, 2, 1), task("b", 1, 5, 1), task("c", 2, 1, 2) }
    local plan = placed.result(tasks, { capacity = { cores = 3 } })
    local _, layout = gantt.svg(plan)
    assert_apart(plan, layout.strips)
    assert.equal(2, #layout.strips[3])
    for i, share in ipairs { 1 / 3, 1 / 3, 2 / 3 } do
      assert.near(share, covered(layout.strips[i], 0), CLOSE)
    end
  end)

  it("says so if it draws only some of very many machines", function()
    local wide = { size = 10000000, duration = 1, start = 0, machines = { { 0, 9999999 } }, needs = { cores = 1 } }
    local most = require("mpsched.chart.strips").MOST_SEATS
    finally(function() require("mpsched.chart.strips").MOST_SEATS = most end)
    require("mpsched.chart.strips").MOST_SEATS = 100
    local svg, layout = gantt.svg(placed.result({ wide }, { capacity = { cores = 2 } }))
    assert.matches("one machine in 100,000 is drawn", svg)
    assert.same({ 100, { 100000, 149999 } }, { #layout.strips[1], layout.strips[1][2] })
  end)

  it("has a load for each resource, and arrows only on demand", function()
    local function arrows(options)
      return select(2, (gantt.svg(saved.load(SAMPLE), options):match 'd="([^"]*)"[^>]*"arrows"' or ""):gsub("M", ""))
        // 2
    end
    assert.same({ 0, 3 }, { arrows {}, arrows { dependencies = true } })
    assert.matches("cores=4: 78.7%% in use.*memory=8G: 55.7%% in use", (gantt.svg(saved.load(SAMPLE))))
  end)
end)

describe("a page of tasks with features", function()
  it("tells tasks on one machine apart, and shows dependencies on demand", function()
    local missing, path = browser.missing(), support.folder() .. "/plan.html"
    if missing then return pending(missing) end
    saved.parse(support.read(SAMPLE):gsub('"memory"', '"<b>m</script>"'), "sample"):save(path)
    local seen = browser.evaluate(path, browser.CHART_TOOLS .. [[
      const arrows = (id) => (document.getElementById(id).getAttribute("d") ?? "").split("M").length >> 1;
      const load = () => document.querySelector(".load").getAttribute("d");
      const seen = { low: await hover(1, -0.4), high: await hover(1, 0.2), injected: texts("b"), header: texts("th") };
      seen.whole = await hover(3, 1);
      seen.arrows = [arrows("arrows"), arrows("own-arrows")];
      await hover(6, 1);
      await fire(MouseEvent, "click", 6, 1);
      await hover(1, 1);
      document.getElementById("dependencies").click();
      seen.arrows.push(arrows("arrows"), arrows("own-arrows"));
      const before = load();
      await fire(WheelEvent, "wheel", 0.1, 0, { deltaY: -150 });
      return { ...seen, moved: load() !== before, zoomed: await hover(2, 0.2) };
    ]])
    assert.matches("^fetch\n.*\nneeds <b>m</script>=6144, cores=1\n./fetch$", seen.low)
    assert.matches("^index\nsize 2, on machines 0, 2\n.*\nreleased at 0.125 s\n", seen.high)
    assert.matches("\nafter fetch and index\nother shapes: 1 × 5.5 s, 4 × 1.75 s\n", seen.whole, 1, true)
    assert.equal("Needs Release After Other shapes", table.concat(seen.header, " ", 6))
    assert.same({ {}, { 0, 3, 3, 1 }, true, seen.high }, { seen.injected, seen.arrows, seen.moved, seen.zoomed })
  end)
end)
