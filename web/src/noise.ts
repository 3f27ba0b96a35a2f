// The description of a field.

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- it only widens a generated method */

import * as check from "./arguments.js";
import type { Axis, PerAxis, Seed } from "./arguments.js";
import { bundle, type RecipeOptions, type RecipeText } from "./bundle.js";
import { Field } from "./field.js";
import type { Image } from "./image.js";
import * as kind from "./kinds.js";
import { request } from "./module.js";
import { type Argument, describe, type Step } from "./steps.js";

/** Another noise, or a number. */
export type Operand = Noise | number;

/** What lies beyond an image along an axis. */
export type Outside = "clamp" | "repeat" | number;

/** A point of a spline: an input, the value there, and perhaps a slope. */
export type Knot = readonly [number, Operand, number?];

/** Each point is an x, a y and perhaps a height. */
export type Line = readonly ArrayLike<number>[];

/** One line, or several. Among those, a list of lines is an outline and its holes. */
export type Lines = Line | readonly (Line | readonly Line[])[];

export function stepOf(value: unknown, name: string): Step {
  return value instanceof Noise ? value.last : check.refuse(value, name, "a Noise");
}

function operandStep(value: unknown, name: string): Step {
  if (typeof value === "number") return Noise.constant(value).last;
  return value instanceof Noise ? value.last : check.refuse(value, name, "a Noise or a number");
}

// The kinds of argument that can hold a noise. `kinds.ts` has the others.

function operand(value: unknown, name: string): Argument {
  return { words: ["noise"], operands: [operandStep(value, name)] };
}

function operands(value: unknown, name: string): Argument {
  const steps = check.list(value, name, operandStep);
  return { words: ["noises", steps.length], operands: steps };
}

/** Each row has some numbers and a noise. */
function rows(all: (readonly [number[], Step])[]): Argument {
  const words = all.flatMap(([numbers]) => [numbers.length, ...numbers]);
  return { words: ["rows", all.length, ...words], operands: all.map((row) => row[1]) };
}

function knots(value: unknown, name: string): Argument {
  const knot = (row: unknown, name: string): [number[], Step] => {
    const [input, operand, slope = 0] = check.list(row, name, (item) => item, 2, 3);
    const numbers = [check.number(input, "a point's input"), check.number(slope, "a point's slope")];
    return [numbers, operandStep(operand, "a point's value")];
  };
  return rows(check.list(value, name, knot));
}

function places(value: unknown, name: string): Argument {
  const place = (row: unknown, name: string): [number[], Step] => {
    const items = check.list(row, name, (item) => item, 2, 9);
    const operand = operandStep(items.pop(), "a point's last entry");
    return [items.map((item) => check.number(item, "a point's coordinate")), operand];
  };
  return rows(check.list(value, name, place, 1, 10_000));
}

function displacement(value: unknown, name: string): Argument {
  return check.isList(value) ? operands(value, name) : { words: ["noise"], operands: [stepOf(value, name)] };
}

function numberOrNoise(value: unknown, name: string): Argument {
  return typeof value === "number" ? kind.number(value, name) : operand(value, name);
}

/** What the word of this name makes. A source has no input. */
function make(name: string, input: Noise | null, ...given: Argument[]): Noise {
  return new Noise({
    name,
    operands: [...(input ? [input.last] : []), ...given.flatMap(({ operands = [] }) => operands)],
    settings: given.flatMap(({ words }) => words),
  });
}

/** A recipe's layer. */
export function layerOf(recipe: Uint8Array, name: unknown): Noise {
  const noise = make("layer", null, { words: [recipe, check.text(name, "layer")] });
  request(["check", ...describe([noise.last])]);
  return noise;
}

/** One channel of a recipe's colours. */
export function colourOf(recipe: Uint8Array, channel: number): Noise {
  return make("colour", null, { words: [recipe, channel] });
}

/** @internal */
export function waterCoverOf(recipe: Uint8Array, layer: string): Noise {
  return make("water cover", null, { words: [recipe, layer] });
}

/**
 * The description of a field. It never changes: start with a generator and chain steps onto it, each of which
 * applies to all that comes before it. `build` throws for the first mistake in any step's values.
 */
export class Noise {
  /** @internal */
  readonly last: Step;

