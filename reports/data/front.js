// The fronts, with their bounds and the chosen point.

const SYMBOLS = { o: "circle", s: "square", D: "diamond", "^": "triangle-up", v: "triangle-down", p: "pentagon" };
const MARKER_SIZE = 8;
// A base power puts the floor far below every schedule, where it would only flatten the front.
const HAS_FLOOR = DATA.has_energy && SECOND === "energy" && !DATA.results.some(({ rules }) => rules.base_power);
const UP_FACTOR = SECOND === "energy" ? SCALE.factor : 1;

function frontHeight() {
  if (!DATA.has_energy) return 130;
  return isNarrow() ? 320 : 400;
}

function frontRanges() {
  const pairs = DATA.results.flatMap((result) => [
    ...result.points.map((point) => [point[FIRST], point[SECOND]]),
    ...result.bound,
    ...(HAS_FLOOR ? [[result.points[0][FIRST], result.floor]] : []),
  ]);
  return [1, UP_FACTOR].map((factor, column) => {
    const values = pairs.map((pair) => pair[column] * factor).sort((a, b) => a - b);
    const [low, high] = [values[0], values.at(-1)];
    const span = high - low || Math.abs(high) * 0.02 || 5;
    const isFlat = high === low && (column === 1 || low === 0); // then nothing lies before or under it
    return [low - span * (isFlat ? 0.2 : 0.07), high + span * (isFlat ? 1 : 0.07)];
  });
}

function boundTrace(result, [across, up]) {
  if (!result.bound.length) return [];
  const x = result.bound.map(([first]) => first);
  const y = result.bound.map(([, second]) => second * UP_FACTOR);
  return {
    x: [x[0], ...x, across[1]],
    y: [up[1], ...y, y.at(-1)],
    mode: "lines",
    line: { shape: "hv", dash: "5px,4px", width: 1.3, color: DATA.results.length > 1 ? result.colour : STYLE.muted },
    hoverinfo: "skip",
  };
}

function pointHover(result, point) {
  const shop = DATA.shops[result.shop];
  return [
    ...(DATA.results.length > 1 ? [`<b>${plotText(result.label)}</b>`] : []),
    `Makespan ${plotText(formatTime(point.makespan))}`,
    shop.calendar && `Done ${plotText(momentText(shop, point.makespan))}`,
    "tardiness" in point && `Tardiness ${plotText(formatTime(point.tardiness))}`,
    "cost" in point && `Cost ${formatMoney(point.cost)}`,
    `Energy ${plotText(formatEnergy(point.energy))}`,
    `Avoidable ${plotText(formatEnergy(point.avoidable))}`,
    point.proved ? "Proved optimal" : "Not proved",
  ].filter(Boolean).join("<br>");
}

// Open markers that overlap look filled, which would claim a proof. So a marker shows only if it is
// clear of the last one of its kind. A hidden one can still be clicked, and zooming brings it out.
function markerOpacities(points, [across, up]) {
  const perTime = (0.8 * widthOf(byId("front"))) / (across[1] - across[0]);
  const perEnergy = (0.8 * frontHeight() * UP_FACTOR) / (up[1] - up[0]);
  const apart = (a, b) => Math.hypot((a[FIRST] - b[FIRST]) * perTime, (a[SECOND] - b[SECOND]) * perEnergy);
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
    x: points.map((point) => point[FIRST]),
    y: points.map((point) => point[SECOND] * UP_FACTOR),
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
    x: [point[FIRST]],
    y: [point[SECOND] * UP_FACTOR],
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
  const calendar = FIRST === "makespan" && DATA.shops.length === 1 && DATA.shops[0].calendar;
  const acrossTitle = calendar ? title("Done") : title(FIRST === "makespan" ? "Makespan" : "Tardiness", SCALE.time_unit);
  const upTitle = SECOND === "energy" ? title("Energy", SCALE.energy_unit) : title("Cost");
  const ticks = dateTicks(calendar, across, widthOf(byId("front")) / 110);
  const layout = {
    height: frontHeight(),
    margin: { l: 50, r: 10, t: 8, b: 44 },
    hovermode: "closest",
    hoverdistance: 60,
    shapes: HAS_FLOOR ? floors.map(floorLine) : [],
    xaxis: axis({ title: acrossTitle, range: [...across], showline: true, automargin: true, ...ticks }),
    yaxis: axis({ title: upTitle, range: [...up], automargin: true, visible: DATA.has_energy }),
  };
  const bounds = DATA.results.flatMap((result) => boundTrace(result, whole));
  const fronts = DATA.results.map((result, number) => pointsTrace(result, number, [across, up]));
  const traces = [...bounds, ...fronts, ringTrace(point)];
  if (HAS_FLOOR && floors.length === 1 && !isNarrow()) {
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
