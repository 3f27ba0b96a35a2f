//! Several kinds of points keep apart, and wrap.

use std::collections::HashSet;

use lanenoise::{Fields, Noise, Scattered};

const SPACINGS: [f64; 3] = [9.0, 9.0, 3.0];

fn plants() -> Fields {
    Fields::new([0.3, 0.5, 0.8].map(Noise::constant)).unwrap()
}

fn set(found: &Scattered, kinds: u8) -> HashSet<(u8, u64, [u64; 2])> {
    let all =
        (0..found.id.len()).map(|i| (found.kind[i], found.id[i], [found.x[i], found.y[i]].map(f64::to_bits)));
    all.filter(|point| point.0 < kinds).collect()
}

#[test]
fn no_two_points_are_closer_than_the_mean_of_their_spacings() {
    for tile in [None, Some([100.0, 70.0])] {
        let Scattered { x, y, kind, .. } =
            plants().scatter_kinds([-110.0; 2], [110.0; 2], &SPACINGS, 1, tile).unwrap();
        assert!((0..3).all(|own| kind.iter().filter(|&&it| it == own).count() > 60));
        for (a, b) in (0..x.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let least = (SPACINGS[usize::from(kind[a])] + SPACINGS[usize::from(kind[b])]) / 2.0;
            assert!((x[a] - x[b]).hypot(y[a] - y[b]) >= least, "{a} and {b} with {tile:?}");
        }
    }
}

#[test]
fn a_later_kind_moves_no_earlier_point() {
    let scatter =
        |kinds: usize| plants().scatter_kinds([0.0; 2], [700.0; 2], &SPACINGS[..kinds], 1, None).unwrap();
    let all = scatter(3);
    assert!(set(&all, 2) == set(&scatter(2), 2));
    assert!(set(&all, 1) == set(&plants().scatter([0.0; 2], [700.0; 2], 9.0, 1).unwrap(), 1));
    assert_eq!(all.id.iter().collect::<HashSet<_>>().len(), all.id.len());
}

#[test]
fn boxes_that_abut_give_the_points_of_their_union() {
    let scatter =
        |from, to| set(&plants().scatter_kinds([from, 5.0], [to, 400.0], &SPACINGS, 1, None).unwrap(), 3);
    let parts = [scatter(-500.0, -0.5), scatter(-0.5, 1.0), scatter(1.0, 500.0)];
    assert_eq!(parts.iter().map(HashSet::len).sum::<usize>(), scatter(-500.0, 500.0).len());
    assert!(parts.into_iter().flatten().collect::<HashSet<_>>() == scatter(-500.0, 500.0));
}

#[test]
fn each_tile_has_the_same_points_and_about_as_many_as_without_one() {
    let uneven = Fields::new([0, 1, 2].map(|seed| Noise::perlin(seed).frequency(0.013) + 0.6)).unwrap();
    let ids = |fields: &Fields, x: f64, tile| {
        let found = fields.scatter_kinds([x, -x], [x + 256.0, 256.0 - x], &SPACINGS, 1, tile).unwrap();
        found.id.into_iter().collect::<HashSet<u64>>()
    };
    assert!(
        [-256.0, 100.5, 1e9]
            .iter()
            .all(|&x| ids(&uneven, x, Some([256.0; 2])) == ids(&uneven, 0.0, Some([256.0; 2])))
    );
    let share = ids(&plants(), 0.0, Some([256.0; 2])).len() as f64 / ids(&plants(), 0.0, None).len() as f64;
    assert!((0.9..1.1).contains(&share), "{share}");
}

#[test]
fn what_cannot_be_scattered_is_refused() {
    for (spacings, tile, cause) in [
        (&[][..], None, "number of spacings is 0"),
        (&[1.0; 4], None, "from 1 to 3"),
        (&[1.0, f64::NAN], None, "spacing is NaN"),
        (&[1.0, 5000.0], None, "1000 times the least"),
        (&[1.0, 9.0], Some([17.0, 50.0]), "tile is 17.0"),
        (&[1.0], Some([-5.0, 5.0]), "tile is -5.0"),
        (&[1e-4, 1e-4], None, "fit in memory"),
    ] {
        let message = plants().scatter_kinds([0.0; 2], [50.0; 2], spacings, 0, tile).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
