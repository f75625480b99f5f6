/** A recording as the browser plays it: segments that each stand alone, and a manifest of them. All of it is JSON. */
import type { Entry } from "./entries";
import type { TerminalSize } from "./event";
import type { Snapshot } from "./terminal/snapshot";

export type TerminalChange = string | TerminalSize;

export type DesktopChange =
  | { type: "size"; width: number; height: number }
  | { type: "tile"; left: number; top: number; png: string }
  | { type: "pointer"; x: number; y: number }
  | { type: "button"; pressed: boolean };

export type Frame<Change> = [ms: number, change: Change];

export interface Segment<Change = TerminalChange | DesktopChange | Entry> {
  /** The terminal before the first frame. */
  snapshot?: Snapshot;
  /** The same for a desktop: what to draw first. */
  backdrop?: Change[];
  frames: Frame<Change>[];
}

export interface Marker extends Entry {
  ms: number;
}

export interface Manifest {
  /** Playing can begin at the first segment, and at any that has a snapshot or a backdrop. */
  segments: { startMs: number; hasSnapshot: boolean }[];
  markers: Marker[];
  omittedMarkers: number;
  /** How much was output in each of a number of equal stretches of the session. */
  activity: number[];
  /** Whether some of a desktop's screen is in a form that cannot be drawn. */
  hasRdpFrames: boolean;
}
