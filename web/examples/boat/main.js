// A vertex shader displaces the water, and the CPU floats a boat on the same waves, a million kilometres from the origin.

import { Noise, shader } from "lanenoise";
import * as three from "three";

import { makeBoat } from "./boat.js";

/** The middle of the scene. All other positions are parts, which are added to it. */
const WHOLE = [1_000_000_000, -400_000_000];
const SKY = new three.Color("#cfe3f0");

// Its axes are east, south and time. A long swell lies under shorter waves.
const swell = Noise.smooth(1)
  .frequency([1 / 26, 1 / 14, 1 / 7])
  .multiply(1.5);
const chop = Noise.smooth(2)
  .frequency([1 / 7, 1 / 5, 1 / 4])
  .fbm(3)
  .multiply(0.4);
const waves = swell.add(chop);
const field = waves.build();
const source = shader(waves, { language: "glsl", dimensions: 3, name: "waves", selfTest: true });

const renderer = new three.WebGLRenderer({ canvas: document.querySelector("canvas"), antialias: true });
const uniforms = {
  whole: { value: [...WHOLE, 0] },
  time: { value: 0 },
  zero: { value: 0 },
  sky: { value: SKY },
};

const water = new three.ShaderMaterial({
  uniforms,
  vertexShader: `${source}
    uniform ivec3 whole;
    uniform float time;
    uniform uint zero;
    out vec3 place, facing;
    void main() {
      waves_sample wave = waves_with_gradient(whole, vec3(position.xz, time), zero);
      place = vec3(position.x, wave.value, position.z);
      facing = vec3(-wave.gradient.x, 1, -wave.gradient.y);
      gl_Position = projectionMatrix * viewMatrix * vec4(place, 1);
    }`,
  fragmentShader: `
    uniform vec3 sky;
    in vec3 place, facing;
    void main() {
      vec3 toEye = normalize(cameraPosition - place), normal = normalize(facing);
      vec3 deep = mix(vec3(0.004, 0.05, 0.11), vec3(0.02, 0.22, 0.27), smoothstep(-1.2, 1.6, place.y));
      vec3 colour = mix(deep, sky, pow(1.0 - max(dot(toEye, normal), 0.0), 4.0));
      colour += pow(max(dot(reflect(-toEye, normal), normalize(vec3(-3, 4, -7))), 0.0), 300.0);
      gl_FragColor = linearToOutputTexel(vec4(mix(colour, sky, smoothstep(18.0, 38.0, length(place.xz))), 1));
    }`,
});

/** Draws a pixel for each of the self-test's positions. */
function passesSelfTest() {
  const material = new three.ShaderMaterial({
    uniforms,
    vertexShader: "void main() { gl_Position = vec4(position, 1); }",
    fragmentShader: `${source}
      uniform uint zero;
      void main() { gl_FragColor = vec4(waves_self_test(uint(gl_FragCoord.x), zero)); }`,
  });
  const [target, pixels] = [new three.WebGLRenderTarget(64, 1), new Uint8Array(4 * 64)];
  renderer.setRenderTarget(target);
  renderer.render(
    new three.Mesh(new three.PlaneGeometry(2, 2), material),
    new three.OrthographicCamera(-1, 1, 1, -1, 0),
  );
  renderer.readRenderTargetPixels(target, 0, 0, 64, 1, pixels);
  renderer.setRenderTarget(null);
  return pixels.every((byte) => byte === 255);
}

const [boat, camera, sun] = [
  makeBoat(),
  new three.PerspectiveCamera(45),
  new three.DirectionalLight("white", 2.5),
];
const sea = new three.Mesh(new three.PlaneGeometry(76, 76, 160, 160).rotateX(-Math.PI / 2), water);
const scene = new three.Scene().add(sea, boat, sun, new three.AmbientLight("white", 1.2));
scene.background = SKY;
sun.position.set(-2, 5, 4);
camera.position.set(7, 5.5, 13);
camera.lookAt(0, 1, 0);

/** Rests the boat on the water under its bow, its stern and both sides. */
function float(seconds) {
  const height = (x, z) => field.at([WHOLE[0] + x, WHOLE[1] + z, seconds]);
  const [bow, stern, left, right] = [height(1.8, 0), height(-1.8, 0), height(0, -0.8), height(0, 0.8)];
  boat.position.y = (bow + stern + left + right) / 4;
  boat.rotation.set(Math.atan2(left - right, 1.6), 0, Math.atan2(bow - stern, 3.6));
}

const verdict = passesSelfTest() ? "has the CPU's bits" : "fails the self-test, so its last bits differ";
document.querySelector("p").textContent =
  `The shader moves the water, and the CPU the boat. This device ${verdict}.`;
renderer.setAnimationLoop((milliseconds) => {
  // Time is a whole and a part too, so it stays as fine after a year as at the start.
  const seconds = Math.floor(milliseconds / 1000);
  [uniforms.whole.value[2], uniforms.time.value] = [seconds, Math.fround(milliseconds / 1000 - seconds)];
  float(seconds + uniforms.time.value);
  if (camera.aspect !== innerWidth / innerHeight || renderer.domElement.width !== innerWidth) {
    renderer.setSize(innerWidth, innerHeight, false);
    Object.assign(camera, { aspect: innerWidth / innerHeight }).updateProjectionMatrix();
  }
  renderer.render(scene, camera);
});
