//! Generates well-typed C-IPL programs with lists, aliases, calls, recursion and loops.
//!
//! Most of them finish. Some fault, by design, so that faults are compared too.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Float,
    Ints,
    Floats,
}
use Type::*;

const TYPES: [Type; 6] = [Int, Int, Float, Ints, Ints, Floats];

impl Type {
    fn name(self) -> &'static str {
        ["int", "float", "int list", "float list"][self as usize]
    }

    fn is_number(self) -> bool {
        matches!(self, Int | Float)
    }

    fn element(self) -> Self {
        if self == Ints { Int } else { Float }
    }
}

#[derive(Clone)]
struct Function {
    name: String,
    parameters: Vec<Type>,
    result: Type,
}

struct Generator {
    rng: Rng,
    variables: Vec<(String, Type)>,
    functions: Vec<Function>,
    names: usize,
    /// Without `%`, the optimiser can do without list objects. Both kinds of program matter.
    pops: bool,
    /// The function being written, while it may call itself.
    current: Option<Function>,
}

pub fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let pops = rng.bool();
    let mut generator = Generator {
        rng,
        variables: Vec::new(),
        functions: Vec::new(),
        names: 0,
        pops,
        current: None,
    };
    let mut text = String::from("int fuel;\n");
    for ty in TYPES {
        text += &generator.declare(ty);
    }
    for _ in 0..generator.rng.usize(2..7) {
        text += &generator.function();
    }
    let body: String = (0..4).map(|_| generator.block(3, Int)).collect();
    let finale: String =
        generator.variables.clone().iter().map(|(name, ty)| generator.show(name, *ty)).collect();
    // `main` does not return early, so that it shows the globals.
    format!(
        "{text}int main() {{\nfuel = 6;\n{}{finale}return 0;\n}}\n",
        body.replace("return ", "")
    )
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn declare(&mut self, ty: Type) -> String {
        let name = self.name("v");
        self.variables.push((name.clone(), ty));
        format!("{} {name};\n", ty.name())
    }

    fn variable(&mut self, ty: Type) -> String {
        let names: Vec<String> = self
            .variables
            .iter()
            .filter(|variable| variable.1 == ty)
            .map(|variable| variable.0.clone())
            .collect();
        // Favour the latest, which are the locals.
        names[self.rng.usize(..names.len()).max(self.rng.usize(..names.len()))].clone()
    }

    fn function(&mut self) -> String {
        let outer = self.variables.len();
        let is_mappable = self.rng.bool();
        let types = if is_mappable { &TYPES[..3] } else { &TYPES[..] };
        let parameters: Vec<Type> = (0..if is_mappable { 1 } else { self.rng.usize(..4) })
            .map(|_| self.pick(types))
            .collect();
        let function = Function { name: self.name("f"), result: self.pick(types), parameters };
        let header: Vec<String> =
            function.parameters.iter().map(|&ty| self.declare(ty).replace(";\n", "")).collect();

        self.current = Some(function.clone());
        let body =
            if self.rng.u8(..3) == 0 { String::new() } else { self.block(2, function.result) };
        let result = self.expression(function.result, 2);
        self.current = None;
        self.variables.truncate(outer);
        let text = format!(
            "{} {}({}) {{\n{body}return {result};\n}}\n",
            function.result.name(),
            function.name,
            header.join(", ")
        );
        self.functions.push(function);
        text
    }

    fn block(&mut self, depth: u32, result: Type) -> String {
        let outer = self.variables.len();
        let statements: String =
            (0..self.rng.usize(1..6)).map(|_| self.statement(depth, result)).collect();
        self.variables.truncate(outer);
        format!("{{\n{statements}}}\n")
    }

    fn statement(&mut self, depth: u32, result: Type) -> String {
        let (ty, list) = (self.pick(&TYPES), self.pick(&[Ints, Floats]));
        match self.rng.u8(..if depth == 0 { 9 } else { 16 }) {
            0 => self.declare(ty),
            1..=4 => format!("{} = {};\n", self.variable(ty), self.expression(ty, 3)),
            5 => format!("writeln({});\n", self.number(3)),
            6 => {
                let name = self.variable(ty);
                self.show(&name, ty)
            }
            7 if self.pops => format!("if ({0}) %{0};\n", self.variable(list)),
            7 => format!("read({});\n", self.variable(Int)),
            8 => format!("{};\n", self.expression(ty, 2)),
            9 => format!("if ({}) {}", self.expression(ty, 2), self.block(depth - 1, result)),
            10 => format!(
                "if ({}) {}else {}",
                self.number(2),
                self.block(depth - 1, result),
                self.block(depth - 1, result)
            ),
            11 | 12 => {
                let (counter, rounds) = (self.name("i"), self.rng.u8(..5));
                let header = format!(
                    "int {counter};\nfor ({counter} = 0; {counter} < {rounds}; {counter} = {counter} + 1)"
                );
                format!("{header} {}", self.block(depth - 1, result))
            }
            13 => {
                let (rest, start, sum) =
                    (self.name("rest"), self.expression(list, 1), self.variable(list.element()));
                let body = self.block(0, result);
                format!(
                    "{} {rest};\nfor ({rest} = {start}; {rest} != NIL; {rest} = !{rest}) {{\n{sum} = {sum} + ?{rest};\n{body}}}\n",
                    list.name()
                )
            }
            14 if let Some(function) = self.current.clone() => {
                format!(
                    "if (fuel > 0) {{\nfuel = fuel - 1;\n{} = {};\n}}\n",
                    self.variable(function.result),
                    self.call(&function, 1)
                )
            }
            _ => format!("if ({}) return {};\n", self.number(2), self.expression(result, 2)),
        }
    }

    fn show(&mut self, name: &str, ty: Type) -> String {
        if ty.is_number() {
            return format!("writeln({name});\n");
        }
        let rest = self.name("rest");
        format!(
            "{} {rest};\nfor ({rest} = {name}; {rest}; {rest} = !{rest}) {{ write(?{rest}); write(\" \"); }}\nwriteln(\"]\");\n",
            ty.name()
        )
    }

    fn number(&mut self, depth: u32) -> String {
        let ty = self.pick(&TYPES[..3]);
        self.expression(ty, depth)
    }

    fn call(&mut self, function: &Function, depth: u32) -> String {
        let arguments: Vec<String> = function
            .parameters
            .iter()
            .map(|&ty| if ty.is_number() { self.number(depth) } else { self.expression(ty, depth) })
            .collect();
        format!("{}({})", function.name, arguments.join(", "))
    }

    fn function_where(&mut self, suits: impl Fn(&Function) -> bool) -> Option<Function> {
        let suitable: Vec<Function> =
            self.functions.iter().filter(|function| suits(function)).cloned().collect();
        (!suitable.is_empty()).then(|| self.pick(&suitable))
    }

    /// An expression of exactly this type.
    fn expression(&mut self, ty: Type, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        match self.rng.u8(..10) {
            0 => self.leaf(ty),
            1 => format!("({} = {})", self.variable(ty), self.expression(ty, depth)),
            2 | 3 if let Some(function) = self.function_where(|function| function.result == ty) => {
                self.call(&function, depth)
            }
            _ if ty.is_number() => self.arithmetic(ty, depth),
            _ => self.list(ty, depth),
        }
    }

    fn leaf(&mut self, ty: Type) -> String {
        match (ty, self.rng.u8(..3)) {
            (Int, 0) => self
                .pick(&[
                    "0",
                    "1",
                    "2",
                    "3",
                    "7",
                    "8",
                    "100",
                    "(-1)",
                    "(-4)",
                    "65537",
                    "2147483647",
                    "(-2147483648)",
                ])
                .to_owned(),
            (Float, 0) => {
                self.pick(&["0.0", "1.0", "2.0", "0.1", "(-2.5)", "1e10", "3e38"]).to_owned()
            }
            (Ints, 0) => self.pick(&["(1 : 2 : 3 : NIL)", "(5 : NIL)"]).to_owned(),
            _ => self.variable(ty),
        }
    }

    fn arithmetic(&mut self, ty: Type, depth: u32) -> String {
        let list = if ty == Int { Ints } else { Floats };
        let left = self.expression(ty, depth);
        let right = if ty == Int { self.expression(Int, depth) } else { self.number(depth) };
        match self.rng.u8(..if ty == Int { 13 } else { 8 }) {
            0..=3 => format!("({left} {} {right})", self.pick(&["+", "-", "*"])),
            4 if ty == Float || self.rng.u8(..20) == 0 => format!("({left} / {right})"),
            4 => format!(
                "({left} / {})",
                self.pick(&[
                    "1",
                    "2",
                    "3",
                    "4",
                    "7",
                    "10",
                    "(-1)",
                    "(-2)",
                    "(-5)",
                    "65537",
                    "(-2147483648)"
                ])
            ),
            5 => format!("(-{left})"),
            6 if self.rng.u8(..30) == 0 => format!("?{}", self.variable(list)),
            6 | 7 => format!("?!({left} : {right} : {})", self.variable(list)),
            8 => format!(
                "({0} - {0} / {1} * {1} {2})",
                self.variable(Int),
                self.pick(&["2", "3", "8", "(-4)"]),
                self.pick(&["", "== 0"])
            ),
            9 | 10 => format!(
                "({} {} {})",
                self.number(depth),
                self.pick(&["<", "<=", ">", ">=", "==", "!="]),
                self.number(depth)
            ),
            11 => {
                format!("(!{left} {} {})", self.pick(&["&&", "||"]), self.expression(Floats, depth))
            }
            _ => format!("({} {} NIL)", self.expression(Ints, depth), self.pick(&["==", "!="])),
        }
    }

    fn list(&mut self, ty: Type, depth: u32) -> String {
        let is_mappable = |function: &Function| {
            matches!(function.parameters[..], [Int | Float]) && function.result.is_number()
        };
        let (element, rest) = (self.expression(ty.element(), depth), self.expression(ty, depth));
        match self.rng.u8(..8) {
            0 if let Some(map) = self.function_where(|function| {
                is_mappable(function) && function.result == ty.element()
            }) =>
            {
                let source = self.pick(&[Ints, Floats]);
                format!("({} >> {})", map.name, self.expression(source, depth))
            }
            1 if let Some(filter) = self.function_where(is_mappable) => {
                format!("({} << {rest})", filter.name)
            }
            2 => format!("(!({element} : {rest}))"),
            3 if self.pops => format!("(%({} = {element} : {rest}))", self.variable(ty)),
            4 => format!("({element} : NIL)"),
            _ => format!("({element} : {rest})"),
        }
    }
}
