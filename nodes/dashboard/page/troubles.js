// What the nodes' diagnostics complain of.

import { byId, changeDetector, html, show } from "./dom.js";

const troublesChanged = changeDetector();

// A name is a node's and a part's, as in "motor: wheels". The part is left out if the message names it.
function source(name, message) {
  const [node, part] = name.split(/: (.*)/);
  return !part || message.includes(part) ? node : `${node} (${part})`;
}

// That nodes wait is news only if nothing else explains it.
export function drawTroubles({ troubles, status, silent, why }) {
  const causes = troubles.filter((trouble) => !trouble.waiting);
  const shown = causes.length || status?.paused || silent.length || why ? causes : troubles;
  if (!troublesChanged(shown)) return;
  byId("troubles").replaceChildren(
    ...shown.map(({ name, message }) => html("li", {}, html("b", {}, `⚠ ${source(name, message)}:`), " ", message)),
  );
  show(byId("troubles"), shown.length);
}
