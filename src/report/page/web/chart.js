// Charts in SVG, one unit to a pixel.

function scale([from, to], [start, end]) {
  const place = (value) => start + ((value - from) / (to - from || 1)) * (end - start);
  const valueAt = (position) => from + ((position - start) / (end - start)) * (to - from);
  return Object.assign(place, {from, to, start, end, valueAt});
}

// The multiples of a round step between the two, of which there are about `most`.
function ticks(from, to, most, steps) {
  const least = (to - from) / Math.max(most, 1) || 1;
  const power = 10 ** Math.floor(Math.log10(least));
  const choices = steps ?? [1, 2, 5, 10].map((digit) => digit * power);
  const step = choices.find((choice) => choice >= least) ?? choices.at(-1);
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  return range(count).map((index) => Number(((first + index) * step).toPrecision(12)));
}

const point = (x, y) => `${Math.round(100 * x) / 100} ${Math.round(100 * y) / 100}`;

// A path through [x, y] pairs, which breaks where y is NaN.
function pathThrough(points) {
  let isDown = false;
  const moves = points.map(([x, y]) => {
    const wasDown = isDown;
    isDown = !Number.isNaN(y);
    return !isDown ? "" : wasDown ? `L${point(x, y)}` : `M${point(x, y)}h0`;
  });
  return moves.join("");
}

const line = (points, stroke, width, more = {}) =>
  svg("path", {class: "line", d: pathThrough(points), stroke, "stroke-width": width, ...more});

function dots(points, stroke, size, opacity = 1) {
  const d = points.map(([x, y]) => `M${point(x, y)}h0`).join("");
  return svg("path", {class: "line", d, stroke, "stroke-width": size, opacity});
}

const box = (x, y, width, height, fill, more = {}) =>
  svg("rect", {x, y, width: Math.max(width, 0), height, fill, ...more});

const label = (x, y, text, anchor = "middle", more = {}) =>
  svg("text", {x, y, "text-anchor": anchor, ...more}, text);

// Replaces what `parent` holds with a chart as wide as it. Each axis is { domain, title, format,
// steps }. `below` is room under the plot, for the caller's own use.
function chart(parent, {title, height, x: across, y: up, below = 0}) {
  const width = parent.clientWidth;
  const x = scale(across.domain, [38, width - 6]);
  const y = scale(up.domain, [22 + height, 22]);
  const floor = y.start + below;
  const total = floor + (across.title ? 40 : 22);
  const root = svg("svg", {class: "chart", width, height: total, role: "img", "aria-label": title});
  const rule = (d) => svg("path", {class: "grid", d});
  for (const value of ticks(...up.domain, height / (up.spacing ?? 24), up.steps)) {
    const text = (up.format ?? String)(value);
    root.append(rule(`M${x.start} ${y(value)}H${x.end}`));
    root.append(label(x.start - 6, y(value) + 4, text, "end"));
  }
  for (const value of ticks(...across.domain, width / (across.spacing ?? 60), across.steps)) {
    const anchor = x(value) > width - 20 ? "end" : "middle";
    root.append(rule(`M${x(value)} ${y.end}V${y.start}m0 ${below}v4`));
    root.append(label(x(value), floor + 17, (across.format ?? String)(value), anchor));
  }
  root.append(label(0, 11, up.title, "start"));
  root.append(label((x.start + x.end) / 2, floor + 35, across.title));
  parent.replaceChildren(root);
  return {root, x, y};
}

// Where an event happened, in the units of a chart.
function pointerIn(root, event) {
  const bounds = root.getBoundingClientRect();
  return [event.clientX - bounds.left, event.clientY - bounds.top];
}
