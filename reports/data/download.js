// The chosen schedule as the CSV file that `remanopt pick` writes (see tables.py).

function scheduleRows({ result, point, shop, machines }) {
  const time = (steps) => Number((steps / shop.time_scale).toFixed(6));
  const rows = machines.flatMap((machine) =>
    machine.operations.map(({ product, start, end, place, cold }) => [
      machine.name,
      machine.line,
      shop.products[product],
      time(start),
      time(end),
      cold ? time(start - machine.on_time) : "",
      machine.operations[place + 1]?.cold === false ? "" : time(end),
      ...(place ? [] : [machine.working, machine.idle, machine.switching]),
    ]),
  );
  rows[0]?.push(point.makespan, point.energy, ...result.terms);
  return [DATA.columns, ...rows];
}

// A leading apostrophe keeps a spreadsheet from running a name as a formula.
function csvCell(value = "") {
  if (typeof value === "number") return String(value);
  const text = /^[=+\-@'\t]/.test(value) ? `'${value}` : value;
  return /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function downloadSchedule(schedule) {
  const lines = scheduleRows(schedule).map((row) => DATA.columns.map((_, index) => csvCell(row[index])).join(","));
  const text = `${lines.join("\n")}\n`;
  const mark = /[^\0-\x7f]/.test(text) ? "\ufeff" : ""; // Excel needs it to see UTF-8
  const file = new Blob([mark, text], { type: "text/csv" });
  const href = URL.createObjectURL(file);
  element("a", { href, download: `schedule-${schedule.point.makespan}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
