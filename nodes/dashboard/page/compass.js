// What the agent expects of each activity, around where it is.

import { bar, byId, changeDetector, html, setText } from "./dom.js";
import { explain } from "./laws.js";
import { activityOf, aside, byInterest, chip, chips, directionOf, expected, failure, isWaiting, nextChoice, outcome, stepOf } from "./words.js";

const rows = 4;
const hereRoom = 36; // letters
const modes = { exploration: "exploring", exploitation: "exploiting" };

const activitiesChanged = changeDetector();
let buttons = [];
let situation = null;
let step = 0;
let fullConfidence = 1; // a chance's, or with the rule paper the greatest in sight

export function drawCompass(state, world) {
  [situation, step] = [state.situation, stepOf(state)];
  const choice = nextChoice(state);
  const chosen = choice && activityOf(choice.prediction);
  const predictions = [...(situation?.predictions ?? [])];
  // Among objects only some moves are predicted, and most fail.
  if (state.objects && choice && !predictions.map(activityOf).includes(chosen)) predictions.push(choice.prediction);
  if (state.objects) predictions.sort((a, b) => a.fails - b.fails);
  const activities = predictions.map(activityOf);
  const directions = activities.map((activity) => directionOf(activity, world));
  if (activitiesChanged(activities, directions)) layOut(activities, directions);

  const confidences = predictions.flatMap((p) => [p.failure_confidence, ...p.confidences]).filter(Number.isFinite);
  fullConfidence = confidences.reduce((most, confidence) => Math.max(most, Math.ceil(confidence)), 1);
  predictions.forEach((prediction, i) => {
    const isChosen = activities[i] === chosen;
    buttons[i].setAttribute("aria-current", isChosen);
    buttons[i].replaceChildren(
      html("b", {}, `${directions[i]?.arrow ?? ""} ${activities[i]}`, isChosen && html("small", {}, "next")),
      ...(state.objects ? summary(prediction) : lines(prediction)),
    );
  });
  byId("here-features").replaceChildren(...(situation ? chips(situation.features, hereRoom) : []));
  setText(byId("mode"), choice ? (modes[choice.mode] ?? choice.mode) : isWaiting(state) ? "waiting" : "");
}

// The buttons outlast a step, so that a click can land. Among objects they change, and hand the focus on.
function layOut(activities, directions) {
  const isCompass = directions.every(Boolean) && new Set(directions).size === directions.length;
  const focused = buttons.find((button) => button === document.activeElement);
  buttons.forEach((button) => button.remove());
  buttons = activities.map((activity, i) => {
    const button = html("button", { class: "prediction", value: activity });
    if (isCompass) button.style.gridArea = `${2 - directions[i].y} / ${2 + directions[i].x}`;
    button.addEventListener("click", () => explain(situation.features, step, activity, button));
    return button;
  });
  byId("compass").classList.toggle("list", !isCompass);
  byId("compass").append(...buttons);
  if (focused) (buttons.find(({ value }) => value === focused.value) ?? buttons[0])?.focus({ preventScroll: true });
}

// A move among objects has one effect, with one chance.
function summary(prediction) {
  const { fails, failure_confidence, features, confidences } = prediction;
  const changes = html("span", { class: "chips" }, expected(prediction, situation.features));
  if (!fails && !features.length) return [changes];
  return [line(changes, fails ? failure_confidence : confidences.reduce((least, each) => Math.min(least, each), 1))];
}

function lines({ fails, failure_confidence, features, confidences }) {
  if (fails) return [line(failure(), failure_confidence)];
  if (!features.length) return [aside("no idea")];
  const all = outcome(situation.features, features);
  const shown = all.toSorted(byInterest).slice(0, all.length > rows ? rows - 1 : rows);
  const result = shown.map((feature) =>
    features.includes(feature)
      ? line(chip(feature), confidences[features.indexOf(feature)])
      : html("span", { class: "line" }, chip(feature, "absent")),
  );
  return shown.length < all.length ? [...result, aside(`and ${all.length - shown.length} more`)] : result;
}

function line(subject, confidence) {
  const gauge = html(
    "span",
    { class: "gauge" },
    Number(confidence).toFixed(fullConfidence < 10 ? 2 : 0),
    bar(confidence / fullConfidence),
  );
  return html("span", { class: "line" }, subject, gauge);
}
