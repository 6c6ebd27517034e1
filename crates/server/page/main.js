// Shows the part of the page that the address names, and passes it what the daemon reports.

import { findStation, loadInstallation } from "./api.js";
import { create, find, instantiate, notify, setText } from "./dom.js";
import { familyOf, loadFamilies } from "./families.js";
import { linkToMonitor, linkToStation, readLink } from "./links.js";
import { Live } from "./live.js";
import { showMonitor } from "./monitor.js";
import { showOverview } from "./overview.js";
import { showStation } from "./station.js";

/** @import { Installation, Line, Station, View } from "./api.js" */
/** @import { Identity, Report } from "./live.js" */

/**
 * What a part is given.
 * @typedef {object} Context
 * @property {(template: string) => HTMLElement} mount Puts a template on the page.
 * @property {Live} live
 * @property {AbortSignal} signal Aborted when the part is left.
 *
 * What a part wants to hear of: views, and any other report.
 * @typedef {{onView?(view: View): void, onReport?(report: Report): void}} Part
 */

/** @type {Identity | undefined} */
let identity;
/** Only staff are told of it. @type {Installation | undefined} */
let installation;
/** @type {Part} */
let part = {};
let leaving = new AbortController();
let heldKeys = 0;

const banner = find(document, "#connection");
const live = new Live({
  async opened(told) {
    await loadFamilies();
    // The daemon may have been restarted with other lines.
    installation = told.role === "staff" ? await loadInstallation() : undefined;
    identity = told;
    document.body.classList.remove("offline");
    setText(banner, "");
    find(document, ".bar form").hidden = !told.signed_in;
    await show();
    if (heldKeys > 0) notify("The keys that were typed ahead went with the connection.");
    heldKeys = 0;
  },
  closed(why) {
    document.body.classList.add("offline");
    setText(banner, `${why}. Trying again…`);
  },
  refused(why) {
    const onclick = () => location.reload();
    const button = create("button", { className: "button", textContent: "Sign in again", onclick });
    banner.replaceChildren(`${why} `, button);
  },
  reported(report) {
    if (report.type === "view") return part.onView?.(report);
    part.onReport?.(report);
    if (report.type === "notice") notify(report.message);
    if (report.type === "seat") heldKeys = report.held;
  },
});
addEventListener("hashchange", () => {
  void show();
  scrollTo(0, 0);
});

async function show() {
  if (!identity) return;
  leaving.abort();
  leaving = new AbortController();
  part = {};
  live.send({ sit: null });
  live.send({ watch: [] });
  /** @type {Context} */
  const context = { mount, live, signal: leaving.signal };
  const { kind, name } = readLink();

  const isBare = kind === "kiosk" || !installation;
  document.body.classList.toggle("kiosk", isBare);
  find(document, ".bar").hidden = isBare;
  if (installation && !isBare) return showToStaff(context, installation, kind, name);
  const display = kind === "kiosk" || kind === "station" ? name : undefined;
  part = showStation(context, { display, isKiosk: true, offersSignIn: kind !== "kiosk" });
}

/**
 * @param {Context} context
 * @param {Installation} installation
 * @param {string} [kind]
 * @param {string} [name]
 */
async function showToStaff(context, installation, kind, name = "") {
  let problem = kind && `There is no ${kind} ${name} here.`;
  /** @param {Error} error */
  const explain = ({ message }) => {
    if (!message.startsWith("no station")) problem = `Not found: ${message}`;
  };
  const station = kind === "station" && (await findStation(installation, name).catch(explain));
  if (context.signal.aborted) return;
  const { lines } = installation;
  const line =
    kind === "monitor" && lines.find((it) => it.name.toLowerCase() === name.toLowerCase());
  if (station) {
    label(station.id, station.line, station);
    const { show } = familyOf(station.kind).kinds[station.kind];
    part = show ? show(context, station) : showStation(context, { display: station.id });
  } else if (line) {
    label(`Line ${line.name}`, line);
    part = showMonitor(context, line);
  } else {
    label("Overview");
    part = showOverview(context, lines);
    if (problem) notify(problem);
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
  const terminals = (line ? [line] : (installation?.lines ?? [])).map((it) => it.terminal);
  const brand = `IBM ${[...new Set(terminals)].join(" · ")}`;
  setText(find(document, ".brand"), brand);
  document.title = `${title} · ${brand}`;
  /** @type {(text: string, href: string, isCurrent: boolean) => HTMLElement} */
  const link = (textContent, href, isCurrent) =>
    create("a", { textContent, href, ariaCurrent: isCurrent ? "page" : null });
  const links = [link("Overview", "#/", !line)];
  for (const near of (station?.unit ?? line?.units[0])?.stations ?? []) {
    const { name, show } = familyOf(near.kind).kinds[near.kind];
    links.push(link(show ? name : near.device, linkToStation(near), near === station));
  }
  if (line) links.push(link("Monitor", linkToMonitor(line), !station));
  else links.push(link("Kiosk", "#/kiosk", false));
  find(document, "nav").replaceChildren(...links);
}
