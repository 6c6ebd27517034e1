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
