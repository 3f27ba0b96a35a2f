// A grid, and the checks on it.

import * as check from "./arguments.js";
import type { Word } from "./module.js";

/** Evenly spaced samples. Sample `i` of an axis lies at `origin + (start + i) * step`, and x runs fastest. */
export interface Grid {
  /** The number of samples along each of 1 to 4 axes, x first. */
  size: ArrayLike<number>;
  /** The first sample's index along each axis. Chunks that differ only in this agree to the bit. */
  start?: ArrayLike<number | bigint>;
  /** The position of index 0 along each axis. */
  origin?: ArrayLike<number>;
  /** The distance between samples, which is 1 unless given. */
  step?: check.PerAxis;
}

export const GRID = ["size", "start", "origin", "step"];

export interface CheckedGrid {
  size: number[];
  start: bigint[];
  origin: number[];
  /** It has four entries. */
  step: number[];
}

/** For a grid of `least` to `most` axes. */
export function checkedGrid(grid: Grid, least: number, most: number): CheckedGrid {
  const size = check.list(grid.size, "size", check.count, least, most);
  const each = <T>(value: unknown, name: string, item: check.Check<T>, missing: T): T[] =>
    value === undefined ? size.map(() => missing) : check.list(value, name, item, size.length, size.length);
  const start = each(grid.start, "start", check.index, 0n);
  const origin = each(grid.origin, "origin", check.number, 0);
  const step = check.perAxis(grid.step ?? 1, "step", 1);
  if (check.isList(grid.step)) warnOfShortStep(grid.step.length, size, start);
  return { size, start, origin, step };
}

/** As `module/src/geometry.rs` reads it. */
export function gridWords({ size, start, origin, step }: CheckedGrid): Word[] {
  return size.flatMap((side, axis) => [side, start[axis], origin[axis], step[axis]]);
}

let hasWarnedOfStep = false;

/** Only once, since grids are filled in loops, and only where the missing entry moves a sample. */
function warnOfShortStep(entries: number, size: number[], start: bigint[]): void {
  const axis = size.findIndex((side, axis) => axis >= entries && (side > 1 || start[axis] !== 0n));
  if (axis < 0 || hasWarnedOfStep) return;
  hasWarnedOfStep = true;
  console.warn(
    `lanenoise: step has no entry for ${"xyzw"[axis]}, which keeps a step of 1; add one, or give all axes one number without brackets`,
  );
}
