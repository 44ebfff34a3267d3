//! Hints for words that TAC does not know: most are the mnemonics of other assemblers.

use tacvm_vm::tac::{self, Unit};

use crate::text::diagnostic::{suggest_name, suggest_word};

const TYPES: [&str; 3] = ["char", "int", "float"];
const NEED_NO_OPERAND: [&str; 3] = ["return", "println", "nop"];

/// The hint for a line that starts with an unknown word. `after` is the text that follows it.
pub(super) fn for_instruction(word: &str, after: &str) -> Option<String> {
    let after = after.trim_start_matches([' ', '\t']);
    if after.starts_with('=') {
        return Some("TAC has no `=`; write `mov d, a`, or an operation: `add d, a, b`".to_owned());
    }
    let next_word = after.split(|letter| !is_name_letter(letter)).next().unwrap_or_default();
    let is_alone = after.is_empty() || after.starts_with(['\n', '\r']) || after.starts_with("//");
    // In `loop add a, a, 1`, an instruction follows the word, so the word is meant as a label.
    if tac::is_reserved(next_word) && !TYPES.contains(&next_word) && word != "if" {
        return Some("a label ends with `:`".to_owned());
    }
    if let Some(hint) = foreign_mnemonic(&word.to_ascii_lowercase()) {
        return Some(hint.to_owned());
    }
    // A declaration has a name after its type, and no second operand.
    let is_like_declaration = !next_word.is_empty() && !after[next_word.len()..].starts_with(',');
    let mut candidates: Vec<&str> = tac::reserved_words().collect();
    if is_alone {
        candidates.retain(|known| NEED_NO_OPERAND.contains(known));
    } else if !is_like_declaration {
        candidates.retain(|known| !TYPES.contains(known));
    }
    let near = suggest_word(word, candidates.into_iter());
    if near.is_none() && is_alone {
        return Some("if this is a label, end it with `:`".to_owned());
    }
    near
}

/// The hint for an operand that names nothing. `before` is the text that precedes it.
pub(super) fn for_operand(name: &str, before: &str, unit: &Unit) -> Option<String> {
    let previous_word = before.trim_end().rsplit(|letter| !is_name_letter(letter)).next();
    if matches!(previous_word, Some("jump" | "brz" | "brnz" | "call")) {
        suggest_name(name, unit.labels.iter().map(|label| label.name.as_str()))
    } else {
        suggest_name(name, unit.variables.iter().map(|variable| variable.name.as_str()))
    }
}

