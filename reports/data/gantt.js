// The Gantt chart. All bars of one look form a single filled trace, which keeps 60,000 of them quick.
// Each state has its own shape: a full bar, a lower dotted bar for a setup, a low hatched bar,
// a rising or falling ramp, a dotted line.

const LABEL_SIZE = 11;
const BAR = 0.38; // half a bar's height, in rows

// The Gantt chart and the power plot share their margins, so that their time axes line up.
function ganttFrame({ shop, machines }) {
  const widest = (names, most) => Math.min(most, Math.max(...names.map((name) => textWidth(name, LABEL_SIZE))));
  const [names, lines] = ["name", "line"].map((key) => machines.map((machine) => machine[key] ?? ""));
  const left = Math.ceil(Math.max(46, widest(names, isNarrow() ? 84 : 190))) + 12;
  const right = isNarrow() ? 4 : Math.ceil(widest(lines, 110)) + 12;
  const rowHeight = Math.max(15, Math.min(36, Math.round(480 / machines.length)));
  return { left, right, top: shop.calendar ? 40 : 26, bottom: 44, rowHeight, width: widthOf(byId("gantt")) - left - right };
}

// Each filled outline begins and ends on its base.
function outline({ state, start, end, row }) {
  const half = { idle: BAR / 2, setup: 0.75 * BAR, break: 0.5 }[state] ?? BAR;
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

const breaksOf = (machine) => machine.breaks.map(([start, end]) => ({ state: "break", start, end }));

function visibleBars({ machines }, [from, to]) {
  return machines.flatMap((machine, row) =>
    [...machine.spans, ...breaksOf(machine)]
      .filter((bar) => bar.end > from && bar.start < to)
      .map(({ state, start, end, product, turn }) => ({ state, start, end, product, turn, row })),
  );
}

// The work that is done after its product's due date.
function lateBars(bars, { due }) {
  const late = bars.filter(({ end, product }) => end > (due[product] ?? Infinity));
  return late.map((bar) => ({ ...bar, start: Math.max(bar.start, due[bar.product]) }));
}

// A triangle on the top edge for each due date, and a cross where an order misses it.
function dueTrace(schedule, followed) {
  const missed = new Map();
  schedule.shop.due.forEach((due, product) => {
    if (due !== null && (followed ?? product) === product) missed.set(due, missed.get(due) || lateBy(schedule, product) > 0);
  });
  const either = (ifMissed, ifMet) => [...missed.values()].map((isMissed) => (isMissed ? ifMissed : ifMet));
  const marker = { size: 11, symbol: either("x", "triangle-down"), color: either(STYLE.late, STYLE.ink) };
  const x = [...missed.keys()];
  return { name: "due", x, y: x.map(() => -0.5), mode: "markers", marker, cliponaxis: false, hoverinfo: "skip" };
}

// Bars less than `distance` apart, as one.
function joined(bars, distance) {
  const runs = [];
  for (const bar of bars) {
    const last = runs.at(-1);
    if (last?.row === bar.row && bar.start - last.end < distance) last.end = Math.max(last.end, bar.end);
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
    trace(bars.filter((bar) => bar.turn % 2 === parity), colour),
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
  const dots = { shape: ".", size: 4, solidity: 0.2, fgcolor: "white", bgcolor: STYLE.setup };
  const late = lateBars(working, schedule.shop).filter(({ product }) => (followed ?? product) === product);
  return [
    shapesTrace(joined(only("break"), pixel / 2), { name: "break", fillcolor: STYLE.closed }),
    shapesTrace(only("off"), { name: "off", fill: "none", line: { width: 1.5, dash: "2px,3px", color: STYLE.off } }),
    shapesTrace(joined(only("idle"), pixel / 2), { name: "idle", fillcolor: STYLE.idle, fillpattern: hatching }),
    shapesTrace(only("switching"), { name: "switching", fillcolor: STYLE.switching }),
    shapesTrace(joined(only("setup"), pixel / 2), { name: "setup", fillcolor: STYLE.setup, fillpattern: dots }),
    ...workingTraces(working, pixel, meanWidth, followed),
    shapesTrace(late, { name: "late", fillcolor: STYLE.late, ...(meanWidth > 3 && { line: { width: 1, color: "white" } }) }),
    dueTrace(schedule, followed),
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

function timeAxis({ calendar }, frame, range) {
  const title = { text: calendar ? "" : axisTitle("Time", SCALE.time_unit), standoff: 8 };
  return axis({ title, range: [...range], showline: true, tickmode: "auto", ...dateTicks(calendar, range, frame.width / 75) });
}

// The makespan, the moment of re-planning, and the due date of the product that is followed.
function timeMarks({ shop, result, point }, followed) {
  const marks = [
    [point.makespan, { width: 1, color: STYLE.ink }],
    [result.kept_until, { width: 2, color: STYLE.ink, dash: "6px,3px" }],
    [shop.due[followed] ?? null, { width: 1.5, color: STYLE.late, dash: "2px,3px" }],
  ];
  const present = marks.filter(([x]) => x !== null);
  return present.map(([x, line]) => ({ type: "line", x0: x, x1: x, yref: "paper", y0: 0, y1: 1, line }));
}

function drawGantt(schedule, frame, range, followed) {
  const { machines, shop } = schedule;
  const traces = ganttTraces(schedule, range, (range[1] - range[0]) / frame.width, followed);
  const { shapes, annotations } = rowMarks(machines, frame);
  return drawPlot(byId("gantt"), [...traces, { x: [], y: [], xaxis: "x2" }], {
    height: frame.top + machines.length * frame.rowHeight + frame.bottom,
    margin: { l: frame.left, r: frame.right, t: frame.top, b: frame.bottom, autoexpand: false },
    plot_bgcolor: "transparent",
    hovermode: false,
    shapes: [...shapes, ...timeMarks(schedule, followed)],
    annotations,
    xaxis: timeAxis(shop, frame, range),
    xaxis2: { ...timeAxis(shop, frame, range), title: { text: "" }, overlaying: "x", side: "top", showline: false, showgrid: false, ticklabelstandoff: 5 },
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

// The time under the pointer, in the Gantt chart or a plot under it; null beside them.
function timeAt(event, frame, [from, to]) {
  const across = (event.clientX - byId("gantt").getBoundingClientRect().left - frame.left) / frame.width;
  return across >= 0 && across <= 1 ? from + across * (to - from) : null;
}

// The machine and the span under the pointer, if any.
function spanAt(event, { machines }, frame, range) {
  const [box, time] = [byId("gantt").getBoundingClientRect(), timeAt(event, frame, range)];
  const machine = machines[Math.floor((event.clientY - box.top - frame.top) / frame.rowHeight)];
  const isThere = ({ start, end }) => start <= time && time < end;
  const span = time !== null && machine && (machine.spans.find(isThere) ?? breaksOf(machine).find(isThere));
  return span ? { machine, span } : null;
}
