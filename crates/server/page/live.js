// The page's one WebSocket, which reconnects by itself.

import { ProxySignIn, request } from "./api.js";

/** @import { Machine, Unit, View } from "./api.js" */

/**
 * @typedef {{role: "staff" | "visitor", signed_in: boolean}} Identity
 * @typedef {Machine & Pick<Unit, "model" | "cursor">
 *   & {id: string, keyboard: string, resume: string}} Lease
 * @typedef {{id: string, others: number, held: number, warning?: string}} Operator
 * @typedef {({type: "role"} & Identity) | ({type: "view"} & View) | ({type: "leased"} & Lease)
 *   | ({type: "seat"} & Operator) | ({type: "waiting", message: string} & Partial<Machine>)
 *   | {type: "ended" | "notice", message: string} | {type: "beat"}} Report
 * @typedef {{keys: string} | {text: string} | {paste: string}} Typed
 * @typedef {Typed | {ask: "role"} | {watch: string[]} | {sit: null}
 *   | {lease: {display?: string, resume?: string}}} Request
 * @typedef {Record<string, object | null>} FamilyRequest Input that only one family has.
 *
 * @typedef {object} Listener
 * @property {(identity: Identity) => Promise<void>} opened If this fails, the socket is opened afresh.
 * @property {(why: string) => void} closed It will be tried again.
 * @property {(why: string) => void} refused It will not.
 * @property {(report: Report) => void} reported
 */

const FIRST_RETRY = 250;
const LONGEST_RETRY = 4000;
/** The daemon sends something every 15 seconds, so a socket as quiet as this is dead. */
const LONGEST_SILENCE = 40_000;
/** The code with which the daemon closes a socket whose sign-in has ended. */
const SIGNED_OUT = 4401;
const UNREACHABLE = "The connection is lost";

export class Live {
  /** @type {WebSocket | undefined} */
  #socket;
  #listener;
  #retry = FIRST_RETRY;
  #watchdog = 0;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#connect();
  }

  /**
   * Says whether there was a connection to send it on.
   * @param {Request | FamilyRequest} message
   */
  send(message) {
    if (this.#socket?.readyState !== WebSocket.OPEN) return false;
    this.#socket.send(JSON.stringify(message));
    return true;
  }

  #connect() {
    const url = new URL("api/live", location.href);
    url.protocol = url.protocol.replace("http", "ws");
    const socket = new WebSocket(url);
    this.#socket = socket;
    const giveUp = () => this.#giveUp(socket);
    const expectMore = () => {
      clearTimeout(this.#watchdog);
      this.#watchdog = setTimeout(giveUp, LONGEST_SILENCE);
    };
    expectMore();
    // Loading the page again clears what staff saw, and gives the form or the page for visitors.
    socket.onclose = ({ code }) => (code === SIGNED_OUT ? location.reload() : giveUp());
    socket.onopen = () => this.send({ ask: "role" });
    socket.onmessage = (event) => {
      expectMore();
      /** @type {Report} */
      const report = JSON.parse(event.data);
      if (report.type !== "role") return this.#listener.reported(report);
      this.#listener.opened(report).then(() => (this.#retry = FIRST_RETRY), giveUp);
    };
  }

  /** @param {WebSocket} socket */
  async #giveUp(socket) {
    if (socket !== this.#socket) return;
    this.#socket = undefined;
    socket.close();
    if (this.#retry === FIRST_RETRY) this.#listener.closed(UNREACHABLE);
    const error = await whyRefused();
    if (error instanceof ProxySignIn) return this.#listener.refused(error.message);
    this.#listener.closed(error.cause === 503 ? `Refused: ${error.message}` : UNREACHABLE);
    setTimeout(() => this.#connect(), this.#retry);
    this.#retry = Math.min(this.#retry * 2, LONGEST_RETRY);
  }
}

/** A browser hides why a handshake was refused. A plain request is told. */
function whyRefused() {
  const signal = AbortSignal.timeout(LONGEST_RETRY);
  // The daemon never answers this with 200, so a page that does is a proxy's own form.
  return request("api/live", { signal }).then(
    () => new ProxySignIn(),
    (/** @type {Error} */ error) => error,
  );
}
