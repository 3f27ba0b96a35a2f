// A small sailing boat, with its bow towards +x and its waterline at y = 0.

import * as three from "three";

function part(geometry, color) {
  return new three.Mesh(geometry, new three.MeshLambertMaterial({ color, side: three.DoubleSide }));
}

export function makeBoat() {
  const deck = new three.Shape()
    .moveTo(-2, -0.65)
    .quadraticCurveTo(0.8, -1.2, 2.4, 0)
    .quadraticCurveTo(0.8, 1.2, -2, 0.65);
  const slab = (bottom, depth) =>
    new three.ExtrudeGeometry(deck, { depth, bevelEnabled: false })
      .rotateX(-Math.PI / 2)
      .translate(0, bottom, 0);
  const sail = (...corners) =>
    new three.ShapeGeometry(new three.Shape(corners.map(([x, y]) => new three.Vector2(x, y))));
  return new three.Group().add(
    part(slab(-0.5, 0.62), "#1d2b38"),
    part(slab(0.12, 0.38), "#c8452f"),
    part(slab(0.5, 0.04), "#d9b77e"),
    part(new three.CylinderGeometry(0.04, 0.06, 4.6).translate(0.4, 2.8, 0), "#5b4630"),
    part(sail([0.3, 1], [-1.9, 1.1], [0.3, 5]), "#fbf7ee"),
    part(sail([0.5, 0.9], [2.3, 0.65], [0.5, 4.3]), "#f1e9d6"),
  );
}
