// Under a picture: what holds at the vertex that the reader points at, and the objective's level.
function describeVertices(figure, vertices) {
  const readout = element("p", { class: "readout vertex", "aria-live": "polite" },
    "Point at a vertex to see its coordinates and its tight constraints.");
  for (const vertex of vertices) {
    vertex.setAttribute("tabindex", 0);
    vertex.setAttribute("aria-label", vertex.dataset.note);
    for (const event of ["pointerenter", "focus", "click"]) {
      vertex.addEventListener(event, () => {
        for (const other of vertices) other.classList.toggle("chosen", other === vertex);
        readout.textContent = vertex.dataset.note;
      });
    }
  }
  figure.append(readout);
}

function slideLevels(figure, levels) {
  const value = Math.max(0, levels.findIndex((level) => "first" in level.dataset));
  const slider = element("input",
    { type: "range", min: 0, max: levels.length - 1, value, "aria-label": "level of the objective" });
  const readout = element("p", { class: "readout level", "aria-live": "polite" });
  function show() {
    const now = levels[slider.valueAsNumber];
    for (const level of levels) level.setAttribute("display", level === now ? "inline" : "none");
    readout.textContent = now.dataset.level;
    slider.setAttribute("aria-valuetext", now.dataset.level);
  }
  slider.addEventListener("input", show);
  figure.append(element("label", { class: "levels" }, "level", slider), readout);
  show();
}

for (const figure of document.querySelectorAll(".exactlp figure[data-picture]:not(.explored)")) {
  figure.classList.add("explored");
  const [levels, vertices] = ["level", "note"].map((key) => [...figure.querySelectorAll(`[data-${key}]`)]);
  if (levels.length) slideLevels(figure, levels);
  if (vertices.length) describeVertices(figure, vertices);
}
