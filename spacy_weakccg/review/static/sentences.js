// The Sentences view: its commands, and the keys, buttons and clicks that give them.

import { $, html, keepFocus } from "./dom.js";
import * as editor from "./editor.js";
import { isTyping, keyName } from "./keys.js";
import { setUpList } from "./list.js";
import { dismissIfRead } from "./notice.js";
import { onProject, project } from "./project.js";
import * as prompt from "./prompt.js";
import * as questions from "./questions.js";
import { enqueue } from "./queue.js";
import { markWord } from "./view.js";

const queued = (task) => () => enqueue(task);
const asking = (question) => () => prompt.ask(question);
const onWord = (action, details) => queued(() => editor.editWord(action, details));
const onSentence = (action) => queued(() => editor.edit(action));
const sideways = (step) =>
  queued(() => editor.select(editor.selected + (editor.sentence.rtl ? -step : step)));

// Groups of buttons. The first key of a command is the one shown.
const TOOLBAR = [
  [
    { name: "Head", keys: ["H"], run: asking(questions.head) },
    { name: "Label", keys: ["L"], run: asking(questions.label) },
    { name: "Tag", keys: ["T"], run: asking(questions.tag) },
    { name: "Root", keys: ["R"], run: onWord("set", { head: 0 }) },
  ],
  [
    { name: "Split word", keys: ["S"], run: asking(questions.split) },
    { name: "Join with next", keys: ["J"], run: onWord("join_words") },
  ],
  [
    { name: "Undo", keys: ["Z", "Ctrl+Z"], run: queued(editor.undo) },
    { name: "Redo", keys: ["Y", "Shift+Z", "Ctrl+Y", "Ctrl+Shift+Z"], run: queued(editor.redo) },
  ],
  [{ name: "Fit", keys: ["F"], run: queued(editor.toggleFit) }],
  [{ name: "Approve", keys: ["A"], run: queued(editor.approve), primary: true }],
];
const FOOTER = [
  { name: "Next unsure", keys: ["U"], run: queued(editor.selectUnsure) },
  {
    name: "Free word",
    keys: ["Delete", "Backspace"],
    run: onWord("set", { tag: null, head: null, label: null }),
  },
  { name: "Reset tree", keys: ["Shift+R"], run: onSentence("reset") },
  { name: "Start sentence here", keys: ["Shift+S"], run: onWord("split_sentence") },
  { name: "Join with next sentence", keys: ["Shift+J"], run: onSentence("join_sentences") },
];
// Only these repeat while a key is held.
const MOVES = {
  ArrowLeft: sideways(-1),
  ArrowRight: sideways(1),
  ArrowUp: queued(() => editor.openNeighbour(-1)),
  ArrowDown: queued(() => editor.openNeighbour(1)),
  Home: queued(() => editor.select(1)),
  End: queued(() => editor.select(Infinity)),
};
const COMMANDS = [...TOOLBAR.flat(), ...FOOTER];

const focusTree = () => $("tree").focus({ preventScroll: true });

function perform(run) {
  if (!editor.sentence) return;
  dismissIfRead();
  run();
}

function onKey(event) {
  const key = keyName(event);
  if (key === "Escape") focusTree();
  if (isTyping(event)) return;
  if (key === "M" && !event.repeat) $("more").click();
  const run = MOVES[key] ?? COMMANDS.find(({ keys }) => keys.includes(key))?.run;
  if (!run) return;
  event.preventDefault();
  // A held key must neither edit twice nor pile up moves that go on after its release.
  if (event.repeat && (!MOVES[key] || "busy" in document.body.dataset)) return;
  perform(run);
}

const wordAt = (event) => Number(event.target.closest("[data-word]")?.dataset.word) || null;

/** A click selects a word, edits a cell, or answers for the head. A drag leads a word to its head. */
function setUpMouse() {
  let dragged = null;
  $("tree").addEventListener("mousedown", (event) => {
    const word = wordAt(event);
    if (!word || event.button) return;
    keepFocus(event);
    if (prompt.question === questions.head) {
      if (word !== editor.selected) prompt.answerWith(word);
      return;
    }
    focusTree();
    const cell = event.target.closest("[data-cell]")?.dataset.cell;
    enqueue(() => editor.point(word));
    if (cell) perform(asking(questions[cell]));
    else dragged = word;
  });
  const target = (event) => (wordAt(event) === dragged ? null : wordAt(event));
  $("tree").addEventListener("mousemove", (event) => {
    if (dragged) markWord("candidate", target(event));
  });
  addEventListener("mouseup", (event) => {
    if (!dragged) return;
    const head = target(event);
    dragged = null;
    markWord("candidate", null);
    if (head) perform(onWord("set", { head }));
  });
}

function button({ name, keys: [key], run, primary }) {
  return html(
    "button",
    { class: primary && "primary", "aria-keyshortcuts": key, onclick: () => perform(run) },
    name,
    html("kbd", { "aria-hidden": "true" }, key),
  );
}

const hint = (name, ...keys) =>
  html(
    "span",
    {},
    name,
    keys.map((key) => html("kbd", {}, key)),
  );

$("toolbar").append(...TOOLBAR.map((group) => html("div", {}, group.map(button))));
$("keys").append(
  hint("Word", "←", "→", "Home", "End"),
  hint("Sentence", "↑", "↓"),
  ...FOOTER.map(button),
);
$("more").addEventListener("click", queued(editor.addSentences));
onProject(() => ($("more").disabled = !project.can_add || !project.model));
setUpList((index) => {
  focusTree();
  perform(queued(() => editor.open(index)));
});
setUpMouse();

export const sentences = {
  onKey,
  enter: queued(async () => {
    await editor.reload();
    if (!prompt.question) focusTree();
  }),
};
