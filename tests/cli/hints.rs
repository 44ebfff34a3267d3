//! A hint is right or absent, and one mistake gets one error.

use serde_json::Value;

use crate::Folder;

/// What `check` says of a program that has one mistake.
struct Rejection {
    status: i32,
    /// The text that the error points at.
    place: String,
    /// Empty if there is none.
    hint: String,
}

/// Checks a program, and requires exactly one error.
#[track_caller]
fn reject(file: &str, program: &str) -> Rejection {
    let folder = Folder::with(&[(file, program)]);
    let run = folder.tacvm(&format!("check --message-format json {file}")).output().unwrap();
    let messages = String::from_utf8(run.stderr).unwrap();
    assert_eq!(messages.lines().count(), 1, "{program}\n{messages}");
    let error: Value = serde_json::from_str(&messages).unwrap();
    let index = |key: &str| error[key].as_u64().unwrap() as usize - 1;
    let mut place = "";
    if error["line"].is_u64() {
        let line = program.lines().nth(index("line")).unwrap();
        place = &line[index("column")..index("end_column")];
    }
    Rejection {
        status: run.status.code().unwrap(),
        place: place.to_owned(),
        hint: error["hint"].as_str().unwrap_or_default().to_owned(),
    }
}

impl Rejection {
    #[track_caller]
    fn at(self, place: &str) -> Self {
        assert_eq!(self.place, place);
        self
    }

    #[track_caller]
    fn advises(self, words: &str) -> Self {
        assert!(self.hint.contains(words), "at `{}`, the hint is {:?}", self.place, self.hint);
        self
    }

    #[track_caller]
    fn offers(self, name: &str) {
        assert_eq!(self.hint, format!("did you mean `{name}`?"));
    }

    #[track_caller]
    fn has_no_hint(self) {
        assert_eq!(self.hint, "", "at `{}`", self.place);
    }
}

#[track_caller]
fn cipl(statements: &str) -> Rejection {
    let opening = "int f(int n) { return n; }\nint half(int n) { return n / 2; }\n\
                   int main() { int x; int y; int list l;";
    reject("a.c", &format!("{opening}\n{statements}\nreturn 0; }}\n"))
}

#[track_caller]
fn cipl_items(items: &str) -> Rejection {
    reject("a.c", &format!("{items}\nint main() {{ return 0; }}\n"))
}

#[track_caller]
fn tac(line: &str) -> Rejection {
    reject("a.tac", &format!(".table\nint total\n.code\nagain: nop\nloop1: nop\n{line}\n"))
}

#[track_caller]
fn ifj22(statements: &str) -> Rejection {
    reject("a.php", &format!("<?php declare(strict_types=1);\n{statements}\n"))
}

#[track_caller]
fn snupl(rest: &str) -> Rejection {
    reject("a.mod", &format!("module m; var x: integer;\n{rest} m.\n"))
}

#[track_caller]
fn porygon(statements: &str) -> Rejection {
    reject("a.prg", &format!("int main() {{ int x = 1;\n{statements}\nreturn 0; }}\n"))
}

#[track_caller]
fn fortrs(lines: &str) -> Rejection {
    reject("a.fs", &format!("BEGINPROG Test\nx := 1\n{lines}\nENDPROG\n"))
}

#[test]
fn a_mnemonic_of_another_assembler_is_translated() {
    tac("sgt $0, 1, 2").at("sgt").advises("`slt` with the operands exchanged");
    tac("sge $0, 1, 2").advises("`sleq` with the operands exchanged");
    tac("SGEQ $0, 1, 2").advises("`sleq` with the operands exchanged");
    tac("sneq $0, 1, 2").advises("`seq d, a, b`, then `not d, d`");
    tac("sle $0, 1, 2").advises("`sleq d, a, b`");
    tac("beq 1, 2, again").advises("`seq $0, a, b`, then `brnz");
    tac("bne 1, 2, again").advises("`seq $0, a, b`, then `brz");
    tac("goto again").advises("`jump LABEL`");
    tac("ret").advises("`return`");
    tac("neg $0, 1").advises("`minus d, a`");
    tac("inc total").advises("`add d, d, 1`");
    tac("xor $0, 1, 2").advises("`bxor d, a, b`");
    tac("total = 1").advises("`mov d, a`");
}

