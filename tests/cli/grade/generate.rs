//! `tacvm generate`.

use super::*;

#[test]
fn a_seed_names_a_program_that_runs() {
    let folder = Folder::with(&[]);
    for (language, file) in [("cipl", "p.c"), ("snupl", "p.mod"), ("ifj22", "p.php")] {
        let program =
            |seed| stdout_of(folder.tacvm(&format!("generate --lang {language} --seed {seed}")));
        assert_eq!(program(7), program(7));
        assert_ne!(program(7), program(8));

        folder.tacvm(&format!("generate --seed 7 -o {file}")).assert().success();
        assert_eq!(folder.read(file), program(7));
        folder.tacvm(file).assert().success().stderr_eq("");
    }
}

#[test]
fn size_and_features_shape_it() {
    let folder = Folder::with(&[]);
    let program = |flags| stdout_of(folder.tacvm(&format!("generate {flags}")));
    assert!(program("--size 20").len() > 3 * program("--size 1").len());
    assert!(program("--feature lists").contains(" list "));
    assert!(!program("--feature loops,functions").contains(" list "));
}

#[test]
fn the_input_goes_beside_a_program_that_reads() {
    let folder = Folder::with(&[]);
    let run = folder.tacvm("generate --feature input -o p.c").assert();
    run.stderr_eq("p.in: note: this is the input that the program reads\n");
    folder.tacvm("run p.c --input p.in").assert().success();
}

#[test]
fn what_cannot_be_generated_is_wrong_usage() {
    let folder = Folder::with(&[]);
    for flags in ["--lang porygon", "--lang ifj22 --feature lists", "--size 0", "--feature x"] {
        folder.tacvm(&format!("generate {flags}")).assert().code(2).stdout_eq("");
    }
}

#[test]
fn an_input_file_of_the_users_is_kept() {
    let folder = Folder::with(&[("p.in", "mine")]);
    folder.tacvm("generate --feature input -o p.c").assert().success();
    assert_eq!(folder.read("p.in.bak"), "mine");
}
