// The laws: all of them, those that match a search, and those behind a prediction.

import { get } from "./api.js";
import { bar, byId, html, setText, show } from "./dom.js";
import { aside, byInterest, chip, chips, count, expected, failure, plural } from "./words.js";

const mostShown = 150;

const search = byId("search");
let laws = [];

search.addEventListener("input", () => drawLaws(laws));

export function drawLaws(latest) {
  laws = latest;
  const found = search.value
    .toLowerCase()
    .split(/[\s,[\]+]+/)
    .filter(Boolean)
    .reduce(narrow, laws);
  const summary =
    found === laws
      ? `${plural(laws.length, "law")}, the most general first`
      : `${count(found.length)} of ${plural(laws.length, "law")}`;
  setText(byId("law-count"), summary);
  setText(byId("law-measure"), laws.some((law) => law.tried > 0) ? "held" : "strength");
  const items = found.slice(0, mostShown).map(item);
  if (found.length > mostShown)
    items.push(html("li", {}, aside(`and ${count(found.length - mostShown)} more: search to find them`)));
  byId("law-list").replaceChildren(...items);
}

const wordsOf = (law) => law.text.toLowerCase().split(/[\s,[\]]+/);

// A whole word of some law matches only that word, or N would find NorthWall and Sound.
function narrow(candidates, term) {
  const isWord = laws.some((law) => wordsOf(law).includes(term));
  return candidates.filter((law) => (isWord ? wordsOf(law) : law.text.toLowerCase()).includes(term));
}

const withAbsent = (present, absent) => [
  ...present.toSorted(byInterest).map((feature) => chip(feature)),
  ...absent.map((feature) => chip(`not ${feature}`, "absent")),
];

// A memory node of the first release gives no removes, derived, variant, held or tried.
function item(law) {
  const conditions = withAbsent(law.premise, law.unless);
  const removesGoWithoutSaying = law.exact || (law.derived && law.outcome.length > 0);
  const effect = withAbsent(law.outcome, removesGoWithoutSaying ? [] : (law.removes ?? []));
  const words = [
    law.exact && aside("exactly"),
    conditions.length ? conditions : aside(law.exact ? "nothing" : law.derived ? "otherwise" : "anywhere"),
    law.variant > 0 && aside(`(place ${law.variant})`),
    html("b", {}, law.derived ? "⇒" : `+ ${law.motor.join(" ")} →`),
    law.fails ? failure() : effect,
  ];
  const record = law.tried > 0 ? `${count(law.held)} of ${count(law.tried)}` : "";
  const title = [law.text, record && `came true in ${record} tries`, `held by ${plural(law.neurons.length, "neuron")}`];
  const gauge = html("span", { class: "gauge" }, record || Number(law.strength).toFixed(2), bar(law.strength));
  return html("li", { class: "law", title: title.filter(Boolean).join("\n") }, html("span", { class: "chips" }, ...words), gauge);
}

let opener = null;
let questions = 0;

// Shows the laws behind a prediction. They stay as they are while the agent moves on.
export async function explain(features, activity, button) {
  const question = ++questions;
  const answer = await get("explain", [
    ["activity", activity],
    ...features.map((feature) => ["feature", feature]),
  ]).catch((error) => ({ success: false, message: error.message, laws: [] }));
  if (question !== questions) return;

  opener = button;
  setText(byId("why-title"), `Behind the prediction for ${activity}`);
  const prediction = answer.success
    ? [aside("from"), ...chips(features), aside("it expects"), ...expected(answer.prediction ?? answer.predictions[0], features)]
    : [aside(`No answer: ${answer.message}`)];
  byId("why-prediction").replaceChildren(...prediction);
  const none = html("li", {}, aside(answer.success ? "No law stands behind it yet." : ""));
  byId("why-laws").replaceChildren(...(answer.laws.length ? answer.laws.slice(0, mostShown).map(item) : [none]));
  show(byId("why"), true);
  byId("why").scrollIntoView({ block: "nearest" });
}

function closeExplanation() {
  if (byId("why").contains(document.activeElement)) opener.focus();
  show(byId("why"), false);
}

byId("close-why").addEventListener("click", closeExplanation);
addEventListener("keydown", ({ key }) => key === "Escape" && closeExplanation());