#[test]
fn a_mnemonic_is_offered_only_for_a_plain_slip() {
    tac("prnit 1").offers("print");
    tac("ADD $0, 1, 2").offers("add");
    tac("fltoit $0, 1.0").offers("fltoint");
    tac("mem $0, 1").advises("`mema` or `memf`");
    for line in ["sltu $0, 1, 2", "ror $0, 1, 2", "shx $0, 1, 2", "brxz again, 1", "jumpr $0"] {
        tac(line).has_no_hint();
    }
    tac("next add $0, 1, 2").advises("a label ends with `:`");
    tac("add $0 1, 2").advises("`,`");
    tac("println 1 2").has_no_hint();
}

#[test]
fn a_near_name_is_of_the_kind_that_is_wanted() {
    tac("jump agian").offers("again");
    tac("mov totl, 1").offers("total");
    tac("jump totl").has_no_hint();
    tac("mov agian, 1").has_no_hint();
    cipl("x = hlaf(1);").offers("half");
    cipl("x = hlaf;").has_no_hint();
    cipl("int count; x = cuont(1);").has_no_hint();
    porygon("x = size;").has_no_hint();
}

#[test]
fn a_near_name_that_means_something_else_is_not_offered() {
    tac("jump loop2").has_no_hint();
    cipl("int min_value; max_value = 1;").has_no_hint();
    cipl("int minvalue; maxvalue = 1;").has_no_hint();
    cipl("int posx; posy = 1;").has_no_hint();
    cipl("int sum; num = 1;").has_no_hint();
    cipl("int sorted; unsorted = 1;").has_no_hint();
    ifj22("$s = strrev(\"a\");").has_no_hint();
    reject("a.c", "int min() { return 0; }").advises("a program starts at");
    reject("a.c", "int mian() { return 0; }").advises("`main` for `mian`");
}

#[test]
fn a_misspelt_keyword_is_one_error_in_cipl() {
    cipl("wrteln(\"a\");").at("wrteln").offers("writeln");
    cipl("wrte(\"a\");").offers("write");
    cipl("wirte(x);").offers("write");
    cipl("raed(x);").offers("read");
    cipl("retrun x;").at("retrun").offers("return");
    cipl("retrun(0);").offers("return");
    cipl("flaot z; z = 1.5;").offers("float");
    cipl("int lsit m; m = NIL;").offers("list");
    cipl("if (x) y = 1; esle { y = 2; }").offers("else");
    cipl("if (x) y = 1; elif (y) y = 2;").offers("else if");
    cipl("fro (x = 0; x < 3; x = x + 1) y = x;").offers("for");
    cipl("l = NILL;").offers("NIL");
    cipl_items("itn one() { return 1; }").offers("int");
}

#[test]
fn a_misspelt_keyword_is_one_error_in_the_other_languages() {
    assert_eq!(ifj22("wihle (1) {}").advises("`while`").status, 2);
    assert_eq!(ifj22("wirte(1);").advises("`write`").status, 3);
    ifj22("fucntion f(): void {}").offers("function");
    snupl("begni x := 1 end").offers("begin");
    snupl("y: int; begin end").offers("integer");
    snupl("begin if (x < 1) tehn x := 1 end end").offers("then");
    porygon("flaot y;").offers("float");
    porygon("int y; raed(y); write(y);").offers("read");
    fortrs("PRNIT(x)").offers("PRINT");
    fortrs("print(x)").offers("PRINT");
    fortrs("IF (x > 1) THEN\nENDIFF").at("ENDIFF").offers("ENDIF");
}

#[test]
fn a_name_of_the_users_own_is_not_taken_for_a_keyword() {
    cipl("int lst\nx = 1;").has_no_hint();
    cipl("int red; red = 1; x = red 2;").at("2").has_no_hint();
    cipl_items("int writes(int n) { return writes(\"a\"); }").advises("a string can only be");
}

#[test]
fn exchanged_operands_of_list_operators_are_put_in_order() {
    cipl("l = l >> f;").at(">>").advises("write `f >> l`");
    cipl("l = !l << f;").advises("write `f << !l`");
    cipl("l = l >> f << half;").advises("write `half << f >> l`");
    cipl("l = l : 1;").advises("write `1 : l`");
    cipl("l = l : l;").advises("cannot join");
    cipl("x = l?;").advises("`?l`");
    cipl("l = f(x) >> l;").advises("without calling it");
    cipl("l = f >> half;").has_no_hint();
    cipl("x = x << 1;").advises("power of 2");
}

