// Building elements. A string becomes a text node, so nothing is ever parsed as markup.

export const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const option = (value, text) => html("option", { value }, text);

/** A number to at most `digits` significant digits. JSON has no infinity, so null stands for it. */
export const figure = (number, digits = 4) =>
  number === null ? "∞" : String(Number(number.toPrecision(digits)));
