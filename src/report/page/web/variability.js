// The Poincaré plot, and the figures of heart-rate variability.

const hrvRows = [
  ["sdnn_ms", "SDNN", "ms", "How widely the intervals spread"],
  ["rmssd_ms", "RMSSD", "ms", "The usual change from one interval to the next"],
  ["pnn50_percent", "pNN50", "%", "The share of changes over 50 ms"],
  ["sd1_ms", "SD1", "ms", "The spread across the diagonal"],
  ["sd2_ms", "SD2", "ms", "The spread along the diagonal"],
  ["lf_ms2", "LF", "ms²", "The power of slow swings, 0.04 to 0.15 Hz"],
  ["hf_ms2", "HF", "ms²", "The power of swings with breathing, 0.15 to 0.4 Hz"],
];

// A point takes the gravest class among its three beats.
function poincareClass(index) {
  const letters = beats.labelOf(index - 2) + beats.labelOf(index - 1) + beats.labelOf(index);
  return letters === "NNN" ? "N" : [..."VSFQ"].find((letter) => letters.includes(letter));
}

// Points on one spot are drawn once, and darker. Those beyond the plot lie on its edge.
function poincareDots({x, y}) {
  const spots = Object.fromEntries(classesFound.map((letter) => [letter, new Map()]));
  for (let index = 2; index < beats.count; index++) {
    const before = clamp(1000 * beats.intervals[index - 1], x.from, x.to);
    const after = clamp(1000 * beats.intervals[index], x.from, x.to);
    if (before + after > 0) {
      const counts = spots[poincareClass(index)];
      const spot = 4096 * Math.round(x(before) / 1.5) + Math.round(y(after) / 1.5);
      counts.set(spot, (counts.get(spot) ?? 0) + 1);
    }
  }
  const isFew = beats.count < 500, perShade = Math.max(beats.count / 20000, 1);
  return classesFound.flatMap((letter) => {
    const shades = [[], [], [], []];
    for (const [spot, count] of spots[letter]) {
      const shade = clamp(Math.floor(Math.log2(count / perShade)), 0, 3);
      shades[shade].push([1.5 * (spot >> 12), 1.5 * (spot & 4095)]);
    }
    return shades.map((points, shade) => dots(points, classes[letter].colour, isFew ? 5 : 2.4,
                                              (isFew ? 0.55 : 0.3) + 0.2 * shade));
  });
}

let poincareDomain;

function drawPoincare() {
  const edge = (share, round, margin) =>
    100 * round(10 * quantile(beats.intervals, share) + margin);
  poincareDomain ??=
    [clamp(edge(0.001, Math.floor, -1), 0, 1500), clamp(edge(0.999, Math.ceil, 1), 1100, 3000)];
  const parent = byId("poincare-chart"), domain = poincareDomain;
  const plot = chart(parent, {
    title: "Poincaré plot",
    height: parent.clientWidth - 44,
    x: {domain, title: "Interval before, ms", spacing: 50},
    y: {domain, title: "Interval, ms", spacing: 44},
  });
  const {root, x, y} = plot;
  root.append(line([[x.start, y.start], [x.end, y.end]], "#c6cdd6", 1), ...poincareDots(plot));
  setContent(
    "poincare-key",
    hasClasses && classesFound.map((letter) => keyItem(
                                     classes[letter].colour,
                                     letter === "N" ? "normal" : `near ${classes[letter].short}`)));
}

function drawVariability() {
  if (!showIf("variability", beats.count > 3 && summary.mean_hr_bpm)) return;
  const {hrv} = findings, rows = hrvRows.filter(([key]) => hrv[key] !== null);
  drawPoincare();
  setContent(
    "hrv-note", html("b", {}, "Heart-rate variability. "),
    rows.length
      ? `From ${counted(hrv.intervals, "interval")} between normal beats. It depends on ` +
          "age, activity and the length of the recording, so compare like with like."
      : "There are too few intervals between normal beats, outside fibrillation, to measure it.");
  setContent(
    "hrv-rows",
    rows.map(([key, name, unit, meaning]) => html(
               "tr", {}, html("td", {}, name, html("span", {class: "quiet"}, meaning)),
               numberCell(html("b", {}, hrv[key] < 100 ? hrv[key].toFixed(1) : whole(hrv[key])),
                          ` ${unit}`))));
  if (showIf("rate-spectrogram", duration >= 600 && hrv.lf_ms2 !== null)) drawRateSpectrogram();
}
