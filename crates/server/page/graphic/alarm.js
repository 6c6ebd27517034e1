// The alarm, which is heard, seen and read out.

import { find, setText } from "../dom.js";

/** @import { Frame } from "../families.js" */

/** No source gives the real pitch or length. */
const TONE = { hertz: 740, seconds: 0.35, volume: 0.15 };
/** How long it is seen, in milliseconds. Alarms that come meanwhile prolong it, so nothing flashes. */
const SEEN_FOR = 2500;

/** A browser allows a page only a few. @type {AudioContext | undefined} */
let audio;

export class Alarm {
  #sign;
  #timer = 0;
  #toneEnds = 0;
  /** @type {number | undefined} */
  #count;

  /** @param {Frame} frame */
  constructor({ root, signal }) {
    this.#sign = find(root, ".alarm");
    // A browser lets a page make a sound only once it has been touched or typed at.
    const allowSound = () => {
      audio ??= globalThis.AudioContext && new AudioContext();
      if (audio?.state === "suspended") void audio.resume();
    };
    for (const type of ["click", "keydown"]) {
      addEventListener(type, allowSound, { signal, capture: true });
    }
  }

  /** The next count is of alarms that were for somebody else. */
  forget() {
    this.#count = undefined;
    setText(this.#sign, "");
  }

  /** @param {number} count How often the display's alarm has sounded. */
  show(count) {
    const isNew = count > (this.#count ?? count);
    this.#count = count;
    if (!isNew) return;
    setText(this.#sign, "Alarm");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => setText(this.#sign, ""), SEEN_FOR);
    if (audio?.state === "running" && audio.currentTime >= this.#toneEnds) this.#sound(audio);
  }

  /** @param {AudioContext} audio */
  #sound(audio) {
    const tone = new OscillatorNode(audio, { type: "triangle", frequency: TONE.hertz });
    const volume = new GainNode(audio, { gain: TONE.volume });
    this.#toneEnds = audio.currentTime + TONE.seconds;
    volume.gain.setTargetAtTime(0, this.#toneEnds - 0.1, 0.02);
    tone.connect(volume).connect(audio.destination);
    tone.start();
    tone.stop(this.#toneEnds);
  }
}
