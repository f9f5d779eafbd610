// The cells of a map and their labels, in as much detail as can be read at the present scale.

import { byId, show, svg } from "./dom.js";
import { appeal, isWanted } from "./words.js";

export const size = 60; // of a cell, in the drawing's units
export const half = size / 2;

const mostShapes = 128 * 128; // cells, beyond which each is only a pixel
const mostLandmarks = 300;
// In pixels.
const leastLabelled = 38;
const leastLettered = 20;
const letter = { width: 6.5, height: 14 };

// Each side's start, from the centre of its cell, and its stroke.
const sides = {
  north: [-half, -half, `h${size}`],
  south: [-half, half, `h${size}`],
  west: [-half, -half, `v${size}`],
  east: [half, -half, `v${size}`],
};

export const centre = ({ x, y }) => ({ x: x * size, y: -y * size });

export const square = (cell, side = size) => `M${centre(cell).x - side / 2} ${centre(cell).y - side / 2}h${side}v${side}h${-side}z`;

const cross = (x, y) => `M${x - 2} ${y - 2}l4 4m0 -4l-4 4`;

const groundOf = (kind) => (kind.obstacle ? "obstacle" : kind.food ? "sought" : appeal(kind.features));

export class Floor {
  #whole = false;

  constructor(grid) {
    this.grid = grid;
    this.landmarks = findLandmarks(grid);
  }

  draw(viewport) {
    const { grid } = this;
    const seen = cellsInSight(grid, viewport.sight);
    if (!this.#whole) {
      this.#whole = grid.width * grid.height <= mostShapes;
      const area = this.#whole ? grid : seen;
      const asPixels = area.width * area.height > mostShapes;
      show(byId("pixels"), asPixels);
      byId("floor").replaceChildren(...(asPixels ? [] : shapes(grid, area)));
      if (asPixels) paint(grid, area, viewport.scale * size);
    }
    const labels = [];
    if (viewport.scale * size < leastLabelled) labels.push(...declutter(this.landmarks, viewport));
    else each(grid, seen, (cell, kind) => labels.push(...label(cell, kind, grid.uses, viewport.scale)));
    byId("labels").replaceChildren(...labels);
  }
}

function cellsInSight(grid, sight) {
  const left = Math.max(grid.left, Math.round(sight.left / size));
  const right = Math.min(grid.left + grid.width - 1, Math.round((sight.left + sight.width) / size));
  const bottom = Math.max(grid.bottom, Math.round(-(sight.top + sight.height) / size));
  const top = Math.min(grid.bottom + grid.height - 1, Math.round(-sight.top / size));
  return { left, bottom, width: right - left + 1, height: top - bottom + 1 };
}

function each(grid, { left, bottom, width, height }, visit) {
  for (let x = left; x < left + width; x++) {
    for (let y = bottom; y < bottom + height; y++) {
      const kind = grid.kindAt(x, y);
      if (kind) visit({ x, y }, kind);
    }
  }
}

function shapes(grid, area) {
  const grounds = { plain: "", sought: "", avoided: "", obstacle: "" };
  let walls = "";
  let blocked = "";
  each(grid, area, (cell, kind) => {
    grounds[groundOf(kind)] += square(cell);
    const { x, y } = centre(cell);
    for (const [dx, dy, stroke] of kind.walls.map((side) => sides[side])) walls += `M${x + dx} ${y + dy}${stroke}`;
    for (const way of kind.blocked ?? []) blocked += cross(x + way.x * (half - 4), y - way.y * (half - 4));
  });
  return [
    ...Object.entries(grounds).map(([ground, d]) => svg("path", { class: ground, d })),
    svg("path", { id: "walls", d: walls }),
    svg("path", { id: "blocked", d: blocked }),
  ];
}

// They are translucent, and so suit a light page and a dark one.
const tints = { plain: [140, 150, 165, 25], sought: [20, 160, 110, 150], avoided: [230, 130, 40, 130], obstacle: [118, 130, 147, 255] };

