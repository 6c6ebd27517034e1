// The page's own addresses. They differ only after the #, so a proxy need know nothing of them.

/** @import { Line, Station } from "./api.js" */

/** @param {Station} station */
export function linkToStation(station) {
  return `#/station/${encodeURIComponent(station.id)}`;
}

/** @param {Line} line */
export function linkToMonitor(line) {
  return `#/monitor/${encodeURIComponent(line.name)}`;
}

/** What the page's address names, as in `#/station/main.A0.A0`. */
export function readLink() {
  const [, kind, written] = location.hash.split("/");
  try {
    return { kind, name: written ? decodeURIComponent(written) : undefined };
  } catch {
    return { kind, name: written };
  }
}
