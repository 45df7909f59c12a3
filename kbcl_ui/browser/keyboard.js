// The keyboard's way to all that a click does. A line at the plot's foot names the keys.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const [STEP, LONG_STEP] = [8, 48]; // pixels
const ANSWER_TIME = 2000; // milliseconds, for which the last key is ahead of the server

function watchKeys(plot) {
  plot.tabIndex = 0;
  plot.role = "application";
  const onKey = (event) => {
    if (event.target !== plot || event.ctrlKey || event.metaKey || event.altKey || !plot.dataset.drawn) return;
    const { meta } = plot.layout;
    const handle = meta?.keys ? stepThroughPlans : meta?.bounds ? workCrosshair : toggleSeries;
    if (handle(plot, event)) event.preventDefault();
  };
  plot.addEventListener("keydown", onKey);
  plot.addEventListener("focus", () => plot.shown && showCrosshair(plot));
}

// After each drawing.
function offerKeys(plot) {
  const { meta, showlegend } = plot.layout;
  const { clicks, stops = [] } = plot.component.data;
  const enter = { ground: "Enter clicks", drag: "Enter picks up and drops" }[clicks];
  const onMap = ["Arrows move (with Shift, far)", stops.length && "N and P jump to points", enter, "+ and − zoom"];
  const hints = meta?.keys ? [clicks && "The arrow keys select a plan"] : meta?.bounds ? onMap : [showlegend && "1 to 9 hide and show a series"];
  plot.dataset.keys = hints.filter(Boolean).join(" · ");
  plot.ariaLabel = `${meta?.bounds ? "Map" : "Chart"}. ${plot.dataset.keys}`;
  plot.querySelector(".maplibregl-canvas")?.setAttribute("tabindex", -1); // it has keys of its own
  if (plot === document.activeElement) showCrosshair(plot);
}

function stepThroughPlans(plot, { key }) {
  const { keys, selected } = plot.layout.meta;
  const from = Date.now() - plot.stepped?.time < ANSWER_TIME ? plot.stepped.key : selected;
  const step = ARROWS[key] && ARROWS[key][0] + ARROWS[key][1];
  const index = step ? keys.indexOf(from) + step : { Home: 0, End: keys.length - 1 }[key];
  if (index === undefined) return false;
  plot.stepped = { key: keys.at(index % keys.length), time: Date.now() };
  choose(plot, plot.stepped.key);
  expectAround(keys, plot.stepped.key);
  return true;
}

function toggleSeries(plot, { key }) {
  const trace = plot.layout.showlegend && plot.data[Number(key) - 1];
  if (trace) Plotly.restyle(plot, { visible: trace.visible === "legendonly" || "legendonly" }, Number(key) - 1);
  return Boolean(trace);
}

function workCrosshair(plot, { key, shiftKey }) {
  const pixel = crosshairPixel(plot);
  const jump = { n: 1, p: -1 }[key.toLowerCase()];
  const magnified = { "+": 2, "=": 2, "-": 0.5 }[key];
  if (ARROWS[key]) {
    const moved = pixel.map((value, axis) => value + ARROWS[key][axis] * (shiftKey ? LONG_STEP : STEP));
    moveCrosshair(plot, placeAt(plot, ...moved), "");
  } else if (jump) jumpToPoint(plot, jump);
  else if (magnified) centreOn(plot, placeAt(plot, ...pixel), magnified).then(() => showCrosshair(plot));
  else if (key === "Enter" || key === " ") pressHere(plot, spot(plot, pixel));
  else if (key === "Escape") plot.held = null;
  else return false;
  showCrosshair(plot);
  return true;
}

function pressHere(plot, here) {
  if (plot.dataset.clicks === "ground") send(plot, withChoices(plot, here));
  if (plot.dataset.clicks !== "drag") return;
  if (plot.held) send(plot, { ...plot.held, end: here.place });
  plot.held = plot.held ? null : here;
}

// From west to east, so that the order stays when a site opens or closes.
function jumpToPoint(plot, step) {
  const tips = { sites: siteTip, demand: demandTip };
  const points = plot.component.data.stops.flatMap((layer) =>
    plot.ground[layer].places.map((place, row) => ({ place, tip: () => tips[layer](plot, row) })),
  );
  const order = ([x, y], [otherX, otherY]) => step * (x - otherX || y - otherY);
  points.sort((one, other) => order(one.place, other.place));
  const next = points.find(({ place }) => plot.crosshair && order(place, plot.crosshair) > 0) ?? points[0];
  if (next) moveCrosshair(plot, next.place, next.tip());
}

function moveCrosshair(plot, place, label) {
  plot.crosshair = place;
  Object.assign(overlay(plot, "kbcl-reading"), { textContent: label.replaceAll("\n", ". "), ariaLive: "polite" });
  if (!isInView(plot, pixelOf(plot, place))) centreOn(plot, place).then(() => showCrosshair(plot));
}

function showCrosshair(plot) {
  if (!plot.layout.meta?.bounds) return;
  const [x, y] = crosshairPixel(plot);
  const crosshair = overlay(plot, "kbcl-crosshair");
  Object.assign(crosshair.style, { left: `${x}px`, top: `${y}px` });
  crosshair.classList.toggle("kbcl-holding", Boolean(plot.held));
}

function crosshairPixel(plot) {
  const pixel = plot.crosshair && pixelOf(plot, plot.crosshair);
  return pixel && isInView(plot, pixel) ? pixel : [plot.clientWidth / 2, plot.clientHeight / 2];
}

function isInView(plot, [x, y]) {
  return x >= 0 && x <= plot.clientWidth && y >= 0 && y <= plot.clientHeight;
}
