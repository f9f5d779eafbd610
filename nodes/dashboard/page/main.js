// Follows the dashboard node, and hands each state to the panels.

import { get, RequestError, sleep, throttled } from "./api.js";
import { gridOfCells, rememberCells, setCells } from "./cells.js";
import { drawCharts } from "./charts.js";
import { drawCompass } from "./compass.js";
import { drawControls } from "./controls.js";
import { byId, changeDetector, setText, show } from "./dom.js";
import { draft, drawGoal, onDraft, suggestGoals } from "./goal.js";
import { gridOfMap } from "./grid.js";
import { bindLaws, setLaws } from "./laws.js";
import { drawMap } from "./map.js";
import { drawMoves } from "./moves.js";
import { drawAges, nameNeurons } from "./neurons.js";
import { drawObjects } from "./objects.js";
import { drawPlan, readDoubts, standingPlan } from "./plan.js";
import { drawTroubles } from "./troubles.js";
import { setObjects, setWants } from "./words.js";

const longestSilence = 3000; // milliseconds; the node answers within a second even with no news

let state = null;
// All stay null on a robot. A simulated world has a grid, or else is a house with chores.
let world = null;
let worldGrid = null;
let chores = null;

const readAges = throttled(60, async () => drawAges(await get("ages")));

const readKnowledge = throttled(1000, async () => {
  const { concepts } = await get("concepts");
  const { laws } = await get("laws");
  const origins = await get("origins");
  // Only the rule evidence counts tries, or can be told a law.
  const isCounted = Object.keys(origins).length > 0 || laws.some((law) => law.tried > 0);
  setLaws(laws, origins, (await get("diff")).departures ?? [], isCounted);
  nameNeurons(concepts, laws, isCounted);
  suggestGoals(state.objects ? (state.situation?.features ?? []) : concepts.flatMap((concept) => concept.features));
  rememberCells(concepts);
  drawWorld();
  await readDoubts();
});

const memoryChanged = changeDetector();

function describeChores() {
  if (!chores?.goals.length) return [];
  const { goals, done } = chores;
  if (done === goals.length) return ["every chore is done"];
  return [`chore ${done + 1} of ${goals.length}, which comes back until it is done: ${goals[done].join(", ")}`];
}

function drawWorld() {
  drawGoal(state);
  const grid = worldGrid ?? gridOfCells();
  const scene = state.objects && !grid ? state.situation : null;
  const plan = draft ?? standingPlan(state);
  const title = world ? `World: ${world.name}` : "World";
  setText(byId("world-title"), grid?.title ?? (grid || scene ? title : "Latest moves"));
  setText(byId("world-note"), scene ? ["as the agent reads it", ...describeChores()].join(" · ") : "");
  drawMap(state, grid, world, plan);
  drawObjects(scene, plan);
  drawMoves(state.moves, grid || scene);
}

function draw() {
  setWants(state.wants);
  setObjects(state.objects);
  document.body.classList.toggle("objects", state.objects);
  drawControls(state, world);
  drawTroubles(state);
  drawPlan(state);
  drawWorld();
  drawCompass(state, world);
  drawCharts(state, world);
  bindLaws(state);
  // A robot that has not moved yet has a plan topic, and may have a saved memory to show.
  const { situation, plan, wants, amendments } = state;
  if ((situation || plan) && memoryChanged(situation?.run, situation?.step, plan?.goal, wants, amendments)) {
    if (!state.objects) readAges();
    readKnowledge();
  }
}

// The node answers once it has something newer than the state that is shown.
async function update() {
  const watchdog = setTimeout(() => showConnection("Nothing is coming from the dashboard node. What you see is old."), longestSilence);
  const next = await get("state", { after: state?.version ?? "" }).finally(() => clearTimeout(watchdog));
  // After a restart nothing of the page is still true, and its own code may be another.
  if (state && next.life !== state.life) return new Promise(() => location.reload());
  showConnection(next.silent.length ? `Nothing is coming from ${next.silent.join(", ")}. What you see may be old.` : "");
  if (next.world_version !== state?.world_version) {
    const latest = await get("world");
    const map = latest.map ?? latest.sketch;
    [world, worldGrid, chores] = [latest.world ?? null, map ? gridOfMap(map, !latest.map) : null, latest.chores];
  }
  if (next.cells_version !== state?.cells_version) setCells(await get("cells"));
  if (next.version !== state?.version) {
    state = next;
    draw();
  }
}

function showConnection(trouble) {
  document.body.classList.toggle("lost", Boolean(trouble));
  setText(byId("connection"), trouble);
  show(byId("connection"), trouble);
}

onDraft(drawWorld);
addEventListener("resize", () => state && draw());

for (;;) {
  try {
    await update();
  } catch (error) {
    if (!(error instanceof RequestError)) reportError(error);
    showConnection(`Not connected: ${error.message}. Trying again…`);
    await sleep(1000);
  }
  await new Promise(requestAnimationFrame); // so a hidden tab asks for nothing
}
