// A picture in three dimensions turns when it is dragged. The projection is that of camera.py.
const ELEVATION = (21 * Math.PI) / 180;
const [MIDDLE, ROOM] = [[270, 215], [250, 200]];

// A vector as it is seen: to the right, downward, and toward the eye.
function seen([right, front, up], azimuth, elevation) {
  const [c, s] = [Math.cos(azimuth), Math.sin(azimuth)];
  const [across, near] = [c * right + s * front, c * front - s * right];
  const [level, rise] = [Math.cos(elevation), Math.sin(elevation)];
  return [across, rise * near - level * up, level * near + rise * up];
}

function arrowHead([[x1, y1], [x, y]]) {
  const length = Math.hypot(x - x1, y - y1) || 1;
  const [u, v] = [x - x1, y - y1].map((d) => (d / length) * Math.min(11, 0.7 * length));
  return [[x, y], [x - u - 0.42 * v, y - v + 0.42 * u], [x - u + 0.42 * v, y - v - 0.42 * u]];
}

// For each direction, the point of the body that lies farthest that way.
function outline([centre, ...ends], isRound) {
  const axes = ends.map(([x, y]) => [x - centre[0], y - centre[1]]);
  return Array.from({ length: 65 }, (_, k) => {
    const angle = (2 * Math.PI * (k + 0.5)) / 64;
    const shares = axes.map(([u, v]) => u * Math.cos(angle) + v * Math.sin(angle));
    const size = Math.hypot(...shares) || 1;
    const weights = shares.map((share) => (isRound ? share / size : Math.sign(share)));
    return [0, 1].map((j) => axes.reduce((sum, axis, i) => sum + weights[i] * axis[j], centre[j]));
  });
}

function turnTo(solids, azimuth, elevation) {
  const frame = solids.filter(({ kind }) => kind === "corners").flatMap(({ points }) => points);
  const extent = (a, e) => frame.map((point) => seen(point, a, e)).reduce(
    (most, [x, y]) => Math.max(most, Math.abs(x) / ROOM[0], Math.abs(y) / ROOM[1]), 1);
  const shrink = Math.min(1, extent(0, ELEVATION) / extent(azimuth, elevation));
  const pixel = (point) => MIDDLE.map((at, j) => at + shrink * seen(point, azimuth, elevation)[j]);
  for (const { node, kind, points, normals } of solids) {
    const pixels = points.map(pixel);
    if (kind === "rigid") {
      const before = seen(points[0], 0, ELEVATION);
      node.setAttribute("transform", `translate(${pixels[0].map((at, j) => at - MIDDLE[j] - before[j])})`);
      continue;
    }
    const shape = kind === "corners" ? pixels : kind === "head" ? arrowHead(pixels) : outline(pixels, kind === "ball");
    node.setAttribute("points", shape.map((p) => p.map((a) => a.toFixed(1))).join(" "));
    if (!normals.length) continue;
    const isHidden = normals.every((normal) => seen(normal, azimuth, elevation)[2] <= 0);
    if (node.tagName === "polygon") {
      node.setAttribute("fill-opacity", isHidden ? 0.05 : 0.22);
    } else {
      node.setAttribute("stroke-dasharray", isHidden ? "6 6" : "none");
      node.setAttribute("stroke-width", isHidden ? 0.7 : 1.5);
    }
  }
}

for (const picture of document.querySelectorAll(".exactlp figure svg:not(.turns)")) {
  const solids = [...picture.querySelectorAll("[data-solid]")].map((node) => {
    const [kind, points, normals] = JSON.parse(node.dataset.solid);
    return { node, kind, points, normals };
  });
  if (!solids.length) continue;
  let [azimuth, elevation, last] = [0, ELEVATION, null];
  function turn(across, down) {
    azimuth += across;
    elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + down));
    turnTo(solids, azimuth, elevation);
  }
  picture.addEventListener("pointerdown", (event) => { last = event; });
  picture.addEventListener("pointermove", (event) => {
    if (!last || !event.buttons) return;
    picture.setPointerCapture(event.pointerId);
    turn((event.clientX - last.clientX) / 120, (event.clientY - last.clientY) / 120);
    last = event;
  });
  for (const end of ["pointerup", "pointercancel"]) picture.addEventListener(end, () => { last = null; });
  picture.addEventListener("dblclick", () => turn(-azimuth, ELEVATION - elevation));
  // The plain arrow keys belong to the steps.
  picture.addEventListener("keydown", (event) => {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!way || !event.shiftKey) return;
    event.preventDefault();
    turn(way[0] / 8, way[1] / 8);
  });
  picture.setAttribute("tabindex", 0);
  picture.classList.add("turns");
  picture.closest("figure").querySelector("figcaption").append(" Drag a 3D view to turn it; a double click turns it back.");
}
