//! Works out which rrdtool a machine has, for `--like`.
//!
//! Cairo, Pango and FreeType tell their releases in the names of their files, to which links such
//! as `libcairo.so.2` lead. rrdtool's own is a string in the program and in its library. So
//! [`Machine`] only looks where the loader would, and runs nothing: it has to be quick, and may be
//! a guest in another's process. [`detect`] runs a program, which may then be any wrapper.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use rrdgraph_base::error::{Error, ErrorKind, Result, error, reason};
use rrdgraph_base::raw;
use rrdgraph_draw::like::{Build, Probe, Version};

/// The search paths of a process.
#[derive(Debug)]
pub struct Machine {
    programs: String,
    libraries: String,
}

impl Machine {
    pub fn from_env(get: &dyn Fn(&str) -> Option<String>) -> Self {
        let [programs, libraries] =
            ["PATH", "LD_LIBRARY_PATH"].map(|name| get(name).unwrap_or_default());
        Self { programs, libraries }
    }

    /// The first `rrdtool` that is not our own link of that name, and its release.
    fn program(&self) -> Option<(PathBuf, Version)> {
        let folders = folders(&self.programs).chain(folders("/usr/local/bin:/usr/bin"));
        folders.map(|folder| folder.join("rrdtool")).find_map(|path| {
            let release = release_within(&path)?;
            Some((path.canonicalize().ok()?, release))
        })
    }

    /// Where the loader looks on behalf of a program, in order.
    fn library_folders(&self, program: Option<&Path>) -> Vec<PathBuf> {
        let prefix = program.and_then(|path| path.parent()?.parent());
        let prefixes = prefix.into_iter().chain(["/usr/local", "/usr", "/"].map(Path::new));
        let below = [MULTIARCH, "lib64", "lib"];
        let usual = prefixes.flat_map(|prefix| below.map(|folder| prefix.join(folder)));
        folders(&self.libraries).chain(usual).collect()
    }
}

impl Probe for Machine {
    fn installed(&self) -> Result<Build> {
        let (program, release) = self.program().unzip();
        let folders = self.library_folders(program.as_deref());
        // Perl, PHP and Python may have the library without the program.
        let of_library = || folders.iter().find_map(|at| release_within(&at.join("librrd.so.8")));
        let release = release.or_else(of_library).ok_or_else(|| {
            error!(NotFound: "--like installed found no rrdtool of 1.7 or later").hint(NAME_IT)
        })?;
        with_libraries(release, &folders)
    }
}

/// The build of the rrdtool that `program` runs.
pub fn detect(program: &Path) -> Result<Build> {
    let mut command = Command::new(program);
    // The GNU loader then lists the libraries that it starts.
    command.arg("--version").env("LD_DEBUG", "files").stdin(Stdio::null());
    let output = command.output().map_err(|cause| {
        error!("running '{}': {}", program.display(), reason(&cause))
            .of_kind(ErrorKind::of_io(&cause))
    })?;
    let [banner, trace] = [output.stdout, output.stderr].map(|bytes| raw::decode(&bytes));
    let release = banner.strip_prefix("RRDtool ").and_then(|rest| rest.split_whitespace().next());
    let release = release.and_then(Version::parse).ok_or_else(
        || error!(Input: "'{} --version' names no release of RRDtool", program.display()),
    )?;

    let started = trace.lines().filter_map(|line| line.split_once("calling init: "));
    let started: Vec<_> = started.map(|(_, path)| raw::path(path)).collect();
    if started.is_empty() {
        let machine = Machine::from_env(&super::context::process_variable);
        let program = program.canonicalize().ok();
        return with_libraries(release, &machine.library_folders(program.as_deref()));
    }
    from_files(release, |name| {
        started.iter().find(|path| path.ends_with(name))?.canonicalize().ok()
    })
}

const NAME_IT: &str = "name the system instead, as in --like debian12 or --like 1.8,cairo-1.18";

/// Debian's folder of libraries.
const MULTIARCH: &str = match () {
    _ if cfg!(target_arch = "aarch64") => "lib/aarch64-linux-gnu",
    _ if cfg!(target_arch = "arm") => "lib/arm-linux-gnueabihf",
    _ if cfg!(target_arch = "x86") => "lib/i386-linux-gnu",
    _ if cfg!(target_arch = "riscv64") => "lib/riscv64-linux-gnu",
    _ => "lib/x86_64-linux-gnu",
};

fn folders(list: &str) -> impl Iterator<Item = PathBuf> {
    list.split(':').filter(|folder| !folder.is_empty()).map(raw::path)
}

/// The first string in rrdtool's program or library that is one of its releases.
fn release_within(path: &Path) -> Option<Version> {
    /// Both are far smaller, and rrdgraph is larger.
    const MOST_BYTES: u64 = 1_500_000;
    path.metadata().ok().filter(|about| about.is_file() && about.len() < MOST_BYTES)?;
    let bytes = fs::read(path).ok().filter(|bytes| bytes.starts_with(b"\x7fELF"))?;
    let strings = bytes.split(|&byte| byte == 0).filter(|string| string.starts_with(b"1."));
    // An earlier one would be libpng's.
    let mut versions = strings.filter_map(|string| Version::parse(str::from_utf8(string).ok()?));
    versions.find(|&version| version >= Version(1, 7, 0))
}

