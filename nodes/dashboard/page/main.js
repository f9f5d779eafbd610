// Follows the dashboard node, and hands each state to the panels.

import { get, RequestError, sleep, throttled } from "./api.js";
import { mapOfCells, rememberCells, setCells } from "./cells.js";
import { drawCharts } from "./charts.js";
import { drawCompass } from "./compass.js";
import { drawControls } from "./controls.js";
import { byId, changeDetector, setText, show } from "./dom.js";
import { drawGoal, suggestGoals } from "./goal.js";
import { drawLaws } from "./laws.js";
import { drawMap } from "./map.js";
import { drawMoves } from "./moves.js";
import { drawAges, nameNeurons } from "./neurons.js";
import { drawTroubles } from "./troubles.js";
import { setObjects, setWants } from "./words.js";

let state = null;
let world = null; // stays null on a robot

const readAges = throttled(60, async () => drawAges(await get("ages")));

const readKnowledge = throttled(1000, async () => {
  const { concepts } = await get("concepts");
  const { laws } = await get("laws");
  drawLaws(laws);
  nameNeurons(concepts, laws);
  suggestGoals(concepts);
  rememberCells(concepts);
  drawPlaces();
});

const memoryChanged = changeDetector();

function drawPlaces() {
  const map = world?.boxes.length ? world : mapOfCells(); // a house has no boxes
  drawMap(state, map);
  drawMoves(state.moves, map);
}

function draw() {
  setWants(state.wants);
  setObjects(state.objects);
  drawControls(state, world);
  drawTroubles(state);
  drawGoal(state);
  drawPlaces();
  drawCompass(state, world);
  drawCharts(state, world);
  // A robot that has not moved yet has a plan topic, and may have a saved memory to show.
  const { situation, plan, wants } = state;
  if ((situation || plan) && memoryChanged(situation?.run, situation?.step, wants)) {
    readAges();
    readKnowledge();
  }
}

// The node answers once it has something newer than the state that is shown.
async function update() {
  const next = await get("state", { after: state?.version ?? "" });
  if (next.world_version !== state?.world_version) world = await get("world");
  if (next.cells_version !== state?.cells_version) setCells(await get("cells"));
  if (next.version !== state?.version) {
    state = next;
    draw();
  }
}

function showConnection(error) {
  document.body.classList.toggle("lost", Boolean(error));
  setText(byId("connection"), error ? `Not connected: ${error.message}. Trying again…` : "");
  show(byId("connection"), error);
}

addEventListener("resize", () => state && draw());

for (let lost = false; ;) {
  try {
    if (lost) await get("state"); // which does not wait for news
    showConnection(null);
    lost = false;
    await update();
  } catch (error) {
    if (!(error instanceof RequestError)) reportError(error);
    showConnection(error);
    lost = true;
    await sleep(1000);
  }
  await new Promise(requestAnimationFrame); // so a hidden tab asks for nothing
}
