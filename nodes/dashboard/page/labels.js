// The labels of a map's cells, as many as can be read at the present scale.

import { byId, svg } from "./dom.js";
import { cellsInSight, centre, eachCell, half, size } from "./geometry.js";
import { shorten, widthOf } from "./text.js";
import { appeal, isWanted } from "./words.js";

const mostLandmarks = 300;
// In pixels.
const leastLabelled = 38;
const leastLettered = 20;
const landmarkText = { font: "12px", widest: 100, height: 14 };

export function drawLabels(grid, landmarks, viewport) {
  const { scale, sight } = viewport;
  const isFar = scale * size < leastLabelled;
  const labels = isFar ? declutter(landmarks, viewport) : [];
  if (!isFar) eachCell(grid, cellsInSight(grid, sight), (cell, kind) => labels.push(...label(cell, kind, grid.uses, scale)));
  byId("labels").replaceChildren(...labels);
  byId("zoom-hint").style.visibility = isFar && landmarks.some(({ food }) => !food) ? "visible" : "hidden";
}

const at = (cell, ...children) => svg("g", { transform: `translate(${centre(cell).x},${centre(cell).y})` }, ...children);

// The middle of a cell is left to the agent. What is sought or avoided goes above
// it, with the cell's name, and the other features below.
function label(cell, kind, uses, scale) {
  if (!kind.labels.length && !kind.food) return [];
  const font = `${Math.ceil(Math.max(11, Math.min(12 * scale, 14)))}px`; // as in the style sheet
  const room = scale * size - 3;
  const wanted = kind.labels.filter(isWanted);
  const others = (kind.contents ?? kind.labels).filter((name) => !isWanted(name));
  const name = kind.name ?? (kind.food ? null : others.find((other) => uses.get(other) === 1 && widthOf(other, font) <= (wanted.length ? 0.55 : 1) * room));
  const rest = others.filter((other) => other !== name).join(" ") || (kind.food ? "food" : "");
  const text = (role, x, y, words) => words !== "" && svg("text", { class: role, x, y }, words);
  const parts = [
    kind.food === true && svg("circle", { class: "food" }),
    text(appeal(wanted), 4 - half, 17 - half, shorten(wanted.join(" "), room - widthOf(name ?? "", font), font)),
    text("name", half - 4, 17 - half, shorten(name ?? "", room, font)),
    text("feature", 0, half - 6, shorten(rest, room, `bold ${font}`)),
  ];
  return [at(cell, parts)];
}

// From afar a cell shows only its rarest label, and the rarest come first.
// Among those that are as rare, one of a numbered series, as #12 is, comes last.
export function findLandmarks(grid) {
  const seriesOf = (name) => name.replaceAll(/\d+/g, "0");
  const series = Map.groupBy(grid.uses.keys(), seriesOf);
  const commonness = new Map([...grid.uses].map(([name, uses]) => [name, uses + 1 - 1 / series.get(seriesOf(name)).length]));
  const landmarks = [];
  grid.each((x, y, { labels, contents = labels, food }) => {
    if (!food && !contents.length) return;
    const [text = "food"] = contents.toSorted((a, b) => commonness.get(a) - commonness.get(b));
    landmarks.push({ x, y, text, food, uses: food ? 0 : commonness.get(text) });
  });
  return landmarks.sort((a, b) => a.uses - b.uses);
}

// Leaves out a landmark that would cover another. In a cell too small for letters it is a dot, with its text
// above. The text moves aside at the edge of the sight.
function declutter(landmarks, viewport) {
  const { scale, sight } = viewport;
  const { font, widest } = landmarkText;
  const height = landmarkText.height / scale;
  const isDot = scale * size < leastLettered;
  const placed = [];
  for (const landmark of landmarks) {
    if (placed.length === mostLandmarks || (isDot && landmark.uses > mostLandmarks)) break;
    if (!viewport.sees(centre(landmark), sight)) continue;
    const text = shorten(landmark.text, widest, font);
    const width = (widthOf(text, font) + (isDot ? 12 : 2)) / scale;
    const x = Math.max(sight.left + width / 2, Math.min(centre(landmark).x, sight.left + sight.width - width / 2));
    const { y } = centre(landmark);
    const covers = (other) => Math.abs(other.x - x) < (other.width + width) / 2 && Math.abs(other.y - y) < (isDot ? 3 : 1) * height;
    if (!placed.some(covers)) placed.push({ landmark, text, x, y, width });
  }
  return placed.map(({ landmark, text, x, y }) => {
    const hasDot = isDot || landmark.food === true;
    const besideDot = y - sight.top < 1.5 * height ? 17 : -9;
    const offset = { x: x - centre(landmark).x, y: (hasDot ? besideDot : 4) / scale };
    const words = svg("text", { class: `landmark ${appeal([landmark.text])}`, ...offset }, text);
    return at(landmark, hasDot && svg("circle", { class: landmark.food ? "food" : "dot" }), words);
  });
}
