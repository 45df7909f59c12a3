// Paints a scene (see charts/scene.py) on a canvas. That takes a tenth of the time of WebGL traces.

const CROWD = 40; // named sites, beyond which their symbols shrink
const NAMED_CANDIDATES = 15; // in view, up to which they get names too
const CROWDED_CANDIDATES = 400; // in view, beyond which they shrink so that the demand shows
const NAME_HEIGHT = 14;
const NAME_SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];

// Returns the boxes of the names that found room.
function paintScene(pen, ground, scene, view, theme) {
  const dots = ground.demand.places.map(view.pixel);
  const sites = ground.sites.places.map(view.pixel);
  for (const { rings, colour } of scene.areas) if (colour) fill(pen, pathOf(rings, view), colour, 0.25);
  paintPolygons(pen, ground, scene, view, theme);
  stroke(pen, pathOf([ground.streets], view), ground.demand.outlines.length ? theme.paper : theme.muted, 0.7, 0.6);
  if (scene.has_all_lines) {
    const trips = new Path2D(scene.sites.map((site, point) => `M${dots[point]}L${sites[site]}`).join(""));
    stroke(pen, trips, theme.ink, 1, dots.length > 1000 ? 0.15 : 0.35);
  }
  paintDots(pen, ground.demand, scene, dots, theme);
  stroke(pen, pathOf(scene.areas.flatMap((area) => area.rings), view), theme.ink, 1, 0.6);
  const mere = scene.moved.filter((point) => !ground.demand.outlines[point]?.length);
  for (const point of mere) at(pen, dots[point], () => SYMBOLS.moved(pen, null, theme, false));
  for (const point of scene.locked) at(pen, dots[point], () => SYMBOLS.locked(pen, null, theme), scene.locked.length > CROWD ? 0.6 : 1);
  for (const { places, symbol } of scene.lines) {
    if (symbol === "worst") worstTrip(pen, ...places.map(view.pixel), theme);
    else paintSketch(pen, places, view, theme);
  }
  const size = scene.marks.filter((mark) => mark.is_named).length > CROWD ? 0.65 : 1;
  const marks = scene.marks.map((mark) => ({ ...mark, pixel: sites[mark.site], radius: size * RADII[mark.symbol] }));
  const inView = marks.filter(({ pixel: [x, y] }) => x >= 0 && y >= 0 && x <= view.width && y <= view.height);
  const candidateSize = scene.plan ? 1 : Math.max(0.45, 1.7 * Math.min(1, Math.sqrt(CROWDED_CANDIDATES / inView.length)));
  for (const { pixel, symbol, colour, badges, is_named } of marks) {
    const drawBadges = () => {
      for (const badge of badges) at(pen, BADGE_PLACES[badge], () => SYMBOLS[badge](pen, colour, theme));
    };
    const ownSize = symbol !== "candidate" ? size : is_named ? 2.5 : candidateSize;
    at(pen, pixel, () => SYMBOLS[symbol](pen, theme.of(colour), theme), ownSize);
    if (badges.length) at(pen, pixel, drawBadges, size);
  }
  return paintNames(pen, ground.sites.labels, marks, view, theme);
}

// A place of nulls breaks a line.
function pathOf(lines, view) {
  const path = new Path2D();
  for (const line of lines) {
    let isDown = false;
    for (const place of line) {
      if (place[0] !== null) path[isDown ? "lineTo" : "moveTo"](...view.pixel(place));
      isDown = place[0] !== null;
    }
  }
  return path;
}

function paintPolygons(pen, ground, scene, view, theme) {
  const { outlines } = ground.demand;
  const { palette, of_points, opacity } = scene.shades;
  const byShade = palette.map(() => []);
  outlines.forEach((rings, point) => byShade[of_points[point]].push(...rings));
  byShade.forEach((rings, shade) => {
    const path = pathOf(rings, view);
    fill(pen, path, theme.of(palette[shade]), opacity);
    if (!ground.streets.length) stroke(pen, path, theme.paper, 0.5, 0.6);
  });
  fill(pen, pathOf(scene.beyond.flatMap((point) => outlines[point] ?? []), view), hatching(pen, theme));
  fill(pen, pathOf(scene.moved.flatMap((point) => outlines[point] ?? []), view), stippling(pen, theme));
}

function paintDots(pen, { sizes, outlines }, { shades, beyond }, dots, theme) {
  const colours = shades.palette.map(theme.of);
  const isDot = (point) => !outlines[point]?.length;
  const trace = (point, margin) => {
    pen.beginPath();
    pen.arc(...dots[point], sizes[point] / 2 + margin, 0, 2 * Math.PI);
  };
  pen.globalAlpha = 0.85;
  for (const point of [...dots.keys()].filter(isDot)) {
    pen.fillStyle = colours[shades.of_points[point]];
    trace(point, 0);
    pen.fill();
  }
  Object.assign(pen, { strokeStyle: theme.alarm, lineWidth: 1.3, globalAlpha: 1 });
  for (const point of beyond.filter(isDot)) {
    trace(point, 0.6);
    pen.stroke();
  }
}

function paintSketch(pen, places, view, theme) {
  stroke(pen, pathOf([[...places, places[0]]], view), theme.highlight, 2);
  for (const place of places) at(pen, view.pixel(place), () => fill(pen, circle(places.length > 1 ? 4 : 7), theme.highlight));
}

// Each name takes the first free side of its site. One that finds none waits for a closer zoom.
function paintNames(pen, labels, marks, view, theme) {
  const isInside = (box) => box.left >= 0 && box.top >= 0 && box.right <= view.width && box.bottom <= view.height;
  const inView = marks.filter(({ pixel }) => isInside(boxAround(pixel, 0, 0)));
  const named = inView.filter((mark) => mark.is_named || inView.length <= NAMED_CANDIDATES).reverse();
  const taken = [...view.covered, ...named.map(({ pixel, radius }) => boxAround(pixel, radius - 1, radius - 1))];
  const boxes = [];
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3.5 });
  for (const { site, pixel, radius, symbol, is_named } of named) {
    const text = shortened(labels[site]);
    pen.font = `${symbol === "opens" || symbol === "closes" ? 700 : is_named ? 600 : 400} 12px ${theme.font}`;
    const halves = [pen.measureText(text).width / 2 + 1, NAME_HEIGHT / 2];
    const box = NAME_SIDES.map((side) => {
      const gap = side[0] && side[1] ? radius : radius + 2;
      return boxAround(side.map((sign, axis) => pixel[axis] + sign * (gap + halves[axis])), ...halves);
    }).find((box) => isInside(box) && !taken.some((other) => overlap(box, other)));
    if (!box) continue;
    taken.push(box);
    boxes.push({ ...box, text });
    Object.assign(pen, { strokeStyle: theme.paper, fillStyle: theme.ink });
    for (const way of ["strokeText", "fillText"]) pen[way](text, box.left + halves[0], box.top + halves[1] + 0.5);
  }
  return boxes;
}

const shortened = (text) => (text.length > 26 ? `${text.slice(0, 25).trimEnd()}…` : text);
const boxAround = ([x, y], across, down) => ({ left: x - across, right: x + across, top: y - down, bottom: y + down });
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
