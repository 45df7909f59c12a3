// A Plotly figure that reports clicks, and keeps its camera and zoom when its data changes.

const REACH = 14; // pixels within which a click means a point
const DRAG = 5; // pixels of movement that make a press a drag
const TILE = 512; // the width of the world at zoom 0

export default function (component) {
  const plot = ownElement(component, "kbcl-plot", watchPointer);
  plot.style.height = component.data.height;
  plot.dataset.clicks = component.data.clicks ?? "";
  update(plot);
  // Browsers allow few WebGL contexts, so a plot that has left the page must give its own back.
  return () => setTimeout(() => plot.isConnected || window.Plotly?.purge(plot));
}

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function loadPlotly(address) {
  window.kbclPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    Object.assign(script, { src: address, onload: resolve, onerror: reject });
    document.head.append(script);
  });
  return window.kbclPlotly;
}

async function update(plot) {
  const { data } = plot.component;
  if (plot.drawing || plot.pressed || plot.wheeling || !plot.isConnected) return;
  if (data.figure === plot.shown?.figure && data.view === plot.shown.view && !plot.isOutdated) return;
  plot.drawing = true;
  plot.isOutdated = false;
  try {
    await loadPlotly(data.library);
    // One at a time and the map first, since it is what a click is waiting for.
    if (data.clicks === "point") await pause(60);
    window.kbclTurn = Promise.race([window.kbclTurn, pause(1000)]).finally(() => draw(plot, data)).catch(console.error);
    await window.kbclTurn;
  } finally {
    plot.shown = data;
    plot.drawing = false;
  }
  update(plot); // newer data may have come meanwhile
}

async function draw(plot, data) {
  const { data: traces, layout } = JSON.parse(data.figure);
  layout.font = { color: getComputedStyle(plot).color, ...layout.font };
  if (data.view === plot.shown?.view) keepView(plot, layout);
  else if (layout.map) Object.assign(layout.map, fittedView(layout.meta.bounds, plot));
  else if (layout.scene) stepBack(layout.scene.camera.eye, plot);
  if (data.clicks === "drag") layout.dragmode = false;
  const isFirst = !plot.shown;
  const config = {
    displaylogo: false,
    scrollZoom: true,
    plotGlPixelRatio: Math.min(2, window.devicePixelRatio),
    showSendToCloud: false,
    doubleClick: data.clicks === "ground" ? false : "reset",
    modeBarButtons: [layout.scene ? ["resetCameraLastSave3d"] : zoomButtons(layout)],
  };
  if (layout.map?.layers.length && !tilesAnswer(layout.map.layers[0].source[0], plot)) {
    layout.map.layers = [];
  }
  const release = holdPicture(plot);
  await Plotly.react(plot, traces, layout, config).catch(console.warn);
  release();
  if (isFirst) watchPlot(plot);
  plot.dataset.drawn = Number(plot.dataset.drawn ?? 0) + 1;
}

// MapLibre paints a frame as each trace arrives, which is slow and shows a mix of two plans.
function holdPicture(plot) {
  const map = plot._fullLayout?.map?._subplot?.map;
  if (!map) return () => {};
  const { render } = Object.getPrototypeOf(map.painter);
  const until = performance.now() + 1000; // slow tiles must not hold up the rest
  map.painter.render = (...options) => {
    if (map.areTilesLoaded() || performance.now() > until) render.apply(map.painter, options);
  };
  return () => delete map.painter.render && (map.areTilesLoaded() || map.triggerRepaint());
}

// A missing tile makes Plotly give up on the drawing, so the base map waits until one has come.
function tilesAnswer(address, plot) {
  const tiles = (window.kbclTiles ??= {});
  tiles.probe ??= new Promise((resolve) => {
    const image = Object.assign(new Image(), { onload: resolve, crossOrigin: "anonymous" });
    image.src = address.replace(/{.}/g, "0");
  });
  if (!tiles.answered && !plot.awaitsTiles) {
    plot.awaitsTiles = tiles.probe.then(() => {
      tiles.answered = plot.isOutdated = true;
      update(plot);
    });
  }
  return tiles.answered;
}

function zoomButtons(layout) {
  return layout.map
    ? ["zoomInMap", "zoomOutMap", "resetViewMap"]
    : ["zoomIn2d", "zoomOut2d", "autoScale2d"];
}

