//! Where paths lead, however they are spelt.

use std::fs;
use std::path::{Component, Path, PathBuf};

/// As many symbolic links as Linux follows in one path.
const MOST_LINKS: usize = 40;

/// The absolute path without `.`, `..` or symbolic links. It need not exist yet, nor need the target of a link.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    let mut resolved = std::env::current_dir().unwrap_or_default();
    follow(&mut resolved, path, &mut 0);
    resolved
}

fn follow(resolved: &mut PathBuf, path: &Path, links: &mut usize) {
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                resolved.pop();
            }
            _ => resolved.push(component),
        }
        if let Some(target) = fs::read_link(&*resolved).ok().filter(|_| *links < MOST_LINKS) {
            *links += 1;
            resolved.pop();
            follow(resolved, &target, links);
        }
    }
}

/// Whether `path` is `folder` or lies in it, on a file system that may ignore letter case.
pub(crate) fn is_within(path: &Path, folder: &Path) -> bool {
    let folded = |path: &Path| PathBuf::from(resolve(path).to_string_lossy().to_lowercase());
    folded(path).starts_with(folded(folder))
}

/// Whether both exist, and are one file or folder.
pub(crate) fn is_same(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}

/// The way from `folder` to `file`, written with `/`. It stays true when a project is moved or cloned.
pub(crate) fn relative(file: &Path, folder: &Path) -> String {
    // A file that is a link keeps its own name.
    let file = resolve(file.parent().unwrap_or(file)).join(file.file_name().unwrap_or_default());
    let folder = resolve(folder);
    let shared = file.iter().zip(&folder).take_while(|(one, other)| one == other).count();
    if shared == 0 {
        return file.to_string_lossy().into_owned();
    }
    let up = folder.iter().skip(shared).map(|_| "..".into());
    let down = file.iter().skip(shared).map(|name| name.to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}

/// A path for a message: from the current folder, if it lies there.
pub(crate) fn shown(path: &Path) -> String {
    let here = Path::new(".");
    if is_within(path, here) { relative(path, here) } else { resolve(path).display().to_string() }
}

/// A path as one word of a POSIX shell command, which no program takes for a flag.
pub(crate) fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    if text.chars().all(|letter| letter.is_alphanumeric() || "_-./".contains(letter)) {
        text
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// The entries of a folder that are not hidden, in order.
pub(crate) fn visible_entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            entries.push(entry.path());
        }
    }
    entries.sort();
    Ok(entries)
}

/// Whether anything has this name, be it a link that leads nowhere.
pub(crate) fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Whether `name` stays inside the folder that it is joined to.
pub(crate) fn leads_inwards(name: &str) -> bool {
    !name.is_empty() && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}
