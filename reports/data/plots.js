// What the three plots have in common.

const STYLE = (() => {
  const page = getComputedStyle(document.body);
  const names = ["ink", "muted", "rule", "band", "working", "alternate", "faded", "idle", "switching", "off"];
  const colours = names.map((name) => [name, page.getPropertyValue(`--${name}`).trim()]);
  return { font: page.fontFamily, ...Object.fromEntries(colours) };
})();

const isNarrow = () => window.innerWidth < 700;

function axis(settings) {
  return {
    gridcolor: STYLE.rule,
    linecolor: STYLE.muted,
    showline: false,
    zeroline: false,
    exponentformat: "none",
    separatethousands: true,
    ...settings,
  };
}

function drawPlot(plot, traces, layout) {
  const shared = {
    width: plot.clientWidth,
    font: { family: STYLE.font, size: 12, color: STYLE.ink },
    showlegend: false,
    hoverlabel: { bgcolor: "white", bordercolor: STYLE.muted, font: { color: STYLE.ink }, align: "left" },
    // On a touch screen a drag must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };
  const config = { displayModeBar: false, showTips: false, typesetMath: false, doubleClick: "autosize" };
  return Plotly.react(plot, traces, { ...shared, ...layout }, config);
}
