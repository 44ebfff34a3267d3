//! What each pass does, in one sentence for a student.

pub(super) fn of(pass: &str) -> Option<&'static str> {
    let summary = match pass {
        "borrow" => "Stops counting references to what the caller keeps alive anyway.",
        "dead-code" => {
            "Removes instructions whose results nothing reads, and computes a value straight into \
             the place that it was copied to."
        }
        "division" => {
            "Turns a division that only serves to find a remainder into a cheaper instruction."
        }
        "fixed-copies" => {
            "Replaces a variable that is set only once, to a constant or a copy, with that value."
        }
        "infer-types" => {
            "Works out the types of values, so that instructions need not check them as they run."
        }
        "inline" => "Replaces a call of a small function with a copy of its body.",
        "invert-loops" => "Copies a loop's test to its bottom, which saves a jump each time round.",
        "lend" => {
            "Stops counting references for a variable that walks along a list which another keeps \
             alive."
        }
        "propagate" => {
            "Puts known constants and copies in place of variables, works out what is then \
             constant, and reuses results that were computed before."
        }
        "split-boxes" => {
            "Gives each separate use of a list variable its own name, so that each can be \
             optimised alone."
        }
        "thread-jumps" => {
            "Sends each jump straight to where it would end up, and removes code that nothing \
             reaches."
        }
        "unbox" => "Uses a list's cells directly where nothing changes that list in place.",
        _ => return None,
    };
    Some(summary)
}
