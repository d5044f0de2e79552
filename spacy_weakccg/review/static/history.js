// The undo and redo stacks of this tab. They outlast a reload, and a restart of the server.

import { project } from "./project.js";

const DEPTH = 200;

class Stack {
  constructor(name) {
    this.name = name;
  }

  get #key() {
    return `${this.name} ${project.file}`;
  }

  get #steps() {
    return JSON.parse(sessionStorage.getItem(this.#key)) ?? [];
  }

  /** If the storage is full, the older steps go. */
  set #steps(steps) {
    try {
      sessionStorage.setItem(this.#key, JSON.stringify(steps));
    } catch {
      if (steps.length) this.#steps = steps.slice(Math.ceil(steps.length / 2));
    }
  }

  get top() {
    return this.#steps.at(-1);
  }

  push(step) {
    this.#steps = [...this.#steps, step].slice(-DEPTH);
  }

  drop() {
    this.#steps = this.#steps.slice(0, -1);
  }

  clear() {
    this.#steps = [];
  }
}

export const undos = new Stack("undo");
export const redos = new Stack("redo");
