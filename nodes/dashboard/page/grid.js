// A grid world: what is in each cell, which cells a goal means, and where a plan leads.

import { compass, directionOf } from "./words.js";

const blank = { labels: [], features: [], walls: [], exits: [] };
const mostWalks = 64;

const meets = ({ features }, item) => features.includes(item) || (item.startsWith("not ") && !features.includes(item.slice(4)));

export class Grid {
  // Its places are { left, bottom, width, height, kindAt(x, y), each(visit(x, y, kind)) }.
  constructor(places) {
    Object.assign(this, places);
    this.counts = new Map(); // of the cells of each kind that the agent can be in
    this.each((x, y, kind) => kind.obstacle || this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1));
    this.uses = new Map(); // of each feature
    for (const [{ features }, count] of this.counts) {
      for (const feature of features) this.uses.set(feature, (this.uses.get(feature) ?? 0) + count);
    }
  }

  #kindsOf(goal) {
    return [...this.counts.keys()].filter((kind) => goal.every((item) => meets(kind, item)));
  }

  cellsOf(goal) {
    const kinds = new Set(this.#kindsOf(goal));
    const cells = [];
    if (goal.length && kinds.size) this.each((x, y, kind) => kinds.has(kind) && cells.push({ x, y }));
    return cells;
  }

  // A cell's goal, the number of other cells that meet it, and the goal of a neighbour that no other meets.
  aimAt(x, y) {
    const aim = (kind) => {
      const items = this.#goalFor(kind);
      return { items, lookAlikes: this.#kindsOf(items).reduce((sum, each) => sum + this.counts.get(each), -1) };
    };
    const kind = this.kindAt(x, y);
    if (!kind || kind.obstacle) return null;
    const beside = compass.filter(({ names }) => kind.exits?.includes(names[0])).map((way) => this.kindAt(x + way.x, y + way.y));
    return { ...aim(kind), neighbour: beside.filter((each) => this.counts.has(each)).map(aim).find(({ lookAlikes }) => !lookAlikes)?.items };
  }

  // The simulator says where the agent is.
  placeIn({ status }) {
    return status;
  }

  // The goal that tells a cell from as many others as can be: its name, or else
  // all that is read there, and the absence of what is read in others besides.
  #goalFor({ features, goal }) {
    const name = features.find((feature) => this.uses.get(feature) === 1);
    if (goal || name) return goal ?? [name];
    const items = [...features];
    for (const other of this.counts.keys()) {
      if (!items.every((item) => meets(other, item))) continue;
      const extras = other.features.filter((feature) => !features.includes(feature));
      if (extras.length) items.push(`not ${extras.reduce((a, b) => (this.uses.get(b) > this.uses.get(a) ? b : a))}`);
    }
    return items;
  }

  // The cells through which some moves lead. Where moves slip a plan may count on that, so
  // this is the walk that best fits what it expects. It ends where the plan meets a wall.
  way(from, moves, world) {
    let walks = [{ x: from.x, y: from.y, cost: 0 }];
    for (const { activity, features } of moves) {
      const next = walks.flatMap((walk) => this.#steps(walk, directionOf(activity, world), features, world));
      if (!next.length) break;
      const cheapest = new Map(next.sort((a, b) => b.cost - a.cost).map((walk) => [`${walk.x},${walk.y}`, walk]));
      walks = [...cheapest.values()].sort((a, b) => a.cost - b.cost).slice(0, mostWalks);
    }
    const cells = [];
    for (let walk = walks[0]; walk; walk = walk.before) cells.unshift(walk);
    return cells;
  }

  #steps(before, meant, expected, world) {
    const ring = compass.filter(({ names }) => world.directions.includes(names[0]));
    const beside = (turn) => ring.at((ring.indexOf(meant) + turn) % ring.length);
    const wrap = (value, least, length) => least + ((value - least + length) % length);
    return (this.slips ? [meant, beside(-1), beside(1)] : [meant])
      .filter((direction) => this.kindAt(before.x, before.y)?.exits.includes(direction?.names[0]))
      .map((direction) => {
        const [x, y] = [wrap(before.x + direction.x, this.left, this.width), wrap(before.y + direction.y, this.bottom, this.height)];
        const surprises = expected.filter((item) => !meets(this.kindAt(x, y) ?? blank, item)).length;
        return { x, y, before, cost: before.cost + (direction === meant ? 0 : 1) + 4 * surprises };
      });
  }
}

// Takes the simulator's map, which has the number of a kind for each cell.
// A sketch is one that does not know all that the sensors read.
export function gridOfMap({ left, bottom, width, height, cells, kinds: sparse, slips }, isSketch) {
  const kinds = sparse.map((kind) => kind && { ...blank, ...kind });
  const holds = (x, y) => x >= left && x < left + width && y >= bottom && y < bottom + height;
  return new Grid({
    left,
    bottom,
    width,
    height,
    slips,
    knowsReadings: !isSketch,
    kindAt: (x, y) => (holds(x, y) ? kinds[cells[(y - bottom) * width + x - left]] : null),
    each: (visit) => cells.forEach((number, i) => number && visit(left + (i % width), bottom + Math.floor(i / width), kinds[number])),
  });
}
