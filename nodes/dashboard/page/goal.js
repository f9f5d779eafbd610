// The goal: giving it, a preview of its plan, and what has become of it.

import { ask, get } from "./api.js";
import { command } from "./controls.js";
import { byId, changeDetector, html, setText, show } from "./dom.js";
import { activityOf, aside, count, isWaiting, plural, stepOf } from "./words.js";

const mostListed = 40;

const form = byId("goal-form");
const field = byId("goal");

let state = null;
let redraw = () => {};
// A goal that has not been set, with the plan for it if it was previewed.
let draft = null;
// What the agent has never perceived of the goal that it has.
let doubted = { items: [], doubts: [] };
let requests = 0;

export function onDraft(draw) {
  redraw = draw;
}

const each = (name, values) => values.map((value) => [name, value]);

// Runs what the user asked for last, and shows why if it fails.
async function handle(task) {
  const request = ++requests;
  const result = await task().catch((error) => ({ note: [`Not done: ${error.message}`] }));
  if (request !== requests) return;
  draft = result?.draft ?? null;
  byId("goal-note").replaceChildren(...(result?.note ?? []).filter(Boolean));
  if (result?.set) command("goal", result.set);
  redraw();
}

function button(text, task) {
  const element = html("button", { type: "button" }, text);
  element.addEventListener("click", () => handle(task));
  return element;
}

const set = async (items) => ({ set: items });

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
  const answer = await ask("plan", [...each("item", items), ...each("feature", from.situation?.features ?? [])]);
  if (!answer.success) throw new Error(answer.message);
  const moves = answer.activities.map((activity, i, all) => ({ activity, features: i === all.length - 1 ? items : [] }));
  const chance = answer.chance > 0 ? `, ${Math.round(100 * answer.chance)}% likely to go as planned` : "";
  const found = moves.length ? `${plural(moves.length, "move")}${chance}` : "the goal holds already";
  const summary = [answer.found ? found : answer.why, ...answer.warnings].join("; ");
  return {
    draft: { goal: items, moves, from },
    note: [
      html("span", {}, html("b", {}, `Preview from step ${count(stepOf(from) ?? 0)}: `), summary),
      moves.length > 0 && steps(moves),
      moves.length > 0 && button("Run it", () => set(items)),
      button("Close", async () => null),
    ],
  };
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  handle(() => read(field.value, set));
});
byId("preview").addEventListener("click", () => handle(() => read(field.value, preview)));
byId("clear-goal").addEventListener("click", () => handle(() => read("", set)));

// The agent can aim only at what it reads, so it may take other cells for the one that was meant.
export function goToCell(items, lookAlikes) {
  if (form.hidden) return;
  handle(async () => {
    field.value = (await get("read-goal", each("item", items))).text;
    if (lookAlikes === 0) return set(items);
    return {
      draft: { goal: items, moves: [], from: state },
      note: [
        `This cell cannot be told from ${plural(lookAlikes, "other")}, as the agent reads the same in each.`,
        items.length > 0 && button("Go to any of them", () => set(items)),
        button("Close", async () => null),
      ],
    };
  });
}

// The plan that is drawn in the world, and the state from which its moves start.
export function shownPlan(latest) {
  return draft ?? { goal: isPursued(latest.plan) ? latest.plan.goal : [], moves: movesLeft(latest), from: latest };
}

const isPursued = (plan) => plan && !["none", "reached", "gave_up"].includes(plan.status);

function movesLeft({ plan, situation }) {
  const isCurrent = plan?.status === "following" && plan.run === situation?.run && plan.step <= situation.step;
  const moves = isCurrent ? plan.moves.slice(situation.step - plan.step) : [];
  return moves.map((move) => ({ activity: activityOf(move), features: move.features }));
}

function steps(moves) {
  const listed = moves.slice(0, mostListed).map(({ activity }) => html("li", {}, activity));
  return html("ol", { class: "steps" }, listed, moves.length > mostListed && aside(`and ${moves.length - mostListed} more`));
}

const planChanged = changeDetector();

export function drawGoal(latest) {
  state = latest;
  const { plan, why } = state;
  show(form, plan);
  if (!plan) return;
  const moves = movesLeft(state);
  const doubts = isPursued(plan) && String(doubted.items) === String(plan.goal) ? doubted.doubts : [];
  const reason = why ? `${why[0].toUpperCase()}${why.slice(1)}.` : "";
  const words = [describe(state, reason), ...doubts].join(" ").trim();
  if (!planChanged(words, moves.map((move) => move.activity))) return;
  setText(byId("plan"), words);
  if (moves.length) byId("plan").append(steps(moves));
}

// The decision node's own reason for waiting comes first, whatever it is.
function describe({ plan, situation, choice }, reason) {
  const { goal, status, run, step } = plan;
  const [items, waiting] = [goal.join(", "), isWaiting({ choice })];
  const since = run === situation?.run && situation.step > step ? `, ${plural(situation.step - step, "step")} ago` : "";
  const ended = { reached: `✓ Reached ${items}${since}`, gave_up: `✗ Gave up ${items} after goal_moves` }[status];
  if (ended) return reason ? `${ended}. ${reason}` : ended;
  if (reason) return reason;
  const meanwhile = waiting ? "waits" : "explores";
  return (
    {
      none: waiting ? "There is no goal, so the agent waits." : "",
      pending: `To ${items}, from the next step on.`,
      following: `To ${items}`,
      exploring: `No way to ${items} is known, so the agent explores.`,
      cut_short: `The search for ${items} met search_limit, so the agent ${meanwhile}.`,
      no_plan: `No way to ${items} is known, so the agent waits.`,
    }[status] ?? status
  );
}

// This is for any goal, whoever gave it.
export async function readDoubts() {
  if (!isPursued(state.plan)) return;
  doubted = await get("read-goal", each("item", state.plan.goal));
  drawGoal(state);
}

const labelsChanged = changeDetector();

export function suggestGoals(labels) {
  const sorted = [...new Set(labels)].sort();
  if (document.activeElement !== field && labelsChanged(sorted)) {
    const typed = (label) => (label.endsWith(")") ? label : label.replaceAll(",", "\\,"));
    byId("known-labels").replaceChildren(...sorted.map((label) => html("option", { value: typed(label) })));
  }
}
