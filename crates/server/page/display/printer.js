// A 1053: its paper, and its ready switch.

import { request, stationRoute } from "../api.js";
import { find, findAs, keepingAtEnd, notify, setStatus, setText } from "../dom.js";

/** @import { Station, View } from "../api.js" */
/** @import { Context, Part } from "../main.js" */

/** @typedef {View & {switch: string, printed: number}} PrinterView */

/**
 * @param {Context} context
 * @param {Station} station
 * @returns {Part}
 */
export function showPrinter({ mount, live, signal }, station) {
  const root = mount("printer");
  setText(find(root, "h1"), station.id);
  const download = findAs(root, ".download", HTMLAnchorElement);
  download.href = stationRoute(station, "paper");
  download.download = `${station.id}.txt`;

  const ready = find(root, ".switch");
  ready.addEventListener("click", () => {
    const body = JSON.stringify({ state: ready.ariaChecked === "true" ? "not-ready" : "ready" });
    request(stationRoute(station, "printer"), { method: "PUT", body }).catch(notify);
  });

  // How much had been printed: by the newest view, and when the paper was last fetched.
  let [printed, fetched] = [0, 0];
  let isFetching = false;
  const catchUp = async () => {
    isFetching = true;
    try {
      while (fetched !== printed) {
        const wanted = printed;
        const paper = await (await request(stationRoute(station, "paper"), { signal })).text();
        keepingAtEnd(find(root, ".roll"), () => setText(find(root, ".paper pre"), paper));
        fetched = wanted;
      }
    } catch (error) {
      if (!signal.aborted) notify(error);
    }
    isFetching = false;
  };

  live.send({ watch: [station.id] });
  return {
    /** @param {PrinterView} view */
    onView(view) {
      if (view.id !== station.id) return;
      setStatus(find(root, ".status"), view);
      ready.ariaChecked = String(view.switch === "ready");
      printed = view.printed;
      find(root, ".blank").hidden = printed > 0;
      if (!isFetching) void catchUp();
    },
  };
}
