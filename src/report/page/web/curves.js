// Learning curves, ROC curves, and the accuracy of each fold.

const palette =
  ["#1d5fb0", "#d9690f", "#0b7f8c", "#d1343f", "#8445bc", "#a9820a", "#c2488f", "#47566b"];
const wholeSteps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000];
const asPoints = (share) => String(Number((100 * share).toFixed(2)));

function paddedDomain(values, most) {
  const low = quantile(values, 0), high = quantile(values, 1),
        margin = Math.max((high - low) / 10, 0.002);
  return [Math.max(low - margin, 0), Math.min(high + margin, most)];
}

const historyOf = (fold, key) => (fold.training?.epochs ?? []).map((epoch) => epoch[key] ?? NaN);
const allOf = (key) => folds.flatMap((fold) => historyOf(fold, key)).filter(Number.isFinite);

// `series` is a list of [key, colour].
function drawHistory(id, title, series, axis) {
  const epochs = Math.max(...folds.map((fold) => historyOf(fold, "loss").length), 2);
  const {root, x, y} = chart(byId(id), {
    title,
    height: 200,
    x: {domain: [1, epochs], title: "Epoch", steps: wholeSteps},
    y: {title, ...axis},
  });
  const opacity = clamp(2 / Math.sqrt(folds.length), 0.3, 0.9);
  for (const [key, colour] of series) {
    for (const fold of folds) {
      const curve = historyOf(fold, key).map((value, epoch) => [x(epoch + 1), y(value)]);
      const kept = curve[fold.training?.epoch_kept - 1];
      root.append(line(curve, colour, 1.4, {opacity}),
                  dots(kept?.[1] ? [kept] : [], colour, 6, opacity));
    }
  }
}

function drawLearning() {
  if (!showIf("learning", allOf("loss").length)) return;
  const accuracies = allOf("validation_accuracy"),
        losses = [...allOf("loss"), ...allOf("validation_loss")];
  if (showIf("validation", accuracies.length)) {
    drawHistory("validation-chart", "Validation accuracy, %", [["validation_accuracy", palette[1]]],
                {domain: paddedDomain(accuracies, 1), format: asPoints});
  }
  drawHistory("loss-chart", "Loss", [["loss", palette[0]], ["validation_loss", palette[1]]],
              {domain: [0, paddedDomain(losses, Infinity)[1]]});
  setContent("loss-key", keyItem(palette[0], "training"),
             accuracies.length > 0 && keyItem(palette[1], "validation"));
}

// Many classes share one colour, but for the one that is picked.
function drawRoc() {
  const parent = byId("roc-chart"), chosen = chosenClass(),
        isFew = classes.length <= palette.length;
  const {root, x, y} = chart(parent, {
    title: "ROC curves",
    height: parent.clientWidth - 44,
    x: {domain: [0, 1], format: asPoints, title: "False positives, %"},
    y: {domain: [0, 1], format: asPoints, title: "True positives, %", spacing: 44},
  });
  const colourOf = (index) => (isFew ? palette[index] : palette[index === chosen ? 3 : 0]);
  const curveOf = (index, width, opacity) =>
    line(classes[index].roc.map(([across, up]) => [x(across), y(up)]), colourOf(index), width,
         {class: "line roc", opacity});
  const scored = range(classes.length).filter((index) => classes[index].auc !== null);
  root.append(
    line([[x.start, y.start], [x.end, y.end]], "#c6cdd6", 1, {"stroke-dasharray": "4 4"}));
  root.append(
    ...scored.map((index) => curveOf(index, isFew ? 2 : 1, isFew && chosen < 0 ? 0.9 : 0.25)));
  if (scored.includes(chosen)) root.append(curveOf(chosen, 2.5, 1));
  setContent("roc-key", scored.filter((index) => isFew || index === chosen)
                          .map((index) => keyItem(
                                 colourOf(index),
                                 `${classes[index].label}: AUC ${decimal(classes[index].auc)}`)));
}

function drawFolds() {
  const parent = byId("fold-chart"), accuracies = folds.map((fold) => fold.accuracy ?? NaN);
  const {root, x, y} = chart(parent, {
    title: "Accuracy by fold",
    height: parent.clientWidth - 44,
    x: {domain: [0.5, data.total_folds + 0.5], title: "Fold", steps: wholeSteps, spacing: 36},
    y: {domain: paddedDomain(accuracies, 1), format: asPoints, title: "Accuracy, %"},
  });
  root.append(
    line([x.start, x.end].map((across) => [across, y(data.accuracy_mean ?? NaN)]), "#98a1ad", 1.5));
  root.append(dots(folds.filter((fold) => fold.accuracy !== null)
                     .map((fold) => [x(fold.number), y(fold.accuracy)]),
                   palette[0], 9));
}
