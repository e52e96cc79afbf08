// The power that the whole shop draws over time.

// At each time that it changes: the power of the working machines, and that of all.
function powerSteps({ shop, machines }) {
  const changes = new Map();
  const change = (time, thousandths, state) => {
    if (!changes.has(time)) changes.set(time, { working: 0, total: 0 });
    changes.get(time).total += thousandths;
    if (state === "working") changes.get(time).working += thousandths;
  };
  for (const { state, start, end, power } of machines.flatMap((machine) => machine.spans)) {
    change(start, Math.round(power * 1000), state);
    change(end, -Math.round(power * 1000), state);
  }
  const steps = { time: [], working: [], total: [] };
  let [working, total] = [0, 0];
  for (const time of Float64Array.from(changes.keys()).sort()) {
    steps.time.push(time / shop.time_scale);
    steps.working.push((working += changes.get(time).working) / 1000);
    steps.total.push((total += changes.get(time).total) / 1000);
  }
  return steps;
}

const peakOf = (steps) => steps.total.reduce((peak, power) => Math.max(peak, power), 0);

function drawPower(steps, frame, range) {
  const area = (name, y, fillcolor, line) => {
    return { name, x: steps.time, y, mode: "lines", fill: "tozeroy", fillcolor, line: { shape: "hv", ...line } };
  };
  const traces = [
    area("All", steps.total, STYLE.idle, { width: 0.8, color: STYLE.ink }),
    area("Working", steps.working, STYLE.alternate, { width: 0 }),
  ];
  return drawPlot(byId("power"), traces, {
    height: 230,
    margin: { l: frame.left, r: frame.right, t: 6, b: frame.bottom, autoexpand: false },
    hovermode: "x unified",
    xaxis: timeAxis(range),
    yaxis: axis({
      title: { text: axisTitle("Power", SCALE.power_unit), standoff: 6 },
      range: [0, 1.05 * peakOf(steps) || 1],
      fixedrange: true,
      hoverformat: ",.3~f",
    }),
  });
}
