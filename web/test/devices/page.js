// Runs a case of tests/shaders/devices.rs in the browser, and gives a word for each of its rows.

let device;

window.wgsl = async (source, inputs) => {
  device ??= await (await navigator.gpu.requestAdapter()).requestDevice();
  const code = `${source}
    @group(0) @binding(0) var<storage, read> inputs: array<vec4<u32>>;
    @group(0) @binding(1) var<storage, read_write> outputs: array<u32>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3<u32>) {
      let rest = inputs[3u * id.x + 2u];
      outputs[id.x] = probe(inputs[3u * id.x], inputs[3u * id.x + 1u], rest.x, rest.y);
    }`;
  const module = device.createShaderModule({ code });
  const [fault] = (await module.getCompilationInfo()).messages;
  if (fault) throw new Error(`line ${fault.lineNum}: ${fault.message}`);
  const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute: { module } });
  const { STORAGE, COPY_DST, COPY_SRC, MAP_READ } = GPUBufferUsage;
  const [given, found, read] = [STORAGE | COPY_DST, STORAGE | COPY_SRC, MAP_READ | COPY_DST].map((usage) =>
    device.createBuffer({ size: 4 * inputs.length, usage }),
  );
  device.queue.writeBuffer(given, 0, Uint32Array.from(inputs));
  const entries = [given, found].map((buffer, binding) => ({ binding, resource: { buffer } }));
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(inputs.length / 12);
  pass.end();
  encoder.copyBufferToBuffer(found, 0, read, 0, 4 * inputs.length);
  device.queue.submit([encoder.finish()]);
  await read.mapAsync(GPUMapMode.READ);
  return [...new Uint32Array(read.getMappedRange(), 0, inputs.length / 12)];
};

let gl;

function texture(width, height, words) {
  const made = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, made);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32UI, width, height, 0, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
  return made;
}

window.glsl = (source, inputs) => {
  gl ??= new OffscreenCanvas(1, 1).getContext("webgl2");
  const [program, count] = [gl.createProgram(), inputs.length / 12];
  const stages = [
    [
      gl.VERTEX_SHADER,
      "void main() { gl_Position = vec4(ivec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1); }",
    ],
    [
      gl.FRAGMENT_SHADER,
      `${source}
      uniform highp usampler2D inputs;
      out uvec4 result;
      uvec4 given(int column) { return texelFetch(inputs, ivec2(column, gl_FragCoord.x), 0); }
      void main() { result = uvec4(probe(given(0), given(1), given(2).x, given(2).y)); }`,
    ],
  ];
  for (const [stage, text] of stages) {
    const shader = gl.createShader(stage);
    gl.shaderSource(shader, `#version 300 es\n${text}`);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture(count, 1, null), 0);
  texture(3, count, Uint32Array.from(inputs));
  gl.viewport(0, 0, count, 1);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const pixels = new Uint32Array(4 * count);
  gl.readPixels(0, 0, count, 1, gl.RGBA_INTEGER, gl.UNSIGNED_INT, pixels);
  if (gl.getError()) throw new Error(`WebGL has failed: ${gl.getProgramInfoLog(program)}`);
  gl.deleteProgram(program);
  return [...pixels.filter((_, place) => place % 4 === 0)];
};
