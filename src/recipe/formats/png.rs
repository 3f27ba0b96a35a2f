//! PNG, with no gamma or colour profile applied.

use super::file::Decoded;
use crate::steps::image::raster::Raster;
use crate::steps::image::samples::{Samples, zeros};

pub fn decode(bytes: &[u8]) -> Decoded {
    let mut decoder =
        png::Decoder::new_with_limits(std::io::Cursor::new(bytes), png::Limits { bytes: 1 << 28 });
    // Palettes become colours, and fewer than 8 bits are scaled up.
    decoder.set_transformations(png::Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info()?;
    let size = [header.width as usize, header.height as usize];
    Raster::samples_in(&size, 1)?;
    let mut reader = decoder.read_info()?;
    let (colour, depth) = reader.output_color_type();
    let len = Raster::samples_in(&size, colour.samples())?;
    let mut read = |to: &mut [u8]| reader.next_frame(to).and_then(|_| reader.finish());
    if depth == png::BitDepth::Sixteen {
        let mut samples = zeros::<u16>(len)?;
        read(bytemuck::cast_slice_mut(&mut samples))?;
        samples.iter_mut().for_each(|sample| *sample = u16::from_be(*sample));
        return Ok(Raster::new(&size, colour.samples(), Samples::Words(samples))?);
    }
    let mut samples = zeros::<u8>(len)?;
    read(&mut samples)?;
    Ok(Raster::new(&size, colour.samples(), Samples::Bytes(samples))?)
}
