// Rays, and the ground.

import * as check from "./arguments.js";
import { checkedGrid, GRID, type Grid, gridWords } from "./grid.js";
import { copyOf, request, type Word } from "./module.js";
import type { Sampler } from "./sampler.js";

export interface Ray {
  /** Its x, y and z. */
  start: ArrayLike<number>;
  /** The way that it goes. This may have any length but 0. */
  direction: ArrayLike<number>;
  /** How far it goes: at most 2²⁴ steps. */
  length: number;
  /** The distance between its samples, which is 1 unless given. It may pass through anything that is thinner. */
  step?: number;
}

/** A `density` is a 3D field that is solid above 0. `heights` are a map over x and z, with y up. */
export type Surface = "density" | "heights";

/** Where a ray first meets what is solid. */
export interface Hit {
  /** From the ray's start. It is 0 if the start is solid. */
  distance: number;
  position: number[];
  /** It points into the air, and has a length of 1. */
  normal: number[];
}

function numbers(sampler: Sampler, task: string, words: Word[], count: number): Float64Array {
  const [address] = request(["geometry", task, sampler.slot(), ...words]);
  return new Float64Array(copyOf(Number(address), 8 * count));
}

export function castRays(sampler: Sampler, surface: unknown, rays: unknown): (Hit | null)[] {
  const flat = check.list(
    rays,
    "rays",
    (ray) => {
      const {
        start,
        direction,
        length,
        step = 1,
      } = check.options(ray as Ray, ["start", "direction", "length", "step"]);
      return [
        ...check.list(start, "start", check.number, 3, 3),
        ...check.list(direction, "direction", check.number, 3, 3),
        check.number(length, "length"),
        check.number(step, "step"),
      ];
    },
    0,
    2 ** 22,
  );
  const words = [
    check.oneOf(surface, "surface", ["density", "heights"]),
    new Uint8Array(Float64Array.from(flat.flat()).buffer),
  ];
  const found = numbers(sampler, "rays", words, 7 * flat.length);
  return flat.map((_, ray) => {
    const [distance, ...rest] = found.subarray(7 * ray, 7 * ray + 7);
    return Number.isNaN(distance) ? null : { distance, position: rest.slice(0, 3), normal: rest.slice(3) };
  });
}

export function ground(sampler: Sampler, column: unknown, given: Record<string, unknown>): number | null {
  const words = Object.entries(given).map(([name, value]) => check.number(value, name));
  const [height] = numbers(sampler, "ground", [...check.pair(column, "the column"), ...words], 1);
  return Number.isNaN(height) ? null : height;
}

export function groundGrid(sampler: Sampler, grid: Grid): Float64Array {
  const checked = checkedGrid(check.options(grid, GRID), 3, 3);
  const columns = check.count(checked.size[0] * checked.size[2], "the number of columns", 2 ** 24);
  return numbers(sampler, "columns", gridWords(checked), columns);
}
