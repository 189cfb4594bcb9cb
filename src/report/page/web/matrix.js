// The confusion matrix. Cells shrink to fit the page, and show their counts where there is room.

const longestLabel = 16;

const shortened = (text) =>
  (text.length > longestLabel ? `${text.slice(0, longestLabel - 1)}…` : text);

function matrixLayout(names) {
  const longest = Math.max(...names.map((name) => name.length));
  const width = byId("matrix").clientWidth;
  const least = document.body.classList.contains("printing") ? 1 : 9; // paper cannot scroll
  const font = clamp(width / (names.length + longest), least - 1, 12);
  const labelWidth = 0.66 * font * longest, left = labelWidth + 8;
  const size = clamp((width - left - 2) / names.length, least, 72);
  const isUpright = size > labelWidth;
  return {font, left, top: isUpright ? 20 : left, size, side: size * names.length, isUpright};
}

function matrixCell(truth, taken, {left, top, size}) {
  const count = matrix[truth][taken], x = left + taken * size, y = top + truth * size;
  // A single mistake stays visible, however large its class.
  const opacity = 0.12 + 0.88 * Math.sqrt(count / classes[truth].examples);
  const ink = !count ? "#98a1ad" : opacity > 0.65 ? "#fff" : "#1b2430";
  const showsCount = (count > 0 || classes.length <= 12) && size >= 10 + 7.5 * whole(count).length;
  return [
    count > 0 &&
      box(x, y, size, size, truth === taken ? "#1d5fb0" : "#d1343f", {class: "cell", opacity}),
    showsCount &&
      label(x + size / 2, y + size / 2 + 4, whole(count), "middle", {style: `fill: ${ink}`}),
  ];
}

// The class's name beside its row and above its column.
function matrixLabels(name, index, {font, left, top, size, isUpright}) {
  const middle = (index + 0.5) * size, style = `font-size: ${font}px`;
  const transform = `translate(${left + middle + font / 3} ${top - 5}) rotate(-90)`;
  return [
    label(left - 5, top + middle + font / 3, name, "end", {style}),
    isUpright ? label(left + middle, top - 7, name, "middle", {style})
              : label(0, 0, name, "start", {style, transform}),
  ];
}

// Marks the row and the column of the cell under the pointer, and tells its count.
function makeReadable(root, {left, top, size, side}) {
  const row = box(0, 0, left + side, size, "#d99a00"),
        column = box(0, 0, size, top + side, "#d99a00");
  const cross = svg("g", {class: "screen", opacity: 0}, row, column);
  const mark = (truth, taken) => {
    row.setAttribute("y", top + truth * size);
    column.setAttribute("x", left + taken * size);
    cross.setAttribute("opacity", 0.18);
  };
  const readCell = (event) => {
    const [across, down] = pointerIn(root, event);
    const indexAt = (offset) => clamp(Math.floor(offset / size), 0, classes.length - 1);
    const truth = indexAt(down - top), taken = indexAt(across - left);
    mark(truth, taken);
    setContent("cell", html("b", {}, classes[truth].label), " taken for ",
               html("b", {}, classes[taken].label),
               `: ${whole(matrix[truth][taken])} of ${whole(classes[truth].examples)}`);
  };
  if (chosenClass() >= 0) mark(chosenClass(), chosenClass());
  return fillElement(root, {pointermove: readCell, click: readCell}, [cross]);
}

function drawMatrix() {
  const names = classes.map(({label}) => shortened(label));
  const layout = matrixLayout(names), {left, top, size, side} = layout;
  const rules =
    range(names.length + 1)
      .map((index) =>
             `M${left} ${top + index * size}h${side}M${left + index * size} ${top}v${side}`);
  const frame = {class: "chart", width: left + side + 1, height: top + side + 1};
  const root = svg("svg", {...frame, role: "img", "aria-label": "Confusion matrix"},
                   svg("path", {d: rules.join(""), stroke: "#eceff3"}));
  names.forEach((name, truth) => fillElement(root, {}, [
                  matrixLabels(name, truth, layout),
                  ...names.map((_, taken) => matrixCell(truth, taken, layout)),
                ]));
  setContent("matrix", makeReadable(root, layout));
}
