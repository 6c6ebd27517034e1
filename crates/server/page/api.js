// The daemon's HTTP routes. Every URL is relative, so the page works under any path of a proxy.

/**
 * @typedef {{kind: string, terminal: string}} Machine Such as a `display` that is a `2260`.
 *
 * @typedef {object} Unit
 * @property {string} address
 * @property {number} model
 * @property {string} [cursor]
 * @property {Station[]} stations Its displays in order, and then its printer.
 *
 * @typedef {object} Line
 * @property {string} name
 * @property {string} terminal
 * @property {string | null} listen
 * @property {string | null} connect
 * @property {"remote" | "local"} attachment
 * @property {string} wire
 * @property {number | null} baud
 * @property {boolean} host
 * @property {Unit[]} units
 *
 * @typedef {object} Station
 * @property {string} id
 * @property {string} kind
 * @property {string} device
 * @property {number} model
 * @property {Line} line
 * @property {Unit} unit
 *
 * @typedef {object} Installation
 * @property {Line[]} lines
 * @property {Map<string, Station>} stations
 *
 * What every family's view has.
 * @typedef {{id: string, rows: string[], host: boolean, status: string, message: string}} View
 */

/**
 * Throws the daemon's own words when it refuses.
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function request(path, options) {
  const response = await fetch(path, { ...options, redirect: "manual" });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  const isOurs = typeof refusal.error === "string";
  const wantsToken = isOurs && response.headers.get("www-authenticate") === "Bearer";
  // The page's own address then has the form that asks for the token, or the page for visitors.
  if (wantsToken) location.reload();
  if (!wantsToken && isProxysSignIn(response)) throw new ProxySignIn();
  throw new Error(isOurs ? refusal.error : response.statusText, { cause: response.status });
}

/** A proxy in front of the daemon wants a sign-in of its own, which only loading a page can give. */
export class ProxySignIn extends Error {
  constructor() {
    super("Your sign-in to this site has expired.");
  }
}

/** @param {Response} response */
function isProxysSignIn({ type, status }) {
  return type === "opaqueredirect" || [401, 403, 407, 511].includes(status);
}

/**
 * The station that `name` stands for. Which spellings there are is for the daemon to know.
 * @param {Installation} installation
 * @param {string} name
 */
export async function findStation({ stations }, name) {
  if (stations.has(name)) return stations.get(name);
  const response = await request(`api/stations/${encodeURIComponent(name)}`);
  return stations.get((await response.json()).id);
}

/** @returns {Promise<Installation>} */
export async function loadInstallation() {
  /** @typedef {Omit<Station, "line" | "unit"> & {line: string, unit: string}} Listed */
  /** @type {[Line[], Listed[]]} */
  const [lines, listed] = await Promise.all([
    request("api/lines").then((response) => response.json()),
    request("api/stations").then((response) => response.json()),
  ]);
  const linesByName = new Map(lines.map((line) => [line.name, line]));
  /** @type {Map<string, Station>} */
  const stations = new Map();
  for (const entry of listed) {
    const line = linesByName.get(entry.line);
    if (!line) continue;
    let unit = line.units.find(({ address }) => address === entry.unit);
    // Not every family describes its units.
    if (!unit) line.units.push((unit = { address: entry.unit, model: entry.model, stations: [] }));
    const station = { ...entry, line, unit };
    (unit.stations ??= []).push(station);
    stations.set(station.id, station);
  }
  return { lines, stations };
}

/**
 * @param {Station} station
 * @param {string} route
 */
export function stationRoute(station, route) {
  return `api/stations/${encodeURIComponent(station.id)}/${route}`;
}

/**
 * @param {Line} line
 * @param {string} route
 */
export function lineRoute(line, route) {
  return `api/lines/${encodeURIComponent(line.name)}/${route}`;
}
