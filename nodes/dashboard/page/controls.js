// The step count, the pace, and the world's changes.

import { post } from "./api.js";
import { byId, changeDetector, html, setText, show } from "./dom.js";
import { count, stepOf } from "./words.js";

// Steps a second. The last is full speed.
const rates = [0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 0];

const slider = byId("rate");
slider.max = rates.length - 1;

let paused = false;
let sent = Promise.resolve();

// Sends a command after those before it, and shows why if it is not carried out.
export function command(name, argument) {
  sent = sent
    .then(() => post(name, argument))
    .then(
      () => complain(""),
      (error) => complain(`Not done: ${error.message}`),
    );
}

function complain(text) {
  setText(byId("refusal"), text);
  show(byId("refusal"), text);
}

byId("refusal").addEventListener("click", () => complain(""));
byId("pause").addEventListener("click", () => command("pause", !paused));
byId("step").addEventListener("click", () => command("step", {}));
slider.addEventListener("input", () => describeRate(rates[slider.value]));
slider.addEventListener("change", () => command("rate", rates[slider.value]));

addEventListener("keydown", (event) => {
  const typing = event.target.matches("input:not([type=range])");
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "/") {
    event.preventDefault();
    byId("search").focus();
  } else if (!byId("pace").hidden) {
    ({ p: byId("pause"), s: byId("step") })[event.key.toLowerCase()]?.click();
  }
});

const rateChanged = changeDetector();
const changesChanged = changeDetector();

export function drawControls({ status, situation }, world) {
  const step = stepOf({ status, situation });
  const lastStep = world?.last_step ?? 0;
  paused = status?.paused ?? false;

  setText(byId("step-count"), step === undefined ? "–" : count(step));
  const story = [
    lastStep > 0 && step <= lastStep && `of ${count(lastStep)}`,
    paused && "paused",
    !situation && "waiting for the agent",
  ];
  setText(byId("story"), story.filter(Boolean).join(" · "));
  show(byId("ending"), paused && lastStep > 0 && step === lastStep);

  show(byId("pace"), status);
  setText(byId("pause"), paused ? "Resume" : "Pause");
  if (status && rateChanged(status.rate)) {
    const nearest = rates.findIndex((rate) => rate >= status.rate);
    slider.value = status.rate === 0 || nearest < 0 ? slider.max : nearest;
    describeRate(status.rate);
  }
  if (changesChanged(world?.changes)) drawChanges(world?.changes ?? []);
}

function describeRate(rate) {
  const text = rate === 0 ? "full speed" : `${rate} ${rate === 1 ? "step" : "steps"}/s`;
  setText(byId("rate-text"), text);
  slider.setAttribute("aria-valuetext", text);
}

// A button stays where it is when its change happens, and so keeps the focus.
function drawChanges(changes) {
  const group = byId("changes");
  const latest = new Map(changes.map((change) => [change.name, change]));
  const buttons = new Map([...group.children].map((button) => [button.value, button]));
  for (const [name, button] of buttons) {
    if (!latest.has(name)) button.remove();
  }
  for (const { name, applied, step } of latest.values()) {
    const button =
      buttons.get(name) ?? group.appendChild(html("button", { value: name, title: "Apply this change now" }));
    const when = applied ? `✓ ${count(step)}` : step > 0 && `at ${count(step)}`;
    button.replaceChildren(name, when ? html("small", {}, when) : "");
    button.onclick = () => command("change", name);
  }
}
