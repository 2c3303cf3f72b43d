--- The JavaScript of a page's Gantt chart. While it is zoomed, this redraws the tasks and the ticks in the same SVG.
return [==[
(() => {
  "use strict";
  const byId = (id) => document.getElementById(id);
  const { chart, tasks, features } = JSON.parse(byId("data").textContent), { area } = chart;
  const [ID, START, DURATION, COLOUR, COMMAND, RANGES] = [0, 1, 2, 3, 4, 5];
  const svg = document.querySelector("#plan > svg"), tip = byId("tip");
  const right = area.left + area.width, bottom = area.top + area.height;

  function add(parent, tag, attributes, text) {
    const element = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
    for (const name in attributes) element.setAttribute(name, attributes[name]);
    if (text !== undefined) element.textContent = text;
    return element;
  }

  for (const title of svg.querySelectorAll("title")) title.remove();
  const layers = [".tasks", ".x-ticks", ".y-ticks"].map((name) => svg.querySelector(name));
  const unzoomed = layers.map((layer) => [...layer.childNodes]);
  const marker = add(svg, "path", { id: "marker", fill: "none", stroke: "#000", "stroke-width": 2.5 });

  // The part of an axis that is in view.
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const span = (whole, least) => ({
    whole, from: 0, length: whole,
    move(by) { this.from = clamp(this.from + by, 0, whole - this.length); },
    zoom(factor, share) {
      const before = this.length;
      this.length = clamp(before / factor, least, whole);
      this.move((before - this.length) * share);
    },
  });
  const shortest = tasks.reduce((least, task) => Math.min(least, task[DURATION]), Infinity);
  const time = span(chart.makespan, Math.max(shortest / 2, chart.makespan * 1e-12)),
    rows = span(chart.machines, chart.shared ? 1 / 256 : 1);
  const xOf = (at) => clamp(area.left + (at - time.from) / time.length * area.width, area.left, right);
  const yOf = (machine) => clamp(bottom - (machine - rows.from) / rows.length * area.height, area.top, bottom);

  // Edges lie on a fine grid, so that neighbours meet exactly and a bar too thin to see is left out.
  const snap = (pixel) => Math.round(pixel * 4) / 4;
  const more = features && viewFeatures({ chart, tasks, features, svg, add, time, rows, snap, xOf });
  // Where a task is drawn, in the form of a task.
  const drawn = (task) => more?.strips(task) ?? task;
  function barsOf(task) {
    const x = snap(xOf(task[START])), width = snap(xOf(task[START] + task[DURATION])) - x, bars = [];
    for (let k = RANGES, own = drawn(task); k < own.length && width > 0; k += 2) {
      const y = snap(yOf(own[k + 1] + 1)), height = snap(yOf(own[k])) - y;
      if (height > 0) bars.push({ task, x, y, width, height });
    }
    return bars;
  }
  const pathOf = (bars) => bars.map((b) => `M${b.x} ${b.y}h${b.width}v${b.height}h${-b.width}z`).join("");

  function drawTasks(layer) {
    const bars = tasks.flatMap(barsOf);
    chart.colours.forEach((fill, k) => {
      const d = pathOf(bars.filter((bar) => bar.task[COLOUR] === k));
      add(layer, "path", { fill, d, "shape-rendering": "crispEdges" });
    });
    const large = bars.filter((bar) => bar.width >= 2 && bar.height >= 2);
    add(layer, "path", { d: pathOf(large), fill: "none", stroke: chart.outline, "stroke-width": 0.6 });
    for (const { task, x, y, width, height } of large) {
      const letters = [...task[ID]], room = Math.floor((width - 6) / 8);
      if (height < 13 || room < Math.min(letters.length, 6)) continue;
      const text = letters.length > room ? letters.slice(0, room - 1).join("") + "…" : task[ID];
      const dark = parseInt(chart.colours[task[COLOUR]].slice(3, 5), 16) < 128;
      const place = { x: x + width / 2, y: y + height / 2 + 4, "text-anchor": "middle" };
      add(layer, "text", { ...place, "font-size": 12, fill: dark ? "#fff" : chart.ink }, text);
    }
  }

  const grouped = (value, decimals) => value.toLocaleString("en-US", { maximumFractionDigits: decimals });
  function eachTick(from, length, most, leastStep, draw) {
    const power = 10 ** Math.floor(Math.log10(length / most));
    const step = Math.max(leastStep, [1, 2, 5, 10].find((factor) => factor * power * most >= length) * power);
    const decimals = clamp(-Math.floor(Math.log10(step) + 1e-9), 0, 20);
    for (let k = Math.ceil(from / step) + 0; k * step <= from + length; k++) {
      draw(k * step, grouped(k * step, decimals));
    }
  }

  function drawTicks(below, beside) {
    const unit = chart.axisUnit, digits = Math.log10(Math.max(time.whole / unit, time.whole / time.length));
    eachTick(time.from / unit, time.length / unit, area.width / (80 + 10 * digits), 0, (value, text) => {
      add(below, "path", { d: `M${xOf(value * unit)} ${bottom}v5`, stroke: chart.muted });
      add(below, "text", { x: xOf(value * unit), y: bottom + 20.5, "text-anchor": "middle" }, text);
    });
    eachTick(rows.from - 0.5, rows.length, area.height / 26, 1, (machine, text) => {
      add(beside, "path", { d: `M${area.left} ${yOf(machine + 0.5)}h-5`, stroke: chart.muted });
      add(beside, "text", { x: area.left - 9, y: yOf(machine + 0.5) + 4.5, "text-anchor": "end" }, text);
    });
  }

  const isZoomed = () => time.length < time.whole || rows.length < rows.whole;
  let timer;
  function redraw() {
    point(undefined);
    timer ??= setTimeout(() => {
      timer = undefined;
      more?.redraw();
      layers.forEach((layer) => layer.replaceChildren());
      if (!isZoomed()) return layers.forEach((layer, k) => layer.append(...unzoomed[k]));
      drawTasks(layers[0]);
      drawTicks(layers[1], layers[2]);
    });
  }

  function timeText(value) {
    const plain = grouped(Number(value.toPrecision(15)), 18) + (chart.unit ? " " + chart.unit : "");
    if (chart.unit !== "s" || value < 60 || !Number.isInteger(value)) return plain;
    const clock = new Date(value % 86400 * 1000).toISOString().slice(11, 19);
    return value < 86400 ? clock : `${Math.floor(value / 86400)}-${clock}`;
  }

  function describe(task) {
    const ranges = [], start = task[START], duration = task[DURATION];
    let size = 0;
    for (let k = RANGES; k < task.length; k += 2) {
      size += task[k + 1] - task[k] + 1;
      ranges.push(task[k] === task[k + 1] ? task[k] : `${task[k]}-${task[k + 1]}`);
    }
    const lines = [task[ID], `size ${size}, on ${size > 1 ? "machines" : "machine"} ${ranges.join(", ")}`];
    lines.push(`duration ${timeText(duration)}, from ${timeText(start)} to ${timeText(start + duration)}`);
    return lines.join("\n") + (more?.details(task) ?? "") + (task[COMMAND] ? "\n" + task[COMMAND] : "");
  }

  // Marks and describes a task, or none.
  function point(task, event) {
    tip.hidden = !task;
    marker.setAttribute("d", task ? pathOf(barsOf(task)) : "");
    more?.point(task);
    if (!task) return;
    tip.textContent = describe(task);
    tip.style.left = "0";
    tip.style.left = clamp(event.clientX + 14, 0, document.documentElement.clientWidth - tip.offsetWidth - 4) + "px";
    tip.style.top = clamp(event.clientY + 14, 0, innerHeight - tip.offsetHeight - 4) + "px";
  }

  // Where the pointer is, as shares of the plot's width and height.
  function locate(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const across = (x - area.left) / area.width, up = (bottom - y) / area.height;
    return { across, up, inside: across >= 0 && across < 1 && up >= 0 && up < 1 };
  }

  function taskAt({ across, up }) {
    const at = time.from + across * time.length, row = rows.from + up * rows.length;
    const isLow = (k) => k >= RANGES && (k - RANGES) % 2 === 0;
    const holds = (own) => own.some((low, k) => isLow(k) && low <= row && row < own[k + 1] + 1);
    return tasks.find((task) => task[START] <= at && at < task[START] + task[DURATION] && holds(drawn(task)));
  }

  let grip;
  function follow(event) {
    const here = locate(event);
    if (!grip || !event.buttons) return point(here.inside && taskAt(here), event);
    time.move((grip.across - here.across) * time.length);
    rows.move((grip.up - here.up) * rows.length);
    grip = here;
    redraw();
  }
  svg.addEventListener("pointermove", follow);
  svg.addEventListener("pointerdown", (event) => { grip = undefined; follow(event); grip = locate(event); });
  addEventListener("pointerup", () => { grip = undefined; });
  svg.addEventListener("pointerleave", (event) => event.pointerType === "touch" || point(undefined));
  svg.addEventListener("wheel", (event) => {
    const here = locate(event), turn = (event.deltaY || event.deltaX) * (event.deltaMode ? 30 : 1);
    // With nothing to zoom out of, the wheel scrolls the page.
    if (!here.inside || turn > 0 && !isZoomed()) return;
    event.preventDefault();
    const factor = 2 ** (-clamp(turn, -300, 300) / 150);
    if (event.shiftKey || turn > 0 && time.length === time.whole) rows.zoom(factor, here.up);
    else time.zoom(factor, here.across);
    redraw();
  }, { passive: false });

  const zoomBy = (forTime, forRows) => () => { time.zoom(forTime, 0.5); rows.zoom(forRows, 0.5); redraw(); };
  byId("zoom-in").onclick = zoomBy(2, 1);
  byId("zoom-out").onclick = zoomBy(0.5, 0.5);
  byId("reset").onclick = svg.ondblclick = zoomBy(0, 0);
  document.querySelector("#plan figcaption").hidden = false;
})();
]==]
