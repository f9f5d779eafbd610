// The cells of a map, in as much detail as can be seen at the present scale.

import { byId, show, svg } from "./dom.js";
import { cellsInSight, centre, eachCell, half, size, square } from "./geometry.js";
import { appeal } from "./words.js";

const mostShapes = 128 * 128; // cells, beyond which each is only a pixel

// Each side's start, from the centre of its cell, and its stroke.
const sides = {
  north: [-half, -half, `h${size}`],
  south: [-half, half, `h${size}`],
  west: [-half, -half, `v${size}`],
  east: [half, -half, `v${size}`],
};

const cross = (x, y) => `M${x - 2} ${y - 2}l4 4m0 -4l-4 4`;

const groundOf = (kind) => (kind.obstacle ? "obstacle" : kind.food ? "sought" : appeal(kind.features));

export const isSmall = ({ width, height }) => width * height <= mostShapes;

export function drawFloor(grid, viewport) {
  const area = isSmall(grid) ? grid : cellsInSight(grid, viewport.sight);
  const asPixels = !isSmall(area);
  show(byId("pixels"), asPixels);
  byId("floor").replaceChildren(...(asPixels ? [] : shapes(grid, area)));
  if (asPixels) paint(grid, area, viewport.scale * size);
}

function shapes(grid, area) {
  const grounds = { plain: "", sought: "", avoided: "", obstacle: "" };
  let walls = "";
  let blocked = "";
  eachCell(grid, area, (cell, kind) => {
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
