// The Gantt chart. All bars of one look form a single filled trace, which keeps 60,000 of them quick.
// Each state has its own shape: a full bar, a low hatched bar, a rising or falling ramp, a dotted line.

const LABEL_SIZE = 11;
const BAR = 0.38; // half a bar's height, in rows

// The Gantt chart and the power plot share their margins, so that their time axes line up.
function ganttFrame({ machines }) {
  const widest = (names, most) => Math.min(most, Math.max(...names.map((name) => textWidth(name, LABEL_SIZE))));
  const [names, lines] = ["name", "line"].map((key) => machines.map((machine) => machine[key]));
  const left = Math.ceil(Math.max(46, widest(names, isNarrow() ? 84 : 190))) + 12;
  const right = isNarrow() ? 4 : Math.ceil(widest(lines, 110)) + 12;
  const rowHeight = Math.max(15, Math.min(36, Math.round(480 / machines.length)));
  return { left, right, top: 26, bottom: 44, rowHeight, width: byId("gantt").clientWidth - left - right };
}

// Each filled outline begins and ends on its base.
function outline({ state, start, end, row }) {
  const half = state === "idle" ? BAR / 2 : BAR;
  const [top, base] = [row - half, row + half];
  if (state === "off") return [[start, row], [end, row]];
  if (state === "switching on") return [[start, base], [end, top], [end, base]];
  if (state === "switching off") return [[start, base], [start, top], [end, base]];
  return [[start, base], [start, top], [end, top], [end, base]];
}

// Plotly makes an element of each outline. Where none is stroked, a row's bars share one, along their base.
function shapesTrace(bars, look) {
  const [x, y] = [[], []];
  bars.forEach((bar, index) => {
    const isLast = look.line || bars[index + 1]?.row !== bar.row;
    for (const [time, height] of [...outline(bar), ...(isLast ? [[null, null]] : [])]) {
      x.push(time);
      y.push(height);
    }
  });
  const line = { width: 0, simplify: false, ...look.line };
  return { x, y, mode: "lines", fill: "toself", hoverinfo: "skip", ...look, line };
}

// The spans within the range, in the shop's unit.
function visibleBars({ shop, machines }, [from, to]) {
  return machines.flatMap((machine, row) =>
    machine.spans
      .map(({ state, start, end, product, place }) => {
        return { state, start: start / shop.time_scale, end: end / shop.time_scale, product, place, row };
      })
      .filter((bar) => bar.end > from && bar.start < to),
  );
}

// Bars less than `distance` apart, as one.
function joined(bars, distance) {
  const runs = [];
  for (const bar of bars) {
    const last = runs.at(-1);
    if (last?.row === bar.row && bar.start - last.end < distance) last.end = bar.end;
    else runs.push({ ...bar });
  }
  return runs;
}

// Neighbours alternate between two tones, unless they are too thin to tell apart.
function workingTraces(bars, pixel, meanWidth, followed) {
  const edge = meanWidth > 20 ? { line: { width: 1, color: "white" } } : {};
  const trace = (part, fillcolor) => shapesTrace(part, { fillcolor, ...edge });
  const drawn = meanWidth < 3 ? joined(bars, pixel / 4) : bars;
  if (followed !== null) {
    const own = bars.filter((bar) => bar.product === followed);
    const look = { fillcolor: STYLE.ink, line: { width: 1, color: STYLE.ink } };
    return [trace(drawn, STYLE.faded), shapesTrace(own, look)];
  }
  if (meanWidth < 3) return [trace(drawn, STYLE.working)];
  return [STYLE.working, STYLE.alternate].map((colour, parity) =>
    trace(bars.filter((bar) => bar.place % 2 === parity), colour),
  );
}

// A product's name, on each bar that has room for it or for a telling part of it.
function labelsTrace(bars, { products, brief }, [from, to], pixel, followed) {
  const trace = { x: [], y: [], text: [], textfont: { size: LABEL_SIZE, color: [] } };
  for (const { start, end, row, product } of bars) {
    const [left, right] = [Math.max(start, from), Math.min(end, to)];
    const room = (right - left) / pixel - 4;
    const whole = [products[product], brief[product]].find((name) => textWidth(name, LABEL_SIZE) <= room);
    if (!whole && room < 44) continue;
    trace.x.push((left + right) / 2);
    trace.y.push(row);
    trace.text.push(plotText(whole ?? shortened(products[product], LABEL_SIZE, room)));
    trace.textfont.color.push(followed === null || followed === product ? "white" : STYLE.ink);
  }
  return { ...trace, mode: "text", hoverinfo: "skip" };
}

