--- Headless Chromium, for specs of pages.
local json = require "dkjson"
local support = require "spec.support"

local browser = {}

local function program()
  for _, name in ipairs { "chromium", "chromium-browser", "google-chrome" } do
    if support.has(name) then return name end
  end
  return nil
end

--- Why pages cannot be opened here, or nil if they can. A spec passes the reason to `pending`.
function browser.missing()
  if support.sanitizer then return "Chromium is left out under sanitizers" end
  return not program() and "Chromium is not installed" or nil
end

local function launch(flags, path)
  local words = {
    program(),
    "--headless --disable-gpu --no-first-run --disable-sync --disable-quic --no-proxy-server",
    "--disable-background-networking --disable-component-update '--host-resolver-rules=MAP * ~NOTFOUND'",
    support.shell("id -u").stdout == "0\n" and "--no-sandbox" or "",
    "--user-data-dir=" .. support.quote(support.folder()),
    flags,
    support.quote("file://" .. path),
  }
  local run = support.shell(table.concat(words, " "))
  assert(run.status == 0, run.stderr)
  return run.stdout
end

local WATCH = [[<script>
const faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("securitypolicyviolation", (event) => faults.push("tried to load " + event.blockedURI));
</script>]]

local PROBE = [[<script>
addEventListener("load", async () => {
  const frame = () => new Promise((done) => setTimeout(done, 50));
  let value;
  try { value = await (async () => { %s })(); } catch (fault) { faults.push(String(fault.stack)); }
  document.documentElement.textContent = "ANSWER" + encodeURIComponent(JSON.stringify({ value, faults }));
});
</script>]]

--- Opens the page at an absolute path, and returns what `script`, the body of an async function, returns there.
--- `await frame()` lets the page's timers run. Raises if any script fails, or the page tries to load anything.
function browser.evaluate(path, script)
  local page = support.read(path):gsub("<head>", "%0" .. WATCH, 1)
  local copy = support.write(support.folder() .. "/page.html", page .. PROBE:format(script))
  local dom = launch("--window-size=1200,900 --virtual-time-budget=20000 --dump-dom", copy)
  local encoded = assert(dom:match "ANSWER([^<]*)", "the page did not finish loading")
  local answer = json.decode((encoded:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)))
  assert(not answer.faults[1], answer.faults[1])
  return answer.value
end

--- For a script: acts on a result's chart where a time and a machine are while all of it shows.
browser.CHART_TOOLS = [[
  const svg = document.querySelector("#plan > svg"), tip = document.getElementById("tip");
  const { chart } = JSON.parse(document.getElementById("data").textContent), { area } = chart;
  async function fire(Kind, type, time, machine, more) {
    const x = area.left + time / chart.makespan * area.width;
    const y = area.top + area.height * (1 - (machine + 0.5) / chart.machines);
    const at = new DOMPoint(x, y).matrixTransform(svg.getScreenCTM());
    svg.dispatchEvent(new Kind(type, { clientX: at.x, clientY: at.y, bubbles: true, cancelable: true, ...more }));
    await frame();
  }
  async function hover(time, machine) {
    await fire(PointerEvent, "pointermove", time, machine);
    return tip.hidden ? "" : tip.textContent;
  }
  const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent);
]]

--- Renders the page or SVG file at an absolute path to a PNG file.
function browser.screenshot(path, png, width, height)
  launch(("--window-size=%d,%d --hide-scrollbars --screenshot=%s"):format(width, height, support.quote(png)), path)
end

return browser
