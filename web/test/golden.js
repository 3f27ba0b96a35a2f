// Checks the golden vectors, in Node or in a browser. The descriptions are those of tests/support.

const STRETCH = [0.037, 0.0625, -0.11, 0.3];

function generators(Noise, seed) {
  const named = {};
  for (const name of ["perlin", "simplex", "value", "smooth", "white"]) named[name] = Noise[name](seed);
  for (const name of ["unit", "compass", "diagonal", "mod12"])
    named[`classic-${name}`] = Noise.classic(seed).gradients(name);
  for (const distance of ["euclidean", "squared", "manhattan", "chebyshev"]) {
    for (const feature of ["nearest", "second", "difference", "value"]) {
      named[`cellular-${feature}-${distance}`] = Noise.cellular(seed).feature(feature).distance(distance);
    }
  }
  for (const name of ["perlin", "value", "classic", "cellular"])
    named[`${name}-staggered`] = Noise[name](seed).stagger();
  const edge = Noise.cellular(seed).feature("edge");
  return {
    ...named,
    "cellular-even": named["cellular-value-euclidean"].jitter(0),
    "cellular-half": named["cellular-second-chebyshev"].jitter(0.5),
    "cellular-edge": edge,
    "cellular-edge-even": edge.jitter(0),
    "simplex-tilted": named.simplex.tilt(),
  };
}

