// Starts the page, and switches between its views.

import { takeToken } from "./api.js";
import { $ } from "./dom.js";
import { isTyping, keyName } from "./keys.js";
import { dismiss } from "./notice.js";
import { loadProject, onProject, project } from "./project.js";
import { enqueue } from "./queue.js";
import { retrain } from "./retrain.js";
import { sentences } from "./sentences.js";
import { words } from "./words.js";

const VIEWS = { sentences, words, retrain };
const NAMES = Object.keys(VIEWS);

let current = null;

function enter(name) {
  current = name;
  sessionStorage.setItem("view", name);
  for (const other of NAMES) {
    $(other).hidden = other !== name;
    $(`tab-${other}`).setAttribute("aria-selected", other === name);
  }
  VIEWS[name].enter();
}

function start() {
  takeToken();
  dismiss();
  enqueue(async () => {
    await loadProject();
    enter(sessionStorage.getItem("view") ?? (project.model ? "sentences" : "words"));
  });
}

addEventListener("keydown", (event) => {
  const key = keyName(event);
  if (key === "Escape") dismiss();
  const view = !isTyping(event) && NAMES[Number(key) - 1];
  if (view) enter(view);
  else VIEWS[current]?.onKey?.(event);
});
for (const name of NAMES) $(`tab-${name}`).addEventListener("click", () => enter(name));
onProject(() => ($("file").textContent = $("file").title = project.file));
addEventListener("hashchange", start); // the address of a restarted server, opened in this tab
start();