#[test]
fn an_array_is_one_error_with_its_uses() {
    cipl("int a[3]; a[0] = 1; read(a[1]); write(a[a[0]]);").at("[3]").advises("`int list a;");
    cipl("float m[2][2] = {{1, 2}, {3, 4}}; x = m[0][1];").advises("`float list m;");
    cipl_items("int first(int a[]) { return a[0]; }").advises("`int list a`");
    cipl("x = l[0];").advises("`?l`");
    cipl("l = {1, 2, 3};").advises("`int list l; l = 1 : 2 : NIL;`");
    cipl("char name[10];").advises("text cannot be stored");
}

#[test]
fn each_other_habit_from_c_is_one_error() {
    cipl("switch (x) { case 1: y = 1; break; case 'a': { break; } default: y = 3; }")
        .at("switch")
        .advises("else if");
    cipl("while (x) x = x - 1;").advises("`for (; condition; )");
    cipl("do x = x - 1; while (x);").advises("again = condition");
    cipl("int *p; p = &x; *p = 1;").at("*").advises("by value");
    cipl("char *s;").at("*");
    cipl("read(&x);").advises("`read(x);`");
    cipl("scanf(\"%d\", &x);").at("scanf").advises("`read(x);`");
    cipl("x = (float) y / 2;").at("(float)").advises("`1.0 * a / b`");
    cipl("x = x > y ? x : y;").at("?").advises("`if (condition)");
    cipl("for (;;) break;").advises("the loop's condition");
    cipl("goto end; end: return 1;").at("goto end");
    cipl("const int z = 1;").advises("a plain variable");
    cipl_items("struct P { int a; };\nstruct P p; int g() { return p.a; }").at("struct");
    cipl_items("typedef struct { int a; } P;\nint g(P p) { return p.a; }").at("typedef");
    cipl_items("#define N 3\nint g() { return N; }").advises("a global variable");
    cipl_items("#include <stdio.h>").advises("remove this line");
    cipl_items("void *g(int n) { return 0; }").at("*");
}

#[test]
fn the_words_of_c_are_still_free_as_names() {
    let program = "int switch(int case) { int list default; case - 1 : default; return case; }\n\
        int main() { int char; int struct; int goto; int typedef; int do; int break; int static;\n\
        char = 2; struct = 3; char * struct; do = (char) * (struct) - (char); goto = typedef = break;\n\
        switch(static); writeln(do); return 0; }";
    Folder::with(&[("a.c", program)]).tacvm("a.c").assert().success().stdout_eq("4\n");
}

#[test]
fn an_ifj22_name_without_its_dollar_is_pointed_at() {
    for statements in [
        "x = 1;",
        "$y = x;",
        "$y = x + 1;",
        "$y = 1 + x;",
        "write(x);",
        "if (x) {} else {}",
        "return x;",
        "function f(int x): void {}",
    ] {
        assert_eq!(ifj22(statements).at("x").advises("variables start with `$`").status, 2);
    }
    ifj22("$y = readi;").advises("brackets");
    ifj22("$y = true;").at("true").advises("1 and 0");
    ifj22("$y = 1\nwrite($y);").has_no_hint();
    ifj22("if ($y = 1) {} else {}").advises("`===`");
}

#[test]
fn a_fault_in_the_prolog_is_pointed_at() {
    for (prolog, place) in [
        ("<?php declare(strict_types=0);", "0"),
        ("<?php declare(strict_type=1);", "strict_type"),
        ("<?php declare(strict_types==1);", "=="),
        ("<?php declare strict_types=1;", "strict_types"),
        ("<?php declare(strict_types=1;", ";"),
        ("<?php decalre(strict_types=1);", "decalre"),
        ("<?php write(1);", "write"),
        ("  <?php declare(strict_types=1);", "  "),
    ] {
        assert_eq!(reject("a.php", prolog).at(place).status, 2, "{prolog}");
    }
}

