// One sample of a grid at a time. `src/sample/bricks.rs` in the library explains the rules and the constants.
//
// The samples are kept here and not in the module, so that they are freed with their cursor.

import * as check from "./arguments.js";
import type { Sampler } from "./sampler.js";

const MOST_SAMPLES = 512 * 1024;
const LEAST_MISSES = 8;
const NEAR = 16;
const PLACES = 4;
const EARNINGS = 8;
/** Within this, the sums of indices and sides are exact. */
const FARTHEST = 2 ** 52;

export interface CursorOptions {
  /** The position of index 0 along each axis. */
  origin?: ArrayLike<number>;
}

interface Brick {
  corner: number[];
  values: Float32Array;
  /** The brick that was needed after it last time. */
  next?: Brick;
}

/** Some calls that lie close together, and have found no brick. */
interface Misses {
  first: number[];
  least: number[];
  count: number;
}

/**
 * Gives a field's samples on a grid without end, one at a time, for code that asks in nested loops. When calls come
 * close together, it fills a small box of the grid around them, and answers from there. It keeps up to 2 MiB.
 */
export class Cursor {
  readonly #sampler: Sampler;
  readonly #step: number[];
  readonly #origin: number[];
  /** The first call sets these. */
  #dimensions = 0;
  #size = [1, 1, 1, 1];
  /** The oldest first. */
  readonly #bricks: Brick[] = [];
  #current: Brick | undefined;
  readonly #misses: Misses[] = [];
  #credit = MOST_SAMPLES;

  /** @internal */
  constructor(sampler: Sampler, step: check.PerAxis, options: CursorOptions) {
    const { origin = [0] } = check.options(options, ["origin"]);
    this.#sampler = sampler;
    this.#step = check.perAxis(step, "step", 1);
    this.#origin = check.perAxis(check.list(origin, "origin", check.number, 1, 4), "origin", 0);
  }

  /** The value of the sample with this index, as `grid` gives it. Every call has the same number of whole numbers. */
  get(x: number, y?: number, z?: number, w?: number): number {
    const dimensions = w !== undefined ? 4 : z !== undefined ? 3 : y !== undefined ? 2 : 1;
    const areWhole =
      Number.isInteger(x) &&
      (dimensions < 2 || Number.isInteger(y)) &&
      (dimensions < 3 || Number.isInteger(z)) &&
      (dimensions < 4 || Number.isInteger(w));
    const brick = this.#current;
    this.#credit += EARNINGS;
    if (brick && areWhole && dimensions === this.#dimensions) {
      const place = this.#placeIn(brick, x, y, z, w);
      if (place >= 0) return brick.values[place];
    }
    return this.#getElsewhere([x, y, z, w].slice(0, dimensions).map(wholeNumber));
  }

  /** Or -1 if the brick does not hold that index. */
  #placeIn({ corner }: Brick, x = 0, y = 0, z = 0, w = 0): number {
    const size = this.#size;
    const i = x - corner[0];
    const j = y - corner[1];
    const k = z - corner[2];
    const l = w - corner[3];
    const holds =
      i >= 0 && j >= 0 && k >= 0 && l >= 0 && i < size[0] && j < size[1] && k < size[2] && l < size[3];
    return holds ? i + size[0] * (j + size[1] * (k + size[2] * l)) : -1;
  }

  #getElsewhere(index: number[]): number {
    if (this.#dimensions === 0)
      [this.#size, this.#dimensions] = [this.#sampler.brickSize(index.length), index.length];
    if (index.length !== this.#dimensions)
      check.refuse(index, "the index", `a list of ${this.#dimensions}, as in this cursor's first call`);
    const [last, holds] = [this.#current, (brick: Brick): boolean => this.#placeIn(brick, ...index) >= 0];
    const found =
      last?.next && holds(last.next) ? last.next : (this.#bricks.find(holds) ?? this.#fillFor(index));
    if (!found) {
      const position = index.map((whole, axis) => this.#origin[axis] + whole * this.#step[axis]);
      return this.#sampler.at(position, false)[0];
    }
    if (last) last.next = found;
    this.#current = found;
    return found.values[this.#placeIn(found, ...index)];
  }

  /** Fills a brick that holds the index, if it is time to. */
  #fillFor(index: number[]): Brick | undefined {
    const [start, size] = [this.#noteMiss(index), this.#size.slice(0, index.length)];
    const samples = size.reduce((a, b) => a * b);
    if (!start || this.#credit < samples) return undefined;
    this.#credit = Math.min(this.#credit, MOST_SAMPLES) - samples;

    const isNeighbour = ({ corner }: Brick): boolean =>
      size.every((side, axis) => index[axis] >= corner[axis] - side && index[axis] < corner[axis] + 2 * side);
    const anchor = this.#bricks.find(isNeighbour)?.corner ?? start;
    const corner = size.map(
      (side, axis) => anchor[axis] + Math.floor((index[axis] - anchor[axis]) / side) * side,
    );
    const grid = { size, start: corner, origin: this.#origin.slice(0, size.length), step: this.#step };
    const [values] = this.#sampler.grid(grid, { hasSlopes: false });
    // A brick that is dropped must not be kept alive by those that it followed.
    const dropped = (this.#bricks.length + 1) * samples > MOST_SAMPLES ? this.#bricks.shift() : undefined;
    for (const brick of this.#bricks) if (brick.next === dropped) brick.next = undefined;
    this.#bricks.push({ corner: [...corner, 0, 0, 0], values });
    return this.#bricks[this.#bricks.length - 1];
  }

  /** After enough misses close together, it gives where the loops seem to have begun. */
  #noteMiss(index: number[]): number[] | undefined {
    const isNear = ({ first }: Misses): boolean =>
      index.every((whole, axis) => Math.abs(whole - first[axis]) < NEAR);
    const misses = this.#misses.find(isNear);
    if (!misses) {
      if (this.#misses.push({ first: index, least: index, count: 1 }) > PLACES) this.#misses.shift();
      return undefined;
    }
    misses.least = misses.least.map((least, axis) => Math.min(least, index[axis]));
    if (++misses.count < LEAST_MISSES) return undefined;
    this.#misses.splice(this.#misses.indexOf(misses), 1);
    return misses.least;
  }
}

function wholeNumber(value: unknown): number {
  const whole = check.number(value, "an entry of the index");
  // Adding 0 turns -0 into 0.
  if (Number.isInteger(whole) && Math.abs(whole) <= FARTHEST) return whole + 0;
  return check.refuse(value, "an entry of the index", "a whole number from -2^52 to 2^52", RangeError);
}
