local browser = require "spec.output.browser"
local gantt = require "mpsched.chart.gantt"
local mp = require "mpsched"
local plans = require "spec.output.plans"
local plot = require "mpsched.chart.plot"
local saved = require "mpsched.read.saved"
local support = require "spec.support"

local folder = support.folder()

describe("a Gantt chart", function()
  it("has a bar where each range of machines is", function()
    local plan = plans.greedy(plans.random(4, 40, 6, 20), 10, { model = "any", billed_machines = 12 })
    local svg, layout = gantt.svg(plan)
    local area, groups, split = layout.area, svg:gmatch "</title>(.-)</g>", 0
    for _, task in ipairs(plan.tasks) do
      local rects = groups():gmatch '<rect x="(.-)" y="(.-)" width="(.-)" height="(.-)"'
      for _, range in ipairs(task.machines) do
        local x, y, width, height = rects()
        assert.near(task.start, (x - area.left) / area.width * plan.makespan, 0.01)
        assert.near(task.duration, width / area.width * plan.makespan, 0.01)
        assert.near(range[2] + 1, 12 - (y - area.top) / area.height * 12, 0.01)
        assert.near(range[2] - range[1] + 1, height / area.height * 12, 0.01)
      end
      split = split + #task.machines - 1
    end
    assert.is_true(split > 0)
  end)

  it("covers the share of its area that is work, at 30,000 tasks, in a small file", function()
    local plan = mp.decode(
      mp.instance(plans.random(1, 30000, 60, 1000)),
      nil,
      { decoder = "backfill", model = "any", machines = 100 }
    )
    local svg, layout = gantt.svg(plan)
    local covered = 0
    for path in svg:gmatch '<path fill="#%x+" d="(.-)"' do
      for left, low, right, high in path:gmatch "M(%d+) (%d+)H(%d+)V(%d+)" do
        covered = covered + (right - left) * (high - low) / 16
      end
    end
    assert.near(plan.accuracy, covered / layout.area.width / layout.area.height, 0.01)
    assert.is_true(#svg < 3000000)
  end)

  it("labels time in the user's unit", function()
    local function label(duration, unit)
      return gantt.svg(plans.greedy({ { size = 1, duration = duration } }, 1), { time_unit = unit }):match ">(Time.-)<"
    end
    assert.same({ "Time", "Time (minutes)", "Time (hours)" }, { label(90), label(90, "min"), label "10:00:00" })
  end)

  it("is well-formed XML that holds any id as text", function()
    if not support.has "xmllint" then return pending "xmllint is not installed" end
    plans.hostile():save(folder .. "/plan.svg")
    local run = support.shell("xmllint --nonet --xpath 'string(/)' plan.svg", { cwd = folder })
    assert.equal("", run.stderr)
    for _, id in ipairs(plans.HOSTILE_IDS) do
      assert.matches(id, run.stdout, 1, true)
    end
  end)
end)

describe("a line chart", function()
  it("has finite coordinates for flat, empty, huge and tiny data", function()
    for _, points in ipairs {
      {},
      { { 0, 0 } },
      { { 0, 5 }, { 1, 5 } },
      { { 1, 1e-300 }, { 2, 1e300 }, { 3, math.huge } },
      { { 1, math.maxinteger - 1 }, { 2, math.maxinteger } },
    } do
      for _, log in ipairs { false, true } do
        local svg = plot.lines { y = { log = log }, series = { { points = points } } }
        assert.is_nil(svg:find "nan" or svg:find "inf")
      end
    end
  end)
end)

local TOOLS = browser.CHART_TOOLS

describe("a page in Chromium", function()
  local missing = browser.missing()

  it("shows any id as text, and follows the pointer, the wheel and a drag", function()
    if missing then return pending(missing) end
    plans.hostile("echo '<img src=x>'"):save(folder .. "/plan.html")
    local seen = browser.evaluate(folder .. "/plan.html", TOOLS .. [[
      const seen = { tips: [], cells: texts("td:first-child"), injected: texts("b, img") };
      seen.ticks = texts(".x-ticks text");
      for (let i = 0; i < 8; i++) seen.tips.push(await hover(i < 4 ? 5 : 15, i % 4));
      await fire(WheelEvent, "wheel", 0.1, 0, { deltaY: -150 });
      seen.zoomed = { tip: await hover(15, 1), ticks: texts(".x-ticks text"), labels: texts(".tasks text") };
      await fire(PointerEvent, "pointerdown", 19, 1, { buttons: 1 });
      await fire(PointerEvent, "pointermove", 1, 1, { buttons: 1 });
      await fire(PointerEvent, "pointerup", 1, 1);
      seen.dragged = await hover(15, 1);
      await fire(WheelEvent, "wheel", 10, -0.4, { deltaY: -150, shiftKey: true });
      seen.rows = texts(".y-ticks text");
      document.getElementById("reset").click();
      await frame();
      return { ...seen, reset: texts(".x-ticks text") };
    ]])
    assert.same(plans.HOSTILE_IDS, seen.cells)
    assert.same({}, seen.injected)
    for i, id in ipairs(plans.HOSTILE_IDS) do
      assert.equal(id .. "\n", seen.tips[i]:sub(1, #id + 1))
    end
    assert.equal("Żółć\nsize 1, on machine 1\nduration 10, from 0 to 10\necho '<img src=x>'", seen.tips[2])
    assert.equal("", seen.tips[8])
    assert.equal(seen.tips[2], seen.zoomed.tip)
    assert.equal("10", seen.zoomed.ticks[#seen.zoomed.ticks])
    assert.same(table.move(plans.HOSTILE_IDS, 1, 4, 1, {}), seen.zoomed.labels)
    assert.equal(seen.tips[6], seen.dragged)
    assert.same({ "0", "1" }, seen.rows)
    assert.same(seen.ticks, seen.reset)
  end)

  it("writes the ticks of one axis in one notation", function()
    plans.greedy({ { size = 1, duration = 1000000000 } }, 1):save(folder .. "/plan.svg")
    assert.matches(">2e8<.*>1e9<", support.read(folder .. "/plan.svg"))
  end)

  it("gives a bill in seconds as machine-hours too", function()
    plans.greedy({ { size = 3, duration = "01:30:00" } }, 3):save(folder .. "/plan.html")
    assert.matches("16,200 (4.5 machine-hours)", support.read(folder .. "/plan.html"), 1, true)
  end)

  it("shows the summary, a split task, the progress and the front", function()
    if missing then return pending(missing) end
    saved.load(support.root .. "/spec/output/format-1.json"):save(folder .. "/plan.html")
    local seen = browser.evaluate(folder .. "/plan.html", TOOLS .. [[
      const charts = [...document.querySelectorAll("figure > svg")].map((chart) => chart.getAttribute("aria-label"));
      return { facts: texts("dd"), tip: await hover(3, 2), charts, notes: texts("circle title") };
    ]])
    assert.same({ "3 (4 billed)", "4.25 s", "17", "33.8%", "11.25", "51.1%" }, seen.facts)
    assert.matches("size 2, on machines 0, 2\nduration 3 s, from 1.25 s to 4.25 s", seen.tip, 1, true)
    local cost = "Cost (machines × makespan)"
    assert.same({ "3 tasks on 4 machines, makespan 4.25 s", cost, cost, "Makespan (s)" }, seen.charts)
    assert.equal("6 machines: makespan 3 s, cost 18", seen.notes[2])
  end)
end)
