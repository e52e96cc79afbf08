// The chosen schedule in figures: its facts, and its energy by machine and by kind.

const switchOffs = (machine) => machine.operations.filter(({ place, cold }) => place && cold).length;
const sumOf = (items, value) => items.reduce((sum, item) => sum + value(item), 0);

function energyFacts({ result, point }, power) {
  const kwh = point.energy * SCALE.factor;
  const saved = result.baseline - point.energy;
  const avoidable = result.baseline - result.floor;
  const shares = avoidable > 0 && [
    `${formatShare(saved, result.baseline)} of total,`,
    `${formatShare(saved, avoidable)} of avoidable`,
  ];
  return [
    ["Energy", formatEnergy(point.energy)],
    ["Avoidable", formatEnergy(point.energy - result.floor)],
    ["Saving", formatEnergy(saved), shares && shares.join(" ")],
    SCALE.price !== null && ["Cost", formatNumber(kwh * SCALE.price, 2, 2)],
    SCALE.co2 !== null && ["CO2", `${formatNumber(kwh * SCALE.co2, 2, 2)} kg`],
    ["Peak power", withUnit(formatNumber(peakOf(power), 3), SCALE.power_unit)],
  ];
}

function showFacts(schedule, power) {
  const { result, point, machines } = schedule;
  const later = point.makespan - result.points[0].makespan;
  const facts = [
    ["Makespan", formatTime(point.makespan), later > 0 && `${formatTime(later)} after the fastest`],
    ...(DATA.has_energy ? energyFacts(schedule, power) : []),
    DATA.has_energy && ["Switch-offs in gaps", formatNumber(sumOf(machines, switchOffs), 0)],
    ["Optimal", point.proved ? "proved" : "not proved"],
  ];
  const rows = facts.filter(Boolean).map(([name, value, remark]) => {
    const figure = element("dd", {}, value, ...(remark ? [element("small", {}, remark)] : []));
    return element("div", {}, element("dt", {}, name), figure);
  });
  byId("facts").replaceChildren(...rows);
}

function showOrder({ shop, machines: [disassembly] }) {
  const most = 100;
  const names = disassembly.operations.map(({ product }) => shop.products[product]);
  const rest = names.length > most ? ` and ${formatNumber(names.length - most, 0)} more` : "";
  byId("order").replaceChildren(element("b", {}, "Order at disassembly: "), names.slice(0, most).join(" → "), rest);
  byId("order").hidden = !names.length;
}

function energyCells(machines) {
  const kinds = ["working", "idle", "switching"].map((kind) => sumOf(machines, (machine) => machine[kind]));
  const avoidable = sumOf(machines, (machine) => machine.idle + machine.switching - machine.cycle);
  const texts = [...kinds, sumOf(kinds, Number), avoidable].map(energyDigits);
  texts.push(formatNumber(sumOf(machines, switchOffs), 0));
  return texts.map((text) => element("td", { className: /[1-9]/.test(text) ? "" : "zero" }, text));
}

function avoidableBar(machine, most) {
  const parts = { idle: machine.idle, switching: machine.switching - machine.cycle };
  const bars = Object.entries(parts).map(([kind, energy]) =>
    element("span", { className: kind, style: `width: ${most && (100 * energy) / most}%` }),
  );
  return element("td", { className: "bar" }, ...bars);
}

function showEnergyTable({ machines }) {
  const most = Math.max(...machines.map((machine) => machine.idle + machine.switching - machine.cycle));
  const row = (name, cells) => element("tr", {}, element("th", { scope: "row" }, name), ...cells);
  const all = row("All machines", [...energyCells(machines), element("td", { className: "bar" })]);
  const each = machines.map((machine) => row(machine.name, [...energyCells([machine]), avoidableBar(machine, most)]));
  byId("energies").replaceChildren(all, ...each);
}

function showTooltip(event, found, shop) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !found;
  if (!found) return;
  const { machine, span } = found;
  const [start, end] = [span.start, span.end].map((steps) => steps / shop.time_scale);
  tooltip.replaceChildren(
    element("b", {}, span.state === "working" ? shop.products[span.product] : span.state),
    element("div", {}, machine.name),
    element("div", {}, `${formatNumber(start, 3)} to ${formatTime(end)}`),
  );
  tooltip.style.left = `${Math.min(event.clientX + 14, window.innerWidth - tooltip.offsetWidth - 20)}px`;
  tooltip.style.top = `${Math.min(event.clientY + 14, window.innerHeight - tooltip.offsetHeight - 4)}px`;
}
