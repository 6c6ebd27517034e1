// A reverse proxy that serves a daemon under /museum/, and can lose connections or want a sign-in.

import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect } from "node:net";

/** @import { IncomingMessage, ServerResponse } from "node:http" */
/** @import { AddressInfo } from "node:net" */
/** @import { Duplex } from "node:stream" */
/** @import { TestContext } from "node:test" */
/** @import { Daemon } from "./harness.js" */

export class ReverseProxy {
  url = "";
  /** While this is set, it answers every request, and WebSockets are refused.
   * @type {((response: ServerResponse) => void) | undefined} */
  #intercept;
  /** @type {Set<Duplex>} */
  #sockets = new Set();

  /**
   * @param {TestContext} test
   * @param {Daemon} daemon
   * @param {string} [replacedHost] What the daemon gets as Host, if not the browser's own.
   */
  static async start(test, daemon, replacedHost) {
    const proxy = new ReverseProxy();
    const { hostname, port } = new URL(daemon.url);
    /** @param {IncomingMessage} incoming */
    const forwarded = ({ method, url = "", headers }) => ({
      method,
      path: url.startsWith("/museum/") ? url.slice("/museum".length) : "/outside-the-prefix",
      headers: { ...headers, host: replacedHost ?? headers.host },
    });
    const server = createServer((incoming, outgoing) => {
      if (proxy.#intercept) return proxy.#intercept(outgoing);
      const onward = request({ hostname, port, ...forwarded(incoming) }, (answer) => {
        answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers));
      });
      incoming.pipe(onward.on("error", () => outgoing.destroy()));
    });
    server.on("upgrade", (incoming, socket) => {
      if (proxy.#intercept) return socket.destroy();
      const { path, headers } = forwarded(incoming);
      const head = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
      const onward = connect(Number(port), hostname).on("error", () => socket.destroy());
      onward.write(`GET ${path} HTTP/1.1\r\n${head.join("")}\r\n`);
      socket.on("error", () => onward.destroy()).on("close", () => onward.destroy());
      socket.pipe(onward).pipe(socket);
      proxy.#sockets.add(socket);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    test.after(() => server.close().closeAllConnections());
    proxy.url = `http://127.0.0.1:${/** @type {AddressInfo} */ (server.address()).port}/museum/`;
    return proxy;
  }

  /**
   * Cuts the WebSockets, and answers in the daemon's place until `restore`.
   * @param {(response: ServerResponse) => void} answer
   */
  interrupt(answer) {
    this.#intercept = answer;
    for (const socket of this.#sockets) socket.destroy();
    this.#sockets.clear();
  }

  restore() {
    this.#intercept = undefined;
  }
}
