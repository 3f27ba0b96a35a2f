//! Tells a whole tile from one that was cut short, without decoding it.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::OnceLock;

use crate::files::formats::Format;
use crate::pictures::picture::Picture;

/// The chunk that ends every PNG.
const PNG_END: [u8; 12] = *b"\0\0\0\0IEND\xAE\x42\x60\x82";

pub struct Wholeness {
    format: Format,
    /// Any one of the tiles.
    picture: Picture,
    length: OnceLock<Option<u64>>,
}

impl Wholeness {
    pub fn new(format: Format, picture: Picture) -> Wholeness {
        Wholeness { format, picture, length: OnceLock::new() }
    }

    pub fn holds_for(&self, path: &Path) -> bool {
        let Some(length) = path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len()) else {
            return false;
        };
        if self.format != Format::Png {
            return Some(length) == *self.length.get_or_init(|| self.measure());
        }
        let mut end = [0; PNG_END.len()];
        let read = File::open(path).and_then(|mut file| {
            file.seek(SeekFrom::End(-(end.len() as i64)))?;
            file.read_exact(&mut end)
        });
        read.is_ok() && end == PNG_END
    }

    /// The other formats are not compressed, so a blank tile is as long as any.
    fn measure(&self) -> Option<u64> {
        let bytes = self.picture.samples() as u64 * self.picture.pixels.bytes() as u64;
        let mut ruler = Ruler::default();
        self.format
            .write(&self.picture, 2, &mut BufReader::new(io::repeat(0).take(bytes)), &mut ruler)
            .ok()?;
        Some(ruler.length)
    }
}

/// A file that keeps nothing but its length.
#[derive(Default)]
struct Ruler {
    at: u64,
    length: u64,
}

impl Write for Ruler {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.at += bytes.len() as u64;
        self.length = self.length.max(self.at);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Ruler {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.at = match to {
            SeekFrom::Start(at) => at,
            SeekFrom::End(by) => self.length.saturating_add_signed(by),
            SeekFrom::Current(by) => self.at.saturating_add_signed(by),
        };
        Ok(self.at)
    }
}
