// How features, predictions and directions are written everywhere on the page.

import { html } from "./dom.js";

let wants = { seek: [], avoid: [] };

export function setWants(latest) {
  wants = latest;
}

let objects = false;

export function setObjects(latest) {
  objects = latest;
}

// Among objects most atoms stay as they are, so an outcome is told by what it changes.
export function outcome(before, after) {
  if (!objects) return after;
  const [had, has] = [new Set(before), new Set(after)];
  const gone = before.filter((atom) => !has.has(atom)).map((atom) => `not ${atom}`);
  const changes = [...after.filter((atom) => !had.has(atom)), ...gone];
  return changes.length ? changes : ["no change"];
}

// As for the agent, what is avoided outweighs what is sought.
export function appeal(features) {
  if (features.some((feature) => wants.avoid.includes(feature))) return "avoided";
  return features.some((feature) => wants.seek.includes(feature)) ? "sought" : "plain";
}

export const isWanted = (feature) => appeal([feature]) !== "plain";

const collator = new Intl.Collator("en", { numeric: true });

// What is sought or avoided comes first.
export const byInterest = (a, b) => isWanted(b) - isWanted(a) || collator.compare(a, b);

const kindOf = (text) => (objects && text.startsWith("not ") ? "absent" : appeal([text]));

export const chip = (text, kind = kindOf(text)) => html("span", { class: `chip ${kind}`, title: text }, text);

// Shows the first features, as many as fit a room of so many letters, and counts the others.
export function chips(features, room = Infinity, order = byInterest) {
  if (!features.length) return [aside("nothing")];
  const sorted = features.toSorted(order);
  const shown = sorted.filter((feature, i) => (room -= feature.length + 2) >= 0 || i === 0);
  const others = sorted.slice(shown.length);
  const more = others.length ? [html("span", { class: "note", title: others.join(", ") }, `+${others.length}`)] : [];
  return [...shown.map((feature) => chip(feature)), ...more];
}

export const failure = () => chip("Failure", "failure");

export const aside = (text) => html("span", { class: "note" }, text);

export function expected(prediction, before, room, order) {
  if (prediction.fails) return [failure()];
  return prediction.features.length ? chips(outcome(before, prediction.features), room, order) : [aside("no idea")];
}

export const activityOf = (prediction) => prediction.motor_features[0] ?? "";

export const count = (number) => number.toLocaleString("en");

export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

// Clockwise.
export const compass = [
  { names: ["north", "n", "up"], x: 0, y: 1, arrow: "↑" },
  { names: ["northeast", "ne"], x: 1, y: 1, arrow: "↗" },
  { names: ["east", "e", "right"], x: 1, y: 0, arrow: "→" },
  { names: ["southeast", "se"], x: 1, y: -1, arrow: "↘" },
  { names: ["south", "s", "down"], x: 0, y: -1, arrow: "↓" },
  { names: ["southwest", "sw"], x: -1, y: -1, arrow: "↙" },
  { names: ["west", "w", "left"], x: -1, y: 0, arrow: "←" },
  { names: ["northwest", "nw"], x: -1, y: 1, arrow: "↖" },
];

// The world says where an activity leads. Without one, its name may.
export function directionOf(activity, world) {
  const name = world?.directions[world.moves.indexOf(activity)] ?? activity.toLowerCase();
  return compass.find((point) => point.names.includes(name));
}

export const stepOf = ({ status, situation }) => status?.total_steps ?? situation?.step;

// The choice comes a moment after the situation that it answers.
export function nextChoice({ situation, choice }) {
  const isMove = choice && choice.mode !== "waiting";
  return isMove && choice.run === situation?.run && choice.step === situation.step + 1 ? choice : null;
}

// It outlasts its situation, as an agent that waits reads its sensors again and again.
export const isWaiting = ({ choice }) => choice?.mode === "waiting";
