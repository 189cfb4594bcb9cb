// One strip of paper for each finding.

function stripTitle({of, bpm}) {
  if (of === "usual") return ["Normal beats", "for comparison"];
  if (bpm)
    return [
      `${of === "fastest" ? "Fastest" : "Slowest"} rate`,
      `${whole(bpm)} a minute over ${rateIntervals} beats`
    ];
  if (of in classes) return [classes[of].name.slice(0, -1), `marked ${of}`];
  const list = episodesOf(of), longest = longestOf(list), rate = of !== "pause" && rateOf(longest);
  return [
    kinds[of].name, `${list.length > 1 ? `the longest of ${whole(list.length)}, ` : ""}` +
                      `${lengthText(lengthOf(longest))}${rate ? ` at ${whole(rate)} a minute` : ""}`
  ];
}

function strip(example, seconds) {
  const middle = Math.round(5 * example.time_s) / 5;
  const start = clamp(middle - seconds / 2, 0, Math.max(Math.ceil(duration - seconds), 0));
  const {parts, sheet} = layRows([start], seconds);
  const [name, detail] = stripTitle(example);
  const row = paperRow(start, seconds, parts[0], sheet,
                       {pointer: example.of in classes ? example.time_s : undefined});
  const scroller =
    html("div", {class: "scrolls clickable", click: () => openAt(example.time_s)}, row);
  const caption =
    html("figcaption", {}, html("b", {}, name), ` · ${detail} · `, timeLink(example.time_s));
  byId("strip-list").append(html("figure", {class: "strip"}, caption, scroller));
  scroller.scrollLeft =
    (pulseRoom + (example.time_s - start) * mmPerSecond) * pixelsPerMm - scroller.clientWidth / 2;
}

function drawStrips() {
  // Where the whole trace is on the page already, only true findings are worth a second look.
  const isFinding = ({of}) => of in kinds || (of in classes && hasClasses);
  const shown =
    examples.filter((example) => isFinding(example) || (!isShownWhole && !(example.of in classes)));
  if (!showIf("strips", trace && shown.length)) return;
  const seconds = Math.max(Math.floor(secondsAcross()), 7);
  setContent("strips-note", `${scaleText()}; baseline levelled.`,
             secondsAcross() < 7 && " Slide a strip to see all of it.");
  setContent("strip-list");
  shown.forEach((example) => strip(example, seconds));
}
