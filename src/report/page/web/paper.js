// Strips of standard ECG paper. All lengths are millimetres, on the screen and in print.

const mmPerSecond = 25, pixelsPerMm = 96 / 25.4;
const pulseRoom = 10, labelRoom = 6, timeRoom = 4.6, bandRoom = 5, tallestSheet = 60;

// How many seconds of paper fit across the page.
const secondsAcross = (room = pulseRoom) =>
  Math.max((document.querySelector("main").clientWidth / pixelsPerMm - room) / mmPerSecond, 1);

function scaleText(zoom = 1) {
  if (gain.isStandard) return `25 mm/s, ${10 * zoom} mm/mV`;
  const fault = trace.in_millivolts ? "implausible" : "unknown";
  return `25 mm/s; the height is not to scale, as the unit is ${fault}`;
}

function squares(left, top, width, height) {
  const grid = (step) =>
    range(Math.floor(width / step) + 1)
      .map((index) => `M${left + index * step} ${top}v${height}`)
      .join("") +
    range(height / step + 1).map((index) => `M${left} ${top + index * step}h${width}`).join("");
  return [
    svg("rect", {class: "sheet", x: left, y: top, width, height}),
    svg("path", {class: "fine", d: grid(1)}), svg("path", {class: "bold", d: grid(5)})
  ];
}

// A sheet that holds the samples, in whole large squares: its height, and how far down `zero` lies.
function fitSheet(samples, mmPerUnit) {
  const zero = quantile(samples, 0.5) || 0;
  const room = (share, least) => {
    const reach = Math.abs(quantile(samples, share) - zero) * mmPerUnit || 0;
    return Math.max(Math.ceil((reach + 1) / 5) * 5, least);
  };
  const above = room(1, 15), below = room(0, 5), height = Math.min(above + below, tallestSheet);
  const depth = clamp(Math.round((above / (above + below)) * (height / 5)) * 5, 15, height - 5);
  return {zero, height, depth, mmPerUnit};
}

function beatMarks(start, end, x) {
  return beatsBetween(start, end).flatMap((index) => {
    const time = beats.times[index], interval = beats.intervals[index],
          letter = beats.labelOf(index);
    const hasRoom = interval * mmPerSecond > 9.5 && time - interval / 2 > start + 0.1;
    return [
      label(x(time), labelRoom - 1.4, hasClasses ? letter : "•", "middle",
            {class: "label", style: `fill: ${classes[letter].colour}`}),
      hasRoom && label(x(time - interval / 2), labelRoom - 1.6, Math.round(1000 * interval),
                       "middle", {class: "interval"}),
    ];
  });
}

// Each kind of episode is a named bar in a band of its own, from `top` down.
function episodeBands(start, end, x, top) {
  const here = episodes.filter((episode) => episode.end_s > start && episode.start_s < end);
  return kindsFound.filter((kind) => here.some((episode) => episode.kind === kind))
    .map((kind, band) => {
      const {colour, name} = kinds[kind], bar = top + band * bandRoom;
      const edges =
        here.filter((episode) => episode.kind === kind)
          .map(({start_s, end_s}) => [x(Math.max(start_s, start)), x(Math.min(end_s, end))]);
      const isLate = edges[0][0] + 1.55 * name.length > x.end;
      return svg(
        "g", {},
        edges.map(([left, right]) =>
                    box(left, bar, Math.max(right - left - 0.4, 0.4), 0.9, colour)),
        kind === "unreadable" &&
          edges.map(([left, right]) => box(left, labelRoom, right - left,
                                           top - timeRoom - labelRoom, colour, {opacity: 0.2})),
        label(isLate ? x.end : edges[0][0], bar + 3.8, name, isLate ? "end" : "start"));
    });
}

// Without a signal, a stroke stands for each beat.
function beatStrokes(start, end, x, height) {
  const strokes = beatsBetween(start, end)
                    .map((index) => `M${x(beats.times[index])} ${labelRoom + 2}v${height - 4}`);
  return svg("path", {class: "line ink", d: strokes.join("")});
}

function inkOf({start, samples}, sheet, x, hasPulse) {
  const base = labelRoom + sheet.depth;
  const y = (value) =>
    clamp(base - (value - sheet.zero) * sheet.mmPerUnit, labelRoom, labelRoom + sheet.height);
  const points = Array.from(samples, (value, index) => [x(start + index / trace.fs), y(value)]);
  const pulse = `M0.5 ${base}h2V${Math.max(base - sheet.mmPerUnit, labelRoom)}h5V${base}h2`;
  return [
    svg("path", {class: "line ink trace", d: pathThrough(points)}),
    hasPulse && svg("path", {class: "line ink pulse", d: pulse})
  ];
}

// One row of paper. `part` is its excerpt, or null without a trace.
function paperRow(start, seconds, part, sheet, {room = pulseRoom, pointer} = {}) {
  const end = start + seconds, width = room + seconds * mmPerSecond;
  const x = scale([start, end], [room, width]);
  const bottom = labelRoom + sheet.height, bands = episodeBands(start, end, x, bottom + timeRoom);
  const height = bottom + timeRoom + bands.length * bandRoom;
  const times = ticks(room ? start : start + 0.2, Math.min(end - 0.2, duration), seconds, [1]);
  return svg(
    "svg", {
      class: "paper",
      width: `${width}mm`,
      height: `${height}mm`,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": `ECG from ${clock(start)} to ${clock(end)}`
    },
    squares(0, labelRoom, width, sheet.height), bands,
    part ? inkOf(part, sheet, x, room > 0 && gain.isStandard)
         : beatStrokes(start, end, x, sheet.height),
    beatMarks(start, end, x),
    times.map((time) => label(x(time), bottom + 3.2, clock(time), "middle", {class: "interval"})),
    pointer >= start && pointer < end && svg("path", {
      class: "pointer screen",
      d: `M${x(pointer)} ${labelRoom + 2.4}l-1.6 -2.4h3.2z`,
      fill: "#1d5fb0"
    }));
}

// The excerpts for rows that start at these times, and one sheet that suits them all.
function layRows(starts, seconds, zoom = 1, isLevelled = true) {
  if (!trace) return {parts: [], sheet: {height: 10}};
  const parts = starts.map((start) => excerpt(start, seconds, isLevelled));
  return {
    parts,
    sheet: fitSheet(parts.flatMap((part) => [...part.samples]), gain.mmPerUnit * zoom)
  };
}
