// What the reader has chosen, and the controls that change it.

const view = { result: null, index: 0, schedule: null, power: null, frontZoom: null, timeZoom: null, followed: null };

const timeRange = () => view.timeZoom ?? extentOf(view.schedule);
const chosenPoint = () => view.result.points[view.index];

async function choose(index, result = view.result) {
  if (result.shop !== view.result?.shop) listNames(DATA.shops[result.shop]);
  Object.assign(view, { result, index: Math.max(0, Math.min(index, result.points.length - 1)) });
  showChoice();
  const schedule = await unpackSchedule(result, chosenPoint());
  if (schedule.result !== view.result || schedule.point !== chosenPoint()) return; // overtaken by a later choice
  Object.assign(view, { schedule, power: powerSteps(schedule) });
  showFacts(schedule, view.power);
  showOrder(schedule);
  showOrders(schedule);
  showJobLists(schedule, false);
  if (DATA.has_energy) showEnergyTable(schedule);
  await drawAll();
  byId("gantt").dataset.shows = `${DATA.results.indexOf(result)}/${result.points.indexOf(schedule.point)}`;
}

function showChoice() {
  const { result, index } = view;
  const [number, last] = [DATA.results.indexOf(result), result.points.length - 1];
  const ends = { fastest: 0, knee: result.knee, thriftiest: last };
  for (const [id, own] of Object.entries(ends)) byId(id).setAttribute("aria-pressed", own === index);
  for (const part of document.querySelectorAll("[data-result]")) part.hidden = Number(part.dataset.result) !== number;
  for (const option of document.getElementsByName("result")) option.checked = Number(option.value) === number;
  Object.assign(byId("slider"), { max: last, value: index });
  byId("slider").setAttribute("aria-valuetext", `${FIRST} ${formatTime(chosenPoint()[FIRST])}`);
  byId("choices").hidden = last === 0;
  byId("chosen").textContent = last ? `Schedule ${index + 1} of ${last + 1}` : "The schedule";
  byId("deadline-note").textContent = deadlineNote(typedDeadline());
}

function typedDeadline() {
  const [{ calendar }, typed] = [DATA.shops[view.result.shop], byId("deadline").valueAsNumber];
  return calendar && !Number.isNaN(typed) ? timeOfWall(calendar, typed) : typed;
}

function deadlineNote(deadline) {
  const { result } = view;
  const shortest = result.points.reduce((least, point) => Math.min(least, point.makespan), Infinity);
  const [shop, own] = [DATA.shops[result.shop], chosenPoint().makespan];
  if (shortest > deadline) {
    const proof = FIRST === "makespan" && result.least_first >= shortest ? "proved" : "not proved";
    const best = `${shop.calendar ? "ends" : "takes"} ${momentText(shop, shortest)}`;
    return `No known schedule meets that. The shortest ${best}, ${proof} to be the least.`;
  }
  return own > deadline ? `This schedule is ${formatTime(own - deadline)} late.` : "";
}

function listNames(shop) {
  byId("machine").replaceChildren(...shop.machines.map(({ name }) => new Option(name)));
  Object.assign(byId("deadline"), shop.calendar ? { type: "datetime-local", step: 60 } : { type: "number", step: "any" });
  byId("deadline-unit").hidden = Boolean(shop.calendar);
  const options = shop.products.map((name, product) => new Option(name, product));
  byId("follow").replaceChildren(new Option("all products", ""), ...options);
  Object.assign(view, { followed: null, timeZoom: null });
}

function drawAll() {
  return Promise.all([drawFront(chosenPoint(), view.frontZoom), drawTimelines()]);
}

function drawTimelines() {
  view.frame = ganttFrame(view.schedule);
  const gantt = drawGantt(view.schedule, view.frame, timeRange(), view.followed);
  if (!DATA.has_energy) return gantt;
  const place = [view.schedule.shop, view.frame, timeRange()];
  return Promise.all([gantt, drawPower(view.power, ...place), drawPrice(...place)]);
}

