// A simulated world or a robot's cells from above, with the agent, its trail and its plan.

import { cellOf } from "./cells.js";
import { byId, changeDetector, setText, show, svg } from "./dom.js";
import { setGoal } from "./goal.js";
import { activityOf, appeal, directionOf, isWanted, nextChoice } from "./words.js";

const size = 60; // of a box, in the drawing's units
const half = size / 2;
const mostLabelled = 600; // boxes, beyond which no label could be read

// Each side's start, from the centre of its box, and its stroke.
const sides = {
  north: [-half, -half, `h${size}`],
  south: [-half, half, `h${size}`],
  west: [-half, -half, `v${size}`],
  east: [half, -half, `v${size}`],
};

const map = byId("map");
const centre = ({ x, y }) => [x * size, -y * size];
const square = ({ x, y }, inset = 0) =>
  `M${x * size - half + inset} ${-y * size - half + inset}h${size - 2 * inset}v${size - 2 * inset}h${2 * inset - size}z`;

const cross = (x, y) => `M${x - 2} ${y - 2}l4 4m0 -4l-4 4`;

const wantsChanged = changeDetector();
const goalChanged = changeDetector();
let drawn = null;
let boxes = [];
let emphasis = 1; // keeps the agent and the walls visible in a large world
let angle = 0;

export function drawMap(state, world) {
  show(map, world);
  setText(byId("world-title"), world ? (world.title ?? `World: ${world.name}`) : "Latest moves");
  if (!world) return;
  const isNew = wantsChanged(state.wants) || world !== drawn;
  drawn = world;
  if (isNew) drawWorld(world);
  const goal = state.plan && state.plan.status !== "reached" ? state.plan.goal : [];
  if (goalChanged(goal) || isNew) drawGoals(goal);
  const here = world.ofRobot ? cellOf(state.situation?.features ?? []) : state.status;
  show(byId("agent"), here);
  drawTrail(state.trail);
  const way = here ? (world.ofRobot ? predictedWay(state) : simulatedWay(state, world)) : [];
  byId("way").setAttribute("points", way.length ? [here, ...way].map(centre).join(" ") : "");
  if (here) drawAgent(state, here, world);
}

function drawWorld(world) {
  boxes = world.boxes;
  // A robot's map grows, so it leaves room for a move into a new cell.
  const margin = world.ofRobot ? half : 5;
  const [xs, ys] = [0, 1].map((axis) => boxes.map((box) => centre(box)[axis]));
  const [left, top] = [xs, ys].map((values) => Math.min(...values) - half - margin);
  const [width, height] = [xs, ys].map((values) => Math.max(...values) - Math.min(...values) + size + 2 * margin);
  map.setAttribute("viewBox", `${left} ${top} ${width} ${height}`);
  emphasis = Math.max(1, Math.max(width, height) / (20 * size));

  const floors = { plain: "", sought: "", avoided: "", obstacle: "" };
  let walls = "";
  let blocked = "";
  for (const box of boxes) {
    floors[box.obstacle ? "obstacle" : appeal(box.labels)] += square(box);
    const [x, y] = centre(box);
    for (const [dx, dy, stroke] of box.walls.map((side) => sides[side])) walls += `M${x + dx} ${y + dy}${stroke}`;
    for (const way of box.blocked ?? []) blocked += cross(x + way.x * (half - 4), y - way.y * (half - 4));
  }
  byId("floor").replaceChildren(
    ...Object.entries(floors).map(([kind, d]) => svg("path", { class: kind, d })),
    svg("path", { id: "walls", d: walls, "stroke-width": 4 * emphasis }),
    svg("path", { id: "blocked", d: blocked }),
  );
  const uses = countLabels();
  byId("labels").replaceChildren(...(boxes.length > mostLabelled ? [] : boxes.map((box) => label(box, uses))));
}

function countLabels() {
  const uses = new Map();
  for (const name of boxes.flatMap((box) => box.labels)) uses.set(name, (uses.get(name) ?? 0) + 1);
  return uses;
}

