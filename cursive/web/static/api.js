// Talking to the server, and telling the user when that fails.

import { byId } from "./dom.js";

export function showError(message = "") {
  byId("error").textContent = message;
}

/** Fetch `path`, or throw an Error with the server's own message. */
export async function request(path, options = {}) {
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Error("The server does not answer. Is cursive serve still running?");
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Error(body.detail ?? "The server failed. Its terminal shows why.");
}

export const get = async (path) => (await request(path)).json();

export async function post(path, content) {
  const headers = { "Content-Type": "application/json" };
  return (await request(path, { method: "POST", headers, body: JSON.stringify(content) })).json();
}

/**
 * A function that asks and then shows the answer. Calls made while it waits become one more
 * round, so a dragged slider neither floods the server nor shows a stale answer.
 */
export function refresher(ask, show, fail = () => {}) {
  let busy = false;
  let stale = false;
  return async () => {
    stale = true;
    if (busy) return;
    busy = true;
    while (stale) {
      stale = false;
      showError();
      try {
        const answer = await ask();
        if (!stale) show(answer);
      } catch (error) {
        showError(error.message);
        fail();
      }
    }
    busy = false;
  };
}
