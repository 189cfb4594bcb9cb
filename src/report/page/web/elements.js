// Making elements and writing numbers. Text goes in as text nodes, never as markup.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

function fillElement(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function")
      element.addEventListener(name, value);
    else
      element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

function html(tag, attributes = {}, ...children) {
  return fillElement(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return fillElement(element, attributes, children);
}

function setContent(id, ...children) {
  byId(id).replaceChildren();
  return fillElement(byId(id), {}, children);
}

// Returns `isShown`.
function showIf(id, isShown) {
  byId(id).hidden = !isShown;
  return Boolean(isShown);
}

const swatch = (colour) => html("span", {class: "swatch", style: `background: ${colour}`});
const keyItem = (colour, text) => html("span", {}, swatch(colour), text);
const numberCell = (...content) => html("td", {class: "number"}, ...content);

function figureTile(name, value, remark) {
  const detail = remark && html("small", {}, ` ${remark}`);
  return html("div", {}, html("dt", {}, name), html("dd", {}, value, detail));
}

const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
const range = (length) => Array.from({length}, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);

// Of the values that are not NaN; NaN if there is none.
function quantile(values, share) {
  const sorted = new Float64Array(values).sort(); // NaN sorts last
  let count = sorted.length;
  while (count > 0 && Number.isNaN(sorted[count - 1])) count--;
  return count ? sorted[Math.round(share * (count - 1))] : NaN;
}

const whole = (value) => Math.round(value).toLocaleString("en-US");
const counted = (count, one, many = `${one}s`) => `${whole(count)} ${count === 1 ? one : many}`;

// Rounding never makes "none" of a few, or "all" of nearly all.
function percent(share) {
  if (share > 0 && share < 0.001) return "under 0.1%";
  if (share < 1 && share > 0.999) return "over 99.9%";
  return `${Number((100 * share).toFixed(1))}%`;
}

// Draws now, and again for a new width and for paper.
function keepDrawn(drawers) {
  const main = document.querySelector("main");
  let width;
  const draw = () => {
    if (main.clientWidth !== width) {
      width = main.clientWidth;
      drawers.forEach((drawer) => drawer());
    }
  };
  const setPrinting = (isPrinting) => {
    document.body.classList.toggle("printing", isPrinting);
    draw();
  };
  addEventListener("resize", draw);
  addEventListener("beforeprint", () => setPrinting(true));
  addEventListener("afterprint", () => setPrinting(false));
  draw();
  draw(); // the page has grown, and a scroll bar may have narrowed it
}
