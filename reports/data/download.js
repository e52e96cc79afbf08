// The chosen schedule as the CSV file that `remanopt pick` writes (see schedule_table.py).

// Each operation's stints as one. The switching in its pauses is left out.
function wholeOperations(stints) {
  const operations = [];
  for (const stint of stints) {
    const { end, switch_off } = stint;
    if (stint.resumed) Object.assign(operations.at(-1), { start: operations.at(-1).start ?? stint.start, end, switch_off });
    else operations.push({ ...stint });
  }
  return operations;
}

function scheduleRows({ result, point, shop, machines }) {
  const records = machines.flatMap((machine) =>
    wholeOperations(stintsOf(machine)).map((operation, number) => {
      const [line, step, mode] = operation.place;
      const record = { ...operation, machine: machine.name, product: shop.products[operation.product], line, step, mode };
      record.setup_start = operation.setup;
      if (shop.calendar) [record.starts_at, record.ends_at] = [record.start, record.end].map((time) => isoText(shop.calendar, time));
      if (!number) for (const kind of ["working", "idle", "switching", "setup"]) record[`${kind}_energy`] = machine[kind];
      return record;
    }),
  );
  if (records.length) Object.assign(records[0], point, result.terms);
  return [result.columns, ...records.map((record) => result.columns.map((name) => record[name] ?? ""))];
}

// A leading apostrophe keeps a spreadsheet from running a name as a formula.
function csvCell(value) {
  if (typeof value === "number") return String(value);
  const text = /^[=+\-@'\t]/.test(value) ? `'${value}` : value;
  return /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function downloadSchedule(schedule) {
  const lines = scheduleRows(schedule).map((row) => row.map(csvCell).join(","));
  const text = `${lines.join("\n")}\n`;
  const mark = /[^\0-\x7f]/.test(text) ? "\ufeff" : ""; // Excel needs it to see UTF-8
  const file = new Blob([mark, text], { type: "text/csv" });
  const href = URL.createObjectURL(file);
  element("a", { href, download: `schedule-${schedule.point.makespan}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
