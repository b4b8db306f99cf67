//! Digests of content: what keys, inputs and outputs are compared by.

use std::fmt;
use std::io::{self, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};

/// The first 128 bits of SHA-256.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Digest([u8; Digest::LENGTH]);

impl Digest {
    pub const LENGTH: usize = 16;

    pub fn of_bytes(bytes: &[u8]) -> Self {
        Self::finish(Sha256::new().chain_update(bytes))
    }

    /// Tells apart any two values that serialise differently, down to the last bit of a number.
    pub fn of(value: &(impl Serialize + ?Sized)) -> Self {
        Self::of_bytes(&encode(value))
    }

    /// Nothing, unless `path` is a readable file and not a link to one.
    pub fn of_file(path: &Path) -> Option<Self> {
        path.symlink_metadata().ok().filter(|found| found.is_file())?;
        Self::of_reader(std::fs::File::open(path).ok()?).ok()
    }

    fn of_reader(mut reader: impl Read) -> io::Result<Self> {
        let (mut hasher, mut block) = (Sha256::new(), [0; 1 << 16]);
        loop {
            match reader.read(&mut block)? {
                0 => return Ok(Self::finish(hasher)),
                length => hasher.update(&block[..length]),
            }
        }
    }

    fn finish(hasher: Sha256) -> Self {
        let whole = hasher.finalize();
        Self(std::array::from_fn(|index| whole[index]))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:032x}", u128::from_be_bytes(self.0))
    }
}

/// CBOR, which unlike JSON keeps infinities and NaN.
pub fn encode(value: &(impl Serialize + ?Sized)) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).expect("plain data always serialises into memory");
    bytes
}