// The middle of a box is left to the agent. What is sought or avoided goes above
// it, with the box's name, and the other features below.
function label(box, uses) {
  const wanted = box.labels.filter(isWanted);
  const others = (box.contents ?? box.labels).filter((name) => !isWanted(name));
  const name = box.name ?? others.find((other) => uses.get(other) === 1 && other.length <= (wanted.length ? 4 : 9));
  const rest = others.filter((other) => other !== name);
  const text = (kind, x, y, words, room) => words !== "" && svg("text", { class: kind, x, y }, shorten(words, room));
  return svg(
    "g",
    { transform: `translate(${centre(box)})` },
    svg("title", {}, `(${box.x}, ${box.y}) ${box.labels.join(", ")}`),
    svg("rect", { x: -half, y: -half, width: size, height: size }),
    text(appeal(wanted), 6 - half, 16 - half, wanted.join(" "), name ? 4 : 8),
    text("name", half - 6, 16 - half, name ?? "", 9),
    text("feature", 0, half - 7, rest.join(" "), 8),
  );
}

function shorten(text, room) {
  const letters = [...text];
  return letters.length > room ? `${letters.slice(0, room - 1).join("")}…` : text;
}

map.addEventListener("click", ({ clientX, clientY }) => {
  const point = new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM().inverse());
  const box = boxes.find(({ x, y }) => x === Math.round(point.x / size) && y === Math.round(-point.y / size));
  if (box?.labels.length) setGoal(box.goal ?? box.labels);
});

function drawGoals(goal) {
  const meets = ({ labels }, item) => labels.includes(item) || (item.startsWith("not ") && !labels.includes(item.slice(4)));
  const targets = goal.length ? boxes.filter((box) => !box.obstacle && goal.every((item) => meets(box, item))) : [];
  byId("goals").replaceChildren(svg("path", { d: targets.map((box) => square(box, 2)).join("") }));
}

function drawTrail(trail) {
  const points = trail.map(([x, y]) => centre({ x, y }));
  const lines = points.slice(1).map((to, i) => {
    const recency = (i + 1) / (points.length - 1);
    return svg("path", {
      d: `M${points[i]}L${to}`,
      opacity: 0.08 + 0.62 * recency ** 2,
      "stroke-width": (1.5 + 2 * recency) * emphasis,
    });
  });
  byId("trail").replaceChildren(...lines);
}

function movesLeft(plan, now) {
  const isCurrent = plan?.status === "following" && plan.run === now.run && plan.step <= now.step;
  return isCurrent ? plan.moves.slice(now.step - plan.step) : [];
}

const predictedWay = ({ plan, situation }) =>
  movesLeft(plan, situation)
    .map((move) => cellOf(move.features))
    .filter(Boolean);

// The agent's labels need not tell a place of the simulator: this is where its activities lead if none fails.
function simulatedWay({ plan, status }, world) {
  let at = status;
  return movesLeft(plan, status).flatMap((move) => {
    const direction = directionOf(activityOf(move), world);
    return direction ? [(at = { x: at.x + direction.x, y: at.y + direction.y })] : [];
  });
}

function drawAgent(state, here, world) {
  const { status } = state;
  const [x, y] = centre(here);
  const agent = byId("agent");
  agent.classList.toggle("gliding", !status || status.paused || (status.rate > 0 && status.rate <= 5));
  agent.classList.toggle("bumped", state.moves.at(-1)?.experience.failed ?? false);
  agent.style.transform = `translate(${x}px, ${y}px) scale(${emphasis})`;

  const choice = nextChoice(state);
  const direction = choice && directionOf(activityOf(choice.prediction), world.ofRobot ? null : world);
  if (direction) angle = Math.atan2(direction.x, direction.y);
  byId("heading").style.transform = `rotate(${angle}rad)`;
  map.setAttribute("aria-label", `A map with the agent at (${here.x}, ${here.y})`);
}
