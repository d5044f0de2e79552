// Commands run one at a time, in the order given. Moves wait their turn as edits do, so a key
// typed ahead of the server means what it would have meant if typed slowly.

import { notify } from "./notice.js";

const waiting = [];
let running = false;

export function enqueue(task) {
  waiting.push(task);
  if (!running) drain();
}

async function drain() {
  running = true;
  document.body.dataset.busy = "";
  while (waiting.length) {
    try {
      await waiting.shift()();
    } catch (error) {
      // What was typed after a failure was meant for a sentence that never came to be.
      const dropped = waiting.splice(0).length ? " The keys typed after it were ignored." : "";
      notify(error.message + dropped, "error");
    }
  }
  running = false;
  delete document.body.dataset.busy;
}

addEventListener("beforeunload", (event) => {
  if (waiting.length) event.preventDefault();
});
