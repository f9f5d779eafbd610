// The goal, and what has become of it.

import { command } from "./controls.js";
import { byId, changeDetector, html, setText, show } from "./dom.js";
import { activityOf } from "./words.js";

const form = byId("goal-form");
const field = byId("goal");

form.addEventListener("submit", (event) => {
  event.preventDefault();
  command("goal", splitLabels(field.value));
});

// As wherever labels are typed, commas part them, and \, is a comma within one.
const escapeCommas = (label) => label.replaceAll(",", "\\,");
const splitLabels = (text) =>
  text
    .split(/(?<!\\),/)
    .map((label) => label.trim().replaceAll("\\,", ","))
    .filter(Boolean);

byId("clear-goal").addEventListener("click", () => setGoal([]));

export function setGoal(features) {
  if (form.hidden) return;
  field.value = features.map(escapeCommas).join(", ");
  command("goal", features);
}

export function drawGoal(plan) {
  show(form, plan);
  if (plan) setText(byId("plan"), describe(plan));
}

function describe({ goal, status, moves }) {
  const features = goal.join(", ");
  switch (status) {
    case "none":
      return "";
    case "pending":
      return `To ${features}, from the next step on`;
    case "following":
      return `To ${features} by ${moves.map(activityOf).join(" ")}`;
    case "exploring":
      return `No way to ${features} is known: exploring`;
    case "cut_short":
      return `The search for ${features} met search_limit: exploring`;
    case "reached":
      return `✓ Reached ${features}`;
    default:
      return status;
  }
}

const labelsChanged = changeDetector();

export function suggestGoals(concepts) {
  const labels = [...new Set(concepts.flatMap((concept) => concept.features))].sort();
  if (document.activeElement !== field && labelsChanged(labels)) {
    byId("known-labels").replaceChildren(...labels.map((label) => html("option", { value: escapeCommas(label) })));
  }
}
