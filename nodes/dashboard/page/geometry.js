// Where a map's cells lie in its drawing.

export const size = 60; // of a cell, in the drawing's units
export const half = size / 2;

export const centre = ({ x, y }) => ({ x: x * size, y: -y * size });

export const square = (cell, side = size) => `M${centre(cell).x - side / 2} ${centre(cell).y - side / 2}h${side}v${side}h${-side}z`;

export function cellsInSight(grid, sight) {
  const left = Math.max(grid.left, Math.round(sight.left / size));
  const right = Math.min(grid.left + grid.width - 1, Math.round((sight.left + sight.width) / size));
  const bottom = Math.max(grid.bottom, Math.round(-(sight.top + sight.height) / size));
  const top = Math.min(grid.bottom + grid.height - 1, Math.round(-sight.top / size));
  return { left, bottom, width: right - left + 1, height: top - bottom + 1 };
}

export function eachCell(grid, { left, bottom, width, height }, visit) {
  for (let x = left; x < left + width; x++) {
    for (let y = bottom; y < bottom + height; y++) {
      const kind = grid.kindAt(x, y);
      if (kind) visit({ x, y }, kind);
    }
  }
}
