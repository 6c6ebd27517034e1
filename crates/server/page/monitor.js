// The line monitor: what the host and the control unit say to each other, and what it means.

import { lineRoute, request } from "./api.js";
import { create, find, findAs, keepingAtEnd, setText } from "./dom.js";
import { familyOfLine } from "./families.js";

/** @import { Line } from "./api.js" */
/** @import { Context, Part } from "./main.js" */

/**
 * @typedef {{text: string, meaning: string}} Entry `text` is a step of a trace; a remark has none.
 * @typedef {{missed: boolean, entries: Entry[], next: number, unfinished: Entry[]}} Conversation
 */

/** Milliseconds from one answer to the next request. */
const REFRESH = 400;
const MOST_ROWS = 2000;
const GAP = { text: "", meaning: "some of the conversation is not shown: the trace may have it" };

/**
 * @param {Context} context
 * @param {Line} line
 * @returns {Part}
 */
export function showMonitor({ mount, signal }, line) {
  const root = mount("monitor");
  setText(find(root, "h1"), `Line ${line.name}`);
  findAs(root, ".download", HTMLAnchorElement).href = lineRoute(line, "trace");
  const pause = find(root, ".pause");
  pause.addEventListener("click", () => (pause.ariaPressed = String(pause.ariaPressed !== "true")));

  const [finished, unfinished] = [find(root, ".finished"), find(root, ".unfinished")];
  const unitName = familyOfLine(line).unitName(line);
  const makeRow = (/** @type {Entry} */ entry) => rowOf(entry, unitName);
  let from = 0;
  /** @param {Conversation} conversation */
  const show = ({ missed, entries, next, unfinished: growing }) => {
    finished.append(...[...(missed ? [GAP] : []), ...entries].slice(-MOST_ROWS).map(makeRow));
    while (finished.childElementCount > MOST_ROWS) finished.firstElementChild?.remove();
    unfinished.replaceChildren(...growing.map(makeRow));
    find(root, ".blank").hidden = next + growing.length > 0;
    from = next;
  };

  const refresh = async () => {
    if (pause.ariaPressed !== "true" && !document.hidden) {
      // A lost connection is for the banner to report.
      const conversation = await request(lineRoute(line, `monitor?from=${from}`), { signal })
        .then((response) => response.json())
        .catch(() => undefined);
      if (conversation) keepingAtEnd(find(root, ".log"), () => show(conversation));
    }
    if (!signal.aborted) setTimeout(refresh, REFRESH);
  };
  void refresh();
  return {};
}

/**
 * @param {Entry} entry
 * @param {string} unitName
 */
function rowOf({ text, meaning }, unitName) {
  const speaker = { ">": "Host", "<": unitName }[text[0]];
  const row = create("tr");
  row.dataset.from = speaker ?? (text ? "room" : "remark");
  const cells = [speaker ?? "", speaker ? text.slice(1).trim() : text, meaning];
  row.append(...cells.map((textContent) => create("td", { textContent })));
  return row;
}
