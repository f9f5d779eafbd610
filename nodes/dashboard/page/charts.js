// Accuracy and outcomes over time. Each line has its own dashes, and its name at its end.

import { byId, show, svg } from "./dom.js";
import { shorten, widthOf } from "./text.js";
import { count } from "./words.js";

const margin = { top: 19, right: 134, bottom: 18, left: 38 };
const lineHeight = 14;

export function drawCharts({ history, wants }, world) {
  const changes = (world?.changes ?? []).filter((change) => change.applied);
  // An agent that wants nothing has no outcomes to speak of.
  const hasWants = wants.seek.length + wants.avoid.length > 0;
  for (const id of ["outcomes", "outcomes-heading"]) show(byId(id), hasWants);
  draw(byId("accuracy"), history, changes, [
    { name: "correctness", kind: "dotted second", part: "hits", whole: "predicted" },
    { name: "hit rate", kind: "dashed third", part: "hits", whole: "present" },
    { name: "exact", kind: "first", part: "exact", whole: "steps" },
  ]);
  if (!hasWants) return;
  draw(
    byId("outcomes"),
    history,
    changes,
    [
      { name: wants.seek.join("/"), kind: "sought", part: "sought", whole: "exploited" },
      { name: wants.avoid.join("/"), kind: "dashed avoided", part: "avoided", whole: "exploited" },
      { name: "Failure", kind: "dotted failure", part: "failed", whole: "exploited" },
    ].filter((series) => series.name),
  );
}

// The period that is being filled would make a line's end jump about, so it joins the one before.
function settle(history) {
  if (history.length < 2) return history;
  const [before, open] = history.slice(-2);
  const joined = Object.fromEntries(Object.keys(open).map((name) => [name, before[name] + open[name]]));
  return [...history.slice(0, -2), { ...joined, last: open.last }];
}

// Each period is a point at its last step. A lone one spans its steps, or it would not be seen.
function pointsOf({ part, whole }, periods) {
  const counted = periods.filter((period) => period[whole] > 0);
  const points = counted.map((period) => [period.last, period[part] / period[whole]]);
  return points.length === 1 ? [[counted[0].last - counted[0].steps, points[0][1]], ...points] : points;
}

// Round numbers that span the steps.
function ticks(first, last, most) {
  const rough = Math.max(last - first, 50) / most;
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const distance = [1, 2, 5, 10].find((factor) => factor * magnitude >= rough) * magnitude;
  const start = Math.ceil(first / distance);
  return Array.from({ length: Math.floor(last / distance) - start + 1 }, (_, i) => (start + i) * distance);
}

function draw(chart, history, changes, allSeries) {
  const { width, height } = chart.getBoundingClientRect();
  const [right, bottom] = [width - margin.right, height - margin.bottom];
  const first = history.length ? Math.max(0, history[0].last - history[0].steps) : 0;
  const last = Math.max(first + 50, history.at(-1)?.last ?? 0);
  const x = (step) => margin.left + ((right - margin.left) * (step - first)) / (last - first);
  const y = (share) => bottom - (bottom - margin.top) * share;

  const axes = [
    ...[0, 0.5, 1].flatMap((share) => [
      svg("path", { class: "grid", d: `M${margin.left} ${y(share)}H${right}` }),
      svg("text", { x: margin.left - 6, y: y(share) + 4, "text-anchor": "end" }, `${100 * share}%`),
    ]),
    ...ticks(first, last, Math.max(2, (right - margin.left) / 70)).map((step) =>
      svg("text", { x: x(step), y: height - 3, "text-anchor": "middle" }, count(step)),
    ),
  ];
  const periods = settle(history);
  const lines = allSeries
    .map((series) => ({ ...series, points: pointsOf(series, periods) }))
    .filter((line) => line.points.length);
  const ends = lines.map(({ name, kind, points }) => {
    const [, share] = points.at(-1);
    return { name, kind, y: y(share), value: `${Math.round(100 * share)}%` };
  });

  chart.replaceChildren(
    ...axes,
    ...marks(
      changes.filter(({ step }) => step >= first && step <= last),
      x,
      bottom,
      width,
    ),
    ...lines.map(({ kind, points }) =>
      svg("polyline", {
        class: `series ${kind}`,
        points: points.map(([step, share]) => [x(step), y(share)]).join(" "),
      }),
    ),
    ...spread(ends, bottom).map((end) => key(end, right)),
  );
  chart.setAttribute(
    "aria-label",
    `Lately: ${ends.map(({ name, value }) => `${name} ${value}`).join(", ") || "nothing yet"}`,
  );
}

// A change's name is left out where it would cover another's.
function marks(changes, x, bottom, width) {
  const font = "11px";
  let free = 0;
  return changes.map(({ name, step }) => {
    const text = shorten(name, width, font);
    const start = Math.min(x(step) + 4, width - widthOf(text, font));
    const fits = start >= free;
    if (fits) free = start + widthOf(text, font) + 4;
    return svg(
      "g",
      { class: "change" },
      svg("title", {}, `${name}, after step ${count(step)}`),
      svg("path", { d: `M${x(step)} ${fits ? 1 : margin.top}V${bottom}` }),
      fits && svg("text", { x: start, y: 11 }, text),
    );
  });
}

// Moves names apart that would overlap.
function spread(ends, bottom) {
  const sorted = ends.toSorted((a, b) => a.y - b.y);
  let above = -Infinity;
  return sorted.map((end, i) => {
    above = Math.min(Math.max(end.y, above + lineHeight), bottom - lineHeight * (sorted.length - 1 - i));
    return { ...end, y: above };
  });
}

function key({ name, kind, value, y }, right) {
  return svg(
    "g",
    { class: kind, transform: `translate(${right + 6} ${y})` },
    svg("path", { class: `series ${kind}`, d: "M0 0h14" }),
    svg("title", {}, name),
    svg("text", { class: "key", x: 18, y: 4 }, shorten(`${value} ${name}`, margin.right - 24, "12px")),
  );
}
