// The page's one WebSocket, which reconnects by itself.

import { request } from "./api.js";

/** @import { View } from "./api.js" */

/**
 * @typedef {{id: string, others: number, held: number}} Seat
 * @typedef {({type: "view"} & View) | ({type: "seat"} & Seat) | {type: "notice", message: string}
 *   | {type: "beat"}} Report
 * @typedef {{watch: string[]} | {sit: string | null} | {keys: string} | {paste: string}} Request
 *
 * @typedef {object} Listener
 * @property {() => Promise<void>} opened If this fails, the socket is opened afresh.
 * @property {(why: string) => void} closed
 * @property {(report: Report) => void} reported
 */

const FIRST_RETRY = 250;
const LONGEST_RETRY = 4000;
/** The daemon sends something every 15 seconds, so a socket as quiet as this is dead. */
const LONGEST_SILENCE = 40_000;
const UNREACHABLE = "The connection to the 2848 is lost";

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
   * @param {Request} message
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
    socket.onclose = giveUp;
    socket.onopen = () => this.#listener.opened().then(() => (this.#retry = FIRST_RETRY), giveUp);
    socket.onmessage = (event) => {
      expectMore();
      this.#listener.reported(JSON.parse(event.data));
    };
  }

  /** @param {WebSocket} socket */
  async #giveUp(socket) {
    if (socket !== this.#socket) return;
    this.#socket = undefined;
    socket.close();
    if (this.#retry === FIRST_RETRY) this.#listener.closed(UNREACHABLE);
    this.#listener.closed(await whyRefused());
    setTimeout(() => this.#connect(), this.#retry);
    this.#retry = Math.min(this.#retry * 2, LONGEST_RETRY);
  }
}

/** A browser hides why a handshake was refused. A plain request is told. */
async function whyRefused() {
  const signal = AbortSignal.timeout(LONGEST_RETRY);
  const error = await request("api/live", { signal }).catch((error) => error);
  return error.cause === 503 ? `Refused: ${error.message}` : UNREACHABLE;
}
