// A robot's known cells, in the shape in which the simulator describes its world.

import { changeDetector } from "./dom.js";
import { directionOf, plural } from "./words.js";

const cellLabel = /^cell_(0|-?[1-9]\d*)_(0|-?[1-9]\d*)$/;
// The default features of perception's walls source.
const wallSides = new Map(["North", "East", "South", "West"].map((side) => [`${side}Wall`, side.toLowerCase()]));

let atlas = { grid: null, cells: [] };
let remembered = [];
let map = null;

// Returns the cell that some features name, or null if they name none or several.
export function cellOf(features) {
  const found = features.map((feature) => cellLabel.exec(feature)).filter(Boolean);
  return found.length === 1 ? { x: Number(found[0][1]), y: Number(found[0][2]), label: found[0][0] } : null;
}

export const mapOfCells = () => map;

export function setCells(latest) {
  atlas = latest;
  rebuild();
}

const rememberedChanged = changeDetector();

// The concepts tell of cells that were visited before the dashboard started.
export function rememberCells(concepts) {
  const strongest = new Map();
  for (const { features } of concepts.toSorted((a, b) => a.strength - b.strength)) {
    const cell = cellOf(features);
    if (cell) strongest.set(cell.label, { features, failed: [] });
  }
  remembered = [...strongest.keys()].sort().map((label) => strongest.get(label));
  if (rememberedChanged(remembered)) rebuild();
}

function rebuild() {
  const boxes = [...new Map([...remembered, ...atlas.cells].map(box).map((b) => [b.name, b])).values()];
  const { grid } = atlas;
  const scale = grid?.header.frame_id ? ` of ${Number(Number(grid.cell_size).toPrecision(3))} m in ${grid.header.frame_id}` : "";
  map = boxes.length ? { ofRobot: true, title: `Map: ${plural(boxes.length, "cell")}${scale}`, boxes } : null;
}

function box({ features, failed }) {
  const { x, y, label } = cellOf(features);
  const walls = features.map((feature) => wallSides.get(feature)).filter(Boolean);
  const isOpen = (direction) => direction && !walls.some((side) => direction.names[0].includes(side));
  return {
    x,
    y,
    name: `${x},${y}`,
    labels: features,
    contents: features.filter((feature) => feature !== label && !wallSides.has(feature)),
    goal: [label],
    walls,
    // A cross is for a Failure that no wall explains.
    blocked: failed.map((activity) => directionOf(activity)).filter(isOpen),
  };
}