fn with_libraries(rrdtool: Version, folders: &[PathBuf]) -> Result<Build> {
    from_files(rrdtool, |name| {
        let link = folders.iter().map(|folder| folder.join(name)).find(|link| link.exists())?;
        link.canonicalize().ok()
    })
}

/// `file` gives the real path of a library that is asked for by name.
fn from_files(rrdtool: Version, file: impl Fn(&str) -> Option<PathBuf>) -> Result<Build> {
    let number = |name: &str| {
        let path = file(name);
        let suffix = path.as_ref().and_then(|path| path.to_str()?.rsplit_once(".so."));
        suffix.and_then(|(_, number)| Version::parse(number)).ok_or_else(|| unknown(name))
    };
    // Cairo 1.18.4 is 2.11804.4, and Pango 1.56.3 is 0.5600.3.
    let Version(_, cairo, _) = number("libcairo.so.2")?;
    let Version(_, pango, pango_patch) = number("libpango-1.0.so.0")?;
    let build = Build {
        rrdtool,
        cairo: Version(cairo / 10_000, cairo / 100 % 100, cairo % 100),
        pango: Version(1, pango / 100, (pango % 100).saturating_add(pango_patch)),
        freetype: freetype(number("libfreetype.so.6")?),
    };
    build.covered()
}

fn unknown(library: &str) -> Error {
    error!(NotFound: "cannot tell which {library} rrdtool uses").hint(NAME_IT)
}

/// FreeType's files are numbered apart from its releases. Any later than these counts as the last.
fn freetype(file: Version) -> Version {
    const RELEASES: [(Version, Version); 6] = [
        (Version(6, 20, 3), Version(2, 14, 0)),
        (Version(6, 20, 2), Version(2, 13, 3)),
        (Version(6, 20, 1), Version(2, 13, 2)),
        (Version(6, 19, 0), Version(2, 13, 0)),
        (Version(6, 18, 3), Version(2, 12, 1)),
        (Version(6, 18, 1), Version(2, 11, 1)),
    ];
    let release = RELEASES.iter().find(|(first, _)| file >= *first);
    release.map_or(Version(2, 10, 4), |&(_, release)| release)
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    /// A prefix with an rrdtool and the files of three libraries.
    fn install(release: &str, numbers: [&str; 3]) -> (tempfile::TempDir, Machine) {
        let top = tempfile::tempdir().unwrap();
        let [wrapper, bin, lib] = ["wrapper", "bin", "lib"].map(|name| top.path().join(name));
        [&wrapper, &bin, &lib].iter().for_each(|folder| fs::create_dir(folder).unwrap());
        fs::write(wrapper.join("rrdtool"), "#!/bin/sh\n\x001.7.9\0").unwrap();
        fs::write(bin.join("rrdtool"), format!("\x7fELF\x001.6.39\0{release}\0")).unwrap();
        let names = ["libcairo.so.2", "libpango-1.0.so.0", "libfreetype.so.6"];
        for (name, number) in names.into_iter().zip(numbers) {
            fs::write(lib.join(format!("{name}.{number}")), "").unwrap();
            symlink(format!("{name}.{number}"), lib.join(name)).unwrap();
        }
        let programs = format!("{}:{}", wrapper.display(), bin.display());
        (top, Machine { programs, libraries: String::new() })
    }

    #[test]
    fn releases_are_read_from_the_names_of_files() {
        for (system, release, numbers) in [
            ("debian12", "1.7.2", ["11600.0", "5000.12", "18.3"]),
            ("rhel9", "1.7.2", ["11704.0", "4800.7", "17.4"]),
            ("ubuntu24.04", "1.7.2", ["11800.0", "5200.1", "20.1"]),
            ("alpine3.22", "1.9.0", ["11804.4", "5600.3", "20.2"]),
        ] {
            let (_top, machine) = install(release, numbers);
            assert_eq!(machine.installed().unwrap().system(), Some(system));
        }
    }

    #[test]
    fn the_library_path_goes_first() {
        let (_old, machine) = install("1.8.0", ["11600.0", "5000.12", "18.3"]);
        let (new, _) = install("1.9.0", ["11802.2", "5400.0", "20.1"]);
        let libraries = new.path().join("lib").display().to_string();
        assert_eq!(Machine { libraries, ..machine }.installed().unwrap().system(), Some("rhel10"));
    }

    #[test]
    fn a_build_that_is_not_covered_is_refused() {
        let (_top, machine) = install("1.7.0", ["11512.0", "4200.3", "16.1"]);
        assert!(machine.installed().unwrap_err().to_string().contains("rrdtool 1.7.0"));
    }

    #[test]
    fn a_program_that_is_no_rrdtool_is_refused() {
        assert_eq!(detect(Path::new("/no/such/program")).unwrap_err().kind(), ErrorKind::NotFound);
        assert_eq!(detect(Path::new("true")).unwrap_err().kind(), ErrorKind::Input);
    }
}
