import { instantOf, isPrint, type SessionEvent } from "./event";

function ownMs(event: SessionEvent): number | undefined {
  const timed = isPrint(event) || event.event === "desktop.recording";
  return timed && typeof event.ms === "number" ? event.ms : undefined;
}

/**
 * Places events on the player's timeline. Output says where it is by itself, in a terminal counted from the first
 * print. Other events have only the time of day, which is measured against the last output's.
 */
export class SessionClock {
  #anchor: SessionEvent | undefined;
  #anchorMs = 0;
  #awaitsOutput = false;

  /** To be called for each event in turn. Output never runs backwards. */
  place(event: SessionEvent): number {
    const own = ownMs(event);
    if (own !== undefined) {
      this.#anchor = event;
      this.#awaitsOutput = false;
      return (this.#anchorMs = Math.max(this.#anchorMs, own));
    }
    if (!this.#anchor) {
      this.#anchor = event;
      this.#awaitsOutput = event.event === "session.start";
    }
    const [now, then] = [instantOf(event.time), instantOf(this.#anchor.time)];
    if (this.#awaitsOutput || now === undefined || then === undefined) return this.#anchorMs;
    return this.#anchorMs + Math.max(0, now - then);
  }
}
