// The key that has the same display back after a reload or a lost connection.

/** It is kept for this tab alone, and in memory too, for a browser that stores nothing. */
export class ResumeKey {
  /** @type {Map<string, string>} */
  static #inMemory = new Map();
  #name;

  /** @param {string} [display] */
  constructor(display = "") {
    this.#name = `ibm2848 ${location.pathname} ${display}`;
  }

  get() {
    return ResumeKey.#inMemory.get(this.#name) ?? storage()?.getItem(this.#name) ?? undefined;
  }

  /** @param {string} key */
  keep(key) {
    ResumeKey.#inMemory.set(this.#name, key);
    storage()?.setItem(this.#name, key);
  }

  forget() {
    ResumeKey.#inMemory.delete(this.#name);
    storage()?.removeItem(this.#name);
  }
}

/** A browser that blocks cookies throws at the mere mention of it. */
function storage() {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}