  /** @internal */
  constructor(last: Step) {
    if (!last?.operands)
      throw new TypeError("start with a generator, such as Noise.perlin(1), in place of new Noise");
    this.last = last;
  }

  /** Reads a TOML or JSON recipe, and gives its output or the layer of that name. */
  static fromRecipe(recipe: RecipeText, options: RecipeOptions & { layer?: string } = {}): Noise {
    const bytes = bundle(recipe, check.options(options, ["layer", "parameters", "files"]));
    return layerOf(bytes, options.layer ?? request(["names", bytes])[0]);
  }

  /** A TOML recipe that gives the same bits. It is also the way to send a noise to a worker. */
  toRecipe(): string {
    return request(["write", ...describe([this.last])])[0];
  }

  /** Checks the description, and gives its field. */
  build(): Field {
    return new Field(this);
  }

  // Generated from the vocabulary, by tests/generated: methods

  /** Gradient noise in [-1, 1], with one cell to the unit. */
  static perlin(seed: Seed): Noise {
    return make("perlin", null, kind.seed(seed, "seed"));
  }

  /**
   * Ken Perlin's table noise, in 1 to 3 dimensions. It is zero at whole numbers. Its table is made from
   * a seed, or is `"original"` or a permutation of 0 to 255.
   */
  static classic(table: Seed | "original" | ArrayLike<number>): Noise {
    return make("classic", null, kind.table(table, "table"));
  }

  /** Simplex noise in [-1, 1]. */
  static simplex(seed: Seed): Noise {
    return make("simplex", null, kind.seed(seed, "seed"));
  }

  /** A rounder simplex noise with wider bumps, in [-1, 1]. */
  static smooth(seed: Seed): Noise {
    return make("smooth", null, kind.seed(seed, "seed"));
  }

  /** A random level at each corner, blended smoothly, in [-1, 1]. */
  static value(seed: Seed): Noise {
    return make("value", null, kind.seed(seed, "seed"));
  }

  /** An independent value in [-1, 1] for each cell. */
  static white(seed: Seed): Noise {
    return make("white", null, kind.seed(seed, "seed"));
  }

  /** Worley noise: the distance to the nearest of some random points, one in each cell. */
  static cellular(seed: Seed): Noise {
    return make("cellular", null, kind.seed(seed, "seed"));
  }

  /** The same value everywhere. */
  static constant(value: number): Noise {
    return make("constant", null, kind.number(value, "value"));
  }

  /** One coordinate of the position: x, y, z or w. An axis that the position lacks reads 0. */
  static coordinate(axis: Axis): Noise {
    return make("coordinate", null, kind.axis(axis, "axis"));
  }

  /**
   * The height above a sphere of this radius: the distance from the origin in x, y and z, less that. It
   * is worked out in 64 bits, so a planet's ground is smooth. It takes a number from 0 up.
   */
  static altitude(radius: number): Noise {
    return make("altitude", null, kind.number(radius, "radius"));
  }

  /**
   * A picture or an array of 1 to 3 axes, with pixel (i, j) at position (i, j). Unsigned whole numbers
   * of up to 16 bits become 0 to 1, and all other numbers stay.
   */
  static image(image: Image): Noise {
    return make("image", null, kind.image(image, "image"));
  }

  /**
   * A smooth curve over `by` whose values are operands. Each of its 2 to 256 points is an input, a value
   * and perhaps a slope, in rising order of input. A slope that is left out is 0. It is level beyond its
   * ends.
   */
  static spline(by: Operand, points: readonly Knot[]): Noise {
    return make("spline", null, operand(by, "by"), knots(points, "points"));
  }

  /**
   * The operand of the point that is nearest to the values of 1 to 8 maps. Each of up to 10,000 points
   * is a coordinate for each map, and then an operand. With `blend`, borders fade over that width.
   * `blend` takes a number from 0 up.
   */
  static nearest(by: readonly Operand[], points: readonly ArrayLike<Operand>[], blend: number = 0): Noise {
    return make("nearest", null, operands(by, "by"), places(points, "points"), kind.number(blend, "blend"));
  }

