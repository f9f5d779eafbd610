// The neurons of both layers. One that has just been used is a square; it then is a
// dot that shrinks and fades with age, until it is used again or recycled.

import { byId, setText } from "./dom.js";
import { count, plural } from "./words.js";

const oldest = 2000; // steps, at which a dot is smallest
const idle = 1000;
const hint = "Point at or tap a neuron to read it.";

let verb = "was used";

function palette() {
  const style = getComputedStyle(document.body);
  return Object.fromEntries(
    ["spike", "accent", "faint", "ink", "muted"].map((name) => [name, style.getPropertyValue(`--${name}`)]),
  );
}

// Gives a canvas one pixel for each of the screen's, and clears it.
function prepare(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

function drawNeuron(pen, colours, x, y, pitch, age) {
  const radius = 0.43 * pitch;
  pen.beginPath();
  if (age === 0) {
    pen.strokeStyle = colours.faint;
    pen.lineWidth = Math.min(1, pitch / 12);
    pen.arc(x, y, 0.7 * radius, 0, 2 * Math.PI);
    pen.stroke();
  } else if (age === 1) {
    pen.fillStyle = colours.spike;
    pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  } else {
    const youth = 1 - Math.min(1, Math.log(age) / Math.log(oldest));
    pen.fillStyle = colours.accent;
    pen.globalAlpha = 0.35 + 0.65 * youth;
    pen.arc(x, y, (0.22 + 0.85 * youth) * radius, 0, 2 * Math.PI);
    pen.fill();
    pen.globalAlpha = 1;
  }
}

class Layer {
  ages = [];
  meanings = new Map();
  picked = -1;

  constructor(id, letter) {
    Object.assign(this, { canvas: byId(id), use: byId(`${id}-use`), letter });
    this.canvas.addEventListener("pointermove", (event) => this.pick(this.neuronAt(event)));
    this.canvas.addEventListener("pointerdown", (event) => this.pick(this.neuronAt(event)));
    this.canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.pick(-1));
    this.canvas.addEventListener("focus", () => this.picked < 0 && this.pick(0));
    this.canvas.addEventListener("blur", () => this.pick(-1));
    this.canvas.addEventListener("keydown", (event) => this.move(event));
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  neuronAt({ offsetX, offsetY }) {
    const column = Math.floor(offsetX / this.pitch);
    return column < this.columns ? Math.floor(offsetY / this.pitch) * this.columns + column : -1;
  }

  move(event) {
    const offset = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -this.columns, ArrowDown: this.columns }[event.key];
    if (!offset) return;
    event.preventDefault();
    if (this.picked + offset in this.ages) this.pick(this.picked + offset);
  }

  pick(neuron) {
    for (const layer of layers) layer.picked = layer === this && neuron in this.ages ? neuron : -1;
    setText(byId("neuron"), hint);
    layers.forEach((layer) => layer.draw());
  }

  // Takes the fewest columns, and so the largest neurons, with which all rows fit.
  layOut() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const total = this.ages.length;
    this.columns = Math.ceil(width / 24);
    while ((Math.ceil(total / this.columns) * width) / this.columns > height + 0.5) this.columns++;
    this.pitch = width / this.columns;
  }

  draw() {
    if (!this.ages.length || !this.canvas.clientHeight) return;
    this.layOut();
    const { pitch, columns, ages, picked } = this;
    const [pen, colours] = [prepare(this.canvas), palette()];
    const place = (neuron) => [((neuron % columns) + 0.5) * pitch, (Math.floor(neuron / columns) + 0.5) * pitch];
    ages.forEach((age, neuron) => drawNeuron(pen, colours, ...place(neuron), pitch, age));
    if (picked in ages) {
      const [x, y] = place(picked);
      pen.strokeStyle = colours.ink;
      pen.lineWidth = 2;
      pen.strokeRect(x - pitch / 2, y - pitch / 2, pitch, pitch);
      setText(byId("neuron"), this.describe(picked));
    }
    const [used, resting] = [0, idle].map((least) => ages.filter((age) => age > least).length);
    const idlers = resting > 0 ? `, ${count(resting)} aged over ${count(idle)}` : "";
    setText(this.use, `${count(used)} of ${count(ages.length)} ${this.letter}-neurons in use${idlers}`);
  }

  describe(neuron) {
    const age = this.ages[neuron];
    if (age === 0) return `${this.letter}${neuron} is unused.`;
    const when = age === 1 ? "just now" : `${plural(age - 1, "step")} ago`;
    return `${this.letter}${neuron} ${verb} ${when}: ${this.meanings.get(neuron) ?? "it holds nothing clear"}`;
  }
}

const layers = [new Layer("objects", "O"), new Layer("actions", "A")];

export function drawAges({ objects, actions }) {
  [layers[0].ages, layers[1].ages] = [objects, actions];
  // The layers share the height by their sizes, but a small one keeps room for a row.
  for (const { canvas, ages } of layers) canvas.style.flexGrow = ages.length + (objects.length + actions.length) / 20;
  layers.forEach((layer) => layer.draw());
}

// The rule that counts does not spike. Until there is a law, the rule is not known.
export function nameNeurons(concepts, laws, isCounted) {
  verb = laws.length && !isCounted ? "fired" : "was used";
  setText(byId("neurons-note"), `by steps since each ${verb}${isCounted ? "; they do not spike" : ""}`);
  // One neuron may hold several laws with the same conditions.
  const meanings = (held, name) => {
    const all = new Map();
    for (const each of held) {
      for (const neuron of each.neurons) all.set(neuron, all.has(neuron) ? `${all.get(neuron)}; ${name(each)}` : name(each));
    }
    return all;
  };
  layers[0].meanings = meanings(concepts, (concept) => `[${concept.features.join(", ")}]`);
  layers[1].meanings = meanings(laws, (law) => law.text);
}

function drawKey() {
  const [pen, colours] = [prepare(byId("age-key")), palette()];
  pen.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  pen.textBaseline = "middle";
  let x = 7;
  for (const [age, text] of [
    [1, "just now"],
    [10, "10"],
    [100, "100"],
    [1000, "1,000"],
    [0, "unused"],
  ]) {
    drawNeuron(pen, colours, x, 8, 14, age);
    pen.fillStyle = colours.muted;
    pen.fillText(text, x + 10, 9);
    x += pen.measureText(text).width + 32;
  }
}

setText(byId("neuron"), hint);
new ResizeObserver(drawKey).observe(byId("age-key"));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  drawKey();
  layers.forEach((layer) => layer.draw());
});
