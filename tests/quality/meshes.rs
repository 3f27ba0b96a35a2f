//! Meshes are closed, face the air, and stay within their error.

use lanenoise::{Chunk, Field, Grid, Mesh, Noise, Normals};

use crate::support::Random;
use crate::support::meshes::{Corner, Layout, facing, open_edges, triangles};

fn levels(noise: &Noise, top: u32, step: f64) -> Vec<Field> {
    (0..=top).map(|level| noise.clone().finest(step * f64::from(2 << level)).build().unwrap()).collect()
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| a[axis] * b[axis]).sum()
}

#[test]
fn a_closed_shape_has_no_open_edge_in_any_mix_of_levels() {
    let (mut random, mut mesh, mut most_levels) = (Random::new(1), Mesh::default(), 0);
    for round in 0..36 {
        let (side, top) = [(2, 4), (4, 2), (2, 3), (6, 1), (2, 2), (4, 3), (6, 2), (16, 1)][round % 8];
        let layout = Layout::<3>::random(&mut random, side, top, 1 + round % 5);
        let step = random.pick(&[[1.0; 3], [0.25; 3], [2.0, -0.5, 1.0], [-3.0; 3]]);
        let radius = layout.width() as f64 / 2.0;
        let middle = layout.corner.map(|x| x as f64 + radius);
        // Air at the layout's sides.
        let room = Noise::from_fn(-9.0, 1.0, move |at| {
            let farthest =
                (0..3).map(|axis| (at[axis] / step[axis] - middle[axis]).abs()).fold(0.0, f64::max);
            (1.0 - farthest / radius) as f32
        });
        let caves =
            Noise::simplex(random.word()).frequency((1.5 / radius / step[0].abs()) as f32).fbm(6).gain(0.7);
        let fields =
            levels(&if round % 5 == 0 { (caves * 5.0).ceil() } else { caves }.min(room), top, step[0].abs());
        let (normals, mut all) = (random.pick(&[Normals::Samples, Normals::Gradient]), Vec::new());
        for chunk in layout.chunks(step) {
            chunk.normals(normals).mesh(&fields, &mut mesh).unwrap();
            let mut is_used = vec![false; mesh.positions.len()];
            mesh.triangles.iter().flatten().for_each(|&vertex| is_used[vertex as usize] = true);
            assert!(!is_used.contains(&false), "a vertex of {chunk:?} is in no triangle");
            all.extend(triangles(&mesh));
        }
        assert!(!all.is_empty(), "round {round} has no surface");
        assert_eq!(open_edges(&all), [[[0.0; 3]; 2]; 0], "round {round}");
        assert!(
            all.iter()
                .flatten()
                .all(|(_, normal)| (dot(normal.map(f64::from), normal.map(f64::from)) - 1.0).abs() < 1e-6)
        );
        most_levels =
            most_levels.max((0..=top).filter(|level| layout.chunks.values().any(|own| own == level)).count());
    }
    assert_eq!(most_levels, 4);
}

#[test]
fn a_ball_faces_outwards_and_has_its_volume_on_any_grid() {
    let (ball, mut mesh) = ((0.0 - Noise::altitude(10.0)).build().unwrap(), Mesh::default());
    for step in [[1.0; 3], [-1.0, 1.0, 1.0], [0.5, -0.7, -1.0], [-0.9; 3]] {
        for (normals, least) in [(Normals::Samples, 0.995), (Normals::Gradient, 0.999_999)] {
            Chunk::new(Grid::new([70, 44, 45]).start([-22; 3]).step(step))
                .normals(normals)
                .mesh(&ball, &mut mesh)
                .unwrap();
            let volume: f64 =
                triangles(&mesh).map(|triangle| dot(facing(triangle), triangle[0].0) / 6.0).sum();
            assert!((0.98..1.0).contains(&(volume / 4188.79)), "{volume} with {step:?}");
            for triangle in triangles(&mesh) {
                let (position, normal) = triangle[0];
                let distance = dot(position, position).sqrt();
                assert!(
                    (distance - 10.0).abs() < 0.06 && dot(facing(triangle), position) >= 0.0,
                    "{triangle:?}"
                );
                assert!(
                    dot(normal.map(f64::from), position) / distance > least,
                    "{triangle:?} with {step:?}"
                );
            }
        }
    }
}

#[test]
fn own_samples_give_the_fields_mesh_and_nan_is_air() {
    let (field, chunk) =
        (Noise::perlin(1).frequency(0.1).build().unwrap(), Chunk::new(Grid::new([9, 70, 3]).step(0.3)));
    let [mut own, mut fields] = [Mesh::default(), Mesh::default()];
    let mut samples = field.grid_values(&chunk.sample_grid().unwrap()).unwrap();
    chunk.mesh(&field, &mut fields).and(chunk.mesh_samples(&samples, &mut own)).unwrap();
    assert!(own == fields && !own.triangles.is_empty());

    samples.iter_mut().for_each(|sample| *sample = if *sample > 0.0 { f32::INFINITY } else { f32::NAN });
    chunk.mesh_samples(&samples, &mut own).unwrap();
    assert_eq!(own.triangles.len(), fields.triangles.len());
    assert!(own.positions.iter().chain(&own.normals).flatten().all(|x| x.is_finite()));
}

