// Days and clock times, from a shop's own offsets (see offsets.py and moments.py).
// A "wall" time is a Date whose UTC fields show the local clock.

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const TICK_MINUTES = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, ...[1, 2, 7, 14, 28, 91, 364, 3640].map((days) => days * 1440)];
const FIRST_MONDAY = 4 * 86400; // in seconds since 1970

function localOf({ epoch, unit, zones }, time) {
  const second = Math.round(time * unit * 1000) / 1000;
  const index = Math.max(0, zones.findLastIndex(([from]) => from <= second));
  const [[from, offset, name], before, next] = [zones[index], zones[index - 1], zones[index + 1]];
  const isRepeated = (before && second < from + before[1] - offset) || (next && second >= next[0] - offset + next[1]);
  return { wall: new Date(Math.round((epoch + second + offset) * 1000)), offset, suffix: isRepeated ? ` ${name}` : "" };
}

function dayText(calendar, time) {
  const { wall } = localOf(calendar, time);
  return `${WEEKDAYS[wall.getUTCDay()]} ${wall.toISOString().slice(0, 10)}`;
}

function clockText(calendar, time) {
  const { wall, suffix } = localOf(calendar, time);
  return wall.toISOString().slice(11, 19).replace(/:00$/, "") + suffix;
}

const momentText = ({ calendar }, time) => (calendar ? `${dayText(calendar, time)} ${clockText(calendar, time)}` : formatTime(time));

// In a list for one day: the clock time, behind its own day if that is another.
function timeWithin(shop, time, day) {
  if (!shop.calendar) return formatNumber(time, 6);
  return dayText(shop.calendar, time) === day ? clockText(shop.calendar, time) : momentText(shop, time);
}

function isoText(calendar, time) {
  const { wall, offset } = localOf(calendar, time);
  const text = wall.toISOString().replace("T", " ").replace(/\.000Z$/, "").replace("Z", "000");
  const distance = new Date(Math.abs(offset) * 1000).toISOString().slice(11, 19).replace(/:00$/, "");
  return calendar.zones[0][2] ? `${text}${offset < 0 ? "-" : "+"}${distance}` : text;
}

// When the clock first shows a wall time, given in milliseconds, or jumps past it.
function timeOfWall({ epoch, unit, zones }, wall) {
  const second = (offset) => wall / 1000 - offset - epoch;
  const index = zones.findIndex(([, offset], own) => second(offset) < (zones[own + 1]?.[0] ?? Infinity));
  return Math.max(second(zones[index][1]), index ? zones[index][0] : -Infinity) / unit;
}

// An axis's ticks at round clock times, about `count` of them.
function dateTicks(calendar, [from, to], count) {
  if (!calendar) return {};
  const { epoch, unit, zones } = calendar;
  const step = 60 * (TICK_MINUTES.find((minutes) => (minutes * 60 * count) / unit >= to - from) ?? TICK_MINUTES.at(-1));
  const tickvals = zones.flatMap(([begin, offset], index) => {
    const [first, last] = [Math.max(from * unit, index ? begin : -Infinity), Math.min(to * unit, zones[index + 1]?.[0] ?? Infinity)];
    const shift = epoch + offset - FIRST_MONDAY;
    const times = [];
    for (let at = Math.ceil((first + shift) / step) * step - shift; at < last; at += step) times.push(at / unit);
    return times;
  });
  const ticktext = tickvals.map((time, index) => {
    const day = dayText(calendar, time);
    if (step >= 86400) return day.replace(" ", "<br>");
    const isNewDay = !index || day !== dayText(calendar, tickvals[index - 1]);
    return plotText(clockText(calendar, time)) + (isNewDay ? `<br>${day.slice(0, 4)}${day.slice(9)}` : "");
  });
  return { tickmode: "array", tickvals, ticktext, tickangle: 0 };
}