function paint(grid, { left, bottom, width, height }, cellPixels) {
  const [columns, rows] = [width, height].map((cells) => Math.ceil(cells * Math.min(1, cellPixels)));
  const image = new ImageData(columns, rows);
  const tintOf = new Map();
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const kind = grid.kindAt(left + Math.floor((column * width) / columns), bottom + height - 1 - Math.floor((row * height) / rows));
      if (!kind) continue;
      if (!tintOf.has(kind)) tintOf.set(kind, tints[groundOf(kind)]);
      image.data.set(tintOf.get(kind), 4 * (row * columns + column));
    }
  }
  const canvas = byId("pixels").firstElementChild;
  Object.assign(canvas, { width: columns, height: rows }).getContext("2d").putImageData(image, 0, 0);
  const corner = centre({ x: left - 0.5, y: bottom + height - 0.5 });
  const box = { ...corner, width: width * size, height: height * size };
  for (const [name, value] of Object.entries(box)) byId("pixels").setAttribute(name, value);
}

const at = (cell, ...children) => svg("g", { transform: `translate(${centre(cell).x},${centre(cell).y})` }, ...children);

// The middle of a cell is left to the agent. What is sought or avoided goes above
// it, with the cell's name, and the other features below.
function label(cell, kind, uses, scale) {
  if (!kind.labels.length && !kind.food) return [];
  const room = Math.floor((scale * size) / Math.max(6, Math.min(6.6 * scale, 7.7))); // letters, which grow only so far
  const wanted = kind.labels.filter(isWanted);
  const others = (kind.contents ?? kind.labels).filter((name) => !isWanted(name));
  const name = kind.name ?? (kind.food ? null : others.find((other) => uses.get(other) === 1 && other.length <= (wanted.length ? 4 : room)));
  const rest = others.filter((other) => other !== name).join(" ") || (kind.food ? "food" : "");
  const text = (role, x, y, words, letters) => words !== "" && svg("text", { class: role, x, y }, shorten(words, letters));
  const parts = [
    kind.food === true && svg("circle", { class: "food" }),
    text(appeal(wanted), 4 - half, 17 - half, wanted.join(" "), name ? room - 4 : room - 1),
    text("name", half - 4, 17 - half, name ?? "", room),
    text("feature", 0, half - 6, rest, room - 1),
  ];
  return [at(cell, parts)];
}

function shorten(text, room) {
  const letters = [...text];
  return letters.length > room ? `${letters.slice(0, room - 1).join("")}…` : text;
}

// From afar a cell shows only its rarest label, and the rarest come first.
function findLandmarks(grid) {
  const landmarks = [];
  grid.each((x, y, { labels, contents = labels, food }) => {
    if (!food && !contents.length) return;
    const [text = "food"] = contents.toSorted((a, b) => grid.uses.get(a) - grid.uses.get(b));
    landmarks.push({ x, y, text, food, uses: food ? 0 : grid.uses.get(text) });
  });
  return landmarks.sort((a, b) => a.uses - b.uses);
}

// Leaves out a landmark that would cover another. In a cell too small for letters it is a dot, with its text above.
function declutter(landmarks, viewport) {
  const { scale, sight } = viewport;
  const isDot = scale * size < leastLettered;
  const placed = [];
  for (const landmark of landmarks) {
    if (placed.length === mostLandmarks || (isDot && landmark.uses > mostLandmarks)) break;
    const { x, y } = centre(landmark);
    if (x < sight.left || x > sight.left + sight.width || y < sight.top || y > sight.top + sight.height) continue;
    const text = shorten(landmark.text, 16);
    const [width, height] = [(text.length * letter.width) / scale, ((isDot ? 2 : 1) * letter.height) / scale];
    const covers = (other) => Math.abs(other.x - x) < (other.width + width) / 2 && Math.abs(other.y - y) < height;
    if (!placed.some(covers)) placed.push({ landmark, text, x, y, width });
  }
  return placed.map(({ landmark, text }) => {
    const hasDot = isDot || landmark.food === true;
    const words = svg("text", { class: `landmark ${appeal([landmark.text])}`, y: (hasDot ? -9 : 4) / scale }, text);
    return at(landmark, hasDot && svg("circle", { class: landmark.food ? "food" : "dot" }), words);
  });
}
