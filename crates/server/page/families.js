// The families of terminal. Each has a folder, and the rest of the page knows only what is here.

import { request } from "./api.js";
import { display } from "./display/family.js";
import { graphic } from "./graphic/family.js";

/** @import { Line, Station, Unit, View } from "./api.js" */
/** @import { Layout, Send } from "./keyboard.js" */
/** @import { FamilyRequest, Lease } from "./live.js" */
/** @import { Context, Part } from "./main.js" */

/** The first stands in until the daemon has said what a station is. */
const FAMILIES = [display, graphic];

/**
 * @typedef {object} Family
 * @property {string} name Its folder has `NAME.html`, with a template `NAME` for a station's slots.
 * @property {Record<string, Kind>} kinds Its stations, by their `kind`.
 * @property {Record<string, string>} briefly Its own statuses, in a word or two.
 * @property {(line: Line) => string} unitName What answers the host, such as `2848`.
 * @property {(line: Line, unit: Unit) => string[]} describe
 * @property {Layout} layout
 * @property {(frame: Frame) => Terminal} attach Brings its parts of a station to life.
 *
 * @typedef {object} Kind
 * @property {string} name
 * @property {(picture: HTMLElement, station: Station) => {show(view: View): void}} thumbnail
 * @property {(context: Context, station: Station) => Part} [show] For one that nobody sits at.
 *
 * What a terminal is given.
 * @typedef {object} Frame
 * @property {HTMLElement} root
 * @property {string} terminal Such as `2260`.
 * @property {Send} send
 * @property {(request: FamilyRequest) => void} sendIfLeased
 * @property {() => void} focus Has a phone bring up its own keyboard.
 * @property {(view: View) => void} showStatus
 * @property {AbortSignal} signal Aborted when the terminal is taken off the page.
 *
 * `showMessage` puts the page's own words in place of everything that a host has shown.
 * @typedef {{begin(lease: Lease): void, show(view: View): void,
 *   showMessage(message: string): void, text(): string}} Terminal
 */

/** @param {string} [kind] */
export function familyOf(kind = "") {
  return FAMILIES.find(({ kinds }) => kind in kinds) ?? FAMILIES[0];
}

/** @param {Line} line */
export function familyOfLine(line) {
  return familyOf(line.units[0]?.stations[0]?.kind);
}

/** Adds to the page the templates and styles that it still lacks. */
export async function loadFamilies() {
  const missing = FAMILIES.filter(({ name }) => !document.getElementById(name));
  await Promise.all(missing.map(({ name }) => include(`page/${name}/${name}.html`)));
}

/** @param {string} path */
async function include(path) {
  const markup = await (await request(path)).text();
  const { head } = new DOMParser().parseFromString(markup, "text/html");
  const loading = [...head.querySelectorAll("link")].map(
    (link) =>
      new Promise((onload, onerror) => {
        document.head.append(Object.assign(link, { onload, onerror }));
      }),
  );
  await Promise.all(loading);
  document.body.append(...head.children);
}
