// The laws: all of them, those that match a search, and those behind a prediction.

import { ask } from "./api.js";
import { Facts } from "./atoms.js";
import { byId, changeDetector, html, setText, show } from "./dom.js";
import { lawElement, searchText } from "./law.js";
import { aside, chips, count, expected, plural } from "./words.js";

const mostShown = 150;

const search = byId("search");
let laws = [];
let origins = new Map();
let activities = null; // unless there are no objects
let facts = null;
let index = null; // made at the first search among these laws

search.addEventListener("input", drawLaws);

export function setLaws(latest, latestOrigins, departures, isCounted) {
  [laws, origins] = [latest, new Map(Object.entries(latestOrigins))];
  index = null;
  setText(byId("law-measure"), isCounted ? "held" : "strength");
  drawLaws();
  drawDepartures(departures);
}

const factsChanged = changeDetector();

export function bindLaws(state) {
  const features = state.situation?.features ?? [];
  activities = state.objects ? state.activities : null;
  if (!factsChanged(activities, activities && features)) return;
  facts = activities && new Facts(features, activities);
  index = null;
  drawLaws();
}

const wordsOf = (text) => text.split(/[\s,()[\]+=]+/).filter(Boolean);

const elementOf = (law) => lawElement(law, origins.get(law.text), facts);

function drawLaws() {
  const terms = wordsOf(search.value.toLowerCase());
  const found = terms.length ? find(terms) : laws.slice(0, mostShown).map(elementOf);
  const total = terms.length ? found.length : laws.length;
  const all = plural(laws.length, "law");
  setText(byId("law-count"), terms.length ? `${count(total)} of ${all}` : `${all}, the most general first`);
  const more = total > mostShown ? [html("li", {}, aside(`and ${count(total - mostShown)} more: search to find them`))] : [];
  byId("law-list").replaceChildren(...found.slice(0, mostShown), ...more);
}

// A whole word of some law matches only that word, or N would find NorthWall and Sound.
function find(terms) {
  index ??= laws.map(elementOf).map((element) => {
    const text = searchText(element);
    return { element, text, words: wordsOf(text) };
  });
  const narrow = (candidates, term) => {
    const isWord = index.some(({ words }) => words.includes(term));
    return candidates.filter(({ text, words }) => (isWord ? words : text).includes(term));
  };
  return terms.reduce(narrow, index).map(({ element }) => element);
}

const departuresChanged = changeDetector();

// A departure's sentence has its names in backquotes.
function drawDepartures(departures) {
  if (!departuresChanged(departures)) return;
  const sentence = ({ text }) => text.split("`").map((part, i) => (i % 2 ? html("b", {}, part) : part));
  byId("departure-list").replaceChildren(...departures.map((each) => html("li", { title: `Told: ${each.told}` }, sentence(each))));
  show(byId("departures"), departures.length);
}

let opener = null;
let questions = 0;

// Shows the laws behind a prediction. They stay as they are while the agent moves on.
export async function explain(features, step, activity, button) {
  const question = ++questions;
  const answer = await ask("explain", { activity, feature: features }).catch((error) => ({ success: false, message: error.message, laws: [] }));
  if (question !== questions) return;

  opener = button;
  setText(byId("why-title"), `Behind the prediction for ${activity}`);
  const from = activities ? [] : [aside("from"), ...chips(features)];
  const prediction = answer.success
    ? [aside(`at step ${count(step)}`), ...from, aside("it expects"), ...expected(answer.prediction ?? answer.predictions[0], features)]
    : [aside(`No answer: ${answer.message}`)];
  byId("why-prediction").replaceChildren(...prediction);
  const none = html("li", {}, aside(answer.success ? "No law stands behind it yet." : ""));
  const then = activities && new Facts(features, activities);
  const behind = answer.laws.slice(0, mostShown).map((law) => lawElement(law, origins.get(law.text), then, activity));
  byId("why-laws").replaceChildren(...(behind.length ? behind : [none]));
  show(byId("why"), true);
  byId("why").scrollIntoView({ block: "nearest" });
}

function closeExplanation() {
  if (byId("why").contains(document.activeElement)) opener.focus();
  show(byId("why"), false);
}

byId("close-why").addEventListener("click", closeExplanation);
addEventListener("keydown", ({ key }) => key === "Escape" && closeExplanation());
