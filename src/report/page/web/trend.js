// Heart rate over the whole recording, above one lane for each finding.

const laneHeight = 28, mostDots = 3000, rateIntervals = 8;
let markOnTrend = () => {};

function rateAround(index) {
  const half = rateIntervals / 2;
  return beats.intervals[index] > 0 ? meanRate(index - half + 1, index + half + 1) : NaN;
}

function trendLanes() {
  const ofKind = (kind) => ({...kinds[kind], spans: episodesOf(kind)});
  const ofClass = (letter) => ({
    ...classes[letter],
    spans: beats.ofClass[letter].map((index) =>
                                       ({start_s: beats.times[index], end_s: beats.times[index]})),
  });
  return [
    ...kindsFound.map(ofKind), ...[..."VS"].filter((letter) => summary.classes[letter]).map(ofClass)
  ];
}

// Spans that touch on the screen become one, since a day can have tens of thousands.
function spanBoxes(spans, x, top, height, fill, more) {
  const runs = [];
  for (const span of spans) {
    const left = x(span.start_s), right = Math.max(x(span.end_s), left + 1.5);
    if (runs.length && left <= runs.at(-1)[1])
      runs.at(-1)[1] = right;
    else
      runs.push([left, right]);
  }
  const d = runs.map(([left, right]) =>
                       `M${point(left, top)}H${right.toFixed(2)}v${height}H${left.toFixed(2)}z`);
  return svg("path", {d: d.join(""), fill, ...more});
}

function drawEachBeat({root, x, y}) {
  const place = (index, rate) => [x(beats.times[index]), y(clamp(rate, y.from, y.to))];
  for (const letter of classesFound) {
    const timed = beats.ofClass[letter].filter((index) => beats.intervals[index] > 0);
    const size = beats.count < 200 ? 6 : beats.count < 800 ? 3.5 : 2.5;
    const points = timed.map((index) => place(index, 60 / beats.intervals[index]));
    root.append(
      dots(points, classes[letter].colour, size, letter === "N" || letter === "Q" ? 0.4 : 0.8));
  }
  root.append(
    line(range(beats.count).map((index) => place(index, rateAround(index))), "#1b2430", 1.3));
}

function drawRateBand({root, x, y}) {
  const means = [], band = [], height = (rate) => y(clamp(rate, y.from, y.to));
  for (let left = x.start; left < x.end; left++) {
    const first = beatAt(x.valueAt(left)), end = beatAt(x.valueAt(left + 1));
    let slowest = Infinity, fastest = 0;
    for (let index = first; index < end; index++) {
      const rate = rateAround(index);
      if (rate < slowest) slowest = rate;
      if (rate > fastest) fastest = rate;
    }
    means.push([left + 0.5, fastest ? height(meanRate(first - 3, end + 3)) : NaN]);
    if (fastest)
      band.push(`M${left + 0.5} ${height(slowest).toFixed(1)}V${height(fastest).toFixed(1)}`);
  }
  root.append(svg("path", {d: band.join(""), stroke: "#b9c6d8", "stroke-width": 1.2}));
  root.append(line(means, "#1b2430", 1.2));
}

function rateDomain() {
  const shown = beats.count <= mostDots ? beats.intervals.map((interval) => 60 / interval) : [];
  const extremes = ["slowest", "fastest"].map((what) => exampleOf(what)?.bpm);
  const rates = [quantile(shown, 0), quantile(shown, 1), ...extremes].filter(Number.isFinite);
  return [
    Math.floor(Math.min(50, ...rates) / 10) * 10,
    Math.min(Math.ceil(Math.max(100, ...rates) / 10) * 10, 300)
  ];
}

// In a lane, a finding near the pointer is meant; elsewhere, the time under it.
function trendTarget({root, x, y}, lanes, event) {
  const [across, down] = pointerIn(root, event);
  const time = clamp(x.valueAt(across), 0, duration);
  const spans = lanes[Math.floor((down - y.start - 4) / laneHeight)]?.spans ?? [];
  const distance = (span) => Math.max(span.start_s - time, time - span.end_s, 0);
  const nearest =
    spans.reduce((best, span) => (distance(span) < distance(best) ? span : best), spans[0]);
  return nearest && x(distance(nearest)) - x(0) < 12 ? nearest.start_s : nearestKept(time);
}

function drawTrend() {
  if (!showIf("trend", duration > 0)) return;
  const lanes = trendLanes(), isDetailed = beats.count <= mostDots;
  const plot = chart(byId("trend-chart"), {
    title: "Heart rate over time",
    height: 170,
    below: lanes.length * laneHeight + (lanes.length && 6),
    x: timeAxis(),
    y: {domain: rateDomain(), title: "Beats a minute"},
  });
  const {root, x, y} = plot;
  root.append(spanBoxes(episodesOf("unreadable"), x, y.end, y.start - y.end,
                        kinds.unreadable.colour, {opacity: 0.25}));
  (isDetailed ? drawEachBeat : drawRateBand)(plot);
  lanes.forEach((lane, index) => {
    const top = y.start + 4 + index * laneHeight;
    root.append(label(x.start, top + 13, lane.name, "start"),
                box(x.start, top + 17, x.end - x.start, 9, "#f0f2f5"));
    root.append(spanBoxes(lane.spans, x, top + 17, 9, lane.colour, {class: "lane"}));
  });
  setContent(
    "trend-key",
    isDetailed
      ? `Each dot is a beat, and the line is the mean of ${rateIntervals}.`
      : `The line is the mean, and the band spans the slowest and fastest ${rateIntervals} beats.`);

  const height = y.start - y.end + lanes.length * laneHeight + 4;
  const marker = box(0, y.end, 0, height, "#1d5fb0", {class: "screen", opacity: 0.16});
  const readout = label(x.end, 11, "", "end", {class: "screen"});
  root.append(marker, readout);
  markOnTrend = (start, end) => {
    marker.setAttribute("x", x(start));
    marker.setAttribute(
      "width", end - start < duration ? Math.max(x(Math.min(end, duration)) - x(start), 3) : 0);
  };
  root.addEventListener("click", (event) => openAt(trendTarget(plot, lanes, event)));
  root.addEventListener("pointerleave", () => readout.replaceChildren());
  root.addEventListener("pointermove", (event) => {
    const time = trendTarget(plot, lanes, event),
          rate = meanRate(beatAt(time - 4), beatAt(time + 4));
    readout.textContent = rate ? `${clock(time)} · ${whole(rate)} a minute` : clock(time);
  });
}

// Makes a click on a chart over time open the trace there.
function openOnClick({root, x}) {
  root.addEventListener(
    "click",
    (event) => openAt(nearestKept(clamp(x.valueAt(pointerIn(root, event)[0]), 0, duration))));
}
