// Any part of the trace, in a few rows of paper. A recording of about a minute is shown whole.

const isShownWhole = duration <= 62;
const excerptsNote = " The page of so long a recording holds only excerpts of the trace, " +
                     "and part of this stretch is not among them.";
const view = {
  start: 0,
  pointer: undefined
};

function viewLayout() {
  // A narrow screen has no room to spare for the calibration pulse.
  const room = secondsAcross() >= 5 ? pulseRoom : 0;
  const seconds = room ? Math.floor(secondsAcross()) : Math.floor(5 * secondsAcross(0)) / 5;
  const rows = isShownWhole ? Math.max(Math.ceil((duration - 0.1) / seconds), 1) : 3;
  return {room, seconds, rows, length: rows * seconds};
}

function drawViewer() {
  if (!showIf("viewer", duration > 0)) return;
  const {room, seconds, rows, length} = viewLayout();
  const last = isShownWhole ? 0 : Math.ceil(duration - length);
  const start = (view.start = clamp(view.start, 0, last)), end = Math.min(start + length, duration);
  const starts = range(rows).map((row) => start + row * seconds);
  const zoom = Number(byId("zoom").value), isLevelled = byId("level").checked;
  const {parts, sheet} = layRows(starts, seconds, zoom, isLevelled);
  setContent("viewer-paper", starts.map((time, row) => paperRow(time, seconds, parts[row], sheet,
                                                                {room, pointer: view.pointer})));
  setContent("viewer-note", html("b", {}, `${clock(start)} to ${clock(end)}. `),
             trace ? `${scaleText(zoom)}${isLevelled ? "; baseline levelled" : ""}. `
                   : "There is no signal, only beats. ",
             "The numbers between beats are milliseconds.",
             ![start, start + length / 2, end].every(isKept) && html("b", {}, excerptsNote));
  byId("time").value = clock(view.pointer ?? start);
  byId("earlier").disabled = start === 0;
  byId("later").disabled = start === last;
  markOnTrend(start, start + length);
  if (trace) drawSignalSpectrogram(start, end);
}

function openAt(time) {
  view.pointer = time;
  view.start = Math.floor(time - Math.min(3, viewLayout().seconds / 4));
  drawViewer();
  const target = isShownWhole && document.querySelector(".pointer")?.ownerSVGElement;
  (target || byId("viewer")).scrollIntoView({block: target ? "center" : "start"});
}

function turnPage(direction) {
  view.start += direction * Math.floor(viewLayout().length);
  view.pointer = undefined;
  drawViewer();
}

function setUpViewer() {
  view.start = Math.floor(trace ? Math.max((examples[0]?.time_s ?? 0) - 4, 0) : 0);
  for (const element of document.querySelectorAll(".with-trace")) element.hidden = !trace;
  for (const element of [byId("earlier"), byId("later"), byId("time").parentElement]) {
    element.hidden = isShownWhole;
  }
  byId("earlier").addEventListener("click", () => turnPage(-1));
  byId("later").addEventListener("click", () => turnPage(1));
  byId("zoom").addEventListener("change", drawViewer);
  byId("level").addEventListener("change", drawViewer);
  const goToTypedTime = (event) => {
    event.preventDefault();
    const time =
      byId("time").value.split(":").reduce((total, part) => 60 * total + Number(part), 0);
    if (byId("time").reportValidity()) openAt(Math.min(time, duration));
  };
  // A frame in a notebook may forbid forms, and then only the change is heard.
  byId("time").addEventListener("change", goToTypedTime);
  byId("controls").addEventListener("submit", goToTypedTime);
  setContent(
    "beat-key",
    hasClasses &&
      classesFound.map(
        (letter) => html("span", {}, html("b", {style: `color: ${classes[letter].colour}`}, letter),
                         ` ${classes[letter].short}`)));
}
