//! Which functions use which names, so that a new definition can say who still has the old one.

use std::collections::{BTreeMap, BTreeSet};

use crate::text::diagnostic::quote;

/// A name that an entry defines.
pub(super) struct Definition {
    pub name: String,
    /// The other names of the outermost scope that its code uses. A variable has none.
    pub uses: BTreeSet<String>,
}

#[derive(Debug, Default)]
pub(super) struct Users {
    /// For each name, the functions that use any of its definitions.
    by_name: BTreeMap<String, BTreeSet<String>>,
    /// For each function, what it uses.
    uses: BTreeMap<String, BTreeSet<String>>,
}

impl Users {
    /// Takes the definitions of an entry. Returns a remark on each that leaves an old one in use.
    pub fn define(&mut self, definitions: &[Definition]) -> Vec<String> {
        // A function that is itself defined again has no use for anything old.
        for definition in definitions {
            for used in self.uses.remove(&definition.name).unwrap_or_default() {
                self.by_name.entry(used).or_default().remove(&definition.name);
            }
        }
        let mut remarks = Vec::new();
        for definition in definitions {
            if let Some(users) = self.by_name.get(&definition.name)
                && !users.is_empty()
            {
                remarks.push(remark(&definition.name, users));
            }
        }
        for Definition { name, uses } in definitions {
            for used in uses {
                self.by_name.entry(used.clone()).or_default().insert(name.clone());
            }
            self.uses.insert(name.clone(), uses.clone());
        }
        remarks
    }
}

fn remark(name: &str, users: &BTreeSet<String>) -> String {
    const MOST_NAMED: usize = 10;

    let mut names: Vec<String> = users.iter().take(MOST_NAMED).map(|user| quote(user)).collect();
    if users.len() > MOST_NAMED {
        names.push(format!("{} more", users.len() - MOST_NAMED));
    }
    let old = quote(name);
    let last = names.pop().unwrap_or_default();
    if names.is_empty() {
        return format!("{last} still uses the old {old}, until you enter it again");
    }
    format!("{} and {last} still use the old {old}, until you enter them again", names.join(", "))
}
