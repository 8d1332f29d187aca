// Elements and MathML, built as nodes, so that a name can never be read as markup.
function made(space, tag, attributes, children) {
  const node = document.createElementNS(`http://www.w3.org/${space}`, tag);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children.flat(Infinity));
  return node;
}
const element = (tag, attributes, ...children) => made("1999/xhtml", tag, attributes, children);
const drawing = (tag, attributes, ...children) => made("2000/svg", tag, attributes, children);
const ml = (tag, attributes, ...children) => made("1998/Math/MathML", tag, attributes, children);

const math = (...children) => ml("math", {}, children);
// A letter followed by digits, such as x1, has the digits as its subscript.
const subscripted = (name) => /^([A-Za-zα-ω])([0-9]{1,4})$/.exec(name)?.slice(1) ?? [name];
function named(name) {
  const [base, digits] = subscripted(name);
  return element("var", {}, base, digits ? element("sub", {}, digits) : []);
}
function letter(name) {
  const [base, digits] = subscripted(name);
  const node = ml("mi", { mathvariant: "normal" }, base);
  return digits ? ml("msub", {}, node, ml("mn", {}, digits)) : node;
}
const sign = (text, space = "0.25em") => ml("mo", { lspace: space, rspace: space, stretchy: false }, text);

// The model's own numbers and tenths read better as decimals, and halves and thirds as fractions.
function numeral(value, isGiven = false) {
  const decimal = value.q % 5n && !isGiven ? null : value.decimal();
  const above = ml("mn", {}, decimal ?? `${value.size.p}`);
  const body = decimal || value.q === 1n ? above : ml("mfrac", {}, above, ml("mn", {}, `${value.q}`));
  return value.sign < 0 ? [sign("−", "0"), body] : [body];
}

// One formula for each term, so that a long expression can wrap.
function expression(terms, names, isGiven) {
  const parts = [];
  terms.forEach((a, j) => {
    if (!a.sign) return;
    const lead = parts.length ? sign(a.sign < 0 ? "−" : "+") : a.sign < 0 ? sign("−", "0") : [];
    const factor = `${a.size}` === "1" ? [] : [numeral(a.size, isGiven), ml("mspace", { width: "0.2em" })];
    parts.push([math(lead, factor, letter(names[j])), element("wbr", {})]);
  });
  return parts.length ? parts : [math(numeral(ZERO))];
}

const inequality = ({ terms, relation, bound }, names, isGiven = true) =>
  [expression(terms, names, isGiven), math(sign(relation), numeral(bound, isGiven))];

function multiplied(line, names) {
  const formulas = inequality(line, names).flat(Infinity);
  formulas[0].prepend(sign("×"), sign("(", "0"));
  formulas.at(-1).append(sign(")", "0"));
  return formulas;
}

const fill = (node, ...children) => node.replaceChildren(...children.flat(Infinity));
