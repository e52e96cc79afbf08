// The power that the whole shop draws over time, and the price under it.

// At each time that it changes: the base power, that with the working machines', and that of all.
function powerSteps({ result, point, machines }) {
  const changes = new Map();
  const change = (time, thousandths, state) => {
    if (!changes.has(time)) changes.set(time, { base: 0, working: 0, total: 0 });
    const own = changes.get(time);
    own.total += thousandths;
    if (state === "base") own.base += thousandths;
    if (state === "base" || state === "working") own.working += thousandths;
  };
  const base = { state: "base", start: 0, end: point.makespan, power: result.rules.base_power };
  for (const { state, start, end, power } of [base, ...machines.flatMap((machine) => machine.spans)]) {
    change(start, Math.round(power * 1000), state);
    change(end, -Math.round(power * 1000), state);
  }
  const [steps, sums] = [{ time: [], base: [], working: [], total: [] }, { base: 0, working: 0, total: 0 }];
  for (const time of Float64Array.from(changes.keys()).sort()) {
    steps.time.push(time);
    for (const kind in sums) steps[kind].push((sums[kind] += changes.get(time)[kind]) / 1000);
  }
  return steps;
}

const peakOf = (steps) => steps.total.reduce((peak, power) => Math.max(peak, power), 0);

function stepArea(name, x, y, fillcolor, line) {
  return { name, x, y, mode: "lines", fill: "tozeroy", fillcolor, line: { shape: "hv", ...line }, hoverinfo: "skip" };
}

function capLine(cap, x) {
  return { name: "Cap", x, y: [cap, cap], mode: "lines", line: { width: 1.5, dash: "dash", color: STYLE.price }, hoverinfo: "skip" };
}

function drawUnderGantt(id, traces, shop, frame, range, height, yaxis) {
  return drawPlot(byId(id), traces, {
    height,
    margin: { l: frame.left, r: frame.right, t: 6, b: frame.bottom, autoexpand: false },
    hovermode: false,
    xaxis: timeAxis(shop, frame, range),
    yaxis: axis({ fixedrange: true, ...yaxis, title: { text: yaxis.title, standoff: 6 } }),
  });
}

function drawPower(steps, shop, frame, range) {
  const traces = [
    stepArea("All", steps.time, steps.total, STYLE.idle, { width: 0.8, color: STYLE.ink }),
    stepArea("Working", steps.time, steps.working, STYLE.alternate, { width: 0 }),
    ...(steps.base.some(Boolean) ? [stepArea("Base", steps.time, steps.base, STYLE.off, { width: 0 })] : []),
    ...(shop.peak_power ? [capLine(shop.peak_power, [steps.time[0], steps.time.at(-1)])] : []),
  ];
  const highest = Math.max(peakOf(steps), shop.peak_power ?? 0);
  const yaxis = { title: axisTitle("Power", SCALE.power_unit), range: [0, 1.05 * highest || 1] };
  return drawUnderGantt("power", traces, shop, frame, range, 230, yaxis);
}

// The first price also holds before its time, and the last after it.
const priceAt = ({ prices }, time) => (prices.findLast(([from]) => from <= time) ?? prices[0])[1];

function drawPrice(shop, frame, range) {
  byId("prices").hidden = !shop.prices.length;
  if (!shop.prices.length) return null;
  const [from, to] = range;
  const within = shop.prices.filter(([time]) => from < time && time < to);
  const steps = [[from, priceAt(shop, from)], ...within, [to, priceAt(shop, to)]];
  const [x, y] = [0, 1].map((column) => steps.map((step) => step[column]));
  const trace = stepArea("Price", x, y, `${STYLE.price}30`, { width: 1.5, color: STYLE.price });
  return drawUnderGantt("price", [trace], shop, frame, range, 150, { title: "Price" });
}

function powerLines({ shop }, steps, time) {
  const index = steps.time.findLastIndex((from) => from <= time);
  const text = (power) => withUnit(formatNumber(power || 0, 3), SCALE.power_unit);
  const minute = shop.calendar && 60 / shop.calendar.unit;
  return [
    momentText(shop, minute ? Math.floor(time / minute) * minute : time),
    `${text(steps.total[index])}, of which working ${text(steps.working[index] - steps.base[index])}`,
    shop.prices.length > 0 && `price ${formatNumber(priceAt(shop, time), 9)}`,
  ];
}
