// A point's schedule: unpacked from the page (see packing.py), and laid out in time.

// Times have at most six decimals, so rounding to those keeps sums exact.
const exact = (time) => Math.round(time * 1e6) / 1e6;

async function inflate(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

async function unpackSchedule(result, point) {
  const shop = DATA.shops[result.shop];
  const [buffer, rows, count] = [await inflate(point.packed), shop.machines.length, point.pieces];
  let offset = 0;
  const take = (Type, length) => new Type(buffer, (offset += length * Type.BYTES_PER_ELEMENT) - length * Type.BYTES_PER_ELEMENT, length);
  const figures = take(Float64Array, rows * DATA.figures.length);
  const [waits, shortfalls] = [take(Float64Array, count), take(Float64Array, count)];
  const [optionSteps, counts] = [take(Int32Array, count), take(Int32Array, rows)];
  const [isWork, offBefore, offAtEnd] = [count, count, rows].map((length) => take(Uint8Array, length));
  let [index, option] = [0, 0];
  const machines = shop.machines.map((machine, row) => {
    const pieces = [];
    for (let end = 0, turn = -1; pieces.length < counts[row]; index++) {
      option += optionSteps[index];
      if (optionSteps[index] || turn < 0) turn++;
      const start = exact(end + waits[index]);
      end = exact(start + shop.options.time[option] * isWork[index] - shortfalls[index]);
      const [state, power] = isWork[index] ? ["working", shop.options.power[option]] : ["setup", machine.setup_power];
      const [product, place] = [shop.options.product[option], shop.places[shop.options.place[option]]];
      pieces.push({ state, start, end, power, product, place, turn, offBefore: offBefore[index] === 1 });
    }
    const own = Object.fromEntries(DATA.figures.map((name, column) => [name, figures[row * DATA.figures.length + column]]));
    const day = dayOf(pieces, offAtEnd[row] === 1, result.rules, point.makespan);
    return { ...machine, ...own, pieces, day, spans: spansOf(machine, pieces, day, result.rules) };
  });
  return { result, point, shop, machines, done: completionsOf(shop, machines) };
}

// From when until when the rules count a machine as on, and whether it is switched off before that ends.
function dayOf(pieces, offAtEnd, rules, makespan) {
  if (!pieces.length) return null;
  const from = rules.on_from === "zero" ? 0 : pieces[0].start;
  return { from, until: rules.on_until === "makespan" ? makespan : pieces.at(-1).end, offAtEnd };
}

// Everything that a machine does, from switching on to switching off for the last time.
function spansOf(machine, pieces, day, rules) {
  if (!day) return [];
  const spans = [];
  const add = (state, start, end, power) => end > start && spans.push({ state, start, end, power });
  const switchOn = (until, isPaid) => add("switching on", exact(until - machine.on_time), until, machine.on_power * isPaid);
  const switchOff = (from, isPaid) => add("switching off", from, exact(from + machine.off_time), machine.off_power * isPaid);
  const gap = (from, until, isOff) => {
    if (!isOff) return add("idle", from, until, machine.idle_power);
    switchOff(from, true);
    add("off", exact(from + machine.off_time), exact(until - machine.on_time), 0);
    switchOn(until, true);
  };
  switchOn(day.from, rules.first_cycle);
  pieces.forEach((piece, index) => {
    gap(pieces[index - 1]?.end ?? day.from, piece.start, piece.offBefore);
    spans.push(piece);
  });
  gap(pieces.at(-1).end, day.until, day.offAtEnd);
  switchOff(day.until, rules.first_cycle);
  return spans;
}

function completionsOf(shop, machines) {
  const done = shop.products.map(() => 0);
  for (const { pieces } of machines) for (const { product, end } of pieces) done[product] = Math.max(done[product], end);
  return done;
}

// By how much a product misses its due date, or 0.
const lateBy = ({ shop, done }, product) => Math.max(0, exact(done[product] - (shop.due[product] ?? Infinity)));

// From the first warm-up to the last shut-down.
function extentOf({ machines }) {
  const used = machines.filter((machine) => machine.spans.length);
  const first = Math.min(0, ...used.map((machine) => machine.spans[0].start));
  const last = Math.max(0, ...used.map((machine) => machine.spans.at(-1).end)) || 1;
  const air = (last - first) / 100;
  return [first - air, last + air];
}

// The parts of a machine's operations between breaks, with when to switch (see stints.py).
function stintsOf({ pieces, day, on_time }) {
  const stints = [];
  pieces.forEach(({ state, start, end, product, place, turn, offBefore }, index) => {
    const resumed = pieces[index - 1]?.turn === turn;
    if (resumed && stints.at(-1).end === start) {
      Object.assign(stints.at(-1), { start, end });
      return;
    }
    const stint = { product, place, turn, resumed, begin: start, end, [state === "setup" ? "setup" : "start"]: start };
    if (offBefore || !index) stint.switch_on = exact((offBefore ? start : day.from) - on_time);
    if (offBefore && index) stints.at(-1).switch_off = stints.at(-1).end;
    if (resumed) stints.at(-1).pauses = true;
    stints.push(stint);
  });
  if (day) stints.at(-1).switch_off = day.offAtEnd ? stints.at(-1).end : day.until;
  return stints;
}
