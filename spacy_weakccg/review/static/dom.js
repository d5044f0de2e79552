// Building elements. Strings only ever become text nodes, so that a user's text stays text.

export const $ = (id) => document.getElementById(id);

/** Attributes named `on…` are listeners. Null and false are left out, here and among children. */
function fill(element, attributes, children) {
  const given = (value) => value != null && value !== false;
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (given(value)) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(given));
  return element;
}

export const html = (name, attributes = {}, ...children) =>
  fill(document.createElement(name), attributes, children);

export const svg = (name, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);

/** A class attribute from the names whose values are true. */
export const classes = (flags) =>
  Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");

export const percent = (share, digits = 0) => `${(100 * share).toFixed(digits)}%`;

/** Keeps a word of either direction from reordering the English around it. */
export const isolate = (text) => `\u2068${text}\u2069`;

/** For a mousedown listener: the click leaves the focus where it is. */
export const keepFocus = (event) => event.preventDefault();
