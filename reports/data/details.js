// The chosen schedule in figures: its facts, and its energy by machine and by kind.

const sumOf = (items, value) => items.reduce((sum, item) => sum + value(item), 0);
const lateCount = (schedule) => sumOf(schedule.shop.due.map((_, product) => lateBy(schedule, product) > 0), Number);

function timeFacts(schedule) {
  const { result, point, shop } = schedule;
  const later = FIRST === "makespan" && point.makespan - result.points[0].makespan;
  return [
    ["Makespan", formatTime(point.makespan), later > 0 && `${formatTime(later)} after the fastest`],
    shop.calendar && ["Done", momentText(shop, point.makespan)],
    "tardiness" in point && ["Orders late", formatNumber(lateCount(schedule), 0), `baseline: ${result.baseline_late}`],
    "tardiness" in point && ["Tardiness", formatTime(point.tardiness)],
  ];
}

function costFact({ result, point }) {
  const saved = result.baseline.cost - point.cost;
  return ["Cost", formatMoney(point.cost), `${formatMoney(Math.abs(saved))} ${saved < 0 ? "more" : "less"} than the baseline`];
}

function energyFacts({ result: { baseline }, point, machines }, power) {
  const kwh = point.energy * SCALE.factor;
  const saved = baseline.energy - point.energy;
  const shares = baseline.avoidable > 0 && [
    `${formatShare(saved, baseline.energy)} of total,`,
    `${formatShare(baseline.avoidable - point.avoidable, baseline.avoidable)} of avoidable`,
  ];
  return [
    ["Energy", formatEnergy(point.energy)],
    SECOND === "energy" && ["Avoidable", formatEnergy(point.avoidable)],
    SECOND === "energy" && ["Saving", formatEnergy(saved), shares && shares.join(" ")],
    SCALE.price !== null && ["Cost", formatNumber(kwh * SCALE.price, 2, 2)],
    SCALE.co2 !== null && ["CO2", `${formatNumber(kwh * SCALE.co2, 2, 2)} kg`],
    ["Peak power", withUnit(formatNumber(peakOf(power), 3), SCALE.power_unit)],
    ["Switch-offs in gaps", formatNumber(sumOf(machines, (machine) => machine.switch_offs), 0)],
  ];
}

function showFacts(schedule, power) {
  const facts = [
    ...timeFacts(schedule),
    "cost" in schedule.point && costFact(schedule),
    ...(DATA.has_energy ? energyFacts(schedule, power) : []),
    ["Optimal", schedule.point.proved ? "proved" : "not proved", schedule.point.proved && schedule.result.scope],
  ];
  const rows = facts.filter(Boolean).map(([name, value, remark]) => {
    const figure = element("dd", {}, value, ...(remark ? [element("small", {}, remark)] : []));
    return element("div", {}, element("dt", {}, name), figure);
  });
  byId("facts").replaceChildren(...rows);
}

function showOrder({ result, shop, machines: [disassembly] }) {
  const most = 100;
  const names = result.is_general ? [] : disassembly.pieces.map(({ product }) => shop.products[product]);
  const rest = names.length > most ? ` and ${formatNumber(names.length - most, 0)} more` : "";
  byId("order").replaceChildren(element("b", {}, "Order at disassembly: "), names.slice(0, most).join(" → "), rest);
  byId("order").hidden = !names.length;
}

const betweenJobs = (machine) => machine.setup + machine.idle + machine.switching - machine.cycle;

// Each column's heading, its figure for one machine, and how that is written (see energy_table.py).
function energyColumns({ result, point }) {
  const kind = (name) => [name[0].toUpperCase() + name.slice(1), (machine) => machine[name], energyDigits];
  return [
    ...["working", ...(result.is_general ? ["setup"] : []), "idle", "switching"].map(kind),
    ["Total", (own) => own.working + own.setup + own.idle + own.switching + (own.base ?? 0), energyDigits],
    [result.is_general ? "Between jobs" : "Avoidable", betweenJobs, energyDigits],
    ["Switch-offs", (machine) => machine.switch_offs, (count) => formatNumber(count, 0)],
    "cost" in point && ["Cost", (machine) => machine.cost, formatMoney],
  ].filter(Boolean);
}

function betweenJobsBar(machine, most) {
  const parts = { setup: machine.setup, idle: machine.idle, switching: machine.switching - machine.cycle };
  return Object.entries(parts).map(([kind, energy]) =>
    element("span", { className: kind, style: `width: ${most && (100 * energy) / most}%` }),
  );
}

function showEnergyTable(schedule) {
  const { machines, result, point } = schedule;
  const [columns, most] = [energyColumns(schedule), Math.max(...machines.map(betweenJobs))];
  const row = (name, parts, bar = []) => {
    const texts = columns.map(([, figure, format]) => format(sumOf(parts, figure)));
    const cells = texts.map((text) => element("td", { className: /[1-9]/.test(text) ? "" : "zero" }, text));
    return element("tr", {}, element("th", { scope: "row" }, name), ...cells, element("td", { className: "bar" }, ...bar));
  };
  const nothing = Object.fromEntries(DATA.figures.map((name) => [name, 0]));
  const base = { ...nothing, base: result.rules.base_power * point.makespan, cost: point.base_cost };
  const plant = result.rules.base_power ? [row("Whole plant", [...machines, base]), row("Base power", [base])] : [];
  const each = machines.map((machine) => row(machine.name, [machine], betweenJobsBar(machine, most)));
  byId("energies").replaceChildren(...plant, row("All machines", machines), ...each);
  const keys = ["setup", "idle", "switching"].slice(result.is_general ? 0 : 1);
  const legend = keys.flatMap((kind) => [element("span", { className: `key ${kind}` }), ` ${kind} `]);
  const head = tableRow("th", ["Machine", ...columns.map(([name]) => name)]);
  head.append(element("th", { className: "bar" }, ...legend));
  byId("energy-head").replaceChildren(head);
}

function spanLines(schedule, { machine, span }) {
  const { shop, result } = schedule;
  const [name, due] = [shop.products[span.product], shop.due[span.product] ?? null];
  const late = due !== null && lateBy(schedule, span.product);
  const day = shop.calendar && dayText(shop.calendar, span.start);
  return [
    span.state === "working" ? name : span.state + (span.state === "setup" ? ` for ${name}` : ""),
    machine.name,
    result.is_general && span.place && placeText(span.place),
    day ? `${momentText(shop, span.start)} to ${timeWithin(shop, span.end, day)}` : `${formatNumber(span.start, 3)} to ${formatTime(span.end)}`,
    due !== null && `due ${momentText(shop, due)}${late ? `, ${formatTime(late)} late` : ""}`,
  ];
}

// The first line is the heading. Without lines, it goes away.
function showTooltip(event, lines) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !lines;
  if (!lines) return;
  tooltip.replaceChildren(...lines.filter(Boolean).map((line, index) => element(index ? "div" : "b", {}, line)));
  tooltip.style.left = `${Math.min(event.clientX + 14, window.innerWidth - tooltip.offsetWidth - 20)}px`;
  tooltip.style.top = `${Math.min(event.clientY + 14, window.innerHeight - tooltip.offsetHeight - 4)}px`;
}
