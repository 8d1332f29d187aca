// The reader's own multipliers, point or ray, judged in exact arithmetic.
const WAY = { "≥": 1, "≤": -1, "=": 0 };
const NOT_A_NUMBER = ["failed", "Write each entry as a whole number, a decimal or a fraction."];
const parsed = (texts) => texts.map(Rational.parse);
const labelOf = (line) => (line.isBound ? ["the bound on ", named(line.name)] : named(line.name));

function field(value, label) {
  const input = element("input", { type: "text", value, "aria-label": label, spellcheck: false });
  input.autocomplete = "off";
  return input;
}

// An empty field is 0. If any is not a number, the result is null.
function read(inputs) {
  const values = inputs.map((input) => Rational.parse(input.value.trim() || "0"));
  inputs.forEach((input, k) => input.setAttribute("aria-invalid", !values[k]));
  return values.includes(null) ? null : values;
}

function button(text, action) {
  const node = element("button", { type: "button" }, text);
  node.addEventListener("click", action);
  return node;
}

const rowOf = (line, ...cells) =>
  element("tr", { class: `key-${line.colour}` },
    element("th", { scope: "row" }, line.isBound ? "bound" : [named(line.name), line.isTurned ? " (turned)" : ""]),
    cells.map((cell) => (cell.tagName === "TD" ? cell : element("td", {}, cell))));

const tableOf = (...parts) =>
  element("div", { class: "scroll" }, element("table", { class: "system exercise" }, parts));

function judgeSum(data, lines, weights, terms, bound) {
  const way = WAY[data.direction];
  const turned = lines.findIndex((line, k) => WAY[line.relation] * weights[k].sign * way < 0);
  if (turned >= 0) {
    const wanted = weights[turned].sign > 0 ? "negative" : "positive";
    return ["failed", "No proof: ", labelOf(lines[turned]), " now points the wrong way, so it ",
      `cannot be added to the others. Its multiplier must be ${wanted}, or 0.`];
  }
  const target = data.target ? parsed(data.target) : terms.map(() => ZERO);
  const j = terms.findIndex((a, k) => a.minus(target[k]).sign);
  if (j >= 0) {
    return ["failed", "No proof: the sum gives ", named(data.variables[j]), " the coefficient ",
      math(numeral(terms[j])), ", where ", math(numeral(target[j])), " is needed."];
  }
  if (!data.target) {
    const left = math(numeral(ZERO), sign("≥"), numeral(bound));
    return bound.sign > 0
      ? ["proved", "A proof: every variable cancels, and ", left, " is false."]
      : ["failed", "No proof: every variable cancels, but ", left, " is true."];
  }
  const offset = Rational.parse(data.offset);
  const claim = math(letter(data.objective), sign(data.direction), numeral(bound.plus(offset)));
  const best = Rational.parse(data.best);
  return bound.minus(best).sign
    ? ["weak", "A true bound, ", claim, ", but weaker than ", math(numeral(best.plus(offset))),
      ". It does not prove the point optimal."]
    : ["proved", "A proof: every feasible point has ", claim, "."];
}

// The weighted normals head to tail, and a ring where they must end.
function drawNormals(picture, lines, weights, target) {
  const stops = [[ZERO, ZERO]];
  lines.forEach((line, k) =>
    stops.push(stops.at(-1).map((a, j) => a.plus(weights[k].times(line.terms[j])))));
  const all = [...stops, target];
  const largest = all.flat().reduce((a, b) => (b.size.minus(a).sign > 0 ? b.size : a), ZERO);
  const points = all.map((p) => p.map((a) => (largest.sign ? a.over(largest).approximate() : 0)));
  const [low, high] = [Math.min, Math.max].map((f) => [0, 1].map((j) => f(...points.map((p) => p[j]))));
  const scale = Math.min(460 / (high[0] - low[0]), 240 / (high[1] - low[1]), 1000);
  const pixels = points.map(([x, y]) =>
    [270 + scale * (x - (low[0] + high[0]) / 2), 150 - scale * (y - (low[1] + high[1]) / 2)]);
  const [[ox, oy], [cx, cy]] = [pixels[0], pixels.at(-1)];
  const arrows = lines.map((line, k) => {
    const [[x1, y1], [x, y]] = [pixels[k], pixels[k + 1]];
    const length = Math.hypot(x - x1, y - y1);
    if (length < 1) return [];
    const [u, v] = [x - x1, y - y1].map((d) => (d / length) * Math.min(13, 0.7 * length));
    const head = [x, y, x - u - 0.4 * v, y - v + 0.4 * u, x - u + 0.4 * v, y - v - 0.4 * u];
    return [
      drawing("line", { x1, y1, x2: x - u, y2: y - v, class: `stroke-${line.colour}`, "stroke-width": 3 }),
      drawing("polygon", { points: head.join(" "), class: `fill-${line.colour}` }),
    ];
  });
  fill(picture,
    drawing("path", { d: `M0 ${oy}H540M${ox} 0V300`, class: "stroke-grid", "stroke-width": 1.5 }),
    drawing("circle", { cx, cy, r: 11, fill: "none", class: "stroke-red", "stroke-width": 2.5 }),
    arrows);
}

