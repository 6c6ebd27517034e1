// Shows the part of the page that the address names, and passes it what the daemon reports.

import { loadInstallation } from "./api.js";
import { showDisplay } from "./display.js";
import { create, find, instantiate, notify, setText } from "./dom.js";
import { linkToMonitor, linkToStation } from "./links.js";
import { Live } from "./live.js";
import { showMonitor } from "./monitor.js";
import { showOverview } from "./overview.js";
import { showPrinter } from "./printer.js";

/** @import { Installation, Line, Station, View } from "./api.js" */
/** @import { Seat } from "./live.js" */

/**
 * What a part is given.
 * @typedef {object} Stage
 * @property {(template: string) => HTMLElement} mount Puts a template on the page.
 * @property {Live} live
 * @property {AbortSignal} signal Aborted when the part is left.
 *
 * What a part wants to hear of.
 * @typedef {object} Part
 * @property {(view: View) => void} [onView]
 * @property {(seat: Seat) => void} [onSeat]
 */

/** @type {Installation | undefined} */
let installation;
/** @type {Part} */
let part = {};
let leaving = new AbortController();
let heldKeys = 0;

const banner = find(document, "#connection");
const live = new Live({
  async opened() {
    // The daemon may have been restarted with other lines.
    installation = await loadInstallation();
    document.body.classList.remove("offline");
    setText(banner, "");
    show();
    if (heldKeys > 0) notify("The keys that were typed ahead went with the connection.");
    heldKeys = 0;
  },
  closed(why) {
    document.body.classList.add("offline");
    setText(banner, `${why}. Trying again…`);
  },
  reported(report) {
    if (report.type === "view") part.onView?.(report);
    if (report.type === "notice") notify(report.message);
    if (report.type === "seat") {
      heldKeys = report.held;
      part.onSeat?.(report);
    }
  },
});
addEventListener("hashchange", () => {
  show();
  scrollTo(0, 0);
});

function show() {
  if (!installation) return;
  leaving.abort();
  leaving = new AbortController();
  live.send({ sit: null });
  live.send({ watch: [] });
  /** @type {Stage} */
  const stage = { mount, live, signal: leaving.signal };

  const [, kind, name] = location.hash.split("/");
  /** @param {string} known */
  const isNamed = (known) => encodeURIComponent(known).toLowerCase() === name?.toLowerCase();
  const { lines, stations } = installation;
  const station = kind === "station" && [...stations.values()].find(({ id }) => isNamed(id));
  const line = kind === "monitor" && lines.find((line) => isNamed(line.name));
  if (station) {
    label(station.id, station.line, station);
    part = (station.kind === "display" ? showDisplay : showPrinter)(stage, station);
  } else if (line) {
    label(`Line ${line.name}`, line);
    part = showMonitor(stage, line);
  } else {
    label("Overview");
    part = showOverview(stage, lines);
    if (kind) notify(`There is no ${kind} ${name ?? ""} here.`);
  }
}

/** @param {string} template */
function mount(template) {
  const root = instantiate(template);
  find(document, "main").replaceChildren(root);
  return root;
}

/**
 * Sets the title, and the links to what is nearby.
 * @param {string} title
 * @param {Line} [line]
 * @param {Station} [station]
 */
function label(title, line, station) {
  document.title = `${title} · IBM 2260`;
  /** @type {(text: string, href: string, isCurrent: boolean) => HTMLElement} */
  const link = (textContent, href, isCurrent) =>
    create("a", { textContent, href, ariaCurrent: isCurrent ? "page" : null });
  const links = [link("Overview", "#/", !line)];
  for (const near of (station?.unit ?? line?.units[0])?.stations ?? []) {
    const text = near.kind === "printer" ? "Printer" : near.device;
    links.push(link(text, linkToStation(near), near === station));
  }
  if (line) links.push(link("Monitor", linkToMonitor(line), !station));
  find(document, "nav").replaceChildren(...links);
}
