// Sitting at a station of any family: asking for it, waiting for it, and losing it.

import { Cabinet } from "./cabinet.js";
import { find, notify } from "./dom.js";
import { ResumeKey } from "./resume.js";

/** @import { Machine } from "./api.js" */
/** @import { Input } from "./cabinet.js" */
/** @import { Context, Part } from "./main.js" */

/**
 * @typedef {object} Options
 * @property {string} [display] Any spelling of its id. Without one, the first that is free.
 * @property {boolean} [isKiosk] It has no tools and no help.
 * @property {boolean} [offersSignIn]
 */

/**
 * @param {Context} context
 * @param {Options} options
 * @returns {Part}
 */
export function showStation(context, options) {
  const { live } = context;
  const resumeKey = new ResumeKey(options.display);
  /** @type {"asking" | "waiting" | "leased" | "ended"} */
  let state = "asking";
  let id = "";
  /** @type {Cabinet | undefined} */
  let cabinet;

  const ask = () => {
    state = "asking";
    live.send({ lease: { display: options.display, resume: resumeKey.get() } });
  };
  /** Without a display, any key or touch only shows that somebody is there. */
  const showPresence = () => {
    if (state !== "waiting" && state !== "ended") return;
    if (state === "ended") ask();
    live.send({ keys: "" });
  };
  /** @type {Input} */
  const input = {
    showPresence,
    send(typed) {
      if (state === "waiting" || state === "ended") showPresence();
      else if (!live.send(typed)) notify("Not connected: nothing was typed.");
    },
    sendIfLeased(request) {
      if (state === "leased") live.send(request);
    },
  };
  /** @param {Partial<Machine>} machine */
  const cabinetFor = ({ kind, terminal = cabinet?.name ?? "2260" }) => {
    if (cabinet?.name === terminal) return cabinet;
    const notice = find(document, "main .notice").textContent;
    cabinet?.remove();
    cabinet = new Cabinet(context, { kind, terminal }, input, options);
    if (notice) notify(notice);
    return cabinet;
  };

  // What is on the page takes no keys any more, and must not look as if it did.
  context.mount("blank");
  context.signal.addEventListener("abort", () => cabinet?.remove());
  ask();
  return {
    onView(view) {
      if (state === "leased" && view.id === id) cabinet?.show(view);
    },
    onReport(report) {
      if (report.type === "leased") {
        [state, id] = ["leased", report.id];
        if (options.isKiosk) resumeKey.keep(report.resume);
        cabinetFor(report).begin(report);
      } else if (report.type === "seat" && state === "leased") {
        cabinet?.showOperator(report);
      } else if (report.type === "waiting") {
        state = "waiting";
        cabinetFor(report).showInstead(state, report.message);
      } else if (report.type === "ended") {
        state = "ended";
        resumeKey.forget();
        cabinetFor({}).showInstead(state, `${report.message} Press a key to begin.`);
      } else if (report.type === "notice" && state === "asking") {
        cabinetFor({}).showInstead(state, report.message);
      }
    },
  };
}
