// Makes a scene of a situation's atoms: what is joined to what, and what is in what.
// It goes by their shape. A few usual names only make the picture better.

import { parseAtom } from "./atoms.js";

const robotAt = /^((robot|agent)[_-]?at|at([_-](robot|robby|agent))?)$/i;
const inHand = /^(holding|carrying)$/i;
const placeTypes = ["place", "room"];
// For so many readings a place or a link that goes unseen is kept, or faulty sensors would shake the picture.
const readingsKept = 8;

const lastSeen = new Map();
let readings = 0;

const typeOf = ({ name, args }) => (args.length === 1 && name.startsWith("is_") ? name.slice(3) : null);

export const isPlace = (object) => object.links.size > 0 || object.types.some((type) => placeTypes.includes(type));

// Gives the objects by name, the atoms about none, and the names of the predicates behind each part of the picture.
export function sceneOf(labels) {
  const present = new Set(labels);
  readings++;
  for (const [label, reading] of lastSeen) if (readings - reading > readingsKept) lastSeen.delete(label);
  const atoms = [...new Set([...labels, ...lastSeen.keys()])].sort().map(parseAtom);
  const keep = ({ label }) => present.has(label) && lastSeen.set(label, readings);

  const scene = { objects: new Map(), links: [], others: [], key: { robot: new Set(), line: new Set(), inside: new Set() } };
  // The objects are taken by name, or the rooms would change sides as the robot moves.
  for (const name of atoms.flatMap((atom) => atom.args).sort()) {
    scene.objects.set(name, { name, types: [], states: [], links: new Set(), parent: null, children: [], held: [] });
  }
  const objectsOf = (atom) => atom.args.map((name) => scene.objects.get(name));
  const byArity = Map.groupBy(atoms, (atom) => Math.min(atom.args.length, 3));
  const [none, unary, binary, wide] = [0, 1, 2, 3].map((arity) => byArity.get(arity) ?? []);

  for (const atom of unary.filter(typeOf)) {
    objectsOf(atom)[0].types.push(typeOf(atom));
    if (placeTypes.includes(typeOf(atom))) keep(atom);
  }
  const relations = [...Map.groupBy(binary, (atom) => atom.name).values()];
  const links = relations.filter((relation) => isLink(relation, objectsOf));
  for (const atom of links.flat()) {
    const [from, to] = objectsOf(atom);
    from.links.add(to);
    to.links.add(from);
    scene.links.push({ from, to, seen: present.has(atom.label) });
    scene.key.line.add(atom.name);
    keep(atom);
  }
  furnish(scene.objects);

  const rest = [...wide];
  for (const relation of relations.filter((each) => !links.includes(each))) {
    const mayNest = new Set(relation.map((atom) => atom.args[0])).size > relation.length / 2;
    for (const atom of relation.filter(({ label }) => present.has(label))) {
      if (mayNest && nest(...objectsOf(atom))) scene.key.inside.add(atom.name);
      else rest.push(atom);
    }
  }
  rest.push(...placeRobot(scene, unary.filter((atom) => !typeOf(atom))));
  for (const { name, args, label } of rest) scene.objects.get(args[0]).states.push({ text: args.length > 1 ? label : name, label });
  scene.others = none.map((atom) => atom.label);
  return scene;
}

// A relation is drawn as lines if it mostly holds both ways, or between places.
function isLink(relation, objectsOf) {
  const pairs = new Set(relation.map(({ args }) => args.join()));
  const joins = (atom) => atom.args[0] !== atom.args[1] && (pairs.has(atom.args.toReversed().join()) || objectsOf(atom).every(isPlace));
  return relation.filter(joins).length > relation.length / 2;
}

// What is joined only to a room, and is no room itself, stands in it.
function furnish(objects) {
  const isRoom = (object) => object.types.includes("room");
  for (const object of objects.values()) {
    const [room, ...others] = object.links;
    if (room && !others.length && isRoom(room) && !isRoom(object)) adopt(room, object);
  }
}

function adopt(parent, child) {
  child.parent = parent;
  parent.children.push(child);
}

function nest(inner, outer) {
  for (let around = outer; around; around = around.parent) if (around === inner) return false;
  if (inner.parent || inner.links.size) return false;
  adopt(outer, inner);
  return true;
}

// Returns the atoms that are not about the robot.
function placeRobot(scene, atoms) {
  const objectOf = (atom) => scene.objects.get(atom.args[0]);
  const places = atoms.filter((atom) => robotAt.test(atom.name));
  const isFree = (object) => !object.parent && !isPlace(object) && !object.children.length && !object.hasRobot;
  for (const atom of places) objectOf(atom).hasRobot = true;
  scene.robot = places.length ? objectOf(places[0]) : null;
  const held = atoms.filter((atom) => scene.robot && inHand.test(atom.name) && isFree(objectOf(atom)));
  for (const atom of held) {
    objectOf(atom).parent = scene.robot;
    scene.robot.held.push(objectOf(atom));
  }
  for (const { name } of [...places, ...held]) scene.key.robot.add(name);
  return atoms.filter((atom) => !places.includes(atom) && !held.includes(atom));
}

// Puts the outermost objects in columns, so that a line joins only neighbouring columns or one with itself.
// Each group of joined objects has its own.
export function columnsOf(objects) {
  const outermost = [...objects.values()].filter((object) => !object.parent);
  const [groups, done] = [[], new Set()];
  for (const object of outermost) {
    if (done.has(object)) continue;
    const columns = spreadFrom(spreadFrom(object).at(-1)[0]);
    columns.flat().forEach((each) => done.add(each));
    groups.push(columns);
  }
  return groups;
}

function spreadFrom(start) {
  const [columns, reached] = [[], new Set([start])];
  for (let column = [start]; column.length; ) {
    columns.push(column);
    column = column.flatMap((object) => [...object.links].filter((next) => !next.parent && !reached.has(next) && reached.add(next)));
  }
  return columns;
}
