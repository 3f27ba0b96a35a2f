// A noise as a shader's source.

import * as check from "./arguments.js";
import { request } from "./module.js";
import { Noise, stepOf } from "./noise.js";
import { Recipe } from "./recipe.js";
import { describe } from "./steps.js";

export interface ShaderOptions {
  /** `"glsl"` is GLSL ES 3.00, for WebGL 2. It is `"wgsl"` unless given. */
  language?: "wgsl" | "glsl" | "hlsl";
  /**
   * `"exact"`, the default, gives the CPU's bits. `"fused"` gives them sooner, on a device that passes the self-test.
   * `"fast"` gives the same world in the device's plain arithmetic.
   */
  precision?: "exact" | "fused" | "fast";
  /** The coordinates of a position, from 1 to 4. There are 2 unless given. */
  dimensions?: number;
  /** The function's name, with which all else in the source starts too. It is `field` unless given. */
  name?: string;
  /** Adds positions with the CPU's answers, so that a game can check its device. */
  selfTest?: boolean;
  /** A recipe that the noise is made from, whose layers' names are to show in the source. */
  namesFrom?: Recipe;
}

/**
 * Source code to include in your own shader. It defines `field(whole, part, zero)` and `field_with_gradient`. The position
 * is `whole + part`, and `zero` must be a 0 that the compiler cannot see, such as a uniform. For an object of several noises,
 * which then share their work, the functions give a struct with the same keys.
 */
export function shader(noise: Noise | Readonly<Record<string, Noise>>, options: ShaderOptions = {}): string {
  const known = ["language", "precision", "dimensions", "name", "selfTest", "namesFrom"];
  const {
    language = "wgsl",
    precision = "exact",
    dimensions = 2,
    name = "field",
    ...rest
  } = check.options(options, known);
  const { selfTest = false, namesFrom } = rest;
  if (typeof selfTest !== "boolean") check.refuse(selfTest, "selfTest", "true or false");
  if (namesFrom !== undefined && !(namesFrom instanceof Recipe))
    check.refuse(namesFrom, "namesFrom", "a Recipe");
  const isAlone = noise instanceof Noise || Object.getPrototypeOf(noise ?? 0) !== Object.prototype;
  const layers = isAlone ? [] : Object.keys(noise);
  const steps = (isAlone ? [noise] : Object.values(noise)).map((own) => stepOf(own, "the noise"));
  return request([
    "shader",
    check.text(language, "language"),
    check.text(precision, "precision"),
    check.count(dimensions, "dimensions"),
    check.text(name, "name"),
    String(selfTest),
    ...(namesFrom ? [1, namesFrom.bytes()] : [0]),
    layers.length,
    ...layers,
    ...describe(steps),
  ])[0];
}