function compositions(Noise, seed) {
  const named = {};
  for (const name of ["perlin", "simplex", "value", "classic-unit", "cellular-nearest-euclidean"]) {
    const base = generators(Noise, seed)[name].frequency(STRETCH);
    named[`${name}-fbm`] = base.fbm(3).lacunarity(2.17).gain(0.45);
    named[`${name}-ridged`] = base.ridged(3);
    named[`${name}-billow`] = base.billow(3);
    named[`${name}-period`] = base.period([3, 2, 300, 1]).fbm(3);
    named[`${name}-reseeded`] = base.reseed(2n ** 64n - 1n);
    if (!name.startsWith("c")) named[`${name}-eroded`] = base.eroded(3).damping(0.7);
  }
  const [a, b, c] = [
    Noise.perlin(seed).frequency(0.05),
    Noise.simplex(seed).frequency(0.031),
    Noise.value(seed).frequency(0.125),
  ];
  const [x, y, cells, warped] = [
    Noise.coordinate("x"),
    Noise.coordinate(1),
    Noise.cellular(seed),
    a.warp(b, 9),
  ];
  const [smooth, tilted] = [
    Noise.smooth(seed).frequency(STRETCH),
    Noise.perlin(seed).frequency(STRETCH).stagger().tilt(),
  ];
  return {
    ...named,
    add: a.add(b),
    subtract: Noise.constant(0.25).subtract(b),
    multiply: a.multiply(c),
    min: a.min(b),
    max: a.max(0),
    blend: a.blend(b, c),
    abs: a.abs(),
    clamp: a.clamp(-0.2, 0.3),
    remap: a.remap([-1, 1], [100, -7]),
    curve: a.curve([[-0.6, -1], [-0.1, 0], [0.2, 0.1], [0.3, 0.8], [0.5, 0.4]]), // prettier-ignore
    terrace: a.terrace(0.15, 0.4),
    shift: a.shift([0.3, -1e9, 7, 0.5]).frequency(1.5),
    coordinate: a.subtract(y.frequency(0.01)),
    tile: a.add(c).tile([40, 80]),
    warp: warped,
    "warp-nested": warped.warp(warped, -4).frequency(0.7),
    "ridged-warp": warped.ridged(3),
    "fbm-nested": a.billow(3).fbm(3),
    divide: a.divide(b.add(1.5)),
    "divide-by": a.divide(-3),
    sqrt: a.add(0.5).sqrt(),
    pow: a.add(1.1).pow(b.multiply(3)),
    "pow-2": a.pow(2),
    "pow-3": a.pow(3),
    floor: a.multiply(3).floor(),
    fract: a.multiply(3).fract(),
    sin: x.frequency(0.1).sin(),
    cos: a.multiply(9).cos(),
    step: b.step(a),
    "length-2": a.length(b),
    "length-3": a.length(b, y.frequency(0.01)),
    "length-4": a.length(b, c, 0.5),
    "smooth-min": a.smoothMin(b, 0.4),
    "smooth-max": a.smoothMax(b, c.add(0.5)),
    "axes-xz": b.fbm(3).axes("xz"),
    "axes-zwx": a.axes(["z", "w", 0]).frequency([0.5, 2, 1.5, -1]),
    "axes-y": c.axes([1]),
    rotate: Noise.perlin(seed).frequency(STRETCH).fbm(3).rotate(30),
    "rotate-quarter": b.rotate(-270, "z"),
    "rotate-about": a.rotate(140, [1, -2, 0.5]).frequency(1.5),
    "position-1": a.position([b.multiply(40)]),
    "position-3": b.position([y, a.multiply(30), x]),
    "warp-axes": a.warp([b, 0, c], 9),
    "cellular-lookup": cells.frequency(STRETCH).lookup(a),
    "cellular-lookup-staggered": cells.stagger().frequency(0.025).lookup(x),
    "smooth-period": smooth.period([3, 2, 300, 1]).fbm(3),
    "smooth-eroded": smooth.eroded(3).damping(0.7),
    "tilted-ridged": tilted.ridged(3),
    "tilted-eroded": tilted.eroded(3).damping(0.7),
    "ping-pong": a.pingPong(3),
    weighting: a.fbm(3).weighting(0.8),
    "gain-ridged": a.ridged(3).gain(b.add(0.5)),
    finest: a.fbm(3).finest(7),
    "finest-ridged": b.ridged(3).finest(11),
    "finest-eroded": a.eroded(3).damping(0.7).finest(7),
    "finest-cellular": cells.frequency(0.05).fbm(3).finest(7),
    "finest-ping-pong": a.pingPong(3).finest(7),
    "finest-rotated": tilted.billow(3).rotate(50, [0, 1, 1]).frequency(0.5).finest(4),
    "keep-detail": a.fbm(3).keepDetail().add(b.fbm(3)).finest(11),
    "keep-detail-ridged": a.keepDetail().ridged(3).finest(11),
    "keep-detail-own": a.fbm(3).finest(7).keepDetail().finest(30),
    smoothstep: a.smoothstep(-0.4, 0.5),
    "smoothstep-falling": a.smoothstep(b.add(1.25), -0.3),
    lerp: a.lerp(2, b.multiply(3)),
    if: a.lessThan(b).choose(a, b.multiply(3)),
    "at-most": a.atMost(b),
    "greater-than": a.greaterThan(0.1),
    "at-least": a.atLeast(b),
    sign: a.sign(),
    mod: a.multiply(9).modulo(b.add(-2)),
    exp: a.multiply(3).exp(),
    log: a.add(1.5).log(),
    ceil: a.multiply(3).ceil(),
    round: a.multiply(3).round(),
    tan: a.tan(),
    atan2: a.atan2(b.add(1.25)),
    altitude: Noise.altitude(20).frequency(0.5),
    amplitudes: a.fbm(3).amplitudes([1, 0, 3]),
    "amplitudes-weighted": a.fbm(3).weighting(0.5).amplitudes([2, 0, 3]),
    spline: Noise.spline(a, [
      [-0.5, b],
      [0, 1],
      [0.25, a],
    ]),
    "spline-slopes": Noise.spline(a, [
      [-1, b, 2],
      [0, 1, -0.5],
      [1, a],
    ]),
    "nearest-numbers": Noise.nearest([a, b], biomes(3, -1, 0.5, 7)),
    "nearest-numbers-blended": Noise.nearest([a, b], biomes(3, -1, 0.5, 7), 0.5),
    nearest: Noise.nearest([a, b], biomes(b, 2, a.fbm(3), b)),
    "nearest-blended": Noise.nearest([a, b], biomes(b, 2, a.fbm(3), b), 0.5),
    dx: a.fbm(3).dx(),
    "dz-scaled": a.warp(b, 5).dz().frequency(0.5),
    "dx-dy": b.dx().dy(),
    slope: a.add(a.slope()),
    image: picture(Noise, 5, 3),
    "image-repeat": picture(Noise, 5, 3).outside("repeat"),
    "image-linear": picture(Noise, 4, 3, 2).filter("linear").outside(-2),
    "image-nearest": picture(Noise, 7).filter("nearest").outside("repeat"),
    "image-smooth": picture(Noise, 5, 3).span(0).filter("smooth"),
    "image-sides": picture(Noise, 4, 3, 2).span(0).outside(["repeat", "clamp", -2]),
    interpolate: a.fbm(3).interpolate([4, 8, 4]),
    "interpolate-cubic": b.interpolate([3, 0, 0.7], "cubic"),
    gullies: a.fbm(3).multiply(9).gullies(8, 0.5, 3),
    "gullies-varied": a.fbm(3).multiply(9).gullies(8, b.abs(), 3).finest(2.5).axes("xy"),
    "gullies-tiled": a.fbm(3).multiply(9).gullies(8, 0.5, 3).tile([40, 60]),
    crests: a.fbm(3).multiply(9).gullies(8, 0.5, 3).crests().axes("xy"),
  };
}

