// The latest moves, and whether each was predicted right.

import { byId, html, show } from "./dom.js";
import { aside, byInterest, chips, count, expected, failure, outcome } from "./words.js";

const verdicts = {
  right: { sign: "✓", word: "right" },
  incomplete: { sign: "◐", word: "incomplete" },
  wrong: { sign: "✕", word: "wrong" },
  unknown: { sign: "?", word: "no guess" },
};

const lineRoom = 34; // letters

const found = ({ failed, before, after }, room, order) => (failed ? [failure()] : chips(outcome(before, after), room, order));

const badge = (verdict) =>
  html("b", { class: `verdict ${verdict}` }, `${verdicts[verdict].sign} ${verdicts[verdict].word}`);

export function drawMoves(moves, worldIsDrawn) {
  byId("last-move").replaceChildren(...(moves.length ? lastMove(moves.at(-1)) : [aside("No move yet")]));
  byId("verdicts").replaceChildren(...moves.map(mark));
  show(byId("log"), !worldIsDrawn);
  if (!worldIsDrawn) byId("log-rows").replaceChildren(...moves.toReversed().map(row));
}

function lastMove({ experience, verdict }) {
  const agreed = (feature) => experience.after.includes(feature) && experience.prediction.features.includes(feature);
  const surprisesFirst = (a, b) => agreed(a) - agreed(b) || byInterest(a, b);
  return [
    html("p", {}, aside("Last move "), html("b", {}, experience.activity)),
    html("p", { class: "chips" }, aside("expected"), expected(experience.prediction, experience.before, lineRoom, surprisesFirst)),
    badge(verdict),
    html("p", { class: "chips" }, aside("found"), found(experience, lineRoom, surprisesFirst)),
  ];
}

function mark({ experience, verdict }) {
  const title = `Step ${count(experience.step)}, ${experience.activity}: ${verdicts[verdict].word}`;
  return html("li", { class: `verdict ${verdict}`, title, "aria-label": title }, verdicts[verdict].sign);
}

function row({ experience, verdict }) {
  const list = (items) => html("div", { class: "chips" }, items);
  const cells = [
    count(experience.step),
    experience.activity,
    list(expected(experience.prediction, experience.before)),
    list(found(experience)),
    badge(verdict),
  ];
  return html(
    "tr",
    {},
    cells.map((cell) => html("td", {}, cell)),
  );
}