function keepView(plot, layout) {
  const before = plot.layout;
  // The layout's camera lags behind a drag, so the scene itself is asked.
  if (layout.scene && before.scene) layout.scene.camera = plot._fullLayout.scene._scene.getCamera();
  if (layout.map && before.map) {
    for (const key of ["center", "zoom", "bearing", "pitch"]) layout.map[key] = before.map[key];
  }
  for (const axis of ["xaxis", "yaxis"]) {
    if (layout[axis] && before[axis] && !before[axis].autorange) {
      layout[axis].range = before[axis].range;
    }
  }
}

// The camera's field of view is fixed vertically, so a narrow plot would lose its sides.
function stepBack(eye, plot) {
  for (const axis in eye) eye[axis] *= Math.max(1, (1.12 * plot.clientHeight) / plot.clientWidth);
}

function fittedView([west, south, east, north], plot) {
  const mercator = (lat) => Math.asinh(Math.tan((Math.max(-85, Math.min(85, lat)) * Math.PI) / 180));
  const [bottom, top] = [mercator(south), mercator(north)];
  const across = (plot.clientWidth * 360) / (east - west);
  const up = (plot.clientHeight * 2 * Math.PI) / (top - bottom);
  const lat = (Math.atan(Math.sinh((bottom + top) / 2)) * 180) / Math.PI;
  const zoom = Math.min(17, Math.log2(Math.min(across, up) / TILE));
  return { center: { lon: (west + east) / 2, lat }, zoom };
}

function watchPlot(plot) {
  plot.on("plotly_hover", (event) => (plot.hovered = event.points[0].customdata));
  plot.on("plotly_unhover", () => (plot.hovered = undefined));
  // A tap has no hover before it.
  plot.on("plotly_click", (event) => plot.touched && choose(plot, event.points[0].customdata));
  new ResizeObserver(() => {
    const isResized = plot._fullLayout && plot.clientWidth !== Math.round(plot._fullLayout.width);
    if (isResized && plot.offsetParent) Plotly.Plots.resize(plot);
  }).observe(plot);
}

// Redrawing in the middle of a gesture would snatch the view, so updates wait for its end.
function watchPointer(plot) {
  const onPress = (press) => {
    plot.pressed = true;
    plot.touched = press.pointerType !== "mouse";
    const listening = new AbortController();
    const onRelease = (release) => {
      listening.abort();
      const moved = Math.hypot(release.clientX - press.clientX, release.clientY - press.clientY);
      const onControl = press.target.closest(".modebar, .maplibregl-ctrl");
      if (moved < DRAG && press.button === 0 && !onControl) click(plot, release);
      if (moved >= DRAG && plot.dataset.clicks === "drag" && plot.shown) {
        send(plot, { ...spot(plot, press), end: spot(plot, release).place });
      }
      setTimeout(() => {
        plot.pressed = false;
        update(plot);
      }, 30);
    };
    for (const type of ["pointerup", "pointercancel"]) {
      window.addEventListener(type, onRelease, { capture: true, signal: listening.signal });
    }
  };
  const onWheel = () => {
    clearTimeout(plot.wheeling);
    plot.wheeling = setTimeout(() => {
      plot.wheeling = null;
      update(plot);
    }, 500);
  };
  plot.addEventListener("pointerdown", onPress, true);
  plot.addEventListener("wheel", onWheel, { capture: true, passive: true });
}

// Plotly's own 3D click is only seen if the button stays down for a whole frame.
function click(plot, event) {
  if (plot.dataset.clicks === "point") choose(plot, plot.hovered);
  if (plot.dataset.clicks === "ground" && plot.shown && event.type === "pointerup") {
    send(plot, spot(plot, event));
  }
}

function spot(plot, event) {
  const box = plot.getBoundingClientRect();
  const [x, y] = [event.clientX - box.left, event.clientY - box.top];
  const place = placeAt(plot, x, y);
  const reach = placeAt(plot, x + REACH, y + REACH).map((value, i) => Math.abs(value - place[i]));
  return { place, reach: plot.layout.map ? reach : reach.map(() => Math.max(...reach)) };
}

function choose(plot, key) {
  if (plot.dataset.clicks === "point" && key !== undefined) send(plot, { key });
}

// Plotly has no public way from pixels to places. The browser tests pin these private ones.
function placeAt(plot, x, y) {
  const { map, xaxis, yaxis } = plot._fullLayout;
  if (map) return map._subplot.map.unproject([x, y]).wrap().toArray();
  return [xaxis.p2d(x - xaxis._offset), yaxis.p2d(y - yaxis._offset)];
}
