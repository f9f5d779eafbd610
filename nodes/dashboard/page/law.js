// One law: its words, which are also what a search finds, and their element.

import { bar, html } from "./dom.js";
import { aside, byInterest, chip, count, failure, plural } from "./words.js";

const mostBindings = 3;

const withAbsent = (present, absent) => [
  ...present.toSorted(byInterest).map((feature) => chip(feature)),
  ...absent.map((feature) => chip(`not ${feature}`, "absent")),
];

const origins = { told: "It was told, and stands as it was", mended: "It was told, and experience has changed it" };

// A memory node of the first release gives no removes, derived, variant, held or tried.
// Among objects it takes the facts that hold now, and may take the move that the law explains.
export function lawElement(law, origin, facts, move) {
  const conditions = withAbsent(law.premise, law.unless);
  const removesGoWithoutSaying = law.exact || (law.derived && law.outcome.length > 0);
  const effect = law.fails ? [failure()] : withAbsent(law.outcome, removesGoWithoutSaying ? [] : (law.removes ?? []));
  const mark = Boolean(origin) && html("mark", { class: origin, title: origins[origin] }, origin);
  const record = law.tried > 0 ? `${count(law.held)} of ${count(law.tried)}` : "";
  const gauge = html("span", { class: "gauge" }, record || (origin ? "untried" : Number(law.strength).toFixed(2)), bar(law.strength));
  const title = [law.text, record && `came true in ${record} tries`, `held by ${plural(law.neurons.length, "neuron")}`];
  const attributes = { class: facts ? "law lifted" : "law", title: title.filter(Boolean).join("\n") };
  if (!facts) {
    const words = [
      law.exact && aside("exactly"),
      conditions.length ? conditions : aside(law.exact ? "nothing" : law.derived ? "otherwise" : "anywhere"),
      law.variant > 0 && aside(`(place ${law.variant})`),
      html("b", {}, law.derived ? "⇒" : `+ ${law.motor.join(" ")} →`),
      effect,
      mark,
    ];
    return html("li", attributes, html("span", { class: "chips" }, ...words), gauge);
  }

  const element = html(
    "li",
    attributes,
    html("p", {}, html("b", {}, law.motor.join(" ")), mark, gauge),
    row("if", conditions.length ? conditions : aside("anywhere")),
    row("then", effect),
    objectsOf(facts.bindings(law, mostBindings + 1, move), move ? "for" : "now"),
  );
  colourVariables(element);
  return element;
}

const row = (name, items) => [aside(name), html("span", { class: "chips" }, items)];

function objectsOf(bindings, name) {
  if (!bindings) return [];
  if (!bindings.length) return row(name, aside("does not apply"));
  const pairs = (binding) => Object.entries(binding).map(([variable, object]) => `${variable} = ${object}`);
  const shown = bindings.map((binding) => pairs(binding).sort().join(", ") || "it applies").sort();
  const items = shown.slice(0, mostBindings).map((text) => html("span", { class: "binding" }, text));
  return row(name, shown.length > mostBindings ? [...items, aside("and more")] : items);
}

// Each variable has one colour throughout a law, and ?x has the same in all.
function colourVariables(element) {
  const variable = /(\?[\p{L}\p{N}_-]+)/u;
  const parts = [...element.querySelectorAll("b, .chip, .binding")];
  const names = [...new Set(parts.flatMap((part) => part.textContent.split(variable).filter((_, i) => i % 2)))];
  names.sort((a, b) => (b === "?x") - (a === "?x") || a.localeCompare(b));
  for (const part of parts) {
    const pieces = part.textContent.split(variable);
    part.replaceChildren(...pieces.map((piece, i) => (i % 2 ? html("var", { class: `v${names.indexOf(piece) % 3}` }, piece) : piece)));
  }
}

// All that is shown of a law, and its text.
export const searchText = (element) =>
  [element.title.split("\n")[0], ...[...element.querySelectorAll(".note, .chip, .binding, .gauge, b, mark")].map((part) => part.textContent)]
    .join(" ")
    .toLowerCase();
