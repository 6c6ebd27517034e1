// The pen sees 7 raster units, which on a phone is 3 pixels. So a press goes to what is lit nearby.

import { onScreen, stepOf, wordsOf } from "./picture.js";

/** @import { Picture, Place } from "./picture.js" */

/**
 * The lit place that is nearest to `place`, or `place` itself if none is within `reach`.
 * @param {Picture} picture
 * @param {Place} place
 * @param {number} reach
 */
export function nearestLit(picture, place, reach) {
  let [nearest, least] = [place, reach];
  for (const lit of nearestOfEach(picture, place)) {
    const distance = Math.hypot(lit.x - place.x, lit.y - place.y);
    if (distance < least) [nearest, least] = [lit, distance];
  }
  return onScreen(nearest);
}

/**
 * @param {Picture} picture
 * @param {Place} place
 * @returns {Generator<Place>}
 */
function* nearestOfEach(picture, place) {
  const between = (/** @type {number} */ value, /** @type {number} */ most) =>
    Math.min(Math.max(value, 0), most);
  for (const word of wordsOf(picture)) {
    const index = between(Math.round((place.x - word.x) / stepOf(word)), word.text.length - 1);
    yield { x: word.x + index * stepOf(word), y: word.y };
  }
  for (const [x, y] of picture.points) yield { x, y };
  for (const [x0, y0, x1, y1] of picture.vectors) {
    const [dx, dy] = [x1 - x0, y1 - y0];
    const along = ((place.x - x0) * dx + (place.y - y0) * dy) / (dx * dx + dy * dy || 1);
    yield { x: x0 + between(along, 1) * dx, y: y0 + between(along, 1) * dy };
  }
}
