//! A voxel chunk with hills and caves, printed as one vertical slice.

use lanenoise::{Error, Grid, Noise};

const SIZE: [usize; 3] = [96, 48, 16];

fn main() -> Result<(), Error> {
    // Solid where the density is above 0. It falls with height, and crosses 0 near y = 36.
    let ground =
        Noise::perlin(1).frequency(1.0 / 48.0).fbm(4) + Noise::coordinate(1).remap([36.0, 0.0], [0.0, 2.0]);
    // Two noises are both near 0 only along winding lines, which makes tunnels.
    let sheet = |seed| Noise::perlin(seed).frequency([1.0 / 32.0, 1.0 / 16.0, 1.0 / 32.0]).abs();
    let density = ground.min(sheet(2).max(sheet(3)) - 0.2).build()?;

    let mut voxels = vec![0.0; SIZE.iter().product()];
    density.fill_grid(&Grid::new(SIZE).start([-48, 0, 160]), &mut voxels)?;

    for row in voxels[..SIZE[0] * SIZE[1]].rchunks(SIZE[0]) {
        println!("{}", row.iter().map(|&density| if density > 0.0 { '#' } else { ' ' }).collect::<String>());
    }
    let solid = voxels.iter().filter(|&&density| density > 0.0).count();
    println!("{solid} of {} voxels are solid", voxels.len());
    assert!(solid > 0 && solid < voxels.len());
    Ok(())
}

#[test]
fn it_runs() -> Result<(), Error> {
    main()
}
