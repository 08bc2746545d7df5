//! Lines of text by key, in a fixed number of files that each stay under a fixed size.
//!
//! A line is `BUILD KEY CHECKSUM TEXT`, and is appended by one write. One that is torn or damaged
//! fails its checksum and costs no other line, so no lock is needed and a kill loses nothing that
//! was finished. A file that grows too large is replaced, by a rename, with its newer half.

use std::fs::{self, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::logic::Digest;

/// Names the format of the files in it.
const SUBFOLDER: &str = "proofs-v1";
const BUCKETS: usize = 256;
const MAX_BUCKET_BYTES: usize = 1 << 20;
const MAX_LINE_BYTES: usize = MAX_BUCKET_BYTES / 4;
pub const MAX_CACHE_BYTES: usize = BUCKETS * MAX_BUCKET_BYTES;

/// For each key, the checksums and texts as they were when first asked for, oldest first.
type Bucket = FxHashMap<u128, Vec<(u128, Box<str>)>>;

pub(super) struct Store {
    folder: PathBuf,
    build: &'static str,
    buckets: Vec<OnceLock<Bucket>>,
    error: OnceLock<io::Error>,
}

impl Store {
    pub fn new(folder: &Path, build: &'static str) -> Store {
        let buckets = (0..BUCKETS).map(|_| OnceLock::new()).collect();
        Store { folder: folder.join(SUBFOLDER), build, buckets, error: OnceLock::new() }
    }

    pub fn into_error(self) -> Option<io::Error> {
        self.error.into_inner()
    }

    /// The sound texts under `key`, newest first.
    pub fn get(&self, key: Digest) -> impl Iterator<Item = &str> {
        let bucket = self.buckets[bucket_of(key)].get_or_init(|| {
            parse(read_end(&self.path(key), MAX_BUCKET_BYTES).unwrap_or_default(), self.build)
        });
        let lines = bucket.get(&key.0).into_iter().flatten().rev();
        lines.filter(move |(sum, text)| *sum == self.checksum(key, text)).map(|(_, text)| &**text)
    }

    pub fn put(&self, key: Digest, text: &str) {
        // The first line end closes any line that an earlier writer left torn.
        let line = format!("\n{} {:x} {:x} {text}\n", self.build, key.0, self.checksum(key, text));
        if line.len() <= MAX_LINE_BYTES
            && self.error.get().is_none()
            && let Err(error) = self.append(&self.path(key), &line)
        {
            self.error.get_or_init(|| error);
        }
    }

    fn path(&self, key: Digest) -> PathBuf {
        self.folder.join(format!("{:02x}", bucket_of(key)))
    }

    fn checksum(&self, key: Digest, text: &str) -> u128 {
        let mut hasher = blake3::Hasher::new();
        hasher.update(self.build.as_bytes()).update(&key.0.to_le_bytes()).update(text.as_bytes());
        let mut bytes = [0; 16];
        hasher.finalize_xof().fill(&mut bytes);
        u128::from_le_bytes(bytes)
    }

    fn append(&self, path: &Path, line: &str) -> io::Result<()> {
        let size = match fs::symlink_metadata(path) {
            Ok(metadata) if metadata.is_file() => metadata.len(),
            // A link or a pipe in a copied cache must not be written through.
            Ok(metadata) if metadata.is_dir() => fs::remove_dir_all(path).map(|()| 0)?,
            Ok(_) => fs::remove_file(path).map(|()| 0)?,
            Err(_) => fs::create_dir_all(&self.folder).map(|()| 0)?,
        };
        if size + line.len() as u64 > MAX_BUCKET_BYTES as u64 {
            let mut replacement = tempfile::NamedTempFile::new_in(&self.folder)?;
            replacement.write_all(&read_end(path, MAX_BUCKET_BYTES / 2)?)?;
            replacement.as_file().set_permissions(fs::metadata(path)?.permissions())?;
            replacement.persist(path)?;
        }
        OpenOptions::new().append(true).create(true).open(path)?.write_all(line.as_bytes())
    }
}

pub(super) fn parse(bytes: Vec<u8>, build: &str) -> Bucket {
    let text = String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
    let mut bucket = Bucket::default();
    for (key, checksum, text) in text.lines().filter_map(|line| fields(line, build)) {
        bucket.entry(key).or_default().push((checksum, text.into()));
    }
    bucket
}

fn fields<'l>(line: &'l str, build: &str) -> Option<(u128, u128, &'l str)> {
    let mut fields = line.strip_prefix(build)?.strip_prefix(' ')?.splitn(3, ' ');
    let mut number = || u128::from_str_radix(fields.next()?, 16).ok();
    Some((number()?, number()?, fields.next()?))
}

fn bucket_of(key: Digest) -> usize {
    (key.0 % BUCKETS as u128) as usize
}

/// At most the last `limit` bytes of a regular file.
fn read_end(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    let mut bytes = Vec::with_capacity(metadata.len().min(limit as u64) as usize + 1);
    if metadata.is_file() {
        let mut file = fs::File::open(path)?;
        file.seek(SeekFrom::Start(metadata.len().saturating_sub(limit as u64)))?;
        file.take(limit as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// How many bytes the cache in `folder` holds.
pub fn size(folder: &Path) -> u64 {
    let files = fs::read_dir(folder.join(SUBFOLDER)).into_iter().flatten().flatten();
    files.filter_map(|file| file.metadata().ok()).map(|metadata| metadata.len()).sum()
}

/// Removes the cache, and nothing else that is in `folder`.
pub fn clean(folder: &Path) -> io::Result<()> {
    match fs::remove_dir_all(folder.join(SUBFOLDER)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result,
    }
}
