//! An entry of the REPL, or an expression for the debugger.
//!
//! Its statements are a piece of the main body, whose variables outlive it. So they belong to no
//! function, and since any later entry may assign them, they can hold anything.

use super::types::type_name;
use super::{Assigned, Ifj22, Node, Rule, infer};
use crate::check::Scopes;
use crate::languages::repl::{CompiledEntries, Entries, ReplRules, c_parameters};
use crate::syntax::{self, Grammar};
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Diagnostics, quote};
use crate::tree::{
    Expr, Function, Goal, Item, Kinds, Origin, Stmt, StmtKind, Symbol, SymbolKind, Symbols, Tree,
    Type,
};

pub(super) const REPL: ReplRules = ReplRules {
    history_name: "ifj22",
    introduction: "Enter functions and statements; the prolog is not needed. \
                   An expression with no `;` shows its value.\n",
    keywords: || Rule::KEYWORDS.to_vec(),
    entries: Entries::Compiled(CompiledEntries {
        check,
        parse: |source| syntax::completeness(source, Rule::entry),
        signature,
        else_may_follow: true,
        block_openers: &["{"],
        block_closers: &["}"],
        comment_opener: "/*",
    }),
};

/// `entry = (open_tag prolog)? (answer | ";" | function | statement)* epilog?`
fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::entry, diagnostics);
    let entry = syntax.root();
    let first_new = scopes.symbols.count();
    let main = scopes.add_hidden("{main}", Origin::Predefined, SymbolKind::Function, Type::Void);
    let mut ifj22 = Ifj22::new(source, &syntax, main, scopes, diagnostics);

    ifj22.conceal_variables();
    let mut functions = ifj22.functions(entry);
    ifj22.reveal_globals();

    ifj22.assigned = Assigned::default();
    let mut body = ifj22.statements(entry);
    let answer = entry.find(Rule::answer).map(|answer| ifj22.answer(answer));
    let has_answer = answer.is_some();
    // Inference walks functions, so for a moment the statements and the answer make one.
    body.extend(answer.map(|value| Stmt::implied(StmtKind::Evaluate(value))));
    functions.push(Function {
        symbol: main,
        body,
        extent: entry.extent(),
        end: None,
        must_return: false,
    });
    ifj22.check_order_of_definitions();
    let typing = ifj22.typing();

    for id in scopes.symbols.after(first_new) {
        let symbol = &mut scopes.symbols[id];
        if symbol.is_variable() && symbol.owner.is_none() {
            symbol.held = infer::every_kind(source).or(Kinds::UNSET);
        }
    }
    infer::annotate(&mut functions, &mut scopes.symbols, source);

    let mut body = functions.pop().map(|main| main.body).unwrap_or_default();
    let mut goal = Goal::Nothing;
    if has_answer && let Some(Stmt { kind: StmtKind::Evaluate(value), .. }) = body.pop() {
        goal = Goal::Answer(value);
    }
    let mut items: Vec<Item> = functions.into_iter().map(Item::Function).collect();
    items.extend(body.into_iter().map(Item::Statement));
    Tree { items, goal, typing }
}

impl Ifj22<'_> {
    /// A function sees a variable of the earlier entries only through `global`.
    fn conceal_variables(&mut self) {
        let scopes = &mut self.checker.scopes;
        let names: Vec<String> = scopes.visible_names().map(str::to_owned).collect();
        for name in names {
            if let Some(id) = scopes.lookup(&name)
                && scopes.symbols[id].is_variable()
            {
                scopes.conceal(id);
                self.globals.insert(name, id);
            }
        }
    }

    /// `answer = call | expression`. A name alone is parsed too, or it would wait for its `(`.
    fn answer(&mut self, answer: Node) -> Expr {
        if answer.is_broken() {
            return Expr::error(answer.span(), []);
        }
        if let Some(name) = answer.find(Rule::name) {
            let error =
                Diagnostic::error(name.span(), format!("{} has no value", quote(name.text())));
            let hint = "a variable starts with `$`, and a call ends with brackets";
            return self.checker.reject(error.hint(hint), []);
        }
        let mut value = self.expression(answer.inner());
        // A program of the base language cannot keep the result of a comparison, but we can show it.
        if value.ty == Type::Bool {
            value.ty = Type::Dynamic(Kinds::BOOL);
        }
        value
    }
}

/// `function half(int $n): float`
fn signature(function: &Symbol, symbols: &Symbols) -> String {
    let parameters = c_parameters(function, symbols, type_name);
    format!("function {}({parameters}): {}", function.name, type_name(&function.ty))
}