fn is_name_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// How TAC writes what a word of another assembler means.
fn foreign_mnemonic(word: &str) -> Option<&'static str> {
    Some(match word {
        "sgt" | "gt" | "sgti" | "setg" | "cgt" => {
            "use `slt` with the operands exchanged: `slt d, b, a` is 1 if a > b"
        }
        "sge" | "sgeq" | "sgte" | "ge" | "geq" | "gte" | "setge" => {
            "use `sleq` with the operands exchanged: `sleq d, b, a` is 1 if a >= b"
        }
        "sne" | "sneq" | "snq" | "ne" | "neq" | "setne" => "write `seq d, a, b`, then `not d, d`",
        "sle" | "slte" | "le" | "leq" | "lte" | "setle" => "write `sleq d, a, b`",
        "lt" | "slti" | "setl" | "clt" => "write `slt d, a, b`",
        "eq" | "equ" | "sete" | "ceq" => "write `seq d, a, b`",
        "seqz" => "write `not d, a`",
        "snez" => "write `not d, a`, then `not d, d`",
        "cmp" | "test" => "compare with `seq`, `slt` or `sleq`, then branch with `brz` or `brnz`",
        "beq" | "breq" | "je" | "jeq" => "write `seq $0, a, b`, then `brnz LABEL, $0`",
        "bne" | "bneq" | "brne" | "jne" => "write `seq $0, a, b`, then `brz LABEL, $0`",
        "blt" | "brlt" | "jl" | "jlt" => "write `slt $0, a, b`, then `brnz LABEL, $0`",
        "ble" | "bleq" | "brle" | "jle" => "write `sleq $0, a, b`, then `brnz LABEL, $0`",
        "bgt" | "brgt" | "jg" | "jgt" => "write `slt $0, b, a`, then `brnz LABEL, $0`",
        "bge" | "bgeq" | "brge" | "jge" => "write `sleq $0, b, a`, then `brnz LABEL, $0`",
        "bltz" | "brn" | "brlz" => {
            "to branch if a < 0, write `slt $0, a, 0`, then `brnz LABEL, $0`"
        }
        "bgtz" | "brp" | "brgz" => {
            "to branch if a > 0, write `slt $0, 0, a`, then `brnz LABEL, $0`"
        }
        "beqz" | "brez" | "bz" | "jz" | "cbz" | "jmpz" | "jumpz" | "jumpf" | "brf" | "ifz"
        | "iffalse" => "write `brz LABEL, a`, with the label first",
        "bnez" | "brnez" | "bnz" | "jnz" | "cbnz" | "jmpnz" | "jumpnz" | "jumpt" | "brt" | "if"
        | "ifnz" => "write `brnz LABEL, a`, with the label first",
        "jmp" | "goto" | "j" | "br" | "bra" => "write `jump LABEL`",
        "jal" | "jsr" | "bl" | "invoke" => {
            "write `call LABEL, COUNT`, after a `param` for each argument"
        }
        "ret" | "retn" | "rts" => "write `return`",
        "halt" | "hlt" | "exit" | "stop" => "to end the program, `jump` to a label on a last `nop`",
        "label" => "a label is its name and a `:`",
        "neg" | "negate" | "uminus" => "write `minus d, a`",
        "inc" | "incr" => "write `add d, d, 1`",
        "dec" | "decr" => "write `sub d, d, 1`",
        "addi" | "addu" | "addiu" | "addf" | "fadd" | "iadd" | "plus" => "write `add d, a, b`",
        "subi" | "subu" | "subf" | "fsub" | "isub" => "write `sub d, a, b`",
        "mult" | "muli" | "mulf" | "fmul" | "imul" => "write `mul d, a, b`",
        "divi" | "divf" | "fdiv" | "idiv" | "sdiv" => "write `div d, a, b`",
        "rem" | "srem" | "irem" => "write `mod d, a, b`",
        "min" | "max" | "minu" | "maxu" | "abs" => "compare with `slt`, then branch around a `mov`",
        "xor" | "xori" | "eor" => "write `bxor d, a, b`, which works on bits",
        "andi" => "write `band d, a, b` for bits, or `and d, a, b` for truth values",
        "ori" | "orr" => "write `bor d, a, b` for bits, or `or d, a, b` for truth values",
        "nand" => "write `band` and `bnot` for bits, or `and` and `not` for truth values",
        "nor" => "write `bor` and `bnot` for bits, or `or` and `not` for truth values",
        "sll" | "slli" | "sal" | "lsl" => "write `shl d, a, b`",
        "sra" | "srai" | "sar" | "asr" => "write `shr d, a, b`",
        "srl" | "srli" | "lsr" => "the only right shift is `shr d, a, b`, which keeps the sign",
        "move" | "mv" | "li" | "copy" | "assign" => "write `mov d, a`",
        "load" | "ld" | "lw" | "ldr" => "write `mov d, a`, or through a pointer `mov d, *p`",
        "store" | "st" | "sw" => "write `mov d, a`, or through a pointer `mov *p, a`",
        "la" | "lea" => "write `mov d, &x`",
        "itof" | "i2f" | "inttofloat" => "write `inttofl d, a`",
        "ftoi" | "f2i" | "floattoint" => "write `fltoint d, a`",
        "itoc" | "i2c" | "chr" | "inttochar" => "write `inttoch d, a`",
        "ctoi" | "c2i" | "ord" | "chartoint" => "write `chtoint d, a`",
        "arg" => "write `param a`",
        "write" | "out" | "printi" | "printf" | "printc" => {
            "write `print a`, for a value of any type"
        }
        "writeln" => "write `println a`",
        "prints" | "puts" => "`print` takes one char at a time; loop over the array",
        "read" | "in" | "input" | "scan" | "scand" | "scans" => {
            "use `scani` for an int, `scanf` for a float, or `scanc` for a char"
        }
        "malloc" | "alloc" | "new" => "write `mema d, COUNT`",
        "free" => "write `memf a`",
        "noop" => "write `nop`",
        "double" | "long" | "short" | "bool" => "the types are `char`, `int` and `float`",
        "string" => "a string is an array of chars: `char s[] = \"text\"`",
        _ => return None,
    })
}
