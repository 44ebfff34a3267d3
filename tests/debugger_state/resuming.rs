//! Commands that a console puts aside with `WouldBlock`.

use std::sync::atomic::Ordering;
use std::task::Poll;

use tacvm::Language;

use super::{Reply, Session};

/// Reads inside a call, and runs long enough there for many ticks.
const CIPL: &str = "int total;
int ask() {
    int n; int i;
    read(n);
    for (i = 0; i < 20000; i = i + 1) total = total + 1;
    return n;
}
int main() {
    int a;
    a = ask();
    a = a + ask();
    writeln(a);
    return 3;
}";

const PORYGON: &str = "int ask() {
    int n = 0;
    read(n);
    return n;
}
int first = ask();
void main() {
    int second = ask();
    write(first + second);
}";

const SNUPL: &str = "module m;
var grid: integer[3000][2];
function ask(): integer;
begin
  return ReadInt()
end ask;
begin
  grid[0][0] := ask();
  WriteInt(grid[0][0] + ask())
end m.";

const TAC: &str = ".code
ask:
    scani $0
    return $0
main:
    call ask
    scanf $1
    pop $0
    println $0
    println $1";

const SCRIPTS: [&str; 7] = [
    "continue; back 2; next; reverse-continue; continue; run",
    "next; next; reverse-next; next 2; next 50",
    "step 2; finish; step 3; up; until; back; step 40",
    "stepi 3; stepi 30; until; until; until 9; continue",
    "break 5; display 1; continue; run; continue; delete; continue",
    "watch total; next; delete; step; until 6; reverse-finish; run",
    "break 6 if n > 20; display ask; next 5; print total + 1; set var n = 1; back; continue",
];

fn to_end(session: &mut Session, mut reply: Poll<Reply>) -> Reply {
    loop {
        if let Poll::Ready(reply) = reply {
            return reply;
        }
        assert_eq!(session.state()["status"], "paused");
        reply = session.resume();
    }
}

/// Runs each script twice, the second time cut at every tick and at every byte of input.
fn cutting_changes_nothing(language: Language, program: &str, input: &str, output: &str) {
    for script in SCRIPTS {
        let mut whole = Session::new(language, program, input);
        let mut cut = Session::new(language, program, input);
        cut.keyboard.is_restless = true;
        let first_line = whole.debugger.start(&mut whole.keyboard);
        let reply = cut.debugger.begin_start(&mut cut.keyboard);
        assert_eq!(to_end(&mut cut, reply), Ok(Some(first_line)));

        for command in script.split(';') {
            let reply = cut.begin(command);
            assert_eq!(to_end(&mut cut, reply), whole.execute(command), "{command} of {script}");
            assert_eq!(cut.state(), whole.state(), "{command} of {script}");
            assert_eq!(cut.keyboard.output, whole.keyboard.output, "{command} of {script}");
        }
        if script == SCRIPTS[0] {
            assert_eq!(cut.keyboard.output, output.repeat(2).as_bytes());
            assert!(cut.keyboard.refused_reads >= input.len() && cut.keyboard.refused_ticks > 0);
        }
    }
}

#[test]
fn a_cut_motion_ends_as_a_whole_one_in_every_language() {
    cutting_changes_nothing(Language::Cipl, CIPL, "12 30\n", "42\n");
    cutting_changes_nothing(Language::Porygon, PORYGON, "12\n30\n", "42\n");
    cutting_changes_nothing(Language::Snupl, SNUPL, "12\n30\n", "42");
    cutting_changes_nothing(Language::Snupl2, SNUPL, "12\n30\n", "42");
    cutting_changes_nothing(Language::Tac, TAC, "-12 2.5e1\n", "-12\n25\n");
    let root = include_str!("../../examples/root.fs");
    cutting_changes_nothing(Language::Fortrs, root, "10\n", "5\n3\n");
    let words = include_str!("../../examples/words.php");
    cutting_changes_nothing(Language::Ifj22, words, "ab\ncd", "ba\ndc\nmean length: 0x1p+1\n");
    let factorial = include_str!("../../examples/factorial.ifjcode");
    cutting_changes_nothing(Language::Ifjcode, factorial, "10\n", "3628800\n");
}

#[test]
fn a_byte_order_mark_may_be_cut() {
    cutting_changes_nothing(Language::Cipl, CIPL, "\u{feff}12 30\n", "42\n");
}

/// In the first `next`, where `ask` waits for input.
fn waiting_for_input() -> Session {
    let mut session = Session::started(Language::Cipl, CIPL, "12 30\n");
    session.after("until 10");
    session.keyboard.is_restless = true;
    assert_eq!(session.begin("next"), Poll::Pending);
    assert_eq!(session.keyboard.refused_reads, 1);
    session
}

fn ready(text: &str) -> Poll<Reply> {
    Poll::Ready(Ok(Some(text.to_owned())))
}

#[test]
fn next_goes_over_a_call_that_waits() {
    let mut session = waiting_for_input();
    assert_eq!(session.state()["calls"][0]["extent"]["line"], 4);
    let reply = to_end(&mut session, Poll::Pending);
    assert_eq!(Poll::Ready(reply), ready("11       a = a + ask();\n"));
    assert!(session.keyboard.refused_ticks > 2);
}

#[test]
fn an_interrupt_ends_a_pending_command_at_once() {
    let mut session = waiting_for_input();
    let before = session.state();
    session.interrupt.store(true, Ordering::Relaxed);
    assert_eq!(session.resume(), ready("Interrupted, ask() at p:4\n4        read(n);\n"));
    assert_eq!(session.state(), before);

    let reply = session.begin("continue");
    to_end(&mut session, reply).unwrap();
    assert_eq!(session.keyboard.output, b"42\n");
}

#[test]
fn an_interrupt_ends_a_run_before_its_first_line() {
    let mut session = waiting_for_input();
    assert_eq!(session.begin("run"), Poll::Pending);
    session.interrupt.store(true, Ordering::Relaxed);
    assert_eq!(session.resume(), ready("Interrupted, \n"));
    assert_eq!(session.state()["steps"], 0);
}

#[test]
fn another_command_abandons_a_pending_one() {
    let mut session = waiting_for_input();
    assert_eq!(session.begin("print n"), ready("n = 0\n"));
    assert_eq!(session.resume(), Poll::Ready(Err("no command is pending".to_owned())));
}

#[test]
fn execute_does_not_wait() {
    let mut session = waiting_for_input();
    session.keyboard.has_refused_read = false;
    let text = session.execute("next").unwrap().unwrap();
    assert_eq!(text, "Stopped, ask() at p:4\n4        read(n);\n");
}

#[test]
fn starting_again_keeps_the_breakpoints_and_the_input() {
    let mut session = Session::started(Language::Cipl, CIPL, "12 30\n");
    let at_start = session.after("break 12");
    session.after("continue; continue");
    let reply = session.debugger.begin_start(&mut session.keyboard);
    assert_eq!(reply, ready("main() at p:9\n9        int a;\n"));
    assert_eq!(session.state(), at_start);
    session.after("continue; continue");
    assert_eq!(session.keyboard.output, b"42\n42\n");
}
