// The job lists, for each machine and day (see job_lists.py), and the list of orders.

const placeText = ([line, step, mode]) => line + (step ? `, step ${step}` : "") + (mode ? ` (${mode})` : "");

const tableRow = (tag, texts, properties = {}) => element("tr", properties, ...texts.map((text) => element(tag, {}, text)));

function jobColumns({ shop, result }, stints) {
  const time = (key) => (stint, day) => (stint[key] === undefined ? "" : timeWithin(shop, stint[key], day));
  const notes = (stint) => {
    const all = { kept: stint.begin < (result.kept_until ?? 0), resumed: stint.resumed, pauses: stint.pauses };
    return Object.keys(all).filter((note) => all[note]).join(", ");
  };
  return [
    ["Job", ({ product }) => shop.products[product]],
    ["Operation", ({ place }) => placeText(place)],
    DATA.has_energy && ["Switch on", time("switch_on")],
    stints.some((stint) => "setup" in stint) && ["Set up", time("setup")],
    ["Work from", time("start")],
    ["Until", time("end")],
    DATA.has_energy && ["Switch off", time("switch_off")],
    stints.some(notes) && ["Note", notes],
  ].filter(Boolean);
}

function jobList(schedule, machine) {
  const { shop, result, point } = schedule;
  const stints = stintsOf(machine);
  const columns = jobColumns(schedule, stints);
  const bodies = [];
  let shownDay;
  for (const stint of stints) {
    const day = shop.calendar && dayText(shop.calendar, stint.begin);
    if (day !== shownDay) {
      const heading = element("tr", { className: "day" }, element("th", { colSpan: columns.length }, day));
      bodies.push(element("tbody", {}, ...(day ? [heading] : [])));
      shownDay = day;
    }
    bodies.at(-1).append(tableRow("td", columns.map(([, text]) => text(stint, day))));
  }
  const times = shop.calendar ? "" : ` · times in ${SCALE.time_unit ?? "time units"} from 0`;
  const late = shop.due.length ? ` · orders late: ${formatNumber(lateCount(schedule), 0)}` : "";
  const source = `${shop.name} · schedule ${result.points.indexOf(point) + 1} of ${result.points.length}${late}${times}`;
  // In the table's head, the machine's name is repeated on each printed page of a long list.
  const title = element("td", { colSpan: columns.length }, element("h3", {}, machine.name), element("small", {}, source));
  const head = element("thead", {}, element("tr", {}, title), tableRow("th", stints.length ? columns.map(([name]) => name) : ["No jobs."]));
  return element("article", { className: "job-list scroll", tabIndex: 0 }, element("table", {}, head, ...bodies));
}

// The screen shows one machine's list, and paper those of all that have work.
function showJobLists(schedule, forPaper) {
  const chosen = schedule.machines[byId("machine").selectedIndex];
  const machines = forPaper ? schedule.machines.filter(({ day }) => day) : [chosen];
  byId("job-lists").replaceChildren(...machines.map((machine) => jobList(schedule, machine)));
}

function showOrders(schedule) {
  const { shop, done } = schedule;
  byId("orders").hidden = !shop.due.length;
  const latestFirst = (a, b) => lateBy(schedule, b) - lateBy(schedule, a) || done[a] - done[b];
  const rows = [...shop.due.keys()].sort(latestFirst).map((product) => {
    const [due, late] = [shop.due[product], lateBy(schedule, product)];
    const times = [due === null ? "" : momentText(shop, due), momentText(shop, done[product])];
    return tableRow("td", [shop.products[product], ...times, late ? formatTime(late) : ""], { className: late ? "is-late" : "" });
  });
  byId("order-rows").replaceChildren(...rows);
}
