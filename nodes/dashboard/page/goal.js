// The goal, and what has become of it.

import { command } from "./controls.js";
import { byId, changeDetector, html, setText, show } from "./dom.js";
import { activityOf, isWaiting } from "./words.js";

const form = byId("goal-form");
const field = byId("goal");

form.addEventListener("submit", (event) => {
  event.preventDefault();
  command("goal", splitLabels(field.value));
});

// As wherever labels are typed, commas part them, unless they are within round brackets or written \,
const escapeCommas = (label) => label.replaceAll(",", "\\,");

function splitLabels(text) {
  const ends = [];
  const open = []; // for each bracket, the number of ends before it
  for (const { 0: mark, index } of text.matchAll(/(?<!\\),|[()]/g)) {
    if (mark === ",") ends.push(index);
    else if (mark === "(") open.push(ends.length);
    else ends.length = open.pop() ?? ends.length;
  }
  return [...ends, text.length]
    .map((end, i) => text.slice((ends[i - 1] ?? -1) + 1, end).trim().replaceAll("\\,", ","))
    .filter(Boolean);
}

byId("clear-goal").addEventListener("click", () => setGoal([]));

export function setGoal(features) {
  if (form.hidden) return;
  field.value = features.map(escapeCommas).join(", ");
  command("goal", features);
}

export function drawGoal(state) {
  const { plan } = state;
  show(form, plan);
  if (plan) setText(byId("plan"), describe(plan, isWaiting(state)));
}

function describe({ goal, status, moves }, waiting) {
  const features = goal.join(", ");
  switch (status) {
    case "none":
      return waiting ? "No goal: waiting" : "";
    case "pending":
      return `To ${features}, from the next step on`;
    case "following":
      return `To ${features} by ${moves.map(activityOf).join(" ")}`;
    case "exploring":
      return `No way to ${features} is known: exploring`;
    case "cut_short":
      return `The search for ${features} met search_limit: ${waiting ? "waiting" : "exploring"}`;
    case "no_plan":
      return `No way to ${features} is known: waiting`;
    case "gave_up":
      return `✗ Gave up ${features} after goal_moves`;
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
