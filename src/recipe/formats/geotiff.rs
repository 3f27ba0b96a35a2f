//! The tags with which GeoTIFF and GDAL place a TIFF file on the Earth, and mark its voids.

use tiff_reader::Ifd;

use crate::steps::image::georeference::{Affine, Georeference};

const PIXEL_SCALE: u16 = 33550;
const TIE_POINT: u16 = 33922;
const TRANSFORMATION: u16 = 34264;
const KEYS: u16 = 34735;
const NUMBERS: u16 = 34736;
const TEXT: u16 = 34737;
const NODATA: u16 = 42113;

pub fn nodata(tags: &Ifd) -> Option<f32> {
    let text = tags.tag(NODATA)?.value.as_str()?;
    text.trim_matches(['\0', ' ']).parse::<f64>().ok().map(|number| number as f32)
}

pub fn georeference(tags: &Ifd) -> Option<Georeference> {
    let numbers = |tag: u16| tags.tag(tag).and_then(|tag| tag.value.as_f64_vec()).unwrap_or_default();
    let stored = match (&numbers(PIXEL_SCALE)[..], &numbers(TIE_POINT)[..], &numbers(TRANSFORMATION)[..]) {
        // Rows run southwards.
        (&[across, down, ..], &[column, row, _, x, y, ..], _) => {
            Affine::scaling([across, -down], [x - column * across, y + row * down])
        }
        (.., &[a, b, _, c, d, e, _, f, ..]) => Affine([[a, b, c], [d, e, f]]),
        _ => return None,
    };
    let found = Georeference {
        to_map: stored,
        keys: tags.tag(KEYS).and_then(|tag| tag.value.as_u16_slice()).unwrap_or_default().into(),
        numbers: numbers(NUMBERS),
        text: tags.tag(TEXT).and_then(|tag| tag.value.as_str()).unwrap_or_default().into(),
    };
    let to_map = stored.after(Affine::scaling([1.0; 2], [found.centre(); 2]));
    to_map
        .0
        .as_flattened()
        .iter()
        .all(|number| number.is_finite())
        .then_some(Georeference { to_map, ..found })
}
