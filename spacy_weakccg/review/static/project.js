// The server's account of the project, which all three views share.

import { get } from "./api.js";

export const project = { file: "", sentences: [], model: null, curve: [] };

const listeners = [];

export const onProject = (listener) => listeners.push(listener);

export async function loadProject() {
  Object.assign(project, await get("state"));
  for (const listener of listeners) listener();
}