  /**
   * The distance to a line through `points`, up to `reach`. Each point is an x, a y and perhaps a height
   * for `along`. A list of lines makes a network. `smooth` joins the points by curves. `closed` makes
   * each line an outline, which is negative inside. `heights` takes the heights from a layer: averaged
   * along the path over `smoothing`, which is the reach unless given, and rising by at most `grade` for
   * each unit. `reach` takes a number above 0. `smoothing` takes a number above 0. `grade` takes a
   * number from 0 up.
   */
  static path(
    points: Lines,
    reach: number,
    options: {
      smooth?: boolean;
      closed?: boolean;
      heights?: Operand;
      smoothing?: number;
      grade?: number;
    } = {},
  ): Noise {
    check.options(options, ["smooth", "closed", "heights", "smoothing", "grade"]);
    return make(
      "path",
      null,
      kind.nested(points, "points"),
      kind.number(reach, "reach"),
      kind.option(options.smooth, "smooth", kind.flag),
      kind.option(options.closed, "closed", kind.flag),
      kind.option(options.heights, "heights", operand),
      kind.option(options.smoothing, "smoothing", kind.number),
      kind.option(options.grade, "grade", kind.number),
    );
  }

  /**
   * Copies of `shape`, which is drawn about the origin and counts within `radius`. It is 0 where none
   * reaches. `at` lists each one's x and y, and perhaps its size, turn in degrees and factor; with
   * `dimensions` of 3 a z follows the y. Or `spacing` scatters them without end, by `seed` and
   * `density`, with a random `size` and `turn` between two numbers. `proportional` multiplies each one's
   * value by its size. `radius` takes a number above 0. `spacing` takes a number above 0. `combine`
   * takes `add` (the default), `min` or `max`.
   */
  static stamps(
    shape: Operand,
    radius: number,
    options: {
      at?: readonly ArrayLike<number>[];
      dimensions?: number;
      spacing?: number;
      seed?: Seed;
      density?: Operand;
      size?: number | ArrayLike<number>;
      turn?: number | ArrayLike<number>;
      combine?: "add" | "min" | "max";
      proportional?: boolean;
    } = {},
  ): Noise {
    check.options(options, [
      "at",
      "dimensions",
      "spacing",
      "seed",
      "density",
      "size",
      "turn",
      "combine",
      "proportional",
    ]);
    return make(
      "stamps",
      null,
      operand(shape, "shape"),
      kind.number(radius, "radius"),
      kind.option(options.at, "at", kind.nested),
      kind.option(options.dimensions, "dimensions", kind.number),
      kind.option(options.spacing, "spacing", kind.number),
      kind.option(options.seed, "seed", kind.seed),
      kind.option(options.density, "density", operand),
      kind.option(options.size, "size", kind.interval),
      kind.option(options.turn, "turn", kind.interval),
      kind.option(options.combine, "combine", kind.choice),
      kind.option(options.proportional, "proportional", kind.flag),
    );
  }

  /**
   * For classic noise: the gradients at its corners. It takes `unit` (the default), `compass`,
   * `diagonal` or `mod12`.
   */
  gradients(name: "unit" | "compass" | "diagonal" | "mod12"): Noise {
    return make("gradients", this, kind.choice(name, "gradients"));
  }

  /**
   * For cellular noise: what it measures. `edge` is the distance to the nearest border, and needs a
   * euclidean or squared `distance`. It takes `nearest` (the default), `second`, `difference`, `value`
   * or `edge`.
   */
  feature(name: "nearest" | "second" | "difference" | "value" | "edge"): Noise {
    return make("feature", this, kind.choice(name, "feature"));
  }

  /**
   * For cellular noise: how it measures. It takes `euclidean` (the default), `squared`, `manhattan` or
   * `chebyshev`.
   */
  distance(name: "euclidean" | "squared" | "manhattan" | "chebyshev"): Noise {
    return make("distance", this, kind.choice(name, "distance"));
  }

  /**
   * For cellular noise: how far points stray from their cells' centres. The default is 1, anywhere in
   * the cell. It takes a number from 0 to 1.
   */
  jitter(jitter: number): Noise {
    return make("jitter", this, kind.number(jitter, "jitter"));
  }

  /** Gives each seed and octave its own offset within a cell, so that no position is zero in every world. */
  stagger(): Noise {
    return make("stagger", this);
  }

  /**
   * In 3D and 4D, turns the lattice so that slices across z or w show no weave. For slices across y,
   * also set `axes` to x, z, y.
   */
  tilt(): Noise {
    return make("tilt", this);
  }

