// Clicks, taps and drags on a plot.

const REACH = 14; // pixels within which a click means a point
const DRAG = 5; // pixels of movement that make a press a drag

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
        send(plot, { ...spot(plot, pixelIn(plot, press)), end: spot(plot, pixelIn(plot, release)).place });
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
    overlay(plot, "kbcl-tip").hidden = true; // the click may change what it says
    send(plot, withChoices(plot, spot(plot, pixelIn(plot, event))));
  }
}

function pixelIn(plot, event) {
  const box = plot.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

function spot(plot, [x, y]) {
  const place = placeAt(plot, x, y);
  const reach = placeAt(plot, x + REACH, y + REACH).map((value, i) => Math.abs(value - place[i]));
  return { place, reach: plot.layout.map ? reach : reach.map(() => Math.max(...reach)) };
}

function choose(plot, key) {
  if (plot.dataset.clicks === "point" && key !== undefined) pickPlan(plot, key);
}