function sumExercise(data, lines, changed) {
  const names = data.variables;
  const inputs = lines.map((line) => field(line.weight,
    `multiplier of ${line.name}${line.isBound ? ` ${line.relation} ${line.bound}` : ""}`));
  const rows = lines.map((line, k) =>
    rowOf(line, inputs[k], multiplied(line, names)));
  const total = element("td", { colspan: 2 });
  const foot = element("tfoot", {}, element("tr", {}, element("th", { scope: "row" }, "sum"), total));
  const target = data.target ? parsed(data.target) : names.map(() => ZERO);
  const sumOf = (weights) => names.map((_, j) => dot(weights, lines.map((line) => line.terms[j])));
  const picture = drawing("svg", { viewBox: "0 0 540 300", role: "img", "aria-label": "Your weighted normals" });
  const caption = "Your weighted normals, head to tail. In a proof they end in the red ring.";

  // Each bound takes what the rows leave of its variable, if its sign allows that.
  function complete() {
    const weights = read(inputs);
    if (!weights) return;
    const ofRows = sumOf(weights.map((w, k) => (lines[k].isBound ? ZERO : w)));
    lines.forEach((line, k) => {
      if (!line.isBound) return;
      const j = names.indexOf(line.name);
      const rest = target[j].minus(ofRows[j]).over(line.terms[j]);
      inputs[k].value = WAY[line.relation] * rest.sign * WAY[data.direction] < 0 ? 0 : rest;
    });
    changed();
  }

  return {
    inputs,
    form: tableOf(element("tbody", {}, rows), foot),
    buttons: lines.some((line) => line.isBound) ? button("Let the bounds take the rest", complete) : [],
    figure: names.length === 2 && element("figure", {}, picture, element("figcaption", {}, caption)),
    judge(weights) {
      const [terms, bound] = [sumOf(weights), dot(weights, lines.map((line) => line.bound))];
      const turned = lines.map((line, k) => WAY[line.relation] * weights[k].sign * WAY[data.direction] < 0);
      rows.forEach((row, k) => {
        row.classList.toggle("idle", !weights[k].sign);
        row.classList.toggle("wrong", turned[k]);
      });
      const relation = turned.includes(true) ? "?" : data.direction;
      fill(total, inequality({ terms, relation, bound }, names, false));
      if (names.length === 2) drawNormals(picture, lines, weights, target);
      return judgeSum(data, lines, weights, terms, bound);
    },
  };
}

function judgeRay(data, ray) {
  const bend = ray.map(() => ZERO);
  for (const [i, j, q] of data.curvature) bend[i] = bend[i].plus(Rational.parse(q).times(ray[j]));
  if (bend.some((a) => a.sign)) {
    return ["failed", "No proof: along this direction the quadratic terms win in the end."];
  }
  const slope = dot(parsed(data.cost), ray);
  const change = [named(data.objective), " changes by ", math(numeral(slope)), " with each unit"];
  return slope.sign * WAY[data.direction] < 0
    ? ["proved", "A proof: nothing stops this direction, and ", change, "."]
    : ["failed", "No proof: nothing stops this direction, but ", change, ", which is no gain."];
}

function valuesExercise(data, lines) {
  const [names, isRay] = [data.variables, data.kind === "ray"];
  const inputs = names.map((name, j) => field(data.values[j], name));
  const cells = lines.map(() => element("td", {}));
  const rows = lines.map((line, k) =>
    rowOf(line, inequality(line, names), cells[k]));
  const entries = names.map((name, j) => element("label", {}, named(name), " ", inputs[j]));
  return {
    inputs,
    form: [element("div", { class: "entries" }, entries), tableOf(element("tbody", {}, rows))],
    buttons: [],
    judge(values) {
      const broken = lines.filter((line, k) => {
        const left = dot(line.terms, values);
        const excess = (isRay ? left : left.minus(line.bound)).sign;
        const fails = WAY[line.relation] ? excess * WAY[line.relation] < 0 : excess !== 0;
        fill(cells[k], isRay ? "changes by " : "left side ", math(numeral(left)), fails ? " ✗" : " ✓");
        rows[k].classList.toggle("wrong", fails);
        return fails;
      });
      if (broken.length) {
        return ["failed", "No proof: ", labelOf(broken[0]), isRay ? " stops this direction." : " fails."];
      }
      return isRay ? judgeRay(data, values) : ["proved", "A proof: this point meets every constraint."];
    },
  };
}

for (const section of document.querySelectorAll(".exactlp [data-exercise][hidden]")) {
  const data = JSON.parse(section.dataset.exercise);
  const lines = data.lines.map((line) =>
    ({ ...line, terms: parsed(line.terms), bound: Rational.parse(line.bound) }));
  const verdict = element("p", { role: "status" });
  const exercise = (data.kind === "sum" ? sumExercise : valuesExercise)(data, lines, changed);
  function changed() {
    const values = read(exercise.inputs);
    const [outcome, ...words] = values ? exercise.judge(values) : NOT_A_NUMBER;
    verdict.className = `claim ${outcome}`;
    fill(verdict, words);
  }
  const reset = button("Reset", () => {
    for (const input of exercise.inputs) input.value = input.defaultValue;
    changed();
  });
  const buttons = element("div", { class: "buttons" }, exercise.buttons, reset);
  const words = element("div", { class: "words" }, exercise.form, verdict, buttons);
  const pictures = element("div", { class: "pictures" }, exercise.figure || []);
  section.append(exercise.figure ? element("div", { class: "pair" }, words, pictures) : words);
  const longest = Math.max(4, ...exercise.inputs.map((input) => input.value.length));
  section.style.setProperty("--field", `${Math.min(longest, 16) + 2}ch`);
  section.addEventListener("input", changed);
  section.hidden = false;
  changed();
}
