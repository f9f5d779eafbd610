// A world of objects, as the agent reads it, with the goal and the plan where they take place.

import { isVariable, parseAtom } from "./atoms.js";
import { byId, changeDetector, html, show, svg } from "./dom.js";
import { columnsOf, isPlace, sceneOf } from "./scene.js";
import { appeal, aside, chip } from "./words.js";

const mostMarked = 30; // moves

const stage = byId("scene");
const readingChanged = changeDetector();
const planChanged = changeDetector();
let scene = null;
let elements = new Map();

export function drawObjects(situation, plan) {
  show(byId("scene-frame"), situation);
  if (!situation) return;
  const isNew = readingChanged(situation.features, situation.step);
  if (isNew) scene = sceneOf(situation.features);
  const moves = plan.moves.slice(0, mostMarked).map((move) => move.activity);
  if (!planChanged(plan.goal, moves) && !isNew) return;

  const marks = Map.groupBy([...goalMarks(plan.goal, situation.features), ...moveMarks(moves)], (mark) => mark.object);
  const place = (object) => card(object, marks);
  elements = new Map();
  const groups = columnsOf(scene.objects);
  const [joined, alone] = [groups.filter((columns) => columns.length > 1), groups.filter((columns) => columns.length === 1)];
  byId("scene-objects").replaceChildren(
    ...joined.map((columns) => {
      const layout = columns.some((column) => column.length > 1) ? "joined crowded" : "joined";
      return html("div", { class: layout }, columns.map((column) => html("div", {}, column.map(place))));
    }),
    ...(alone.length ? [html("div", { class: "alone" }, alone.flat(2).map(place))] : []),
  );
  const key = Object.entries(scene.key).filter(([, names]) => names.size);
  byId("scene-key").replaceChildren(
    ...scene.others.map((label) => chip(label)),
    aside(key.map(([part, names]) => `${part}: ${[...names].join(", ")}`).join(" · ")),
  );
  drawLinks();
  followRobot();
}

// What is still wanted shows as an outline, in the last object that it names.
function goalMarks(goal, features) {
  const wanted = goal.filter((item) => !item.startsWith("not ") && !features.includes(item)).map(parseAtom);
  return wanted
    .filter(({ args }) => args.length && !isVariable(args.at(-1)))
    .map(({ label, name, args }) => ({
      object: scene.objects.get(args.at(-1)),
      element: html("span", { class: "wanted", title: `Goal: ${label}` }, `⚑ ${args.length === 2 ? args[0] : name}`),
    }));
}

// A move shows at the place that it names, or else where the robot will then be.
function moveMarks(moves) {
  let place = scene.robot;
  return moves.map((move, i) => {
    const { name, args } = parseAtom(move);
    const named = args.map((arg) => scene.objects.get(arg)).filter(Boolean);
    place = (scene.robot ? named.findLast(isPlace) : named[0]) ?? place;
    const text = args.length === 1 && named[0] === place ? name : move;
    return { object: place, element: html("span", { class: "step", title: move }, html("i", {}, String(i + 1)), text) };
  });
}

function card(object, marks) {
  const { name, types, states, children, held, hasRobot } = object;
  const inner = (child) => card(child, marks);
  const isLarge = isPlace(object) || hasRobot || (!object.parent && children.length > 0);
  const role = !isLarge ? "thing" : object.parent ? "furniture" : "room";
  const kinds = types.filter((type) => !["place", "thing", role].includes(type));
  const mood = appeal([...types.map((type) => `is_${type}(${name})`), ...states.map((state) => state.label)]);
  const heading = [html("b", {}, name), aside(kinds.join(", ")), ...states.map(({ text, label }) => html("em", { title: label }, text))];
  const things = children.filter((child) => !isPlace(child)).map(inner);
  const robot = hasRobot === true && html("div", { class: "robot", title: "The robot" }, robotIcon(), held.map(inner));
  const own = (marks.get(object) ?? []).map((mark) => mark.element);
  const element = html(
    "div",
    { class: `object ${role} ${mood}`, "data-object": name },
    html("p", { title: types.join(", ") }, heading),
    html("div", { class: "contents" }, robot, things, own),
    children.filter(isPlace).map(inner),
  );
  elements.set(object, element);
  return element;
}

const robotIcon = () => svg("svg", { viewBox: "0 0 24 24", role: "img", "aria-label": "robot" }, svg("use", { href: "#robot-icon" }));

function drawLinks() {
  if (!scene) return;
  const origin = byId("scene-links").getBoundingClientRect();
  const boxOf = (object) => {
    const { left, right, top, bottom } = elements.get(object).getBoundingClientRect();
    return { left: left - origin.left, right: right - origin.left, y: (top + bottom) / 2 - origin.top };
  };
  const paths = scene.links
    .filter(({ from, to, seen }) => seen && !from.parent && !to.parent && from !== to)
    .map(({ from, to }) => {
      const [a, b] = [boxOf(from), boxOf(to)];
      const [start, end] = a.right < b.left ? [a.right, b.left] : b.right < a.left ? [a.left, b.right] : [a.right, b.right];
      const bend = Math.abs(start - end) < 1 ? start + 16 : (start + end) / 2;
      return svg("path", { d: `M${start} ${a.y}C${bend} ${a.y} ${bend} ${b.y} ${end} ${b.y}` });
    });
  byId("scene-links").lastElementChild.replaceChildren(...paths);
}

new ResizeObserver(drawLinks).observe(byId("scene-objects"));

const robotMoved = changeDetector();

// It scrolls only the scene, and never the page.
function followRobot() {
  if (!scene.robot || !robotMoved(scene.robot.name)) return;
  const [place, frame] = [elements.get(scene.robot), stage].map((element) => element.getBoundingClientRect());
  const offset = (start, end) => (place[start] < frame[start] || place[end] > frame[end] ? place[start] - frame[start] - 40 : 0);
  stage.scrollBy(offset("left", "right"), offset("top", "bottom"));
}