function zoomTo(range) {
  view.timeZoom = range;
  drawTimelines();
}

// Scale the time range about its middle and shift it by a share of its width, within the schedule.
function moveTime(scale, shift) {
  const [[from, to], [first, last]] = [timeRange(), extentOf(view.schedule)];
  const width = Math.max((to - from) * scale, (last - first) / 1e6);
  const left = Math.max(first, Math.min((from + to - width) / 2 + shift * width, last - width));
  zoomTo(width < 0.999 * (last - first) ? [left, left + width] : null);
}

function follow(product) {
  view.followed = product;
  byId("follow").value = product ?? "";
  drawTimelines();
}

function meetDeadline(deadline) {
  choose(Number.isNaN(deadline) ? view.index : view.result.points.findLastIndex((point) => point.makespan <= deadline));
}

function stepByKey(event) {
  const steps = { ArrowLeft: -1, ArrowRight: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };
  if (!(event.key in steps) || event.altKey) return;
  event.preventDefault();
  choose(view.index + steps[event.key]);
}

function connectControls() {
  const clicks = {
    fastest: () => choose(0),
    knee: () => choose(view.result.knee),
    thriftiest: () => choose(Infinity),
    faster: () => choose(view.index - 1),
    thriftier: () => choose(view.index + 1),
    download: () => downloadSchedule(view.schedule),
    "zoom-in": () => moveTime(0.5, 0),
    "zoom-out": () => moveTime(2, 0),
    earlier: () => moveTime(1, -0.5),
    later: () => moveTime(1, 0.5),
    whole: () => zoomTo(null),
  };
  for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
  byId("slider").addEventListener("input", ({ target }) => choose(target.valueAsNumber));
  byId("deadline").addEventListener("change", () => meetDeadline(typedDeadline()));
  byId("machine").addEventListener("change", () => showJobLists(view.schedule, false));
  byId("follow").addEventListener("change", ({ target }) => follow(target.value ? Number(target.value) : null));
  for (const option of document.getElementsByName("result")) {
    const result = DATA.results[option.value];
    option.addEventListener("change", () => choose(result.knee, result));
  }
  window.addEventListener("resize", () => widthOf(byId("gantt")) !== byId("gantt").layout.width && drawAll());
}

// The ranges that a drag has left on a plot, or null after a double click.
function draggedRanges(plot, change) {
  const isReset = Object.keys(change).some((key) => key.endsWith("autorange"));
  return isReset ? null : [plot.layout.xaxis, plot.layout.yaxis].map(({ range }) => [...range]);
}

function connectPlots() {
  const [front, gantt] = [byId("front"), byId("gantt")];
  front.addEventListener("keydown", stepByKey);
  front.on("plotly_click", ({ points: [{ customdata }] }) => choose(customdata[1], DATA.results[customdata[0]]));
  front.on("plotly_relayout", (change) => {
    view.frontZoom = draggedRanges(front, change);
    drawFront(chosenPoint(), view.frontZoom);
  });
  const under = (event) => spanAt(event, view.schedule, view.frame, timeRange());
  const linesAt = (plot, event) => {
    const found = plot === gantt ? under(event) : timeAt(event, view.frame, timeRange());
    if (found === null) return null;
    return plot === gantt ? spanLines(view.schedule, found) : powerLines(view.schedule, view.power, found);
  };
  for (const plot of ["gantt", "power", "price"].map(byId).filter((own) => own?.on)) {
    plot.on("plotly_relayout", (change) => zoomTo(draggedRanges(plot, change)?.[0] ?? null));
    plot.addEventListener("mousemove", (event) => showTooltip(event, linesAt(plot, event)));
    plot.addEventListener("mouseleave", (event) => showTooltip(event, null));
  }
  gantt.addEventListener("click", (event) => {
    const product = under(event)?.span.product ?? null;
    follow(product === view.followed ? null : product);
  });
}

choose(DATA.chosen ?? DATA.results[0].knee, DATA.results[0]).then(() => {
  connectControls();
  connectPlots();
  connectPrinting();
});
