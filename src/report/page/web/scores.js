// The figures and tables of a cross-validation.

const {classes, folds, matrix} = data;
const mostMistakes = 10;

const points = (share) => (share === null ? "–" : (100 * share).toFixed(2));
const decimal = (value, digits = 4) => (value === null ? "–" : value.toFixed(digits));
const intervalText = (interval) => interval.map(points).join(" to ");

// The index of the class that the reader has picked, or -1.
const chosenClass = () => byId("chosen").selectedIndex - 1;

function scoreWarnings() {
  return [
    data.split !== "patient" &&
      html("li", {}, html("b", {}, "Mixed split. "),
           `The folds are split by ${data.split}, so a patient can be in both training and test. ` +
             "These figures do not say how well the model does on new people."),
    folds.length < data.total_folds &&
      html("li", {}, html("b", {}, "Partial run. "),
           `Only ${folds.length} of the ${data.total_folds} folds are counted.`),
  ];
}

function classScoreRow(scores) {
  const withInterval = (key) => numberCell(
    points(scores[key]), scores[key] !== null &&
                           html("span", {class: "quiet"}, intervalText(scores[`${key}_interval`])));
  return html("tr", {}, html("td", {}, scores.label), numberCell(whole(scores.examples)),
              ["precision", "recall", "specificity"].map(withInterval),
              numberCell(points(scores.f1)), numberCell(decimal(scores.auc)));
}

function mistakeRows() {
  const cells = matrix.flatMap((row, truth) => row.map((count, taken) => ({truth, taken, count})));
  const mistakes = cells.filter(({truth, taken, count}) => truth !== taken && count > 0);
  return mistakes.sort((a, b) => b.count - a.count)
    .slice(0, mostMistakes)
    .map(({truth, taken, count}) => html(
           "tr", {}, html("td", {}, classes[truth].label), html("td", {}, classes[taken].label),
           numberCell(whole(count)), numberCell(percent(count / classes[truth].examples))));
}

function showScores() {
  const {against} = data;
  document.title = `Cross-validation: ${data.recipe}`;
  setContent("name", data.recipe);
  setContent("facts", [
    counted(folds.length, "fold"), counted(data.examples, "test example"),
    counted(classes.length, "class", "classes"), `split by ${data.split}`
  ].join(" · "));
  setContent("accuracy", `${points(data.accuracy)}% right, `,
             data.split === "patient" ? "on unseen patients" : "on a mixed split");
  setContent("accuracy-detail", `95% interval ${intervalText(data.accuracy_interval)}.`,
             folds.length > 1 &&
               ` By fold: mean ${points(data.accuracy_mean)}, SD ${points(data.accuracy_sd)}.`);
  setContent("warnings", scoreWarnings());
  setContent("figures", figureTile("Mean precision", points(data.precision), "%"),
             figureTile("Mean recall", points(data.recall), "%"),
             figureTile("Mean F1", points(data.f1), "%"), figureTile("Mean AUC", decimal(data.auc)),
             figureTile("Matthews", decimal(data.matthews)),
             figureTile("Kappa", decimal(data.kappa)));
  setContent("against", against && [
    html("b", {}, `Against ${against.recipe}: `),
    `${against.difference > 0 ? "+" : ""}${points(against.difference)} points of accuracy `,
    `over ${against.folds} folds; paired t = ${decimal(against.t, 2)}, p = ${decimal(against.p)}.`
  ]);
  setContent("chosen", html("option", {}, "no class"),
             classes.map(({label}) => html("option", {}, label)));
  showIf("mistakes",
         setContent("mistake-rows", mistakeRows()).childElementCount && classes.length > 2);
  setContent("class-rows", classes.map(classScoreRow));
}
