// A point's schedule: unpacked from the page (see packing.py), and laid out in time.
// Times count grid steps here, so that sums are exact.

async function inflate(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

async function unpackSchedule(result, point) {
  const shop = DATA.shops[result.shop];
  const [rows, products] = [shop.machines.length, shop.products.length];
  const buffer = await inflate(point.packed);
  const energies = new Float64Array(buffer, 0, 2 * rows);
  const waits = new Float64Array(buffer, energies.byteLength, rows * products);
  const sequences = new Uint32Array(buffer, energies.byteLength + waits.byteLength);
  const machines = shop.machines.map((machine, row) => {
    const own = (values) => values.subarray(row * products, (row + 1) * products);
    const operations = operationsOf(machine, own(sequences), own(waits), result.switching);
    const spans = spansOf(machine, operations);
    return { ...machine, operations, spans, idle: energies[2 * row], switching: energies[2 * row + 1] };
  });
  return { result, point, shop, machines };
}

// `cold` says that the machine is switched on for this operation.
function operationsOf(machine, sequence, waits, switching) {
  const operations = [];
  let end = 0;
  sequence.forEach((product, place) => {
    if (machine.time[product] === 0) return;
    const start = end + waits[place];
    end = start + machine.time[product];
    const cold = place === 0 || (switching && waits[place] >= machine.shortest_off);
    operations.push({ state: "working", start, end, power: machine.power[product], product, place, cold });
  });
  return operations;
}

// Everything that a machine does, from switching on to switching off for the last time.
function spansOf(machine, operations) {
  const spans = [];
  const add = (state, start, end, power) => end > start && spans.push({ state, start, end, power });
  operations.forEach((operation, place) => {
    const next = operations[place + 1];
    if (operation.cold) add("switching on", operation.start - machine.on_time, operation.start, machine.on_power);
    spans.push(operation);
    if (next && !next.cold) {
      add("idle", operation.end, next.start, machine.idle_power);
    } else {
      const down = operation.end + machine.off_time;
      add("switching off", operation.end, down, machine.off_power);
      if (next) add("off", down, next.start - machine.on_time, 0);
    }
  });
  return spans;
}

// From the first warm-up to the last shut-down, in the shop's unit.
function extentOf({ shop, machines }) {
  const used = machines.filter((machine) => machine.spans.length);
  const first = Math.min(0, ...used.map((machine) => machine.spans[0].start));
  const last = Math.max(1, ...used.map((machine) => machine.spans.at(-1).end));
  const air = (last - first) / 100;
  return [(first - air) / shop.time_scale, (last + air) / shop.time_scale];
}
