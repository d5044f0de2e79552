// Draws a sentence as SVG. Parts that can be clicked have `data-word` and `data-cell`.

import { classes, percent, svg } from "./dom.js";
import { placeWords, stackArcs } from "./layout.js";

const MARGIN = 18;
const WORD_GAP = 10;
const LEVEL = 24;
const CORNER = 8;
const LABEL_REACH = 120; // a long arc has its label this near its word, to be on screen with it
const LINE = 13;
const SUPERTAG_WIDTH = 64; // a supertag may widen its word to this, and then wraps

const style = getComputedStyle(document.documentElement);
const [SANS, MONO] = ["--sans", "--mono"].map((name) => style.getPropertyValue(name));
const TYPE = {
  form: { size: 17, family: SANS, weight: 400 },
  cell: { size: 12, family: SANS, weight: 400 },
  set: { size: 12, family: SANS, weight: 700 },
  supertag: { size: 10.5, family: MONO, weight: 400 },
};
const ruler = document.createElement("canvas").getContext("2d");

function measure(string, { size, family, weight }) {
  ruler.font = `${weight} ${size}px ${family}`;
  return ruler.measureText(string).width;
}

function text(string, { size, family, weight }, attributes) {
  const font = { "font-size": size, "font-family": family, "font-weight": weight };
  return svg("text", { ...font, ...attributes }, string);
}

/** Breaks a category into lines before its slashes. */
function wrap(supertag, width) {
  const lines = [];
  for (const piece of supertag.split(/(?=[/\\])/)) {
    const fits = lines.length && measure(lines.at(-1) + piece, TYPE.supertag) <= width;
    lines.push(fits ? lines.pop() + piece : piece);
  }
  return lines;
}

const labelOf = (word) => `${word.label ?? "_"}${word.unsure ? " ?" : ""}`;
const tagOf = (word) => word.own_tag ?? word.tag ?? "_";
// Measured in bold, so that setting a cell moves nothing.
const cellWidth = (string) => measure(string, TYPE.set) + 6;

function column(word, compact) {
  const own = Math.max(measure(word.form, TYPE.form) + 6, cellWidth(tagOf(word)), 24);
  const lines = compact || !word.supertag ? [] : wrap(word.supertag, Math.max(own, SUPERTAG_WIDTH));
  return { lines, width: Math.max(own, ...lines.map((line) => measure(line, TYPE.supertag))) };
}

const box = (x, y, width, height, name) =>
  svg("rect", { x: x - width / 2, y, width, height, rx: 4, class: name });

function cell(word, name, string, x, y) {
  const set = word.set.includes(name);
  return svg(
    "g",
    { class: classes({ cell: true, set }), "data-cell": name },
    box(x, y - 8, cellWidth(string), 17),
    text(string, set ? TYPE.set : TYPE.cell, { x, y: y + 4 }),
  );
}

function arcPath(from, to, top, base) {
  const turn = Math.sign(to - from) * CORNER;
  return `M${from} ${base} V${top + CORNER} q0 ${-CORNER} ${turn} ${-CORNER}
          H${to - turn} q${turn} 0 ${turn} ${CORNER} V${base - 6}`;
}

/** `from` is where the arc leaves its head, and null for the root, whose arc comes from above. */
function drawArc(word, number, { from, to, top, base }, changed) {
  const root = from === null;
  const d = root ? `M${to} ${top} V${base - 6}` : arcPath(from, to, top, base);
  const toLabel = root ? 0 : Math.max(-LABEL_REACH, Math.min(LABEL_REACH, (from - to) / 2));
  const flags = { arc: true, root, unsure: word.unsure, set: word.set.includes("head"), changed };
  return svg(
    "g",
    { class: classes(flags), "data-word": number },
    word.confidence != null && svg("title", {}, `Confidence ${percent(word.confidence)}`),
    svg("path", { d, class: "halo", "data-cell": "head" }),
    svg("path", { d, class: "line" }),
    svg("path", { d: `M${to} ${base} l-4 -8 h8 z`, class: "tip" }),
    cell(word, "label", labelOf(word), to + toLabel, top),
  );
}

function drawWord(word, number, { x, y, width, height, lines }) {
  const line = (string, i) =>
    text(string, TYPE.supertag, { x, y: y + 76 + i * LINE, class: "supertag" });
  return svg(
    "g",
    { class: "word", "data-word": number },
    box(x, y, width + 6, height, "column"),
    text(word.form, TYPE.form, { x, y: y + 21, class: "form" }),
    text(number, TYPE.cell, { x, y: y + 39, class: "number" }),
    cell(word, "tag", tagOf(word), x, y + 53),
    lines.map(line),
  );
}

function drawToken(form, left, right, y) {
  return svg(
    "g",
    { class: "token" },
    svg("path", { d: `M${left} ${y} v5 H${right} v-5` }),
    text(form, TYPE.form, { x: (left + right) / 2, y: y + 23, class: "form" }),
  );
}

/** `changed` holds the numbers of the words to highlight; `compact` drops gaps and supertags. */
export function drawTree({ words, tokens, rtl }, { changed, compact }) {
  const columns = words.map((word) => column(word, compact));
  const widths = columns.map(({ width }) => width);
  const arcs = stackArcs(words.map(({ head }) => head));
  const middles = placeWords(
    widths,
    arcs,
    words.map((word) => cellWidth(labelOf(word))),
    compact ? 1 : WORD_GAP,
  );

  const width = Math.ceil(middles.at(-1) + widths.at(-1) / 2 + 2 * MARGIN);
  const x = (word, offset = 0) => {
    const along = MARGIN + middles[word - 1] + offset;
    return rtl ? width - along : along;
  };
  const base = MARGIN + LEVEL * (1 + Math.max(0, ...arcs.map(({ level }) => level))) + 4;
  const depth = 68 + LINE * Math.max(...columns.map(({ lines }) => lines.length));
  const height = base + depth + (tokens.length ? 44 : 14);

  const arcOf = new Map(arcs.map((arc) => [arc.word, arc]));
  const drawnArcs = words.map((word, i) => {
    const arc = arcOf.get(i + 1);
    const course = arc
      ? { from: x(arc.head, arc.foot), top: base - 4 - LEVEL * arc.level }
      : { from: null, top: MARGIN };
    return drawArc(word, i + 1, { ...course, to: x(i + 1), base }, changed.has(i + 1));
  });
  return svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "text-anchor": "middle" },
    words.map((word, i) =>
      drawWord(word, i + 1, { ...columns[i], x: x(i + 1), y: base + 2, height: depth }),
    ),
    drawnArcs,
    tokens.map(({ first, last, form }) =>
      drawToken(
        form,
        x(first, -widths[first - 1] / 2),
        x(last, widths[last - 1] / 2),
        base + depth + 5,
      ),
    ),
  );
}
