// Checks the types of arguments. The library checks their values.

/** A whole number from 0 to 2⁶⁴ − 1. Above 2⁵³ it must be a `bigint`. */
export type Seed = number | bigint;
/** One value for all axes, or one for each, x first. */
export type PerAxis<T = number> = T | ArrayLike<T>;
/** An axis by its name, or from 0 to 3. */
export type Axis = "x" | "y" | "z" | "w" | number;

export type Check<T> = (value: unknown, name: string) => T;

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (isList(value)) return `${Array.isArray(value) ? "a list" : `a ${kind(value)}`} of ${value.length}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function refuse(value: unknown, name: string, expected: string, Kind = TypeError): never {
  throw new Kind(`${name} is ${shown(value)}, but it must be ${expected}`);
}

/** A typed array's name. Unlike `instanceof`, it holds for arrays from other frames too. */
export function kind(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) ? (value as Float32Array)[Symbol.toStringTag] : undefined;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function number(value: unknown, name: string): number {
  return typeof value === "number" ? value : refuse(value, name, "a number");
}

export function text(value: unknown, name: string): string {
  return typeof value === "string" ? value : refuse(value, name, "a string");
}

export function oneOf(value: unknown, name: string, choices: string[]): string {
  const chosen = text(value, name);
  return choices.includes(chosen) ? chosen : refuse(value, name, choices.map(shown).join(" or "), RangeError);
}

export function count(value: unknown, name: string, most = 2 ** 32 - 1): number {
  const whole = number(value, name);
  if (Number.isInteger(whole) && whole >= 0 && whole <= most) return Math.abs(whole);
  return refuse(value, name, `a whole number from 0 to ${most}`, RangeError);
}

function big(value: unknown, name: string, range: string, fits: (whole: bigint) => boolean): bigint {
  if (typeof value !== "bigint" && !Number.isSafeInteger(number(value, name))) {
    refuse(value, name, "a whole number, and beyond 2^53 a bigint", RangeError);
  }
  const whole = BigInt(value as number | bigint);
  return fits(whole) ? whole : refuse(value, name, range, RangeError);
}

export function seed(value: unknown, name = "seed"): bigint {
  return big(value, name, "from 0 to 2^64 - 1", (whole) => BigInt.asUintN(64, whole) === whole);
}

export function index(value: unknown, name: string): bigint {
  return big(value, name, "from -2^63 to 2^63 - 1", (whole) => BigInt.asIntN(64, whole) === whole);
}

export function axis(value: unknown, name: string): number {
  if (typeof value !== "string") return count(value, name);
  const found = ["x", "y", "z", "w"].indexOf(value);
  return found >= 0 ? found : refuse(value, name, "x, y, z or w", RangeError);
}

export function list<T>(value: unknown, name: string, item: Check<T>, least = 0, most = 1000): T[] {
  if (!isList(value) || value.length < least || value.length > most) {
    refuse(value, name, `a list of ${least === most ? least : `${least} to ${most}`}`);
  }
  const items: T[] = [];
  for (let i = 0; i < value.length; i++) items.push(item(value[i], `an entry of ${name}`));
  return items;
}

export function pair(value: unknown, name: string): number[] {
  return list(value, name, number, 2, 2);
}

/** Four numbers. A short list leaves the other axes at `missing`. */
export function perAxis(value: unknown, name: string, missing: number): number[] {
  if (!isList(value)) return Array<number>(4).fill(number(value, name));
  return [...list(value, name, number, 1, 4), missing, missing, missing].slice(0, 4);
}

/** A misspelt option would otherwise be ignored. */
export function options<T extends object>(value: T, known: readonly string[]): T {
  if (typeof value !== "object" || value === null || isList(value)) {
    refuse(value, "the options argument", `an object with ${known.join(", ")}`);
  }
  for (const key in value) if (!known.includes(key)) refuse(key, "an option", `one of ${known.join(", ")}`);
  return value;
}