  /**
   * For an image: stretches it, so that its last pixel lies this far from its first. 0 leaves an axis
   * alone. It takes a number from 0 up for all axes, or one for each, x first.
   */
  span(distance: PerAxis): Noise {
    return make("span", this, kind.perAxis(distance, "distance"));
  }

  /**
   * For an image: how it is read between its pixels. A cubic has a smooth slope, but overshoots a sharp
   * edge by 7% and a corner by 15%. `smooth` has a smooth slope too, never overshoots, and blurs a
   * little. It takes `cubic` (the default), `linear`, `nearest` or `smooth`.
   */
  filter(name: "cubic" | "linear" | "nearest" | "smooth"): Noise {
    return make("filter", this, kind.choice(name, "filter"));
  }

  /**
   * For an image: what lies beyond it. It takes `clamp` (the default) for the nearest edge, `repeat`, or
   * a number; or a list of those with one for each axis, x first.
   */
  outside(outside: "clamp" | "repeat" | number): Noise {
    return make("outside", this, kind.outside(outside, "outside"));
  }

  /** The sum. */
  add(other: Operand): Noise {
    return make("add", this, operand(other, "other"));
  }

  /** The first value less the other. */
  subtract(other: Operand): Noise {
    return make("subtract", this, operand(other, "other"));
  }

  /** The product. */
  multiply(other: Operand): Noise {
    return make("multiply", this, operand(other, "other"));
  }

  /** The first value over the other. */
  divide(other: Operand): Noise {
    return make("divide", this, operand(other, "other"));
  }

  /** The value with its sign turned. */
  negate(): Noise {
    return make("negate", this);
  }

  /** The value's derivative along x. */
  dx(): Noise {
    return make("dx", this);
  }

  /** The value's derivative along y. */
  dy(): Noise {
    return make("dy", this);
  }

  /** The value's derivative along z, which is 0 in fewer than three dimensions. */
  dz(): Noise {
    return make("dz", this);
  }

  /** The length of the value's gradient, over all the axes that the position has. */
  slope(): Noise {
    return make("slope", this);
  }

  /** The length of a vector of 2 to 4 components, of which the value is the first. */
  length(...others: Operand[]): Noise {
    return make("length", this, operands(others, "others"));
  }

  /** The smaller of two values. */
  min(other: Operand): Noise {
    return make("min", this, operand(other, "other"));
  }

  /** The larger of two values. */
  max(other: Operand): Noise {
    return make("max", this, operand(other, "other"));
  }

  /**
   * The first value where the third, `by`, is 0 or less. The second where it is 1 or more, and a mix in
   * between.
   */
  blend(other: Operand, by: Operand): Noise {
    return make("blend", this, operand(other, "other"), operand(by, "by"));
  }

  /**
   * The first value where the third, `by`, is 0, and the second where it is 1. It is `blend` in between,
   * and goes on along the same line beyond.
   */
  lerp(other: Operand, by: Operand): Noise {
    return make("lerp", this, operand(other, "other"), operand(by, "by"));
  }

  /** `yes` where the value is not 0, and `no` where it is. Only the one that shows is computed. */
  choose(yes: Operand, no: Operand): Noise {
    return make("choose", this, operand(yes, "yes"), operand(no, "no"));
  }

  /** 1 where the value is less than the other, and 0 elsewhere. */
  lessThan(other: Operand): Noise {
    return make("less_than", this, operand(other, "other"));
  }

  /** 1 where the value is less than the other or equal to it, and 0 elsewhere. */
  atMost(other: Operand): Noise {
    return make("at_most", this, operand(other, "other"));
  }

  /** 1 where the value is greater than the other, and 0 elsewhere. */
  greaterThan(other: Operand): Noise {
    return make("greater_than", this, operand(other, "other"));
  }

  /** 1 where the value is greater than the other or equal to it, and 0 elsewhere. */
  atLeast(other: Operand): Noise {
    return make("at_least", this, operand(other, "other"));
  }

  /** -1 for a negative value, 1 for a positive one, and 0 for 0. */
  sign(): Noise {
    return make("sign", this);
  }

  /**
   * What is left of the value after whole multiples of `divisor`. It has the divisor's sign, is exact
   * for whole numbers, and is 0 for a divisor of 0.
   */
  modulo(divisor: Operand): Noise {
    return make("modulo", this, operand(divisor, "divisor"));
  }

