//! What `:help` says of each instruction.

struct Topic {
    /// The instruction with its operands. Its first word is its name.
    form: &'static str,
    effect: &'static str,
}

const fn topic(form: &'static str, effect: &'static str) -> Topic {
    Topic { form, effect }
}

const OPERANDS: &str =
    "d is a variable, #n or $n; a and b are any operand; t is a label or an address";

const TOPICS: &[Topic] = &[
    topic("add d, a, b", "d = a + b. Ints wrap"),
    topic("sub d, a, b", "d = a - b. Ints wrap"),
    topic("mul d, a, b", "d = a * b. Ints wrap"),
    topic(
        "div d, a, b",
        "d = a / b. An int quotient is truncated, and dividing an int by 0 is a fault",
    ),
    topic("minus d, a", "d = -a"),
    topic("mod d, a, b", "d = the remainder of a / b, on ints"),
    topic("seq d, a, b", "d = 1 if a equals b, else 0"),
    topic("slt d, a, b", "d = 1 if a < b, else 0"),
    topic("sleq d, a, b", "d = 1 if a <= b, else 0"),
    topic("and d, a, b", "d = 1 if neither a nor b is zero, else 0"),
    topic("or d, a, b", "d = 0 if both a and b are zero, else 1"),
    topic("not d, a", "d = 1 if a is zero, else 0"),
    topic("band d, a, b", "d = the bits that both of the ints a and b have"),
    topic("bor d, a, b", "d = the bits that either of the ints a and b has"),
    topic("bxor d, a, b", "d = the bits that just one of the ints a and b has"),
    topic("bnot d, a", "d = the int a with every bit flipped"),
    topic("shl d, a, b", "d = the int a shifted left by b bits"),
    topic("shr d, a, b", "d = the int a shifted right by b bits"),
    topic("chtoint d, a", "d = the char a as an int"),
    topic("chtofl d, a", "d = the char a as a float"),
    topic("inttoch d, a", "d = the int a as a char"),
    topic("inttofl d, a", "d = the int a as a float"),
    topic("fltoch d, a", "d = the float a as a char"),
    topic("fltoint d, a", "d = the float a as an int, without its fraction"),
    topic("mov d, a", "d = a. Either side may be *p or p[i], and a may be the address &x"),
    topic("jump t", "goes to t"),
    topic("brz t, a", "goes to t if a is zero"),
    topic("brnz t, a", "goes to t if a is not zero"),
    topic("push a", "puts a on top of the stack"),
    topic("param a", "puts a on top of the stack, as an argument for the next `call`"),
    topic("pop d", "takes the top of the stack into d"),
    topic(
        "call t, N",
        "calls t, with the top N cells of the stack as #0 and up. N is 0 if left out",
    ),
    topic("return a", "drops the frame and goes back. If there is an a, the caller can `pop` it"),
    topic("print a", "prints a char as its byte, an int in decimal, a float as %g, an addr in hex"),
    topic("println a", "prints a as `print` does, and then a line end. a may be left out"),
    topic("scanc d", "skips white space, and reads a char into d; 0 if there is none"),
    topic("scani d", "skips white space, and reads an int into d; 0 if there is none"),
    topic("scanf d", "skips white space, and reads a float into d; 0 if there is none"),
    topic(
        "mema d, a",
        "allocates a block of a cells on the heap. d = its address, or 0 if there is no room",
    ),
    topic("memf a", "frees the block whose address is a"),
    topic("rand d", "d = an int from 0 to 2147483646"),
    topic("nop", "does nothing"),
];

pub(super) fn describe(instruction: &str) -> Option<String> {
    let is_named = |topic: &&Topic| topic.form.split(' ').next() == Some(instruction);
    let Topic { form, effect } = TOPICS.iter().find(is_named)?;
    if *form == instruction {
        return Some(format!("{form}\n  {effect}\n"));
    }
    Some(format!("{form}\n  {effect}\n  ({OPERANDS})\n"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_instruction_is_described() {
        let types = ["char", "int", "float"];
        for word in tacvm_vm::tac::reserved_words().filter(|word| !types.contains(word)) {
            assert!(super::describe(word).is_some(), "{word}");
        }
    }
}
