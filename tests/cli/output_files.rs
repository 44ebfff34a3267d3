//! An output path means what it means to the shell's `>`, and writing there loses nothing.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::Folder;

const PROGRAM: &str = "int main() { writeln(1); }";
const OWN_TAC: &str = ".code\nprintln 2\n";

/// A folder with `a.c`, and the TAC that it builds to.
fn folder_and_tac() -> (Folder, String) {
    let folder = Folder::with(&[("a.c", PROGRAM)]);
    let built = folder.tacvm("build a.c -o -").output().unwrap().stdout;
    (folder, String::from_utf8(built).unwrap())
}

fn names_in(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_to_a_descriptor_writes_to_that_descriptor() {
    let (folder, tac) = folder_and_tac();
    symlink("/proc/self/fd/1", folder.path("stdout")).unwrap();
    symlink("/proc/self/fd/3", folder.path("third")).unwrap();
    for script in [
        "echo first > log; { \"$TACVM\" build a.c -o stdout; echo later; } >> log",
        "{ echo first; \"$TACVM\" build a.c -o stdout; echo later; } > log",
        "echo first > log; { \"$TACVM\" build a.c -o third; echo later >&3; } 3>> log",
        "{ echo first; \"$TACVM\" build a.c -o stdout; echo later; } | cat > log",
    ] {
        folder.shell(script).assert().success();
        assert_eq!(folder.read("log"), format!("first\n{tac}later\n"), "{script}");
    }
}

#[test]
fn a_file_that_is_also_stdout_keeps_what_is_written_later() {
    let (folder, tac) = folder_and_tac();
    folder.shell("{ \"$TACVM\" build a.c -o log; echo later; } >> log").assert().success();
    assert_eq!(folder.read("log"), format!("{tac}later\n"));
}

#[test]
fn links_are_followed_even_to_a_file_that_does_not_exist() {
    let (folder, tac) = folder_and_tac();
    fs::create_dir(folder.path("out")).unwrap();
    symlink("out/near", folder.path("far")).unwrap();
    symlink("real", folder.path("out/near")).unwrap();
    folder.tacvm("build a.c -o far").assert().success();
    assert_eq!(folder.read("out/real"), tac);
    assert!(folder.path("far").is_symlink() && folder.path("out/near").is_symlink());

    symlink("circle", folder.path("circle")).unwrap();
    folder.tacvm("build a.c -o circle").assert().code(74);
    assert!(folder.path("circle").is_symlink());
}

#[test]
fn a_file_keeps_its_mode_and_its_other_names() {
    let (folder, tac) = folder_and_tac();
    folder.write("out", "old");
    fs::set_permissions(folder.path("out"), Permissions::from_mode(0o640)).unwrap();
    folder.tacvm("build a.c -o out").assert().success();
    assert_eq!(fs::metadata(folder.path("out")).unwrap().mode() & 0o777, 0o640);

    folder.write("out", "old".repeat(1000));
    fs::hard_link(folder.path("out"), folder.path("twin")).unwrap();
    folder.tacvm("build a.c -o out").assert().success();
    assert_eq!(folder.read("twin"), tac);
}

/// Permissions do not bind root, so root makes the folder another user's and runs as that one.
#[test]
fn the_permissions_of_the_file_decide_and_not_those_of_its_folder() {
    use std::os::unix::process::CommandExt;
    const NOBODY: u32 = 65534;

    let (folder, tac) = folder_and_tac();
    folder.write("read-only", "old");
    folder.write("locked/out", "old");
    fs::copy(snapbox::cmd::cargo_bin!("tacvm"), folder.path("tacvm")).unwrap();
    let script = "chmod 444 read-only; chmod 555 locked
        until ./tacvm --version > /dev/null; do :; done
        ./tacvm build a.c -o read-only; echo $?; ./tacvm build a.c -o locked/out; echo $?
        chmod 755 locked";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script]).current_dir(folder.path(""));
    if rustix::process::geteuid().is_root() {
        folder.shell(&format!("chown -R {NOBODY}:{NOBODY} .")).assert().success();
        shell.uid(NOBODY).gid(NOBODY);
    }
    assert_eq!(shell.output().unwrap().stdout, b"74\n0\n");
    assert_eq!(folder.read("read-only"), "old");
    assert_eq!(folder.read("locked/out"), tac);
}

#[test]
fn a_named_pipe_is_written_to() {
    let (folder, tac) = folder_and_tac();
    let script = "mkfifo pipe; \"$TACVM\" build a.c -o pipe & cat pipe; wait; test -p pipe";
    folder.shell(script).assert().success().stdout_eq(tac);
}

#[test]
fn a_write_that_fails_leaves_the_old_contents_and_no_draft() {
    let long = format!("int main() {{ {} }}", "writeln(1);\n".repeat(200));
    let folder = Folder::with(&[("a.c", &long), ("lone", "old"), ("linked", "old")]);
    fs::hard_link(folder.path("linked"), folder.path("twin")).unwrap();
    for name in ["lone", "linked", "new"] {
        folder.shell(&format!("ulimit -f 1; \"$TACVM\" build a.c -o {name}")).assert().code(74);
    }
    assert_eq!([folder.read("lone"), folder.read("linked")], ["old", "old"]);
    assert_eq!(names_in(&folder), ["a.c", "linked", "lone", "twin"]);
}

#[test]
fn the_program_is_not_overwritten_under_any_name() {
    let (folder, _) = folder_and_tac();
    fs::hard_link(folder.path("a.c"), folder.path("hard")).unwrap();
    symlink("a.c", folder.path("soft")).unwrap();
    for words in ["build a.c -o hard", "emit ast a.c -o soft", "build - -o a.c < a.c"] {
        folder.shell(&format!("\"$TACVM\" {words}")).assert().code(2);
        assert_eq!(folder.read("a.c"), PROGRAM);
    }
}

#[test]
fn build_keeps_each_file_that_it_did_not_write() {
    let (folder, tac) = folder_and_tac();
    folder.write("a.tac", OWN_TAC);
    folder.tacvm("build a.c").assert().success().stderr_eq("a.tac: note: [..] a.tac.bak\n");
    assert_eq!([folder.read("a.tac"), folder.read("a.tac.bak")], [&tac, OWN_TAC]);

    let edited = tac.replace("main:", "main: // mine");
    folder.write("a.tac", &edited);
    folder.tacvm("build a.c").assert().success().stderr_eq("a.tac: note: [..] a.tac.bak2\n");
    assert_eq!([folder.read("a.tac.bak"), folder.read("a.tac.bak2")], [OWN_TAC, &edited]);
}

#[test]
fn build_replaces_its_own_file_and_one_that_is_named() {
    let (folder, _) = folder_and_tac();
    folder.write("a.tac", OWN_TAC);
    folder.tacvm("build a.c -o a.tac").assert().success().stderr_eq("");
    folder.write("a.c", "int main() { writeln(3); }");
    folder.tacvm("build a.c").assert().success().stderr_eq("");
    folder.tacvm("a.tac").assert().stdout_eq("3\n");
    assert_eq!(names_in(&folder), ["a.c", "a.tac"]);
}

#[test]
fn a_format_that_is_not_written_is_refused() {
    let (folder, _) = folder_and_tac();
    folder.tacvm("emit ast a.c -o x.png").assert().code(2).stderr_eq(
        "x.png: error: tacvm does not write png files; the view ast has text, json, dot, svg, latex\n",
    );
    for words in ["emit cfg a.c -o x.PDF", "emit ir a.c -o x.docx", "build a.c -o x.jpg"] {
        folder.tacvm(words).assert().code(2);
    }
    assert_eq!(names_in(&folder), ["a.c"]);

    folder.tacvm("emit ast a.c -o x.txt").assert().success();
    folder
        .tacvm("emit ast a.c --format svg -o x.html")
        .assert()
        .success()
        .stderr_eq("x.html: note: despite its name, the file holds svg\n");
}
