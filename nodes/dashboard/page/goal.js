// Giving a goal, and the preview of its plan.

import { ask, get } from "./api.js";
import { command } from "./controls.js";
import { byId, changeDetector, html, setText, show } from "./dom.js";
import { steps } from "./plan.js";
import { aside, count, plural, stepOf } from "./words.js";

const longestUnannounced = 300; // milliseconds

const form = byId("goal-form");
const field = byId("goal");
const note = byId("goal-note");
const previewAge = aside("");

let state = null;
let redraw = () => {};
// A goal that has not been set, with the plan for it if it was previewed. It is drawn in place of the agent's own.
export let draft = null;
let requests = 0;

export function onDraft(draw) {
  redraw = draw;
}

export function drawGoal(latest) {
  state = latest;
  show(form, state.plan);
  const age = draft ? stepOf(state) - stepOf(draft.from) : 0;
  setText(previewAge, age > 0 ? ` (${plural(age, "step")} ago)` : "");
}

// Runs what the user asked for last, and shows why if it fails. A search may take seconds.
async function handle(task) {
  const request = ++requests;
  const present = (result) => {
    if (request !== requests) return;
    draft = result?.draft ?? null;
    if (note.contains(document.activeElement)) form.focus();
    note.replaceChildren(...(result?.note ?? []).filter(Boolean));
    if (result?.set) command("goal", result.set);
    redraw();
  };
  const slow = setTimeout(present, longestUnannounced, { note: ["Waiting for the agent's answer…"] });
  present(await task().catch((error) => ({ note: [`Not done: ${error.message}`] })));
  clearTimeout(slow);
}

function button(text, task) {
  const element = html("button", { type: "button" }, text);
  element.addEventListener("click", () => handle(task));
  return element;
}

const set = async (items) => ({ set: items });
const close = async () => null;

// A label that is near a known one is likely a slip, so the user is asked first.
async function read(text, next) {
  field.value = text;
  const { items, doubts, nearest } = await get("read-goal", { text });
  if (!nearest) return next(items);
  const offer = button(nearest, () => read(nearest, next));
  return { note: [`${doubts.join(" ")} Did you mean`, offer, button("No, as typed", () => next(items))] };
}

async function preview(items) {
  const from = state;
  const answer = await ask("plan", { item: items, feature: from.situation?.features ?? [] });
  if (!answer.success) throw new Error(answer.message);
  const moves = answer.activities.map((activity, i, all) => ({ activity, features: i === all.length - 1 ? items : [] }));
  const chance = answer.chance > 0 ? `, ${Math.round(100 * answer.chance)}% likely to go as planned` : "";
  const found = moves.length ? `${plural(moves.length, "move")}${chance}` : "the goal holds already";
  const summary = [answer.found ? found : answer.why, ...answer.warnings].join("; ");
  return {
    draft: { goal: items, moves, from },
    note: [
      html("span", {}, html("b", {}, `Preview from step ${count(stepOf(from) ?? 0)}: `), summary, previewAge),
      moves.length > 0 && steps(moves),
      moves.length > 0 && button("Run it", () => set(items)),
      button("Close", close),
    ],
  };
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  handle(() => read(field.value, set));
});
form.addEventListener("keydown", ({ key }) => key === "Escape" && handle(close));
byId("preview").addEventListener("click", () => handle(() => read(field.value, preview)));
byId("clear-goal").addEventListener("click", () => handle(() => read("", set)));

async function setAndShow(items) {
  field.value = (await get("read-goal", { item: items })).text;
  return set(items);
}

// The agent can aim only at what it reads, so it may take other cells for the one that was meant.
// A neighbour's goal is given if that one has no look-alike.
export function goToCell({ items, lookAlikes, neighbour }) {
  if (form.hidden) return;
  handle(async () => {
    if (lookAlikes === 0) return setAndShow(items);
    return {
      draft: { goal: items, moves: [], from: state },
      note: [
        `This cell cannot be told from ${plural(lookAlikes, "other")}, as the agent reads the same in each.`,
        items.length > 0 && button("Go to any of them", () => setAndShow(items)),
        neighbour && button("Go next to it", () => setAndShow(neighbour)),
        button("Close", close),
      ],
    };
  });
}

const labelsChanged = changeDetector();

export function suggestGoals(labels) {
  const sorted = [...new Set(labels)].sort();
  if (document.activeElement !== field && labelsChanged(sorted)) {
    const typed = (label) => (label.endsWith(")") ? label : label.replaceAll(",", "\\,"));
    byId("known-labels").replaceChildren(...sorted.map((label) => html("option", { value: typed(label) })));
  }
}
