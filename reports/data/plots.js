// What the plots have in common.

const STYLE = (() => {
  const page = getComputedStyle(document.body);
  const names = ["ink", "muted", "rule", "band", "working", "alternate", "faded", "idle", "switching", "off", "setup", "closed", "late", "price"];
  const colours = names.map((name) => [name, page.getPropertyValue(`--${name}`).trim()]);
  return { font: page.fontFamily, ...Object.fromEntries(colours) };
})();

// Printing is announced before the page is laid out for it, so the plots take a width that fits A4 and Letter.
const paper = { isOn: false, width: 690 };

const widthOf = (plot) => (paper.isOn ? paper.width : plot.clientWidth);
const isNarrow = () => !paper.isOn && window.innerWidth < 700;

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
    width: widthOf(plot),
    font: { family: STYLE.font, size: 12, color: STYLE.ink },
    showlegend: false,
    hoverlabel: { bgcolor: "white", bordercolor: STYLE.muted, font: { color: STYLE.ink }, align: "left" },
    // On a touch screen a drag must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };
  const config = { displayModeBar: false, showTips: false, typesetMath: false, doubleClick: "autosize" };
  const drawn = Plotly.react(plot, traces, { ...shared, ...layout }, config);
  // With a view box, narrower paper shrinks a plot and does not cut it.
  for (const layer of plot.querySelectorAll(".main-svg")) layer.setAttribute("viewBox", `0 0 ${shared.width} ${layout.height}`);
  return drawn;
}
