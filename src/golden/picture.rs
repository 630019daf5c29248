//! PNG files as they look on white paper.

use std::io::Cursor;

use crate::error::{Error, Result};

/// The longest side of a plot, in pixels.
const LONGEST_SIDE: u32 = 16_384;

pub(super) type Colour = [u8; 3];
pub(super) const WHITE: Colour = [255; 3];

/// Pixels, row by row from the top.
pub(super) struct Picture {
    pub width: usize,
    pub height: usize,
    pixels: Vec<Colour>,
}

impl Picture {
    pub fn from_fn(width: usize, height: usize, mut colour: impl FnMut(usize, usize) -> Colour) -> Self {
        Self { width, height, pixels: (0..width * height).map(|index| colour(index % width, index / width)).collect() }
    }

    /// White beyond the edges.
    pub fn at(&self, x: usize, y: usize) -> Colour {
        if x < self.width && y < self.height { self.pixels[y * self.width + x] } else { WHITE }
    }

    /// Reads any kind of PNG, since an optimiser may have saved a golden plot again.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let failed = |cause| Error::new(format!("it is not a whole PNG file ({cause})"));
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(failed)?;
        let (width, height) = reader.info().size();
        let size = reader.output_buffer_size().filter(|_| width.max(height) <= LONGEST_SIDE);
        let too_large = || Error::new(format!("it has more than the limit of {LONGEST_SIDE} pixels a side"));
        let mut buffer = vec![0; size.ok_or_else(too_large)?];
        let frame = reader.next_frame(&mut buffer).map_err(failed)?;
        let pixels = buffer.chunks_exact(frame.color_type.samples()).map(on_white).collect();
        Ok(Self { width: width as usize, height: height as usize, pixels })
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        let failed = |cause| Error::new(format!("cannot encode a picture: {cause}"));
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header().map_err(failed)?;
        writer.write_image_data(self.pixels.as_flattened()).and_then(|()| writer.finish()).map_err(failed)?;
        Ok(bytes)
    }
}

/// The colour of a grey or RGB pixel, which may end with an opacity.
fn on_white(samples: &[u8]) -> Colour {
    let colour = if samples.len() < 3 { [samples[0]; 3] } else { [samples[0], samples[1], samples[2]] };
    let opacity = if samples.len().is_multiple_of(2) { samples[samples.len() - 1] } else { 255 };
    colour.map(|channel| 255 - (u32::from(255 - channel) * u32::from(opacity) / 255) as u8)
}