  /** The square root, and 0 for a negative value. */
  sqrt(): Noise {
    return make("sqrt", this);
  }

  /**
   * The value to a power. A negative value has only whole powers, and the others give 0. Any value to
   * the power 0 is 1, and 0 to a negative power is the largest 32-bit float.
   */
  pow(power: Operand): Noise {
    return make("pow", this, operand(power, "power"));
  }

  /** e to the power of the value. */
  exp(): Noise {
    return make("exp", this);
  }

  /** The natural logarithm. That of 0 or less is the lowest 32-bit float. */
  log(): Noise {
    return make("log", this);
  }

  /** The greatest whole number that is not above the value. */
  floor(): Noise {
    return make("floor", this);
  }

  /** The least whole number that is not below the value. */
  ceil(): Noise {
    return make("ceil", this);
  }

  /** The nearest whole number. A half goes away from 0. */
  round(): Noise {
    return make("round", this);
  }

  /** The value less its floor: at least 0, and below 1. */
  fract(): Noise {
    return make("fract", this);
  }

  /** The sine of the value in radians, within 2 units in the last place however large that is. */
  sin(): Noise {
    return make("sin", this);
  }

  /** The cosine of the value in radians, as exact as `sin`. */
  cos(): Noise {
    return make("cos", this);
  }

  /** The tangent of the value in radians. */
  tan(): Noise {
    return make("tan", this);
  }

  /**
   * The angle from the x axis to the direction whose y is the value, in radians from -π to π. It is 0
   * at the origin.
   */
  atan2(x: Operand): Noise {
    return make("atan2", this, operand(x, "x"));
  }

  /** 1 where the value is at least `edge`, and 0 elsewhere. */
  step(edge: Operand): Noise {
    return make("step", this, operand(edge, "edge"));
  }

  /**
   * 0 where the value is at `low` or before, 1 at `high` or beyond, and a smooth curve in between. If
   * `low` is the greater it falls, and if the two are equal it is `step`.
   */
  smoothstep(low: Operand, high: Operand): Noise {
    return make("smoothstep", this, operand(low, "low"), operand(high, "high"));
  }

  /**
   * The smaller of two values, with the crease between them rounded off. Where they are within `width`
   * of each other it is lower than both, by at most a quarter of that. If `width` is 0 or less, it is
   * `min`.
   */
  smoothMin(other: Operand, width: Operand): Noise {
    return make("smooth_min", this, operand(other, "other"), operand(width, "width"));
  }

  /** The larger of two values, rounded off as `smoothMin` is. */
  smoothMax(other: Operand, width: Operand): Noise {
    return make("smooth_max", this, operand(other, "other"), operand(width, "width"));
  }

  /**
   * In place of the distance to a `path`, its height at the nearest place, with no jump at a bend or a
   * junction. It is 0 beyond the reach.
   */
  along(): Noise {
    return make("along", this);
  }

  /**
   * Makes each generator repeat after so many of its own cells. 0 leaves an axis alone. It takes a whole
   * number for all axes, or one for each, x first.
   */
  period(cells: PerAxis): Noise {
    return make("period", this, kind.periods(cells, "cells"));
  }

  /**
   * Multiplies the position, so that a cell is `1 / frequency` units wide. It takes a number for all
   * axes, or one for each, x first.
   */
  frequency(frequency: PerAxis): Noise {
    return make("frequency", this, kind.perAxis(frequency, "frequency"));
  }

  /**
   * For cellular noise: another layer's value at the nearest point, all over that point's cell. An
   * earlier `frequency` does not scale that layer.
   */
  lookup(layer: Operand): Noise {
    return make("lookup", this, operand(layer, "layer"));
  }

  /** The plain sum of 1 to 64 octaves, with amplitudes that sum to 1. */
  fbm(octaves: number): Noise {
    return make("fbm", this, kind.octaves(octaves, "octaves"));
  }

  /** A sum of octaves with sharp crests. */
  ridged(octaves: number): Noise {
    return make("ridged", this, kind.octaves(octaves, "octaves"));
  }

  /** A sum of octaves with round tops and sharp valleys. */
  billow(octaves: number): Noise {
    return make("billow", this, kind.octaves(octaves, "octaves"));
  }

