// The page's data, and how its numbers and names are written.

const DATA = JSON.parse(document.getElementById("data").textContent);
const SCALE = DATA.scale;
const [FIRST, SECOND] = DATA.objectives;

const byId = (id) => document.getElementById(id);

function formatNumber(value, most, least = 0) {
  const digits = { maximumFractionDigits: most, minimumFractionDigits: least };
  return value.toLocaleString("en-US", digits).replace(/^-(?=[0.]*$)/, "");
}

const withUnit = (text, unit) => (unit ? `${text} ${unit}` : text);
const axisTitle = (text, unit) => (unit ? `${text} (${plotText(unit)})` : text);
const formatTime = (time) => withUnit(formatNumber(time, 3), SCALE.time_unit);
const energyDigits = (energy) => formatNumber(energy * SCALE.factor, SCALE.decimals, SCALE.decimals);
const formatEnergy = (energy) => withUnit(energyDigits(energy), SCALE.energy_unit);

function formatMoney(value) {
  const size = Math.abs(value);
  const decimals = 0 < size && size < 1 ? Math.min(6, 2 - Math.floor(Math.log10(size))) : 2;
  return formatNumber(value, decimals, decimals);
}

function formatShare(part, whole) {
  const percent = (100 * part) / whole;
  return `${formatNumber(percent, Math.abs(percent) < 1 ? 2 : 1)}%`;
}

// Plotly reads a subset of HTML in every label.
function plotText(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, size) {
  ruler.font = `${size}px ${STYLE.font}`;
  return ruler.measureText(text).width;
}

// The middle goes, since names often differ only in their ending.
function shortened(text, size, width) {
  const letters = [...text];
  for (let half = Math.min(letters.length >> 1, 40); half > 0 && textWidth(text, size) > width; half--) {
    text = `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
  }
  return text;
}

// Strings among the children become text nodes, so that a name is never read as markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}
