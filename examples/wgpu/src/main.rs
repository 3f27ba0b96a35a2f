//! Fills a map in a compute shader, and compares it with the CPU's. Run it with `cargo run` in this folder.

use lanenoise::{Grid, Language, Noise, Shader};
use wgpu::BufferUsages;
use wgpu::util::{BufferInitDescriptor, DeviceExt};

const SIDE: usize = 256;
const START: [i32; 2] = [1_000_000_000, -512];

const MAIN: &str = "
struct Settings { start: vec2<i32>, side: u32, zero: u32 }
@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<storage, read_write> map: array<f32>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    map[id.y * settings.side + id.x] = field(settings.start + vec2<i32>(id.xy), vec2(0.0), settings.zero);
}";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let hills = Noise::perlin(1337).frequency(1.0 / 300.0).fbm(6);
    let source = Shader::new(Language::Wgsl).write(&hills)? + MAIN;

    let adapter = pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });

    let buffer = |contents: &[u8], usage| {
        device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
    };
    let settings = buffer(bytemuck::cast_slice(&[START[0], START[1], SIDE as i32, 0]), BufferUsages::UNIFORM);
    let map = buffer(&vec![0; 4 * SIDE * SIDE], BufferUsages::STORAGE | BufferUsages::COPY_SRC);
    let copy = buffer(&vec![0; 4 * SIDE * SIDE], BufferUsages::MAP_READ | BufferUsages::COPY_DST);
    let entries = &[(0, &settings), (1, &map)]
        .map(|(binding, it)| wgpu::BindGroupEntry { binding, resource: it.as_entire_binding() });
    let layout = &pipeline.get_bind_group_layout(0);
    let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries });

    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &bindings, &[]);
    pass.dispatch_workgroups(SIDE as u32 / 8, SIDE as u32 / 8, 1);
    drop(pass);
    encoder.copy_buffer_to_buffer(&map, 0, &copy, 0, map.size());
    queue.submit([encoder.finish()]);
    copy.map_async(wgpu::MapMode::Read, .., |mapped| mapped.expect("the map should be readable"));
    device.poll(wgpu::PollType::wait_indefinitely())?;

    let mut heights = vec![0.0; SIDE * SIDE];
    hills.build()?.fill_grid(&Grid::new([SIDE; 2]).start(START.map(i64::from)), &mut heights)?;
    assert!(*copy.get_mapped_range(..)? == *bytemuck::cast_slice(&heights), "the device's bits differ");
    println!("{} gives the CPU's bits for all {SIDE}² samples", adapter.get_info().name);
    Ok(())
}