/// The greatest distance of a triangle from the heights at the whole numbers that it covers.
fn error_of(triangle: [Corner; 3], field: &Field) -> f64 {
    let span = |axis: usize| {
        let [a, b, c] = triangle.map(|(position, _)| position[axis] as i64);
        a.min(b).min(c)..=a.max(b).max(c)
    };
    let error = |[x, z]: [f64; 2]| {
        let shares = [0, 1, 2].map(|own| {
            let mut part = triangle;
            part[own].0 = [x, 0.0, z];
            facing(part)[1] / facing(triangle)[1]
        });
        let height = dot(shares, triangle.map(|(position, _)| position[1]));
        if shares.iter().all(|&share| share >= 0.0) {
            (height - f64::from(field.at([x, z]))).abs()
        } else {
            0.0
        }
    };
    span(2).flat_map(|z| span(0).map(move |x| error([x as f64, z as f64]))).fold(0.0, f64::max)
}

#[test]
fn a_simplified_tile_covers_its_box_within_its_error() {
    let (mut random, mut mesh) = (Random::new(2), Mesh::default());
    for round in 0..40 {
        let hills = Noise::perlin(random.word()).frequency(0.02).fbm(5) * 30.0;
        let field = random
            .pick(&[
                hills.clone(),
                hills.clone().max(Noise::constant(0.0)),
                hills.floor(),
                Noise::white(1).sign(),
            ])
            .build()
            .unwrap();
        let (size, max_error) = (
            random.pick(&[[64, 64], [1, 1], [1, 40], [97, 2], [50, 33]]),
            random.pick(&[0.0, 0.1, 0.7, 99.0]),
        );
        Chunk::new(Grid::new(size).start([round * 7, -20]))
            .max_error(max_error)
            .mesh(&field, &mut mesh)
            .unwrap();
        assert!(
            triangles(&mesh).all(|triangle| facing(triangle)[1] > 0.0),
            "round {round} has a triangle that does not face up"
        );
        assert_eq!(
            triangles(&mesh).map(|triangle| facing(triangle)[1] / 2.0).sum::<f64>(),
            (size[0] * size[1]) as f64
        );
        let error = triangles(&mesh).map(|triangle| error_of(triangle, &field)).fold(0.0, f64::max);
        assert!(error <= f64::from(max_error) + 1e-9, "round {round} is {error} off, for {max_error}");
        assert!(max_error < 99.0 || mesh.triangles.len() == 2);
    }
}

#[test]
fn a_smooth_tile_needs_few_triangles() {
    let (hills, mut mesh) =
        ((Noise::perlin(1).frequency(0.01).fbm(3) * 30.0).build().unwrap(), Mesh::default());
    Chunk::new(Grid::new([256, 256])).max_error(0.25).mesh(&hills, &mut mesh).unwrap();
    assert!((100..2 * 256 * 256 / 25).contains(&mesh.triangles.len()), "{}", mesh.triangles.len());
}

#[test]
fn tiles_meet_in_any_mix_of_levels_whole_or_simplified() {
    let (mut random, mut mesh) = (Random::new(3), Mesh::default());
    for round in 0..60 {
        let (side, top) = random.pick(&[(2, 4), (6, 3), (16, 2)]);
        let (layout, step) =
            (Layout::<2>::random(&mut random, side, top, round % 7), random.pick(&[[1.0; 2], [0.5, -2.0]]));
        let fields = levels(&(Noise::simplex(random.word()).frequency(0.02).fbm(6) * 20.0), top, 1.0);
        let (max_error, normals) = (
            random.pick(&[None, Some(0.05), Some(1.0)]),
            random.pick(&[Normals::Samples, Normals::Gradient]),
        );
        let mut all = Vec::new();
        for tile in layout.chunks(step) {
            max_error
                .into_iter()
                .fold(tile.normals(normals), Chunk::max_error)
                .mesh(&fields, &mut mesh)
                .unwrap();
            all.extend(triangles(&mesh));
        }
        assert!(
            all.iter().all(|&triangle| facing(triangle)[1] > 0.0 && triangle[0].1[1] > 0.0),
            "round {round}"
        );
        for [from, to] in open_edges(&all) {
            let is_on_rim = [0, 1].into_iter().any(|axis| {
                let ends =
                    [0, layout.width()].map(|offset| (layout.corner[axis] + offset) as f64 * step[axis]);
                from[2 * axis] == to[2 * axis] && ends.contains(&from[2 * axis])
            });
            assert!(is_on_rim, "round {round} is open from {from:?} to {to:?}");
        }
    }
}

#[test]
fn a_tiles_normals_follow_its_slope_on_any_grid() {
    let (ramp, mut mesh) =
        ((Noise::coordinate(0) * 2.0 - Noise::coordinate(1) * 2.0).build().unwrap(), Mesh::default());
    for normals in [Normals::Samples, Normals::Gradient] {
        Chunk::new(Grid::new([2, 2]).step([-4.0, 0.5])).normals(normals).mesh(&ramp, &mut mesh).unwrap();
        assert_eq!(mesh.normals, [[-2.0 / 3.0, 1.0 / 3.0, 2.0 / 3.0]; 9]);
    }
}
