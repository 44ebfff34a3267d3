//! Functions, the built-ins, and calls.

use rustc_hash::FxHashMap;
use tacvm_vm::Span;

use super::{Assigned, Ifj22, Node, Rule};
use crate::check::{Checker, Usage};
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Builtin, Expr, ExprKind, Function, Kind, Kinds, SymbolId, SymbolKind, Type};

const BAD_DEFINITION: u8 = 3;
const BAD_ARGUMENTS: u8 = 4;
const OTHER_ERROR: u8 = 8;

/// Who calls whom.
#[derive(Default)]
pub(super) struct Calls {
    callers: FxHashMap<SymbolId, Vec<SymbolId>>,
    from_main: Vec<(SymbolId, Span)>,
}

pub(super) fn predefine(checker: &mut Checker) -> FxHashMap<SymbolId, Builtin> {
    use Kinds as K;
    let builtins: [(&str, &[Kinds], Kinds, Builtin); 11] = [
        ("reads", &[], K::TEXT.or(K::NULL), Builtin::Read(Kind::Text)),
        ("readi", &[], K::LONG.or(K::NULL), Builtin::Read(Kind::Long)),
        ("readf", &[], K::DOUBLE.or(K::NULL), Builtin::Read(Kind::Double)),
        ("write", &[], K::NULL, Builtin::Write),
        ("floatval", &[K::NUMBER.or(K::NULL)], K::DOUBLE, Builtin::To(Kind::Double)),
        ("intval", &[K::NUMBER.or(K::NULL)], K::LONG, Builtin::To(Kind::Long)),
        ("strval", &[K::TEXT.or(K::NULL)], K::TEXT, Builtin::To(Kind::Text)),
        ("strlen", &[K::TEXT], K::LONG, Builtin::Length),
        ("substring", &[K::TEXT, K::LONG, K::LONG], K::TEXT.or(K::NULL), Builtin::Substring),
        ("ord", &[K::TEXT], K::LONG, Builtin::FirstByte),
        ("chr", &[K::LONG], K::TEXT, Builtin::ByteText),
    ];
    let declare = |(name, parameters, result, builtin): (&str, &[Kinds], Kinds, Builtin)| {
        let parameters: Vec<Type> = parameters.iter().copied().map(Type::Dynamic).collect();
        (checker.predefine(name, &parameters, Type::Dynamic(result)), builtin)
    };
    builtins.into_iter().map(declare).collect()
}

impl Ifj22<'_> {
    /// Declares a function and its parameters.
    pub(super) fn declare(&mut self, function: Node) -> SymbolId {
        self.checker.status = Some(BAD_DEFINITION);
        let symbol = self.checker.declare(
            function.get(Rule::name),
            SymbolKind::Function,
            written_type(function),
        );
        self.checker.status = Some(OTHER_ERROR);
        self.checker.enter_function(symbol);
        for parameter in function.get(Rule::parameters).children() {
            self.checker.declare(
                parameter.get(Rule::variable),
                SymbolKind::Parameter,
                written_type(parameter),
            );
        }
        self.checker.leave_function(function.span());
        symbol
    }

    /// Checks the statements of a function's block, or of the whole program.
    pub(super) fn function(&mut self, symbol: SymbolId, block: Node, extent: Span) -> Function {
        self.checker.enter_function(symbol);
        self.assigned = Assigned::default();
        for parameter in self.checker.symbol(symbol).parameters.clone() {
            self.checker.scopes.reveal(parameter);
            self.assigned.insert(parameter);
        }
        let body = self.statements(block);
        self.warn_of_unassigned();
        self.checker.leave_function(block.span());
        let end = if symbol == self.main { None } else { Some(block.end()) };
        Function {
            symbol,
            body,
            extent,
            end,
            must_return: self.checker.symbol(symbol).ty != Type::Void,
        }
    }

    pub(super) fn call(&mut self, node: Node) -> Expr {
        let (name, span) = (node.child(0), node.child(0).span());
        let arguments: Vec<Expr> =
            node.child(1).children().map(|argument| self.expression(argument)).collect();
        let Some(function) = self.checker.scopes.lookup(name.text()) else {
            let hint = self.checker.hint_for(name, Usage::Function);
            let error =
                Diagnostic::error(span, format!("there is no function {}", quote(name.text())));
            return self.checker.reject(error.maybe_hint(hint).status(BAD_DEFINITION), arguments);
        };
        self.checker.scopes.note_use(function, span);
        let builtin = self.builtins.get(&function).copied();
        match self.checker.scopes.function {
            Some(caller) if caller != self.main => {
                self.calls.callers.entry(function).or_default().push(caller)
            }
            _ => self.calls.from_main.push((function, span)),
        }
        self.checker.status = Some(BAD_ARGUMENTS);
        if builtin != Some(Builtin::Write) && self.checker.callee(name, arguments.len()).is_none() {
            return Expr::error(span, arguments);
        }
        let kind = builtin
            .map_or(ExprKind::Call(function), |builtin| ExprKind::Builtin(function, builtin));
        Expr::new(kind, Type::Dynamic(self.checker.symbol(function).ty.kinds()), span, arguments)
    }

    /// A call in the main body needs every function that it can reach to be defined above it.
    pub(super) fn check_order_of_definitions(&mut self) {
        let symbols = &self.checker.scopes.symbols;
        // Going up from the last function, each is the latest that its unmarked callers reach.
        let mut latest_reached = FxHashMap::default();
        for (latest, _) in
            symbols.iter().rev().filter(|(_, symbol)| symbol.kind == SymbolKind::Function)
        {
            let mut pending = vec![latest];
            while let Some(function) = pending.pop() {
                latest_reached.entry(function).or_insert_with(|| {
                    pending.extend(self.calls.callers.get(&function).into_iter().flatten());
                    latest
                });
            }
        }
        for &(callee, span) in &self.calls.from_main {
            let latest = &symbols[latest_reached[&callee]];
            if let Some(definition) = latest.declaration()
                && definition.start > span.start
            {
                let error = Diagnostic::error(
                    span,
                    format!(
                        "this call needs {}, which is defined further down",
                        quote(&latest.name)
                    ),
                );
                let error = error
                    .related(definition, "defined here")
                    .hint("move the definition above the call");
                self.checker.diagnostics.push(error.status(BAD_DEFINITION));
            }
        }
    }
}

/// The type of a parameter, or the result of a function.
fn written_type(declaration: Node) -> Type {
    let Some(written) = declaration.find(Rule::type_name).map(Node::text) else {
        return Type::Void;
    };
    let kind = Kinds::ANY.iter().filter(|kind| kind.name() == written.trim_start_matches('?'));
    Type::Dynamic(
        kind.map(Kinds::of)
            .fold(if written.starts_with('?') { Kinds::NULL } else { Kinds::NONE }, Kinds::or),
    )
}
