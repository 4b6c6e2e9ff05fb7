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
}

/**
 * Fetches an address, and throws a Refusal unless all went well.
 * @param {string} address
 * @param {RequestInit} [options]
 */
export async function request(address, options = {}) {
  const headers = { Accept: "application/json", ...options.headers };
  const response = await fetch(address, { ...options, headers }).catch(() => {
    throw new Refusal("The server cannot be reached.", 0);
  });
  if (response.ok) return response;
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
  return (await request(url(path), options)).json();
}

/**
 * Fetches HTML that this server drew.
 * @param {string} address
 */
export async function fragment(address) {
  const template = document.createElement("template");
  template.innerHTML = await (await request(address)).text();
  return template.content;
}
