// A field with type-ahead choices under the tree.
//
// It opens at once, so that no typing is lost, though the queue may still be on its way to the
// word in question. So a question is made of functions, which are called again when it gets there:
//   title()                 what is asked
//   choices(typed, latin)   [{ text, value, current }], best first
//   answer(value)           acts on the choice
//   none(typed)             what to say if there is no choice
// and optionally hint, initial(), rtl() and preview(value).

import { $, html, keepFocus } from "./dom.js";
import { latin } from "./keys.js";
import { enqueue } from "./queue.js";

const field = $("answer");
const latinOf = new Map(); // learned while typing, so that "nsubj" can be typed on any layout

export let question = null;
let steps = 0; // taken with the arrow keys, from the first or current choice
let untouched = true;

function consider(asked, typed, moves) {
  const asLatin = [...typed].map((letter) => latinOf.get(letter) ?? letter).join("");
  const choices = asked.choices(typed, asLatin);
  const start = typed
    ? 0
    : Math.max(
        0,
        choices.findIndex(({ current }) => current),
      );
  return { choices, active: choices.at((start + moves) % choices.length) };
}

function draw() {
  const { choices, active } = consider(question, field.value.trim(), steps);
  const option = (choice, i) =>
    html(
      "li",
      {
        id: `choice-${i}`,
        role: "option",
        "aria-selected": String(choice === active),
        class: choice.value === null && "free",
        onclick: () => answerWith(choice.value),
      },
      html("bdi", {}, choice.text),
    );
  $("question").textContent = question.title();
  $("choices").dir = question.rtl?.() ? "rtl" : "ltr";
  $("choices").replaceChildren(...choices.map(option));
  if (active) field.setAttribute("aria-activedescendant", `choice-${choices.indexOf(active)}`);
  else field.removeAttribute("aria-activedescendant");
  question.preview?.(active?.value);
}

function close() {
  const asked = question;
  question = null;
  asked?.preview?.(null);
  if (document.activeElement === field) $("tree").focus({ preventScroll: true });
  $("prompt").hidden = true;
}

export function answerWith(value) {
  const asked = question;
  close();
  enqueue(() => asked.answer(value));
}

function submit() {
  const [asked, typed, moves] = [question, field.value.trim(), steps];
  close();
  enqueue(() => {
    const { active } = consider(asked, typed, moves);
    if (!active) throw new Error(asked.none(typed));
    return asked.answer(active.value);
  });
}

export function ask(asked) {
  close();
  [question, steps, untouched, field.value] = [asked, 0, true, ""];
  $("hint").textContent =
    `${asked.hint ?? "Type, or choose with the arrows."} Enter sets, Esc cancels.`;
  $("prompt").hidden = false;
  field.focus({ preventScroll: true });
  enqueue(() => {
    if (question !== asked) return;
    if (untouched && asked.initial) {
      field.value = asked.initial();
      field.select(); // typing replaces it, and so means the same whether it has come or not
    }
    draw();
    $("prompt").scrollIntoView({ block: "nearest" });
  });
}

field.addEventListener("input", () => {
  [steps, untouched] = [0, false];
  draw();
});

field.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  if (event.key.length === 1 && latin(event)) latinOf.set(event.key, latin(event));
  const right = question.rtl?.() ? -1 : 1;
  const sideways = field.value ? {} : { ArrowRight: right, ArrowLeft: -right };
  const step = { ArrowDown: 1, ArrowUp: -1, ...sideways }[event.key];
  if (step) {
    steps += step;
    draw();
  } else if (event.key === "Enter") submit();
  else if (event.key === "Escape") close();
  else return;
  event.preventDefault();
  event.stopPropagation();
});

// Leaving the window, as some switches of keyboard layout do, is not leaving the field.
field.addEventListener("blur", () => question && document.hasFocus() && close());
$("prompt").addEventListener("mousedown", (event) => event.target !== field && keepFocus(event));
