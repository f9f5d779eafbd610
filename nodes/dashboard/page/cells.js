// A robot's known cells, as a grid.

import { changeDetector } from "./dom.js";
import { Grid } from "./grid.js";
import { directionOf, plural } from "./words.js";

const cellLabel = /^cell_(0|-?[1-9]\d*)_(0|-?[1-9]\d*)$/;
// The default features of perception's walls source.
const wallSides = new Map(["North", "East", "South", "West"].map((side) => [`${side}Wall`, side.toLowerCase()]));

let atlas = { grid: null, cells: [] };
let remembered = [];
let known = null;

// Returns the cell that some features name, or null if they name none or several.
function cellOf(features) {
  const found = features.map((feature) => cellLabel.exec(feature)).filter(Boolean);
  return found.length === 1 ? { x: Number(found[0][1]), y: Number(found[0][2]), label: found[0][0] } : null;
}

// A robot has only its readings to say where it is, and its predictions to say where a plan leads.
class RobotGrid extends Grid {
  ofRobot = true;

  placeIn({ situation }) {
    return cellOf(situation?.features ?? []);
  }

  // A preview expects no cells, so there the names of its moves must tell.
  way(from, moves) {
    const way = [from];
    for (const { activity, features } of moves) {
      const { x = 0, y = 0 } = directionOf(activity) ?? {};
      way.push(cellOf(features) ?? { x: way.at(-1).x + x, y: way.at(-1).y + y });
    }
    return way;
  }
}

export const gridOfCells = () => known;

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
  const cells = new Map([...remembered, ...atlas.cells].map(kindOf).map((kind) => [kind.name, kind]));
  const { grid } = atlas;
  const scale = grid?.header.frame_id ? ` of ${Number(Number(grid.cell_size).toPrecision(3))} m in ${grid.header.frame_id}` : "";
  known = cells.size ? new RobotGrid({ ...placesOf(cells), title: `Map: ${plural(cells.size, "cell")}${scale}` }) : null;
}

function placesOf(cells) {
  const extreme = (pick, axis) => [...cells.values()].map((cell) => cell[axis]).reduce((a, b) => pick(a, b));
  const [left, bottom] = [extreme(Math.min, "x"), extreme(Math.min, "y")];
  return {
    left,
    bottom,
    width: extreme(Math.max, "x") - left + 1,
    height: extreme(Math.max, "y") - bottom + 1,
    kindAt: (x, y) => cells.get(`${x},${y}`),
    each: (visit) => cells.forEach((kind) => visit(kind.x, kind.y, kind)),
  };
}

function kindOf({ features, failed }) {
  const { x, y, label } = cellOf(features);
  const walls = features.map((feature) => wallSides.get(feature)).filter(Boolean);
  const isOpen = (direction) => direction && !walls.some((side) => direction.names[0].includes(side));
  return {
    x,
    y,
    name: `${x},${y}`,
    features,
    labels: features,
    contents: features.filter((feature) => feature !== label && !wallSides.has(feature)),
    goal: [label],
    walls,
    // A cross is for a Failure that no wall explains.
    blocked: failed.map((activity) => directionOf(activity)).filter(isOpen),
  };
}