  /** A sum of octaves that are each folded back and forth, into bands. */
  pingPong(octaves: number): Noise {
    return make("ping_pong", this, kind.octaves(octaves, "octaves"));
  }

  /**
   * A sum in which slope damps the finer octaves. It applies directly to perlin, simplex, smooth or
   * value noise.
   */
  eroded(octaves: number): Noise {
    return make("eroded", this, kind.octaves(octaves, "octaves"));
  }

  /** Each octave's frequency over the last one's. The default is 2. It takes a number above 0. */
  lacunarity(lacunarity: number): Noise {
    return make("lacunarity", this, kind.number(lacunarity, "lacunarity"));
  }

  /**
   * Each octave's amplitude over the last one's. The default is 0.5. In recipes and methods a noise may
   * stand for the number, unless the fractal is eroded. It takes a number from 0 up.
   */
  gain(gain: Operand): Noise {
    return make("gain", this, numberOrNoise(gain, "gain"));
  }

  /**
   * Multiplies each octave by its entry, the coarsest first, on top of the gain. An octave whose entry
   * is 0 is left out. A recipe that has this needs no `octaves`.
   */
  amplitudes(amplitudes: ArrayLike<number>): Noise {
    return make("amplitudes", this, kind.list(amplitudes, "amplitudes"));
  }

  /**
   * Makes a fractal smoother where it is low. The default is 0, not at all. It is not for an eroded one.
   * It takes a number from 0 to 1.
   */
  weighting(weighting: number): Noise {
    return make("weighting", this, kind.number(weighting, "weighting"));
  }

  /**
   * For an eroded fractal: how strongly slope damps the finer octaves. The default is 1. It takes a
   * number from 0 up.
   */
  damping(damping: number): Noise {
    return make("damping", this, kind.number(damping, "damping"));
  }

  /**
   * Turns the pattern from x towards y, or about an axis: x, y, z or three numbers. Quarter turns are
   * exact.
   */
  rotate(degrees: number, about: "x" | "y" | "z" | ArrayLike<number> = "z"): Noise {
    return make("rotate", this, kind.number(degrees, "degrees"), kind.direction(about, "about"));
  }

  /**
   * Moves each coordinate by `strength` times its own reseeded copy of `by`. If that is a list, x first,
   * each axis has its own entry, none is reseeded, and an axis without one stays put.
   */
  warp(by: Noise | readonly Operand[], strength: number): Noise {
    return make("warp", this, displacement(by, "by"), kind.number(strength, "strength"));
  }

  /** Adds an offset to the position. It takes a number for all axes, or one for each, x first. */
  shift(offset: PerAxis): Noise {
    return make("shift", this, kind.perAxis(offset, "offset"));
  }

  /** Samples the noise at the position that 1 to 4 operands give, x first, in as many dimensions. */
  position(coordinates: readonly Operand[]): Noise {
    return make("position", this, operands(coordinates, "coordinates"));
  }

  /** Shows the noise only these axes, in this order. */
  axes(axes: string | readonly Axis[]): Noise {
    return make("axes", this, kind.axes(axes, "axes"));
  }

  /**
   * Makes the noise repeat after so many units. 0 leaves an axis alone. It takes a number from 0 up for
   * all axes, or one for each, x first.
   */
  tile(size: PerAxis): Noise {
    return make("tile", this, kind.perAxis(size, "size"));
  }

  /**
   * Another world from the same description: every generator within gets another seed, and they stay
   * independent.
   */
  reseed(seed: Seed): Noise {
    return make("reseed", this, kind.seed(seed, "seed"));
  }

  /**
   * A level of detail: each octave fades to its mean as its wavelength falls from twice this to this. It
   * takes a number from 0 up.
   */
  finest(wavelength: number): Noise {
    return make("finest", this, kind.number(wavelength, "wavelength"));
  }

  /** Shields the noise from every later `finest`, so that it is the same at each level of detail. */
  keepDetail(): Noise {
    return make("keep_detail", this);
  }

  /** The magnitude. */
  abs(): Noise {
    return make("abs", this);
  }

  /** Maps one range linearly onto another, without clamping. */
  remap(from: ArrayLike<number>, to: ArrayLike<number>): Noise {
    return make("remap", this, kind.pair(from, "from"), kind.pair(to, "to"));
  }

