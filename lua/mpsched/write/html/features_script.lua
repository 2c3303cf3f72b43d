--- What a page's script needs beyond that for format 2: shared rows, the loads and the dependencies.
return [==[
"use strict";
function viewFeatures({ chart, tasks, features, svg, add, time, rows, snap, xOf }) {
  const [START, DURATION, RANGES] = [1, 2, 5], [DETAILS, BEFORE, STRIPS, PARTS] = [0, 1, 2, 3], { area } = chart;
  const placeOf = new Map(tasks.map((task, place) => [task, place]));
  const drawn = chart.shared ? tasks.map((task, i) => task.slice(0, RANGES).concat(features[i][STRIPS])) : tasks;
  const followers = tasks.map(() => []);
  features.forEach((own, place) => own[BEFORE].forEach((before) => followers[before].push(place)));

  svg.querySelector(".arrows")?.remove();
  const { left: x, top: y, width, height } = area, toggle = document.getElementById("dependencies");
  const frame = add(svg, "svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}`, fill: "none" });
  const all = add(frame, "path", { id: "arrows", stroke: chart.ink, "stroke-opacity": 0.6 });
  const halo = add(frame, "path", { stroke: "#fff", "stroke-width": 4, "stroke-opacity": 0.8 });
  const own = add(frame, "path", { id: "own-arrows", stroke: "#000", "stroke-width": 1.8 });

  function anchor(place, atEnd) {
    const task = drawn[place].length > RANGES ? drawn[place] : tasks[place], across = width / time.length;
    const length = task[DURATION] * across, inset = Math.min(7, length / 3);
    const middle = (task[RANGES] + task[RANGES + 1] + 1) / 2;
    return [
      x + (task[START] - time.from) * across + (atEnd ? length - inset : inset),
      y + height - (middle - rows.from) / rows.length * height,
    ];
  }

  function pathOf(links) {
    const stride = Math.max(1, links.length / chart.mostArrows);
    return Array.from({ length: Math.min(links.length, chart.mostArrows) }, (_, k) => {
      const [before, after] = links[Math.floor(k * stride)], from = anchor(before, true), to = anchor(after, false);
      const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
      const barb = (turn) => [to[0] - 6 * Math.cos(angle + turn), to[1] - 6 * Math.sin(angle + turn)];
      return `M${from}L${to}M${barb(0.45)}L${to}L${barb(-0.45)}`;
    }).join("");
  }

  const isInView = ([left, top]) => left >= x && left <= x + width && top >= y && top <= y + height;
  function drawAll() {
    const links = [];
    if (toggle?.checked) {
      features.forEach((own, after) => own[BEFORE].forEach((before) => {
        if (isInView(anchor(after, false)) || isInView(anchor(before, true))) links.push([before, after]);
      }));
    }
    all.setAttribute("d", pathOf(links));
  }

  let pointed, kept;
  function drawOwn() {
    const linksOf = (i) => features[i][BEFORE].map((before) => [before, i]).concat(followers[i].map((to) => [i, to]));
    const d = [...new Set([pointed, kept])].map((place) => place === undefined ? "" : pathOf(linksOf(place))).join("");
    for (const path of [halo, own]) path.setAttribute("d", d);
  }

  function drawLoad(path, k) {
    const changes = new Float64Array(4 * width + 2), { top, height } = chart.panels[k];
    const cellOf = (at) => Math.round(4 * (snap(xOf(at)) - x));
    tasks.forEach((task, i) => {
      changes[cellOf(task[START])] += features[i][PARTS][k];
      changes[cellOf(task[START] + task[DURATION])] -= features[i][PARTS][k];
    });
    let level = 0, d = `M${x} ${top + height}`;
    changes.forEach((change, cell) => {
      if (change) d += `H${x + cell / 4}V${(top + height * (1 - (level += change) / chart.machines)).toFixed(2)}`;
    });
    path.setAttribute("d", d + "z");
  }

  function drawRules() {
    const step = height / rows.length, bottom = y + height;
    let d = "";
    for (let k = Math.floor(rows.from) + 1; step >= 8 && k < rows.from + rows.length; k++) {
      d += `M${x - 4} ${bottom - (k - rows.from) * step}h${width + 12}`;
    }
    svg.querySelector(".rules")?.setAttribute("d", d);
  }

  let pressed;
  svg.addEventListener("pointerdown", (event) => { pressed = event; });
  svg.addEventListener("click", (event) => {
    if (pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 4) return;
    kept = kept === pointed ? undefined : pointed;
    drawOwn();
  });
  toggle?.addEventListener("change", drawAll);
  drawAll();

  return {
    strips: (task) => drawn[placeOf.get(task)],
    details: (task) => features[placeOf.get(task)][DETAILS],
    point(task) { pointed = placeOf.get(task); drawOwn(); },
    redraw() { drawAll(); drawOwn(); drawRules(); svg.querySelectorAll(".load").forEach(drawLoad); },
  };
}
]==]