#[test]
fn a_command_without_its_colon_is_recognised_in_both_repls() {
    for language in ["cipl", "tac"] {
        for (typed, command) in [
            ("exit", ":quit"),
            ("exit;", ":quit"),
            ("quit()", ":quit"),
            ("exit(0);", ":quit"),
            ("q", ":quit"),
            ("help", ":help"),
            ("?", ":help"),
            ("vars", ":vars"),
            ("load a.c", ":load a.c"),
        ] {
            let repl = Folder::with(&[]);
            repl.tacvm(&format!("--message-format short --lang {language}"))
                .stdin(format!("{typed}\n:exit\n"))
                .assert()
                .stderr_eq(format!("[..]write `{command}`\n[..]did you mean `:quit`?\n"));
        }
    }
}

#[test]
fn a_declared_name_is_not_taken_for_a_command() {
    let folder = Folder::with(&[]);
    let entries = "int q;\nint exit(int n) { return n; }\nq\nexit(3)\n";
    folder.tacvm("repl").stdin(entries).assert().stdout_eq("0 : int\n3 : int\n").stderr_eq("");
    folder.tacvm("--lang tac").stdin("int help = 2\nhelp\n").assert().stdout_eq("2 : int\n");
}

#[test]
fn the_debugger_offers_only_a_command_that_means_the_same() {
    let folder = Folder::with(&[("a.c", "int main() { return 0; }")]);
    folder.tacvm("debug a.c").stdin("exit\nstop\ncatch\nwacth\n").assert().stderr_eq(
        "[..]`exit`; did you mean `quit`?\n[..]`stop`; `help` lists them\n\
         [..]`catch`; `help` lists them\n[..]`wacth`; did you mean `watch`?\n",
    );
}

#[test]
fn a_made_up_label_is_never_one_of_the_files_own() {
    let folder =
        Folder::with(&[("a.tac", ".code\nbrz L1, 0\nprintln 1\nL1: println 2\nL0: nop\n")]);
    let graph = String::from_utf8(folder.tacvm("emit cfg a.tac").output().unwrap().stdout).unwrap();
    for label in [".L0", ".L1", "L1", "L0"] {
        assert_eq!(graph.matches(&format!("label=\"{label}:")).count(), 1, "{graph}");
    }
}

#[test]
fn a_word_that_only_rhymes_is_not_offered() {
    reject("a.c", "int main() { int list l; return head(l); }").advises("`?l`");
    reject("a.c", "int main() { int next; return text; }").has_no_hint();
    reject("a.php", "<?php declare(strict_types=1); $n = strlem(\"a\");").offers("strlen");
}

#[test]
fn rewritten_code_computes_the_same() {
    reject("a.c", "int main() { int x; return x % 3; }").advises("`x - x / 3 * 3`");
    reject("a.c", "int main() { int x; return 2 * x % 3; }").advises("`a - a / b * b`");
    reject("a.c", "int main() { int x; x *= x + 1; }").advises("`x = x * (…)`");
}

#[test]
fn brackets_before_the_name_are_an_array_too() {
    reject("a.c", "int main() { int[] a; }").at("[]").advises("`int list a;");
}

#[test]
fn snupl_tells_a_missing_begin_from_a_last_semicolon() {
    snupl("end").at("end").advises("starts with `begin`");
    snupl("begin x := 1; end").at("end").advises("remove the one before");
}

#[test]
fn snupl_tells_a_chain_from_missing_brackets() {
    snupl("begin if (1 < x < 3) then end end").advises("`(1 < i) && (i < 3)`");
    snupl("begin if (1 < (x + 1) < 3) then end end").advises("do not chain");
    snupl("begin if (1 < x && x < 3) then end end").advises("bind tighter");
}

#[test]
fn snupl2_points_to_the_forms_for_longint() {
    let slips = [
        ("l := 3000000000", "write `3000000000L`"),
        ("l := -3000000000", "write `-3000000000L`"),
        ("l := 5l", "capital `L`"),
        ("WriteLong(5l)", "capital `L`"),
        ("WriteInt(l)", "use `WriteLong`"),
    ];
    for (statement, hint) in slips {
        let program = format!("module m; var l: longint; begin {statement} end m.");
        let folder = Folder::with(&[("a.mod", program.as_str())]);
        let run = folder.tacvm("check --lang snupl2 a.mod").output().unwrap();
        let messages = String::from_utf8(run.stderr).unwrap();
        assert!(messages.contains(hint), "{messages}");
    }
}
