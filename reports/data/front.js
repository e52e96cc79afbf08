// The fronts, with their bounds and the chosen point.

const SYMBOLS = { o: "circle", s: "square", D: "diamond", "^": "triangle-up", v: "triangle-down", p: "pentagon" };
const MARKER_SIZE = 8;

function frontHeight() {
  if (!DATA.has_energy) return 130;
  return isNarrow() ? 320 : 400;
}

function frontRanges() {
  const pairs = DATA.results.flatMap((result) => [
    ...result.points.map((point) => [point.makespan, point.energy]),
    ...result.bound,
    [result.points[0].makespan, result.floor],
  ]);
  return [1, SCALE.factor].map((factor, column) => {
    const values = pairs.map((pair) => pair[column] * factor).sort((a, b) => a - b);
    const [low, high] = [values[0], values.at(-1)];
    const span = high - low || high * 0.02 || 1;
    const isFlat = column === 1 && high === low; // then all is on the floor, and nothing lies under it
    return [low - span * (isFlat ? 0.2 : 0.07), high + span * (isFlat ? 1 : 0.07)];
  });
}

function boundTrace(result, [across, up]) {
  if (!result.bound.length) return [];
  const x = result.bound.map(([makespan]) => makespan);
  const y = result.bound.map(([, energy]) => energy * SCALE.factor);
  return {
    x: [x[0], ...x, across[1]],
    y: [up[1], ...y, y.at(-1)],
    mode: "lines",
    line: { shape: "hv", dash: "5px,4px", width: 1.3, color: DATA.results.length > 1 ? result.colour : STYLE.muted },
    hoverinfo: "skip",
  };
}

function pointHover(result, point) {
  return [
    ...(DATA.results.length > 1 ? [`<b>${plotText(result.label)}</b>`] : []),
    `Makespan ${plotText(formatTime(point.makespan))}`,
    `Energy ${plotText(formatEnergy(point.energy))}`,
    `Avoidable ${plotText(formatEnergy(point.energy - result.floor))}`,
    point.proved ? "Proved optimal" : "Not proved",
  ].join("<br>");
}

// Open markers that overlap look filled, which would claim a proof. So a marker shows only if it is
// clear of the last one of its kind. A hidden one can still be clicked, and zooming brings it out.
function markerOpacities(points, [across, up]) {
  const perTime = (0.8 * byId("front").clientWidth) / (across[1] - across[0]);
  const perEnergy = (0.8 * frontHeight() * SCALE.factor) / (up[1] - up[0]);
  const apart = (a, b) => Math.hypot((a.makespan - b.makespan) * perTime, (a.energy - b.energy) * perEnergy);
  const lastShown = new Map();
  return points.map((point) => {
    const before = lastShown.get(point.proved);
    if (before && point !== points.at(-1) && apart(point, before) < MARKER_SIZE) return 0;
    lastShown.set(point.proved, point);
    return 1;
  });
}

function pointsTrace(result, number, ranges) {
  const { points, colour } = result;
  return {
    x: points.map((point) => point.makespan),
    y: points.map((point) => point.energy * SCALE.factor),
    customdata: points.map((_, index) => [number, index]),
    hovertext: points.map((point) => pointHover(result, point)),
    hoverinfo: "text",
    mode: "lines+markers",
    line: { shape: "hv", width: 1, color: colour },
    marker: {
      symbol: SYMBOLS[result.marker],
      size: MARKER_SIZE,
      opacity: markerOpacities(points, ranges),
      color: points.map((point) => (point.proved ? colour : "white")),
      line: { color: colour, width: 1.3 },
    },
  };
}

function ringTrace(point) {
  return {
    x: [point.makespan],
    y: [point.energy * SCALE.factor],
    mode: "markers",
    marker: { symbol: "circle-open", size: 22, color: STYLE.ink, line: { width: 2.5 } },
    hoverinfo: "skip",
  };
}

function floorLine(floor) {
  const y = floor * SCALE.factor;
  const line = { dash: "1px,3px", width: 1.5, color: STYLE.muted };
  return { type: "line", xref: "paper", x0: 0, x1: 1, y0: y, y1: y, layer: "below", line };
}

// `zoom` holds the ranges that the reader has dragged out, if any.
function drawFront(point, zoom) {
  const whole = frontRanges();
  const [across, up] = zoom ?? whole;
  const floors = [...new Set(DATA.results.map((result) => result.floor))];
  const title = (text, unit) => ({ text: axisTitle(text, unit), standoff: 10 });
  const layout = {
    height: frontHeight(),
    margin: { l: 50, r: 10, t: 8, b: 44 },
    hovermode: "closest",
    hoverdistance: 60,
    shapes: DATA.has_energy ? floors.map(floorLine) : [],
    xaxis: axis({ title: title("Makespan", SCALE.time_unit), range: [...across], showline: true }),
    yaxis: axis({ title: title("Energy", SCALE.energy_unit), range: [...up], automargin: true, visible: DATA.has_energy }),
  };
  const bounds = DATA.results.flatMap((result) => boundTrace(result, whole));
  const fronts = DATA.results.map((result, number) => pointsTrace(result, number, [across, up]));
  const traces = [...bounds, ...fronts, ringTrace(point)];
  if (DATA.has_energy && floors.length === 1 && !isNarrow()) {
    layout.yaxis2 = axis({
      title: title("Avoidable energy", SCALE.energy_unit),
      range: up.map((energy) => energy - floors[0] * SCALE.factor),
      overlaying: "y",
      side: "right",
      tickmode: "auto",
      showgrid: false,
      automargin: true,
    });
    traces.push({ x: [], y: [], yaxis: "y2" }); // an axis is drawn only if a trace uses it
  }
  return drawPlot(byId("front"), traces, layout);
}
