// The beats of each class, laid over each other at one scale.

const shapeBefore = 0.4, shapeSeconds = 1, mostShapes = 30;

function shapesOf(letter) {
  const shapes = spreadBeats(beats.ofClass[letter], mostShapes)
                   .map((index) => excerpt(beats.times[index] - shapeBefore, shapeSeconds).samples);
  const median = shapes[0]?.map((_, at) => quantile(shapes.map((shape) => shape[at]), 0.5));
  return {letter, shapes, median};
}

function shapeTile({letter, shapes, median}, sheet) {
  const {colour, name} = classes[letter], width = shapeSeconds * mmPerSecond;
  const points = (samples) =>
    Array.from(samples, (value, index) => [(index / trace.fs) * mmPerSecond,
                                           sheet.depth - (value - sheet.zero) * sheet.mmPerUnit]);
  const drawing =
    svg("svg",
        {class: "paper", viewBox: `0 0 ${width} ${sheet.height}`, role: "img", "aria-label": name},
        squares(0, 0, width, sheet.height),
        shapes.map((shape) => line(points(shape), colour, 0.12, {opacity: 0.25})),
        line(points(median), colour, 0.32));
  return html(
    "figure", {}, drawing,
    html("figcaption", {}, html("b", {}, hasClasses ? name.replace(" beats", "") : "All beats"),
         `${whole(shapes.length)} of ${counted(summary.classes[letter], "beat")}`));
}

let shapeGroups;

function drawShapes() {
  shapeGroups ??= trace ? classesFound.map(shapesOf).filter(({median}) => median) : [];
  if (!showIf("shapes", shapeGroups.length)) return;
  const sheet = fitSheet(shapeGroups.flatMap(({median}) => [...median]), gain.mmPerUnit);
  setContent("shape-list", shapeGroups.map((group) => shapeTile(group, sheet)));
}
