// A simulated world or a robot's cells from above, with the agent, its trail and its plan.

import { cellOf } from "./cells.js";
import { byId, changeDetector, setText, show, svg } from "./dom.js";
import { centre, Floor, half, size, square } from "./floor.js";
import { goToCell } from "./goal.js";
import { Viewport } from "./viewport.js";
import { activityOf, directionOf, nextChoice } from "./words.js";

const mostFramed = 2000;
const leastScale = 0.55; // below which the agent and the lines shrink no further

const map = byId("map");
const viewport = new Viewport(map, drawSight, onClick);
const wantsChanged = changeDetector();
const goalChanged = changeDetector();
const placeChanged = changeDetector();
let floor = null;
let targets = [];
let here = null;
let angle = 0;

export function drawMap(state, grid, world, plan) {
  show(byId("map-frame"), grid);
  if (!grid) return;
  const isNew = wantsChanged(state.wants) || grid !== floor?.grid;
  if (isNew) setGrid(grid);
  if (goalChanged(plan.goal) || isNew) {
    targets = grid.cellsOf(plan.goal);
    drawGoals();
  }
  const placeIn = ({ situation, status }) => (grid.ofRobot ? cellOf(situation?.features ?? []) : status);
  const wasSeen = here && viewport.sees(centre(here));
  here = placeIn(state);
  show(byId("agent"), here);
  drawTrail(state.trail);
  drawWay(plan, placeIn(plan.from), grid, world);
  if (!here) return;
  drawAgent(state, grid.ofRobot ? null : world);
  if (placeChanged(here.x, here.y) && wasSeen && !viewport.sees(centre(here))) viewport.moveTo(centre(here));
}

function setGrid(grid) {
  floor = new Floor(grid);
  // A robot's map grows, so it leaves room for a move into a new cell.
  const margin = grid.ofRobot ? half : 5;
  const corner = centre({ x: grid.left, y: grid.bottom + grid.height - 1 });
  const [width, height] = [grid.width, grid.height].map((cells) => cells * size + 2 * margin);
  map.style.aspectRatio = Math.max(0.8, Math.min(width / height, 2));
  viewport.setBounds({ left: corner.x - half - margin, top: corner.y - half - margin, width, height });
}

function drawSight() {
  if (!floor || !map.clientWidth) return;
  map.style.setProperty("--pixel", `${1 / viewport.scale}px`);
  map.style.setProperty("--emphasis", emphasis());
  floor.draw(viewport);
  drawGoals();
}

const emphasis = () => Math.max(1, leastScale / viewport.scale);

const cellAt = ({ x, y }) => ({ x: Math.round(x / size), y: Math.round(-y / size) });

function onClick(point) {
  const { grid, landmarks } = floor;
  // From afar a cell is too small to hit, so a landmark's dot counts for it.
  const distance = (cell) => Math.hypot(centre(cell).x - point.x, centre(cell).y - point.y) * viewport.scale;
  const { x, y } = (viewport.scale * size < 12 && landmarks.find((cell) => distance(cell) < 6)) || cellAt(point);
  const kind = grid.kindAt(x, y);
  if (!kind || kind.obstacle) return;
  const goal = grid.goalFor(kind);
  goToCell(goal, (goal.length ? grid.cellsOf(goal).length : [...grid.counts.values()].reduce((a, b) => a + b)) - 1);
}

map.addEventListener("pointermove", (event) => {
  const { x, y } = cellAt(viewport.pointOf(event));
  const kind = floor?.grid.kindAt(x, y);
  setText(byId("cell-title"), kind ? `(${x}, ${y}) ${kind.features.join(", ")}` : "");
});

byId("zoom-in").addEventListener("click", () => viewport.zoomBy(2, here && viewport.sees(centre(here)) ? centre(here) : undefined));
byId("zoom-out").addEventListener("click", () => viewport.zoomBy(1 / 2));
byId("zoom-all").addEventListener("click", () => viewport.zoomBy(0));

function drawGoals() {
  const side = targets.length > 16 ? size - 4 : Math.max(size - 4, 14 / viewport.scale);
  const framed = targets.length > mostFramed ? targets.filter((cell) => viewport.sees(centre(cell))) : targets;
  byId("goals").setAttribute("d", framed.length > mostFramed ? "" : framed.map((cell) => square(cell, side)).join(""));
}

// A move that leaves at one edge and comes in at the other has no line.
const line = (cells) =>
  cells
    .map((cell, i) => {
      const isStep = i > 0 && Math.max(Math.abs(cell.x - cells[i - 1].x), Math.abs(cell.y - cells[i - 1].y)) <= 1;
      return `${isStep ? "L" : "M"}${centre(cell).x},${centre(cell).y}`;
    })
    .join("");

function drawTrail(trail) {
  const cells = trail.map(([x, y]) => ({ x, y }));
  const lines = cells.slice(1).map((to, i) => {
    const recency = (i + 1) / (cells.length - 1);
    const path = svg("path", { d: line([cells[i], to]), opacity: 0.08 + 0.62 * recency ** 2 });
    path.style.setProperty("--recency", recency);
    return path;
  });
  byId("trail").replaceChildren(...lines);
}

function drawWay(plan, from, grid, world) {
  const way = from && plan.moves.length ? (grid.ofRobot ? predictedWay(from, plan.moves) : grid.way(from, plan.moves, world)) : [];
  byId("way").setAttribute("d", way.length > 1 ? line(way) : "");
}

// A preview expects no cells, so there the names of its moves must tell.
function predictedWay(from, moves) {
  const way = [from];
  for (const { activity, features } of moves) {
    const { x = 0, y = 0 } = directionOf(activity) ?? {};
    way.push(cellOf(features) ?? { x: way.at(-1).x + x, y: way.at(-1).y + y });
  }
  return way;
}

function drawAgent(state, world) {
  const { status } = state;
  const { x, y } = centre(here);
  const agent = byId("agent");
  agent.classList.toggle("gliding", !status || status.paused || (status.rate > 0 && status.rate <= 5));
  agent.classList.toggle("bumped", state.moves.at(-1)?.experience.failed ?? false);
  agent.style.transform = `translate(${x}px, ${y}px) scale(var(--emphasis, 1))`;

  const choice = nextChoice(state);
  const direction = choice && directionOf(activityOf(choice.prediction), world);
  if (direction) angle = Math.atan2(direction.x, direction.y);
  byId("heading").style.transform = `rotate(${angle}rad)`;
  map.setAttribute("aria-label", `A map with the agent at (${here.x}, ${here.y})`);
}
