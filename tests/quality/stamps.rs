//! Stamps are whole copies of their shape.

use lanenoise::{Combine, Grid, Noise, Stamps};
use scalar_reference::latest::Noise as Spec;

use crate::support::placed::random_stamps;
use crate::support::{Random, bits, fill, noise};
use crate::{check_ranges, share_of_wrong_slopes};

/// It falls smoothly to 0 at a radius of 10, and is not round.
fn dome() -> Noise {
    Noise::length([0, 1].map(Noise::coordinate)).smoothstep(10.0, 0.0) * (Noise::coordinate(0) * 0.1 + 2.0)
}

#[test]
fn a_stamp_is_its_shape_widened_turned_and_moved() {
    let (random, [x, y]) = (&mut Random::new(1), [7e11, -40.0]);
    let stamp = Noise::stamps(Stamps::new(dome(), 10.0).at([[x, y, 4.0, 25.0, -3.0]])).build().unwrap();
    let by_hand = (dome().frequency(0.25).rotate(25.0).shift([-x, -y]) * -3.0).build().unwrap();
    for _ in 0..500 {
        let at = [x + random.between(-50.0, 50.0), y + random.between(-50.0, 50.0)];
        assert!((stamp.at(at) - by_hand.at(at)).abs() < 1e-5);
    }
}

#[test]
fn scattered_stamps_are_those_of_the_scattered_points_and_none_is_sliced() {
    let density = Noise::perlin(2).frequency(0.02) + 0.5;
    let places = density.build().unwrap().scatter([-100.0; 2], [400.0; 2], 4.0, 8).unwrap();
    let rows: Vec<[f64; 3]> = places.x.iter().zip(&places.y).map(|(&x, &y)| [x, y, 2.0]).collect();
    let stamps = || Stamps::new(dome(), 10.0).combine(Combine::Max);
    let [listed, scattered] =
        [stamps().at(rows), stamps().scattered(4.0, 8).density(density).sizes(2.0, 2.0).turns(0.0, 0.0)]
            .map(|stamps| fill(&Noise::stamps(stamps).build().unwrap(), &Grid::new([300, 300])));
    assert!(bits(&listed) == bits(&scattered) && listed.iter().any(|&value| value > 1.0));
}

#[test]
fn scattered_stamps_keep_their_places_at_any_detail_and_wrap_with_a_tile() {
    let stamps = Noise::stamps(
        Stamps::new(dome(), 10.0)
            .scattered(12.0, 1)
            .sizes(0.5, 2.0)
            .density(Noise::value(2).frequency(0.25) + 0.5),
    );
    let map = |noise: Noise, x: i64| fill(&noise.build().unwrap(), &Grid::new([128, 96]).start([x, 0]));
    assert!(map(stamps.clone().finest(50.0), 0) == map(stamps.clone(), 0));
    assert!(map(stamps.clone().reseed(1), 0) != map(stamps.clone(), 0));
    let [first, other] = [0, -384].map(|x| map(stamps.clone().tile([128.0, 96.0]), x));
    assert!(
        first.iter().zip(&other).all(|(a, b)| (a - b).abs() < 1e-5) && first.iter().any(|&value| value > 1.0)
    );
}

#[test]
fn gradients_and_ranges_fit_the_values() {
    let (random, mut level) = (&mut Random::new(2), 0);
    for round in 0..40 {
        let wave =
            Spec::Frequency(Box::new(Spec::Generator(scalar_reference::Generator::Perlin(1))), [0.1; 4]);
        let stamps = random_stamps(random, [0.0; 2], 60.0, wave);
        let has_huge_factors = format!("{stamps:?}").contains("1000000000000000");
        let field = noise(&Spec::Stamps(Box::new(stamps))).frequency([0.8, -1.1]).build().unwrap();
        let wrong = share_of_wrong_slopes(&field, &random.lists(2, 200, 60.0), 0.002, 0.02);
        assert!(wrong < 0.04 || has_huge_factors, "{wrong} in round {round}");
        level += check_ranges(&field, random, 90.0);
    }
    assert!(level > 400, "{level}");
}

#[test]
fn bounds_count_only_stamps_that_can_overlap() {
    let rows = (0..1000).map(|i| [f64::from(i % 40) * 50.0, f64::from(i / 40) * 50.0]);
    let apart = Stamps::new(Noise::value(1), 10.0).at(rows);
    let bounds = |stamps: Stamps| Noise::stamps(stamps).build().unwrap().bounds(2).unwrap();
    assert_eq!(bounds(apart.clone()), (-1.0, 1.0));
    assert_eq!(bounds(apart.clone().at([[1.0, 1.0]; 2])), (-3.0, 3.0));
    assert_eq!(bounds(apart.at([[1.0, 1.0]; 2]).combine(Combine::Min)), (-1.0, 1.0));
}

#[test]
fn mistakes_in_stamps_are_named() {
    let stamps = || Stamps::new(1.0, 5.0);
    let crowd = |shape: Noise| Noise::stamps(Stamps::new(shape, 5.0).at([[0.0; 2]; 300]));
    for (noise, cause) in [
        (Noise::stamps(Stamps::new(1.0, -1.0).at([[0.0; 2]])), "radius is -1.0"),
        (Noise::stamps(stamps()), "placing is missing"),
        (Noise::stamps(stamps().at([[0.0; 2]]).scattered(9.0, 0)), "given twice"),
        (Noise::stamps(stamps().at([[0.0]])), "a stamp is [0.0]"),
        (Noise::stamps(stamps().at([[0.0, 0.0, -7.0]])), "if that third number is a z"),
        (Noise::stamps(stamps().at([[0.0; 2]]).at_3d([[0.0; 3]])), "the same for all"),
        (Noise::stamps(stamps().at([[0.0; 2]]).density(0.5)), "density applies only to"),
        (Noise::stamps(stamps().at(std::iter::repeat([0.0; 2]))), "at most 4,000,000"),
        (Noise::stamps(stamps().at([[0.0; 2]])).tile(64.0), "listed ones do not repeat"),
        (Noise::stamps(stamps().scattered(0.1, 0)), "16 times the spacing"),
        (Noise::stamps(stamps().scattered(9.0, 0).sizes(1.0, 0.3)), "the least and then the greatest"),
        (Noise::stamps(stamps().scattered(9.0, 0)).tile(10.0), "tile is 10.0"),
        (Noise::stamps(Stamps::new(Noise::perlin(1).blur(3.0), 5.0).at_3d([[0.0; 3]])), "give them `axes`"),
        (crowd(crowd(crowd(1.0.into()))), "nest fewer"),
    ] {
        let message = noise.build().and_then(|field| field.bounds(2)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
