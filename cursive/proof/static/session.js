// What all parts of the editor share: the book, the page on the screen, the server and messages.

import { byId } from "./web/dom.js";

const NOTICE_MILLISECONDS = 6000;

/** `rows` has the page's lines in reading order, and `row` is the one being worked on. */
export const session = { book: null, page: null, state: null, index: 0, level: 0, rows: [], row: null };

const events = new EventTarget();
export const on = (name, listener) => events.addEventListener(name, ({ detail }) => listener(detail));
export const emit = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));

/** The server's answer, or an Error with its message and `status`, which is 0 if there was none. */
async function request(path, options = {}) {
  const headers = { "Content-Type": "application/json", ...(session.book && { "X-Book": session.book.name }) };
  let response, body;
  try {
    response = await fetch(`api/${path}`, { headers, ...options });
    body = await response.text();
  } catch {
    throw Object.assign(new Error("The server does not answer. Is cursive proof still running?"), { status: 0 });
  }
  if (response.ok) return JSON.parse(body);
  const message = body.startsWith("{") ? JSON.parse(body).detail : "The server failed. Its terminal shows why.";
  throw Object.assign(new Error(message), { status: response.status });
}

export const get = (path, query = {}) => request(`${path}?${new URLSearchParams(query)}`);
export const post = (path, content = null, options = {}) =>
  request(path, { method: "POST", body: JSON.stringify(content), ...options });

export function showError(message = "") {
  byId("error").textContent = message;
}

let fading;

/** Show a message for a while, or if it is `lasting`, until the next. */
export function notify(content = [], lasting = false) {
  clearTimeout(fading);
  byId("notice").replaceChildren(...[content].flat());
  if (!lasting) fading = setTimeout(() => byId("notice").replaceChildren(), NOTICE_MILLISECONDS);
}

/** For screen readers alone. */
export function speak(message) {
  byId("spoken").textContent = message;
}

export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
