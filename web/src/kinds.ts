// Checks each kind of argument that the vocabulary has, and spells it for `module/src/describe.rs`.

import * as check from "./arguments.js";
import { imageWords } from "./image.js";
import type { Argument } from "./steps.js";

function numbers(all: number[]): Argument {
  return { words: ["numbers", all.length, ...all] };
}

export function seed(value: unknown, name: string): Argument {
  return { words: ["whole", check.seed(value, name)] };
}

export function table(value: unknown, name: string): Argument {
  if (value === "original") return { words: ["original"] };
  if (typeof value === "string") check.refuse(value, name, 'a seed, "original" or 256 numbers');
  if (!check.isList(value)) return seed(value, "seed");
  const entries = check.list(value, name, (entry, name) => check.count(entry, name, 255), 256, 256);
  return { words: ["table", Uint8Array.from(entries)] };
}

/** The library refuses any other count that is out of range, when the noise is built. */
export function octaves(value: unknown, name: string): Argument {
  const count = check.number(value, name);
  if (count >>> 0 !== count) check.refuse(value, name, "a whole number from 1 to 64", RangeError);
  return { words: ["whole", Math.abs(count)] };
}

export function number(value: unknown, name: string): Argument {
  return { words: ["number", check.number(value, name)] };
}

export function choice(value: unknown, name: string): Argument {
  return { words: ["name", check.text(value, name)] };
}

export function axis(value: unknown, name: string): Argument {
  return number(check.axis(value, name), name);
}

export function axes(value: unknown, name: string): Argument {
  return numbers(check.list(typeof value === "string" ? [...value] : value, name, check.axis));
}

export function direction(value: unknown, name: string): Argument {
  const named = ["x", "y", "z"].map((axis) => Number(axis === value));
  if (named.includes(1)) return numbers(named);
  if (!check.isList(value)) check.refuse(value, name, "x, y, z or three numbers");
  return numbers(check.list(value, name, check.number, 3, 3));
}

export function perAxis(value: unknown, name: string, item: check.Check<number> = check.number): Argument {
  return check.isList(value) ? numbers(check.list(value, name, item, 1, 4)) : number(item(value, name), name);
}

export function periods(value: unknown, name: string): Argument {
  return perAxis(value, name, check.count);
}

export function pair(value: unknown, name: string): Argument {
  return numbers(check.pair(value, name));
}

export function points(value: unknown, name: string): Argument {
  return numbers(check.list(value, name, check.pair).flat());
}

export function list(value: unknown, name: string): Argument {
  return numbers(check.list(value, name, check.number));
}

export function whole(value: unknown, name: string): Argument {
  return { words: ["whole", check.count(value, name)] };
}

export function image(value: unknown, name: string): Argument {
  return { words: ["image", ...imageWords(value, name)] };
}

export function outside(value: unknown, name: string): Argument {
  const side = (value: unknown, name: string): Argument =>
    typeof value === "string" ? choice(value, name) : number(value, name);
  if (!check.isList(value)) return side(value, name);
  const sides = check.list(value, name, side, 1, 3);
  return { words: ["list", sides.length, ...sides.flatMap(({ words }) => words)] };
}

export function flag(value: unknown, name: string): Argument {
  return {
    words: ["flag", typeof value === "boolean" ? String(value) : check.refuse(value, name, "true or false")],
  };
}

export function interval(value: unknown, name: string): Argument {
  return check.isList(value) ? pair(value, name) : number(value, name);
}

/** Lists of numbers within lists, such as a path's points. */
export function nested(value: unknown, name: string): Argument {
  const words: Argument["words"] = [];
  const add = (items: unknown, levels: number): void => {
    if (!check.isList(items) || levels === 0) check.refuse(items, name, "a list such as [[0, 0], [400, 90]]");
    const hasNumbers = items.length > 0 && !check.isList(items[0]);
    words.push(hasNumbers ? "numbers" : "list", items.length);
    for (let i = 0; i < items.length; i++) {
      if (hasNumbers) words.push(check.number(items[i], `a number in ${name}`));
      else add(items[i], levels - 1);
    }
  };
  add(value, 4);
  return { words };
}

/** An option that may be left out. */
export function option(value: unknown, name: string, kind: check.Check<Argument>): Argument {
  return value === undefined ? { words: ["absent"] } : kind(value, name);
}
