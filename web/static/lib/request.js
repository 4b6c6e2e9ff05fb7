import { url } from "./url.js";

/** A refusal by the server, in words for the user. Status 0 means that there was no answer. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }

  /** Whether the same request may succeed a moment later. */
  get passing() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/** @returns {never} */
function unreachable() {
  throw new Refusal("The server cannot be reached.", 0);
}

/**
 * Fetches the text at an address, and throws a Refusal unless all of it came.
 * @param {string} address
 * @param {RequestInit} [options]
 */
export async function request(address, options = {}) {
  const headers = { Accept: "application/json", ...options.headers };
  const response = await fetch(address, { ...options, headers }).catch(unreachable);
  if (response.ok) return response.text().catch(unreachable);
  const { error } = await response.json().catch(() => ({}));
  throw new Refusal(error ?? `The server answered with status ${response.status}.`, response.status);
}

/**
 * Posts JSON to a path of this server and returns the JSON of its answer.
 * @param {string} path
 * @param {object} [body]
 */
export async function post(path, body = {}) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  return JSON.parse(await request(url(path), options));
}

/**
 * Fetches HTML that this server drew.
 * @param {string} address
 */
export async function fragment(address) {
  const template = document.createElement("template");
  template.innerHTML = await request(address);
  return template.content;
}
