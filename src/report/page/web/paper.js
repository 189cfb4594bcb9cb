// Strips of standard ECG paper. All lengths are millimetres, on the screen and in print.

const mmPerSecond = 25, pixelsPerMm = 96 / 25.4;
const pulseRoom = 10, labelRoom = 6, timeRoom = 5, tallestSheet = 60;

// How many seconds of paper fit across the page.
const secondsAcross = (room = pulseRoom) =>
  Math.max((document.querySelector("main").clientWidth / pixelsPerMm - room) / mmPerSecond, 1);

function scaleText(zoom = 1) {
  if (gain.isStandard) return `25 mm/s, ${10 * zoom} mm/mV`;
  return `25 mm/s; the height is not to scale, as the unit is ${trace.in_millivolts ? "implausible" : "unknown"}`;
}

function squares(left, top, width, height) {
  const grid = (step) =>
    range(Math.floor(width / step) + 1).map((index) => `M${left + index * step} ${top}v${height}`).join("") +
    range(height / step + 1).map((index) => `M${left} ${top + index * step}h${width}`).join("");
  return [svg("rect", { class: "sheet", x: left, y: top, width, height }),
          svg("path", { class: "fine", d: grid(1) }), svg("path", { class: "bold", d: grid(5) })];
}

// A sheet that holds the samples, in whole large squares: its height, and how far down `zero` lies.
function fitSheet(samples, mmPerUnit) {
  const zero = quantile(samples, 0.5) || 0;
  const room = (share, least) => {
    const reach = Math.abs(quantile(samples, share) - zero) * mmPerUnit || 0;
    return Math.max(Math.ceil((reach + 1) / 5) * 5, least);
  };
  const above = room(1, 15), below = room(0, 10), height = Math.min(above + below, tallestSheet);
  const depth = clamp(Math.round((above / (above + below)) * (height / 5)) * 5, 15, height - 5);
  return { zero, height, depth, mmPerUnit };
}

function beatMarks(start, end, x) {
  return beatsBetween(start, end).flatMap((index) => {
    const time = beats.times[index], interval = beats.intervals[index], letter = beats.labelOf(index);
    const hasRoom = interval * mmPerSecond > 9 && time - interval / 2 > start + 0.1;
    return [
      label(x(time), labelRoom - 1.4, hasClasses ? letter : "|", "middle",
            { class: "label", style: `fill: ${classes[letter].colour}` }),
      hasRoom && label(x(time - interval / 2), labelRoom - 1.6, Math.round(1000 * interval), "middle", { class: "interval" }),
    ];
  });
}

// Each episode is a named bar along the bottom of the sheet; several lie above each other.
function episodeMarks(start, end, x, bottom) {
  const here = episodes.filter((episode) => episode.end_s > start && episode.start_s < end);
  const order = kindsFound.filter((kind) => here.some((episode) => episode.kind === kind));
  return here.flatMap(({ kind, start_s, end_s }) => {
    const left = x(Math.max(start_s, start)), right = x(Math.min(end_s, end));
    const top = bottom - 0.8 - 4.4 * order.indexOf(kind), { colour, name } = kinds[kind];
    const isLate = left + 1.55 * name.length > x.end;
    return [
      box(left, labelRoom, right - left, bottom - labelRoom, colour, { opacity: kind === "unreadable" ? 0.2 : 0.05 }),
      box(left, top, right - left, 0.8, colour),
      label(isLate ? x.end - 0.8 : left + 0.8, top - 0.9, name, isLate ? "end" : "start",
            { style: `fill: ${kind === "unreadable" ? "#5b6675" : colour}` }),
    ];
  });
}

function inkOf({ start, samples }, sheet, x, hasPulse) {
  const base = labelRoom + sheet.depth;
  const y = (value) => clamp(base - (value - sheet.zero) * sheet.mmPerUnit, labelRoom, labelRoom + sheet.height);
  const points = Array.from(samples, (value, index) => [x(start + index / trace.fs), y(value)]);
  const pulse = `M0.5 ${base}h2V${Math.max(base - sheet.mmPerUnit, labelRoom)}h5V${base}h2`;
  return [svg("path", { class: "line ink trace", d: pathThrough(points) }),
          hasPulse && svg("path", { class: "line ink pulse", d: pulse })];
}

// One row of paper. `part` is its excerpt, or null without a trace.
function paperRow(start, seconds, part, sheet, { room = pulseRoom, pointer } = {}) {
  const end = start + seconds, width = room + seconds * mmPerSecond;
  const x = scale([start, end], [room, width]);
  const bottom = labelRoom + sheet.height, height = bottom + timeRoom;
  const times = ticks(start + 0.15, Math.min(end - 0.15, duration), seconds, [1]).concat(room && start % 1 === 0 ? start : []);
  return svg("svg",
    { class: "paper", width: `${width}mm`, height: `${height}mm`, viewBox: `0 0 ${width} ${height}`,
      role: "img", "aria-label": `ECG from ${clock(start)} to ${clock(end)}` },
    squares(0, labelRoom, width, sheet.height),
    episodeMarks(start, end, x, bottom),
    part && inkOf(part, sheet, x, room > 0 && gain.isStandard),
    beatMarks(start, end, x),
    times.map((time) => label(x(time), bottom + 3.6, clock(time), "middle", { class: "interval" })),
    pointer >= start && pointer < end &&
      svg("path", { class: "pointer screen", d: `M${x(pointer)} ${labelRoom + 2.4}l-1.6 -2.4h3.2z`, fill: "#1d5fb0" }));
}

// The excerpts for rows that start at these times, and one sheet that suits them all.
function layRows(starts, seconds, zoom = 1, isLevelled = true) {
  if (!trace) return { parts: [], sheet: { height: 10 } };
  const parts = starts.map((start) => excerpt(start, seconds, isLevelled));
  return { parts, sheet: fitSheet(parts.flatMap((part) => [...part.samples]), gain.mmPerUnit * zoom) };
}
