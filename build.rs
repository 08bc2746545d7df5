//! Names this build of the prover for the cache, and rebuilds when a bundled library changes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

/// Setting this keeps a cache valid across rebuilds, which is wrong if the prover has changed.
const OVERRIDE: &str = "NQRS_CACHE_SALT";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-changed=lib");
    println!("cargo::rerun-if-changed=Cargo.lock");
    println!("cargo::rerun-if-env-changed={OVERRIDE}");
    let mut hasher = DefaultHasher::new();
    match env::var_os(OVERRIDE) {
        Some(salt) => salt.hash(&mut hasher),
        None => {
            hash_tree(Path::new("src"), &mut hasher)?;
            fs::read("Cargo.lock").ok().hash(&mut hasher);
        }
    }
    println!("cargo::rustc-env=NQRS_BUILD={:016x}", hasher.finish());
    Ok(())
}

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    path.file_name().hash(hasher);
    if !path.is_dir() {
        // An editor's lock file may be a link to nothing.
        fs::read(path).ok().hash(hasher);
        return Ok(());
    }
    let mut entries: Vec<_> = fs::read_dir(path)?.collect::<Result<_, _>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    entries.iter().try_for_each(|entry| hash_tree(&entry.path(), hasher))
}