  /**
   * Maps the value through a smooth curve that never overshoots. Each of its 2 to 256 points is an input
   * and an output, in rising order of input.
   */
  curve(points: readonly ArrayLike<number>[]): Noise {
    return make("curve", this, kind.points(points, "points"));
  }

  /**
   * Flattens the value at multiples of `height`. `ramp` is the share of each step that slopes. `height`
   * takes a number above 0. `ramp` takes a number from 0 to 1.
   */
  terrace(height: number, ramp: number): Noise {
    return make("terrace", this, kind.number(height, "height"), kind.number(ramp, "ramp"));
  }

  /** Limits the value to the range from `low` to `high`. */
  clamp(low: number, high: number): Noise {
    return make("clamp", this, kind.number(low, "low"), kind.number(high, "high"));
  }

  /**
   * The mean of a map over about this distance, with a smooth slope. In a 3D field it needs `axes`. It
   * takes a number above 0.
   */
  blur(distance: number): Noise {
    return make("blur", this, kind.number(distance, "distance"));
  }

  /**
   * Cuts branching gullies down the slopes of a map. `size` is the spacing of the largest and `depth`
   * their depth, which may vary. There are 1 to 16 `octaves` of them, and 5 unless given. In a 3D field
   * they need `axes`. `size` takes a number above 0.
   */
  gullies(size: number, depth: Operand, octaves: number = 5): Noise {
    return make(
      "gullies",
      this,
      kind.number(size, "size"),
      operand(depth, "depth"),
      kind.whole(octaves, "octaves"),
    );
  }

  /**
   * In place of the heights of `gullies`, their pattern: from -1 in creases to 1 on crests. The two
   * share their work.
   */
  crests(): Noise {
    return make("crests", this);
  }

  /**
   * Carves rivers, their valleys and lakes into a map. `size` is the scale of the smallest streams, and
   * `depth` about how far a river may cut. They run to the `sea`, which lies at 0 unless given. `width`
   * is that of the widest, and 2/3 of the size unless given. `reach` is how far water looks for a way
   * out of a basin, and 96 sizes unless given. In a 3D field they need `axes`. `size` takes a number
   * above 0. `depth` takes a number above 0. `width` takes a number above 0. `reach` takes a number
   * above 0.
   */
  rivers(
    size: number,
    depth: number,
    options: {
      sea?: number;
      width?: number;
      reach?: number;
    } = {},
  ): Noise {
    check.options(options, ["sea", "width", "reach"]);
    return make(
      "rivers",
      this,
      kind.number(size, "size"),
      kind.number(depth, "depth"),
      kind.option(options.sea, "sea", kind.number),
      kind.option(options.width, "width", kind.number),
      kind.option(options.reach, "reach", kind.number),
    );
  }

  /**
   * In place of the heights of `rivers`, the level of their water, of their lakes and of the sea. Where
   * the ground is dry, it is below the ground.
   */
  water(): Noise {
    return make("water", this);
  }

  /**
   * In place of the heights of `rivers`, the size of the river nearby, from 0 to 1. It fades to 0 at
   * `size` from the bank.
   */
  flow(): Noise {
    return make("flow", this);
  }

  /**
   * In place of the heights of `rivers`, the distance to the nearest river's bank, up to `size`. It is
   * negative in the river.
   */
  bank(): Noise {
    return make("bank", this);
  }

  /**
   * In place of the heights of `rivers`, the x of the direction in which the water runs, from -1 to 1.
   * It is 0 in lakes and away from rivers.
   */
  currentX(): Noise {
    return make("current_x", this);
  }

  /** The y of that direction, as `currentX` is its x. */
  currentY(): Noise {
    return make("current_y", this);
  }

  /**
   * Samples the noise only at whole multiples of `cell`, and interpolates between them. 0 leaves an axis
   * alone. `filter` is `linear` (the default) or `cubic`. `cell` takes a number from 0 up for all axes,
   * or one for each, x first.
   */
  interpolate(cell: PerAxis, filter: "linear" | "cubic" = "linear"): Noise {
    return make("interpolate", this, kind.perAxis(cell, "cell"), kind.choice(filter, "filter"));
  }

  // End of the generated part
}

export interface Noise {
  /** It also takes a list, with an entry for each axis, x first. */
  outside(outside: Outside | readonly Outside[]): Noise;
}
