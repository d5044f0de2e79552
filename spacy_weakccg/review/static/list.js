// The list of sentences. Only the rows in view exist, so its length costs nothing.

import { $, html, keepFocus } from "./dom.js";
import { project } from "./project.js";

export const STATUS = {
  untouched: { mark: "○", name: "Untouched" },
  partial: { mark: "◐", name: "Partly corrected" },
  approved: { mark: "✓", name: "Approved" },
  faulty: { mark: "!", name: "Not a tree" },
};
const ROW_HEIGHT = 30; // as in review.css

let listed = []; // the indices of the sentences that pass the filter
let current = null;
let choose;

const fold = (text) => text.normalize().toLowerCase();

function filter() {
  const status = $("filter").value;
  const query = fold($("search").value.trim());
  const passes = (sentence) =>
    (!status || sentence.status === status) &&
    (!query || fold(`${sentence.id} ${sentence.text}`).includes(query));
  listed = project.sentences.flatMap((sentence, index) => (passes(sentence) ? [index] : []));
  $("rows").style.height = `${listed.length * ROW_HEIGHT}px`;

  const total = project.sentences.length;
  const approved = project.sentences.filter(({ status }) => status === "approved").length;
  const found = listed.length < total ? `${listed.length} shown · ` : "";
  $("counts").textContent = `${found}${approved} of ${total} approved`;
}

function row(index) {
  const { text, status } = project.sentences[index];
  const { mark, name } = STATUS[status];
  return html(
    "li",
    { "aria-current": index === current, onmousedown: keepFocus, onclick: () => choose(index) },
    html("span", { class: status, role: "img", "aria-label": name, title: name }, mark),
    html("span", { class: "number" }, index + 1),
    html("span", { class: "text", dir: "auto" }, text),
  );
}

function draw() {
  const first = Math.floor($("list").scrollTop / ROW_HEIGHT);
  const count = Math.ceil($("list").clientHeight / ROW_HEIGHT) + 1;
  $("rows").style.paddingTop = `${first * ROW_HEIGHT}px`;
  $("rows").replaceChildren(...listed.slice(first, first + count).map(row));
}

function refilter() {
  $("rows").style.paddingTop = 0;
  $("list").scrollTop = 0;
  filter();
  draw();
}

/** Brings the list up to date, with this sentence marked and in view. */
export function showList(index) {
  current = index;
  $("rows").style.paddingTop = 0;
  filter();
  const list = $("list");
  const top = listed.indexOf(index) * ROW_HEIGHT;
  if (top >= 0) {
    const least = top + 2 * ROW_HEIGHT - list.clientHeight;
    list.scrollTop = Math.min(top - ROW_HEIGHT, Math.max(list.scrollTop, least));
  }
  draw();
}

export const listedAfter = (index) => listed.filter((other) => other > index);
export const listedBefore = (index) => listed.filter((other) => other < index);

export function setUpList(onChoose) {
  choose = onChoose;
  $("filter").addEventListener("change", refilter);
  $("search").addEventListener("input", refilter);
  $("search").addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing && listed.length) choose(listed[0]);
  });
  $("list").addEventListener("scroll", draw);
  new ResizeObserver(draw).observe($("list"));
}
