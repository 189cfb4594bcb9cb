// The confusion matrix. Cells shrink to fit the page, and show their counts where there is room.

const longestLabel = 16;

const shortened = (text) => (text.length > longestLabel ? `${text.slice(0, longestLabel - 1)}…` : text);

function matrixCell(truth, taken, left, top, size) {
  const count = matrix[truth][taken], share = count / classes[truth].examples;
  // A single mistake stays visible, however large its class.
  const opacity = 0.12 + 0.88 * Math.sqrt(share);
  return [
    count > 0 && box(left, top, size, size, truth === taken ? "#1d5fb0" : "#d1343f", { class: "cell", opacity }),
    size >= 10 + 7.5 * whole(count).length && (count > 0 || classes.length <= 12) &&
      label(left + size / 2, top + size / 2 + 4, whole(count), "middle",
            { style: `fill: ${!count ? "#98a1ad" : opacity > 0.65 ? "#fff" : "#1b2430"}` }),
  ];
}

function drawMatrix() {
  const count = classes.length, names = classes.map(({ label }) => shortened(label));
  const longest = Math.max(...names.map((name) => name.length)), width = byId("matrix").clientWidth;
  const least = document.body.classList.contains("printing") ? 1 : 9; // paper cannot scroll
  const font = clamp(width / (count + longest), least - 1, 12), left = 0.66 * font * longest + 8;
  const size = clamp((width - left - 2) / count, least, 72), side = size * count;
  const isUpright = size > 0.66 * font * longest, top = isUpright ? 20 : left;
  const root = svg("svg", { class: "chart", width: left + side + 1, height: top + side + 1, role: "img", "aria-label": "Confusion matrix" });
  const lines = range(count + 1).map((index) => `M${left} ${top + index * size}h${side}M${left + index * size} ${top}v${side}`);
  root.append(svg("path", { d: lines.join(""), stroke: "#eceff3" }));
  names.forEach((name, index) => {
    const middle = (index + 0.5) * size, style = `font-size: ${font}px`;
    const turned = { style, transform: `translate(${left + middle + font / 3} ${top - 5}) rotate(-90)` };
    root.append(label(left - 5, top + middle + font / 3, name, "end", { style }),
                isUpright ? label(left + middle, top - 7, name, "middle", { style }) : label(0, 0, name, "start", turned));
    fillElement(root, {}, range(count).flatMap((taken) => matrixCell(index, taken, left + taken * size, top + index * size, size)));
  });
  const cross = svg("path", { fill: "#d99a00", opacity: 0.18, class: "screen" });
  const markCross = (truth, taken) =>
    cross.setAttribute("d", `M0 ${top + truth * size}H${left + side}v${size}H0zM${left + taken * size} 0h${size}V${top + side}h${-size}z`);
  const readCell = (event) => {
    const [across, down] = pointerIn(root, event);
    const [truth, taken] = [down - top, across - left].map((offset) => clamp(Math.floor(offset / size), 0, count - 1));
    markCross(truth, taken);
    setContent("cell", html("b", {}, classes[truth].label), " taken for ", html("b", {}, classes[taken].label),
               `: ${whole(matrix[truth][taken])} of ${whole(classes[truth].examples)}`);
  };
  if (chosenClass() >= 0) markCross(chosenClass(), chosenClass());
  setContent("matrix", fillElement(root, { pointermove: readCell, click: readCell }, [cross]));
}
