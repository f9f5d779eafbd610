// What has become of the agent's goal: the moves that remain, or why there are none.

import { get } from "./api.js";
import { byId, changeDetector, html, setText } from "./dom.js";
import { activityOf, aside, isWaiting, nextChoice, plural } from "./words.js";

const mostListed = 40;

let state = null;
// What the agent has never perceived of the goal that it has.
let doubted = { items: [], doubts: [] };

// The plan as it is drawn in the world, with the state from which its moves start.
export const standingPlan = (from) => ({ goal: isPursued(from.plan) ? from.plan.goal : [], moves: movesLeft(from), from });

const isPursued = (plan) => plan && !["none", "reached", "gave_up"].includes(plan.status);

function movesLeft({ plan, situation }) {
  const isCurrent = plan?.status === "following" && plan.run === situation?.run && plan.step <= situation.step;
  const moves = isCurrent ? plan.moves.slice(situation.step - plan.step) : [];
  return moves.map((move) => ({ activity: activityOf(move), features: move.features }));
}

export function steps(moves) {
  const listed = moves.slice(0, mostListed).map(({ activity }) => html("li", {}, activity));
  return html("ol", { class: "steps" }, listed, moves.length > mostListed && aside(`and ${moves.length - mostListed} more`));
}

const planChanged = changeDetector();

export function drawPlan(latest) {
  state = latest;
  const { plan, why } = state;
  if (!plan) return;
  const moves = movesLeft(state);
  const doubts = isPursued(plan) && String(doubted.items) === String(plan.goal) ? doubted.doubts : [];
  const reason = why ? `${why[0].toUpperCase()}${why.slice(1)}.` : "";
  const words = [describe(reason), ...doubts].join(" ").trim();
  if (!planChanged(words, moves.map((move) => move.activity))) return;
  setText(byId("plan"), words);
  if (moves.length) byId("plan").append(steps(moves));
}

// The decision node's own reason for waiting comes first, whatever it is.
function describe(reason) {
  const { plan, situation } = state;
  const { goal, status, run, step } = plan;
  const [items, waiting] = [goal.join(", "), isWaiting(state)];
  const since = run === situation?.run && situation.step > step ? `, ${plural(situation.step - step, "step")} ago` : "";
  const ended = { reached: `✓ Reached ${items}${since}`, gave_up: `✗ Gave up ${items} after goal_moves` }[status];
  if (ended) return reason ? `${ended}. ${reason}` : ended;
  if (reason) return reason;
  const meanwhile = waiting ? "waits" : "explores";
  const chosen = nextChoice(state);
  const start = chosen ? `after the move ${activityOf(chosen.prediction)}, which is already chosen` : "from the next step on";
  return (
    {
      none: waiting ? "There is no goal, so the agent waits." : "",
      pending: `To ${items}, ${start}.${state.status?.paused ? " Resume to run it." : ""}`,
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
  doubted = await get("read-goal", { item: state.plan.goal });
  drawPlan(state);
}