function placed(Noise, seed) {
  const hills = Noise.perlin(seed).frequency(0.05);
  const list = (text) => text.split(", ").map((row) => row.split(" ").map(Number));
  const lines = [
    "-150 250 12, -20 90 30, 3 -2 18, 40 9 -4",
    "-30 -20 7, 25 30 9",
    "999999990 -987654330 1, 1000000030 -987654300 5",
  ].map(list);
  const rings = [270, 1].map((half) =>
    list("-1 -1 1, 1 -1 2, 1 1 3, -1 1 8").map(([x, y, height]) => [x * half, y * half, height]),
  );
  const [road, moat] = [Noise.path(lines, 20), Noise.path([rings], 20)];
  const rows = list("4 -3 2 1 0 1, -2 1 -2 0.5 40 -2, -130 250 2 1.5 90 3, 1e9 -987654320 50 1 200 1");
  const at = rows.map((row) => row.filter((_, i) => i !== 2));
  const scattering = { spacing: 9, seed: 5, density: hills.add(0.7), size: [0.5, 1.5], proportional: true };
  const scattered = Noise.stamps(hills, 12, scattering);
  return {
    path: road,
    "path-smooth": Noise.path(lines, 20, { smooth: true }),
    "path-closed": moat,
    along: road.along(),
    "along-closed": moat.along(),
    "along-graded": Noise.path(lines, 20, {
      smooth: true,
      heights: hills,
      smoothing: 16,
      grade: 0.01,
    }).along(),
    stamps: Noise.stamps(hills, 12, { at }),
    "stamps-min": Noise.stamps(hills, 12, { at, combine: "min" }),
    "stamps-3d": Noise.stamps(hills, 12, { at: rows, dimensions: 3, combine: "max" }),
    "stamps-scattered": scattered,
    "stamps-tiled": scattered.reseed(3).tile([40, 60]),
    blur: hills.blur(7),
    "blur-tiled": hills.blur(7).tile([40, 60]),
  };
}

function rivers(Noise) {
  const land = Noise.perlin(5).frequency(0.002).fbm(3).rivers(24, 0.08, { sea: -0.4, reach: 200 });
  const [water, bank, flow] = [land.water(), land.bank(), land.flow()];
  return { rivers: land, water, bank, flow, "current-x": land.currentX(), "current-y": land.currentY() };
}

function picture(Noise, width, height, slices) {
  const length = width * (height ?? 1) * (slices ?? 1);
  const data = Float32Array.from({ length }, (_, place) => ((place * place) % 11) / 8 - 0.5);
  return Noise.image({ data, width, height, slices }).span([9, 0, 3.5]);
}

function biomes(...operands) {
  const [xs, ys] = [
    [0.5, -0.375, 0, 0.125],
    [-0.25, 0.125, 0.5, -0.125],
  ];
  return operands.map((operand, i) => [xs[i], ys[i], operand]);
}

export function catalogue(Noise) {
  const seed = 2n ** 63n + 42n;
  return {
    ...generators(Noise, 1337),
    ...compositions(Noise, seed),
    ...placed(Noise, seed),
    ...rivers(Noise),
  };
}

export function hexes(values) {
  return Array.from(new Uint32Array(Float32Array.from(values).buffer), (bits) =>
    bits.toString(16).padStart(8, "0"),
  ).join(" ");
}

/** Gives the number of lines checked, and throws at the first that differs. */
export function checkGolden({ Noise, kernels }, text) {
  const noises = catalogue(Noise);
  const lines = text.split("\n").filter((line) => line && !line.startsWith("#"));
  for (const kernel of kernels()) {
    const fields = {};
    for (const line of lines) {
      const [name, where, want] = line.split(" | ");
      const field = (fields[name] ??= noises[name].build().withKernel(kernel));
      const expect = (way, got, wanted = want) => {
        if (hexes(got) !== wanted) throw new Error(`${way} gives ${hexes(got)} on ${kernel} for: ${line}`);
      };
      if (where.startsWith("bounds")) {
        expect("bounds", field.bounds(Number(where.at(-1))));
        continue;
      }
      const position = where.split(" ").map(Number);
      const [points, grid] = [position.map((x) => [x]), { size: position.map(() => 1), origin: position }];
      const firsts = ({ values, gradient }) => [values, ...gradient].map((plane) => plane[0]);
      const { value, gradient } = field.atWithGradient(position);
      expect("atWithGradient", [value, ...gradient]);
      expect("pointsWithGradient", firsts(field.pointsWithGradient(points)));
      expect("gridWithGradient", firsts(field.gridWithGradient(grid)));
      expect("at", [field.at(position)], want.slice(0, 8));
      expect("points", field.points(points), want.slice(0, 8));
      expect("grid", field.grid(grid), want.slice(0, 8));
    }
  }
  return lines.length;
}
