// A simulated world or a robot's cells from above, with the agent, its trail and its plan.

import { byId, changeDetector, setText, show, svg } from "./dom.js";
import { drawFloor, isSmall } from "./floor.js";
import { centre, half, size, square } from "./geometry.js";
import { goToCell } from "./goal.js";
import { drawLabels, findLandmarks } from "./labels.js";
import { Viewport } from "./viewport.js";
import { activityOf, directionOf, nextChoice } from "./words.js";

const mostFramed = 2000;
const leastScale = 0.55; // below which the agent and the lines shrink no further

const map = byId("map");
const viewport = new Viewport(map, drawSight, onClick);
const wantsChanged = changeDetector();
const goalChanged = changeDetector();
const placeChanged = changeDetector();
let shown = null; // the grid, with what is kept of its drawing
let targets = [];
let here = null;
let angle = 0;

export function drawMap(state, grid, world, plan) {
  show(byId("map-frame"), grid);
  if (!grid) return;
  const isNew = wantsChanged(state.wants) || grid !== shown?.grid;
  if (isNew) setGrid(grid);
  if (goalChanged(plan.goal) || isNew) {
    targets = grid.cellsOf(plan.goal);
    drawGoals();
  }
  const wasSeen = here && viewport.sees(centre(here));
  here = grid.placeIn(state);
  show(byId("agent"), here);
  drawTrail(state.trail);
  drawWay(plan, grid, world);
  drawMisreading(state, grid);
  if (!here) return;
  drawAgent(state, world);
  if (placeChanged(here.x, here.y) && wasSeen && !viewport.sees(centre(here))) viewport.moveTo(centre(here));
}

function setGrid(grid) {
  shown = { grid, landmarks: findLandmarks(grid), isWhole: false };
  // A robot's map grows, so it leaves room for a move into a new cell.
  const margin = grid.ofRobot ? half : 5;
  const corner = centre({ x: grid.left, y: grid.bottom + grid.height - 1 });
  const [width, height] = [grid.width, grid.height].map((cells) => cells * size + 2 * margin);
  map.style.aspectRatio = Math.max(0.8, Math.min(width / height, 2));
  viewport.setBounds({ left: corner.x - half - margin, top: corner.y - half - margin, width, height });
}

function drawSight() {
  if (!shown || !map.clientWidth) return;
  map.style.setProperty("--pixel", `${1 / viewport.scale}px`);
  map.style.setProperty("--emphasis", emphasis());
  if (!shown.isWhole) drawFloor(shown.grid, viewport);
  shown.isWhole = isSmall(shown.grid);
  drawLabels(shown.grid, shown.landmarks, viewport);
  drawGoals();
}

const emphasis = () => Math.max(1, leastScale / viewport.scale);

const cellAt = ({ x, y }) => ({ x: Math.round(x / size), y: Math.round(-y / size) });

function onClick(point) {
  const { grid, landmarks } = shown;
  // From afar a cell is too small to hit, so a landmark's dot counts for it.
  const distance = (cell) => Math.hypot(centre(cell).x - point.x, centre(cell).y - point.y) * viewport.scale;
  const { x, y } = (viewport.scale * size < 12 && landmarks.find((cell) => distance(cell) < 6)) || cellAt(point);
  const aim = grid.aimAt(x, y);
  if (aim) goToCell(aim);
}

map.addEventListener("pointermove", (event) => {
  const { x, y } = cellAt(viewport.pointOf(event));
  const kind = shown?.grid.kindAt(x, y);
  setText(byId("cell-title"), kind ? `(${x}, ${y}) ${kind.features.join(", ")}` : "");
});

byId("zoom-in").addEventListener("click", () => viewport.zoomBy(2, here && viewport.sees(centre(here)) ? centre(here) : undefined));
byId("zoom-out").addEventListener("click", () => viewport.zoomBy(1 / 2));
byId("zoom-all").addEventListener("click", () => viewport.zoomBy(0));

function drawGoals() {
  const side = targets.length > 16 ? size - 4 : Math.max(size - 4, 14 / viewport.scale);
  const { sight } = viewport;
  const framed = targets.length > mostFramed ? targets.filter((cell) => viewport.sees(centre(cell), sight)) : targets;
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

function drawWay(plan, grid, world) {
  const from = grid.placeIn(plan.from);
  const way = from ? grid.way(from, plan.moves, world) : [];
  byId("way").setAttribute("d", way.length > 1 ? line(way) : "");
}

// The map shows the truth, but the agent predicts and plans by what it has read.
function drawMisreading({ situation, status }, grid) {
  if (!grid.knowsReadings || !situation || situation.run !== status?.run || situation.step !== status.step) return;
  const truth = grid.kindAt(status.x, status.y)?.features ?? [];
  const beyond = (verb, these, those) => {
    const others = these.filter((feature) => !those.includes(feature));
    return others.length ? [`${verb} ${others.join(", ")}`] : [];
  };
  const faults = [...beyond("wrongly has", situation.features, truth), ...beyond("lacks", truth, situation.features)].join(", and ");
  setText(byId("misreading"), faults && `The agent's reading ${faults}.`);
  if (faults) show(byId("misreading"), true); // and it keeps its room, or the map would shake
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