function ganttTraces(schedule, range, pixel, followed) {
  const bars = visibleBars(schedule, range);
  const only = (state) => bars.filter((bar) => bar.state.startsWith(state));
  const working = only("working");
  const meanWidth = working.reduce((sum, bar) => sum + bar.end - bar.start, 0) / working.length / pixel;
  const named = meanWidth > 20 || working.length < 500 ? working : []; // else the few names are only noise
  const hatching = { shape: "/", size: 4, solidity: 0.4, fgcolor: "white", bgcolor: STYLE.idle };
  return [
    shapesTrace(only("off"), { name: "off", fill: "none", line: { width: 1.5, dash: "2px,3px", color: STYLE.off } }),
    shapesTrace(joined(only("idle"), pixel / 2), { name: "idle", fillcolor: STYLE.idle, fillpattern: hatching }),
    shapesTrace(only("switching"), { name: "switching", fillcolor: STYLE.switching }),
    ...workingTraces(working, pixel, meanWidth, followed),
    labelsTrace(named, schedule.shop, range, pixel, followed),
  ];
}

// A band behind every other line, each line's name on the right, and a remark on unused machines.
function rowMarks(machines, frame) {
  const [shapes, annotations] = [[], []];
  const note = (text, x, y, xshift) => {
    const font = { size: LABEL_SIZE, color: STYLE.muted };
    annotations.push({ text: plotText(text), xref: "paper", x, y, xshift, xanchor: "left", showarrow: false, font });
  };
  const firsts = [...machines.keys()].filter((row) => machines[row].line !== machines[row - 1]?.line);
  firsts.forEach((first, number) => {
    const [y0, y1] = [first - 0.5, (firsts[number + 1] ?? machines.length) - 0.5];
    const band = { type: "rect", xref: "paper", x0: 0, x1: 1, y0, y1, layer: "below", line: { width: 0 } };
    if (number % 2) shapes.push({ ...band, fillcolor: STYLE.band });
    if (!isNarrow()) note(shortened(machines[first].line, LABEL_SIZE, frame.right - 10), 1, (y0 + y1) / 2, 4);
  });
  machines.forEach((machine, row) => machine.spans.length || note("not used", 0, row, 8));
  return { shapes, annotations };
}

function timeAxis(range) {
  const title = { text: axisTitle("Time", SCALE.time_unit), standoff: 8 };
  return axis({ title, range: [...range], showline: true, hoverformat: ",.3~f" });
}

function drawGantt(schedule, frame, range, followed) {
  const { machines, point } = schedule;
  const traces = ganttTraces(schedule, range, (range[1] - range[0]) / frame.width, followed);
  const { shapes, annotations } = rowMarks(machines, frame);
  const line = { width: 1, color: STYLE.ink };
  const finish = { type: "line", x0: point.makespan, x1: point.makespan, yref: "paper", y0: 0, y1: 1, line };
  return drawPlot(byId("gantt"), [...traces, { x: [], y: [], xaxis: "x2" }], {
    height: frame.top + machines.length * frame.rowHeight + frame.bottom,
    margin: { l: frame.left, r: frame.right, t: frame.top, b: frame.bottom, autoexpand: false },
    plot_bgcolor: "transparent",
    hovermode: false,
    shapes: [...shapes, finish],
    annotations,
    xaxis: timeAxis(range),
    xaxis2: axis({ range: [...range], overlaying: "x", side: "top", tickmode: "auto", showgrid: false }),
    yaxis: axis({
      range: [machines.length - 0.5, -0.5],
      fixedrange: true,
      showgrid: false,
      tickvals: [...machines.keys()],
      ticktext: machines.map((machine) => plotText(shortened(machine.name, LABEL_SIZE, frame.left - 10))),
      tickfont: { size: LABEL_SIZE },
      ticklabelstandoff: 4,
    }),
  });
}

// The machine and the span under the pointer, if any.
function spanAt(event, { shop, machines }, frame, [from, to]) {
  const box = byId("gantt").getBoundingClientRect();
  const across = (event.clientX - box.left - frame.left) / frame.width;
  const machine = machines[Math.floor((event.clientY - box.top - frame.top) / frame.rowHeight)];
  const time = (from + across * (to - from)) * shop.time_scale;
  const span = across >= 0 && across <= 1 && machine?.spans.find(({ start, end }) => start <= time && time < end);
  return span ? { machine, span } : null;
}
