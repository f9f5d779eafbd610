// Requests to the dashboard node.

const patience = 20_000; // milliseconds

// The token leaves the address bar, where an audience would read it.
function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) {
    sessionStorage.setItem("token", token);
    history.replaceState(null, "", location.pathname);
  }
}
takeToken();
addEventListener("hashchange", takeToken);

// A RequestError says in words why there is no result.
export class RequestError extends Error {}

async function request(path, options) {
  const token = sessionStorage.getItem("token");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  let response, text;
  try {
    response = await fetch(`api/${path}`, { ...options, headers, signal: AbortSignal.timeout(patience) });
    text = await response.text();
  } catch (cause) {
    throw new RequestError("the dashboard does not answer", { cause });
  }
  if (!response.ok) throw new RequestError(text.trim());
  return text;
}

// A field whose value is a list is repeated.
const encode = (form) => new URLSearchParams(Object.entries(form).flatMap(([name, value]) => [value].flat().map((each) => [name, each])));

export const get = async (path, form = {}) => JSON.parse(await request(`${path}?${encode(form)}`));

// It is get for a query that may be too long for an address.
export const ask = async (path, form) => JSON.parse(await request(path, { method: "POST", body: encode(form) }));

export const post = (path, argument) => request(path, { method: "POST", body: JSON.stringify(argument) });

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// Returns a function that asks for a task to be run. Runs never overlap and keep
// a distance, and the last request is always followed by a run that succeeds.
export function throttled(distance, task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    for (running = true; wanted; await sleep(distance)) {
      wanted = false;
      try {
        await task();
      } catch (error) {
        if (!(error instanceof RequestError)) reportError(error);
        wanted = true;
        await sleep(2000);
      }
    }
    running = false;
  };
}
