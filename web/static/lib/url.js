/**
 * Returns the address of a path of this server, which may be served under a prefix.
 * @param {string} path
 */
export function url(path) {
  return (document.documentElement.dataset.prefix ?? "") + path;
}
