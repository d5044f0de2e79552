// Calls to the server, with the token that its address carries.

const GONE =
  "The server does not answer. Start “spacy weakccg review” again, and open the address that it prints.";
const FORBIDDEN =
  "This page does not have the server's token. Open the address that “spacy weakccg review” printed.";

export const CONFLICT = 409;

/** `status` is 0 if there was no answer. */
export class ApiError extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** Moves the token from the address bar to storage, where this server's other tabs find it. */
export function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (!token) return;
  localStorage.setItem("token", token);
  history.replaceState(null, "", location.pathname);
}

async function call(method, path, body) {
  const headers = { "X-Token": localStorage.getItem("token") ?? "" };
  if (body) headers["Content-Type"] = "application/json";
  const response = await fetch(`/api/${path}`, { method, headers, body, cache: "no-store" }).catch(
    () => Promise.reject(new ApiError(GONE, 0)),
  );
  if (response.status === 403) throw new ApiError(FORBIDDEN, 403);
  const reply = await response.json().catch(() => null);
  if (response.ok && reply) return reply;
  throw new ApiError(reply?.error ?? `The server failed (${response.status}).`, response.status);
}

export const get = (path) => call("GET", path);
export const post = (path, body = {}) => call("POST", path, JSON.stringify(body));
