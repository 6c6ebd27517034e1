// Every line, unit and station. Only what is on or near the window is built, watched and drawn.

import { find, findAs, instantiate, setStatus, setText } from "./dom.js";
import { familyOf, familyOfLine } from "./families.js";
import { linkToMonitor, linkToStation } from "./links.js";

/** @import { Line, Station, Unit, View } from "./api.js" */
/** @import { Context, Part } from "./main.js" */

/** The daemon's limit for one socket. */
const MOST_WATCHED = 512;
/** How long scrolling may run ahead of the thumbnails, in milliseconds. */
const WATCH_DELAY = 60;
const NEAR = { rootMargin: "200px" };

/** @type {Record<string, string>} */
const BRIEFLY = {
  ready: "Ready",
  "switched-off": "Switched off",
  "no-host": "No host",
};

/**
 * @param {Context} context
 * @param {Line[]} lines
 * @returns {Part}
 */
export function showOverview({ mount, live, signal }, lines) {
  const root = mount("overview");
  /** @type {Map<Element, Unit>} */
  const units = new Map();
  /** @type {Map<Element, Station>} */
  const tiles = new Map();
  /** @type {Map<string, {station: Station, show: (view: View) => void, hasHost?: boolean}>} */
  const visible = new Map();
  let watchTimer = 0;

  const watchVisible = () => {
    watchTimer = 0;
    if (!signal.aborted) live.send({ watch: [...visible.keys()].slice(0, MOST_WATCHED) });
  };
  const tileObserver = new IntersectionObserver((entries) => {
    for (const { target: tile, isIntersecting } of entries) {
      const station = tiles.get(tile);
      if (!station) continue;
      if (isIntersecting) visible.set(station.id, { station, show: fillTile(tile, station) });
      else if (visible.delete(station.id)) find(tile, ".picture").replaceChildren();
    }
    watchTimer ||= setTimeout(watchVisible, WATCH_DELAY);
  }, NEAR);
  const unitObserver = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      unitObserver.unobserve(target);
      for (const station of units.get(target)?.stations ?? []) {
        const tile = target.appendChild(makeTile(station));
        tiles.set(tile, station);
        tileObserver.observe(tile);
      }
    }
  }, NEAR);
  signal.addEventListener("abort", () => {
    tileObserver.disconnect();
    unitObserver.disconnect();
  });

  const sections = new Map(lines.map((line) => [line, root.appendChild(makeLine(line))]));
  for (const [line, section] of sections) {
    for (const unit of line.units) {
      const grid = find(section.appendChild(makeUnit(line, unit)), ".tiles");
      units.set(grid, unit);
      unitObserver.observe(grid);
    }
  }

  const filter = findAs(root, ".filter", HTMLInputElement);
  filter.hidden = lines.length === 1;
  filter.addEventListener("input", () => {
    const wanted = filter.value.trim().toLowerCase();
    sections.forEach(
      (section, line) => (section.hidden = !line.name.toLowerCase().includes(wanted)),
    );
  });

  return {
    onView(view) {
      const shown = visible.get(view.id);
      const section = shown && sections.get(shown.station.line);
      if (!shown || !section) return;
      shown.hasHost = view.host;
      shown.show(view);
      // On a local line a host may have some of the devices and not others.
      const onLine = [...visible.values()].filter(
        ({ station }) => station.line === shown.station.line,
      );
      showHost(
        section,
        onLine.some(({ hasHost }) => hasHost),
      );
    },
  };
}

/**
 * @param {HTMLElement} section
 * @param {boolean} isConnected
 */
function showHost(section, isConnected) {
  const [status, message] = isConnected ? ["ready", "Host connected"] : ["no-host", "No host"];
  setStatus(find(section, "header .status"), { status, message });
}

/** @param {Line} line */
function makeLine(line) {
  const section = instantiate("line");
  const facts = [
    line.listen ? `listens on ${line.listen}` : `dials ${line.connect}`,
    line.attachment === "local" ? "local attachment" : `${line.wire} wire`,
    line.baud && `${line.baud} baud`,
  ];
  setText(find(section, "h2"), `Line ${line.name}`);
  setText(find(section, ".facts"), facts.filter(Boolean).join(" · "));
  findAs(section, "a", HTMLAnchorElement).href = linkToMonitor(line);
  showHost(section, line.host);
  return section;
}

/**
 * @param {Line} line
 * @param {Unit} unit
 */
function makeUnit(line, unit) {
  const section = instantiate("unit");
  const facts = [`Unit ${unit.address}`, ...familyOfLine(line).describe(line, unit)];
  setText(find(section, "h3"), facts.join(" · "));
  return section;
}

/** @param {Station} station */
function makeTile(station) {
  const tile = instantiate("tile");
  tile.setAttribute("href", linkToStation(station));
  tile.dataset.kind = station.kind;
  const { name } = familyOf(station.kind).kinds[station.kind];
  setText(find(tile, ".name"), `${name} ${station.device}`);
  return tile;
}

/**
 * @param {Element} tile
 * @param {Station} station
 * @returns {(view: View) => void} Brings it up to date.
 */
function fillTile(tile, station) {
  const family = familyOf(station.kind);
  const thumbnail = family.kinds[station.kind].thumbnail(find(tile, ".picture"), station);
  return (view) => {
    thumbnail.show(view);
    const message = BRIEFLY[view.status] ?? family.briefly[view.status] ?? view.message;
    setStatus(find(tile, ".status"), { status: view.status, message });
  };
}
