// Rivers as lines.

import * as check from "./arguments.js";
import { copyOf, request } from "./module.js";

/** The box between two corners, each an x and a y. */
export interface Box {
  from: ArrayLike<number>;
  to: ArrayLike<number>;
}

/** A stretch of one river. It runs downstream. */
export interface RiverLine {
  /** At least two, each with its x, its y and the level of the water there. */
  points: [number, number, number][];
  /** The river's width at each. */
  widths: number[];
  /** Whether it is the river's way through a lake. */
  isInLake: boolean;
}

export function riverLines(slot: () => number, box: Box): RiverLine[] {
  const { from, to } = check.options(box, ["from", "to"]);
  const corners = [...check.pair(from, "from"), ...check.pair(to, "to")];
  const [length, address] = request(["river lines", slot(), ...corners]).map(Number);
  // Each line is its number of points, whether it is in a lake, and four numbers for each point.
  const [numbers, lines]: [Float64Array, RiverLine[]] = [new Float64Array(copyOf(address, 8 * length)), []];
  for (let at = 0; at < length; at += 2 + 4 * numbers[at]) {
    const starts = Array.from({ length: numbers[at] }, (_, point) => at + 2 + 4 * point);
    lines.push({
      points: starts.map((start) => [numbers[start], numbers[start + 1], numbers[start + 2]]),
      widths: starts.map((start) => numbers[start + 3]),
      isInLake: numbers[at + 1] === 1,
    });
  }
  return lines;
}
