//! Gives a new file exactly the owner, mode, access list and extended attributes of an old one.

use std::fs::File;
use std::io;
use std::os::unix::fs::{MetadataExt, fchown};

pub fn copy(from: &File, to: &File) -> io::Result<()> {
    let (old, new) = (from.metadata()?, to.metadata()?);
    if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
        fchown(to, Some(old.uid()), Some(old.gid()))?;
    }
    #[cfg(target_os = "linux")]
    attributes::copy(from, to)?;
    // The mode comes last: its group bits would open an access list that the folder handed down.
    if new.mode() == old.mode() { Ok(()) } else { to.set_permissions(old.permissions()) }
}

/// An access list is one of them.
#[cfg(target_os = "linux")]
mod attributes {
    use std::collections::BTreeMap;
    use std::fs::File;

    use rustix::buffer::{SpareCapacity, spare_capacity};
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
    use rustix::io::{Errno, Result};

    /// These vouch for the old content, and the kernel drops or renews them at any write.
    const OF_CONTENT: [&[u8]; 3] = [b"security.capability", b"security.evm", b"security.ima"];

    pub fn copy(from: &File, to: &File) -> Result<()> {
        let (old, new) = (all(from)?, all(to)?);
        for name in new.keys().filter(|name| !old.contains_key(*name)) {
            fremovexattr(to, &name[..])?;
        }
        for (name, value) in old.iter().filter(|(name, value)| new.get(*name) != Some(value)) {
            fsetxattr(to, &name[..], value, XattrFlags::empty())?;
        }
        Ok(())
    }

    fn all(file: &File) -> Result<BTreeMap<Vec<u8>, Vec<u8>>> {
        let names = match whole(|buffer| flistxattr(file, buffer)) {
            Err(Errno::NOTSUP | Errno::NOSYS) => Vec::new(),
            names => names?,
        };
        let names = names.split(|&byte| byte == 0);
        let kept = names.filter(|name| !name.is_empty() && !OF_CONTENT.contains(name));
        kept.map(|name| Ok((name.to_vec(), whole(|buffer| fgetxattr(file, name, buffer))?)))
            .collect()
    }

    fn whole(read: impl FnOnce(SpareCapacity<u8>) -> Result<usize>) -> Result<Vec<u8>> {
        /// Linux has no longer value, or list of names.
        const MOST_BYTES: usize = 64 << 10;
        let mut bytes = Vec::with_capacity(MOST_BYTES);
        read(spare_capacity(&mut bytes))?;
        Ok(bytes)
    }
}
