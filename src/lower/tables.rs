//! Tables.
//!
//! A table is an array of its columns, and the columns' names are only in its type. Code that needs
//! every name goes into a helper function, which is made once for each table. Otherwise the code
//! would grow with columns times uses.

use std::sync::Arc;

use tacvm_vm::ir::{Builder, FunctionId, Op, Operand, Relation};

use super::{ARRAY, INT, Lowerer, TEXT};
use crate::tree::Type;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Helper {
    /// Takes a name, and returns the index of that column.
    FindColumn,
    /// Takes the table, and writes it.
    WriteTable,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct HelperKey {
    helper: Helper,
    /// Where the column names are stored. That tells tables apart without comparing every name.
    names_address: usize,
}

impl Lowerer<'_> {
    /// The index of the column with a name. A constant name is looked up while compiling.
    pub(super) fn column_index(&mut self, table: &Type, name: Operand) -> Operand {
        let Type::Table(_, names) = table else { unreachable!("{table:?} has no columns") };
        if let Operand::Const(known) = name {
            for (index, column) in names.iter().enumerate() {
                if self.module.add_text(column) == known {
                    return Operand::int(index as i32);
                }
            }
        }
        let find = self.helper(Helper::FindColumn, names, |lowerer, wanted| {
            lowerer.find_column_body(names, wanted);
        });
        self.code.compute(Op::Call(find), INT, &[name])
    }

    /// ```text
    /// if wanted == "first name": return 0
    /// if wanted == "second name": return 1
    /// fault
    /// ```
    fn find_column_body(&mut self, names: &[Vec<u8>], wanted: Operand) {
        for (index, name) in names.iter().enumerate() {
            let name = self.module.add_text(name).into();
            let found = self.code.label();
            let next = self.code.label();
            self.code.branch(Relation::Eq, TEXT, [wanted, name], found, next);
            self.code.place(found);
            self.code.perform(Op::Return, INT, &[Operand::int(index as i32)]);
            self.code.place(next);
        }
        // No text differs from itself, so this always faults. Unlike `Op::Fail`, it has an operand
        // for the message to show.
        let failure = self.module.add_failure("the table has no column \"{0}\"", None);
        self.code.perform(Op::Require(Relation::Ne, failure), TEXT, &[wanted, wanted]);
        self.code.perform(Op::Return, INT, &[Operand::ZERO]);
    }

    pub(super) fn write_table(
        &mut self,
        table: Operand,
        element: &Type,
        names: &Arc<Vec<Vec<u8>>>,
    ) {
        let write = self.helper(Helper::WriteTable, names, |lowerer, table| {
            lowerer.write_table_body(table, element, names);
        });
        self.code.perform(Op::Call(write), INT, &[table]);
    }

    /// Writes a line such as `name: [1, 2]` for each column.
    fn write_table_body(&mut self, table: Operand, element: &Type, names: &[Vec<u8>]) {
        for (index, name) in names.iter().enumerate() {
            self.print_text(&[name.as_slice(), b": "].concat());
            let column =
                self.code.compute(Op::Element, ARRAY, &[table, Operand::int(index as i32)]);
            self.print_array(column, element);
            self.print_text(b"\n");
        }
        self.code.perform(Op::Return, INT, &[]);
    }

    /// The helper for the table with these column names. The first time, `body` gets the helper's
    /// parameter and makes its code. A helper has no source, so call traces leave it out.
    fn helper(
        &mut self,
        helper: Helper,
        names: &Arc<Vec<Vec<u8>>>,
        body: impl FnOnce(&mut Self, Operand),
    ) -> FunctionId {
        let key = HelperKey { helper, names_address: Arc::as_ptr(names).addr() };
        if let Some(&id) = self.helpers.get(&key) {
            return id;
        }
        let number = self.helpers.len();
        let mut code;
        let argument = match helper {
            Helper::FindColumn => {
                code = Builder::without_source(&format!("find_column{number}"), Some(INT));
                code.parameter("argument", TEXT)
            }
            Helper::WriteTable => {
                code = Builder::without_source(&format!("write_table{number}"), None);
                code.parameter("argument", ARRAY)
            }
        };
        let id = self.module.declare_function();
        let caller = std::mem::replace(&mut self.code, code);
        body(self, argument.into());
        let code = std::mem::replace(&mut self.code, caller);
        self.module.define_function(id, code.finish());
        self.helpers.insert(key, id);
        id
    }
}
