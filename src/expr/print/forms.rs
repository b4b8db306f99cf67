//! Functions and forms, as a mathematician writes them.

use super::{Level, Piece, Printer};
use crate::expr::ast::{Expr, Kind};

/// Calls of one argument that have a notation of their own: the name, then Typst, then LaTeX.
const NOTATIONS: [(&str, &str, &str, Level); 8] = [
    ("sqrt", "sqrt(@1)", "\\sqrt{@1}", Level::Factor),
    ("cbrt", "root(3, @1)", "\\sqrt[3]{@1}", Level::Factor),
    ("abs", "abs(@1)", "\\left|@1\\right|", Level::Atom),
    ("floor", "floor(@1)", "\\left\\lfloor @1\\right\\rfloor", Level::Atom),
    ("ceil", "ceil(@1)", "\\left\\lceil @1\\right\\rceil", Level::Atom),
    ("trace", "tr J(@1)", "\\operatorname{tr} J(@1)", Level::Factor),
    ("det", "det J(@1)", "\\det J(@1)", Level::Factor),
    ("reproduction", "cal(R)_0 (@1)", "\\mathcal{R}_0(@1)", Level::Atom),
];

impl Printer<'_> {
    pub(super) fn form(&self, name: &str, arguments: &[Expr]) -> Piece {
        match (name, arguments) {
            (_, [only]) if let Some((_, typst, latex, level)) = NOTATIONS.iter().find(|row| row.0 == name) => {
                level.of(self.fill(typst, latex, &[&self.expr(only)]))
            }
            ("if", [_, _, _]) => self.cases(arguments),
            ("diff", [function, variable]) => self.partial(function, variable),
            ("rate", [function]) => self.derivative(function, |of| self.in_time(of)),
            ("at", [equilibrium, function]) => {
                let parts = [&*self.expr(function), &self.expr(equilibrium)];
                Level::Factor.of(self.fill("[@1]_(@2)", "\\left[@1\\right]_{@2}", &parts))
            }
            ("charpoly", [equilibrium, power]) => {
                let parts = [&*self.expr(power), &self.expr(equilibrium)];
                let typst = "op(\"coeff\")_(lambda^(@1)) det(lambda bold(upright(I)) - J(@2))";
                let latex = "\\operatorname{coeff}_{\\lambda^{@1}} \\det(\\lambda \\mathbf{I} - J(@2))";
                Level::Sum.of(self.fill(typst, latex, &parts))
            }
            ("count", [condition]) => {
                let parts = [&*self.quoted(&self.word("equilibria")), &self.expr(condition)];
                Level::Factor.of(self.fill("\\#{@1 : @2}", "\\#\\left\\{@1 : @2\\right\\}", &parts))
            }
            ("maximum" | "root" | "integral", [body, variable, low, high]) => {
                self.over(name, body, variable, [low, high])
            }
            _ => self.function(name, arguments),
        }
    }

    fn function(&self, name: &str, arguments: &[Expr]) -> Piece {
        let usual = match name {
            "log" => "ln".into(),
            "sign" => "sgn".into(),
            "asin" | "acos" | "atan" => format!("arc{}", &name[1..]),
            "asinh" | "acosh" | "atanh" => format!("ar{}", &name[1..]),
            _ => name.replace('_', " "),
        };
        let operator = match name {
            "log10" => self.pick("log_10", "\\log_{10}").into(),
            _ => self.fill("op(\"@1\")", "\\operatorname{@1}", &[&usual]),
        };
        if arguments.is_empty() {
            return Level::Atom.of(operator);
        }
        self.applied(&operator, &arguments.iter().map(|argument| self.expr(argument)).collect::<Vec<_>>().join(", "))
    }

    /// The derivative in time of what is printed as `of`.
    pub(super) fn in_time(&self, of: &str) -> Piece {
        let differential = |of: &str| self.fill("dif @1", "\\mathrm{d} @1", &[of]);
        self.fraction(&differential(of), &differential("t"))
    }

    /// Nested calls of `diff` are one derivative of higher order.
    fn partial<'e>(&self, mut function: &'e Expr, variable: &'e Expr) -> Piece {
        let mut variables = vec![self.at_least(Level::Atom, variable)];
        while let Kind::Call(name, arguments) = &function.kind
            && let ("diff", [inner, variable]) = (name.as_str(), &arguments[..])
        {
            variables.push(self.at_least(Level::Atom, variable));
            function = inner;
        }
        let raised = |base: &str, power: usize| match power {
            1 => base.into(),
            _ => self.fill("@1^(@2)", "@1^{@2}", &[base, &power.to_string()]),
        };
        let sign = self.pick("partial", "\\partial");
        let runs = variables.chunk_by(|a, b| a == b).map(|run| format!("{sign} {}", raised(&run[0], run.len())));
        let below = runs.collect::<Vec<_>>().join(" ");
        self.derivative(function, |of| self.fraction(&format!("{} {of}", raised(sign, variables.len())), &below))
    }

    /// A lone name goes above the bar, and anything longer after the fraction.
    fn derivative(&self, function: &Expr, operator: impl Fn(&str) -> Piece) -> Piece {
        let piece = self.piece(function);
        if matches!(function.kind, Kind::Name(_) | Kind::Prime(_)) && piece.level == Level::Atom {
            return operator(&piece.text);
        }
        Level::Product.of(format!("{} {}", operator("").text, self.brackets(&piece.text)))
    }

    fn over(&self, form: &str, body: &Expr, variable: &Expr, [low, high]: [&Expr; 2]) -> Piece {
        let (typst, latex, level) = match form {
            "integral" => ("integral_(@3)^(@4) @1 dif @2", "\\int_{@3}^{@4} @1 \\,\\mathrm{d} @2", Level::Product),
            "maximum" => ("max_(@3 <= @2 <= @4) @1", "\\max_{@3 \\le @2 \\le @4} @1", Level::Sum),
            _ => ("min {@2 in [@3, @4] : @1 = 0}", "\\min\\left\\{@2 \\in [@3, @4] : @1 = 0\\right\\}", Level::Factor),
        };
        let body = if form == "root" { self.expr(body) } else { self.at_least(Level::Product, body) };
        level.of(self.fill(typst, latex, &[&body, &self.expr(variable), &self.small(low), &self.small(high)]))
    }

    /// A chain of `if` calls is one list of cases.
    fn cases(&self, mut arguments: &[Expr]) -> Piece {
        let mut rows = Vec::new();
        while let [condition, value, other] = arguments {
            let parts = [&*self.expr(value), &self.quoted(&self.word("if")), &self.expr(condition)];
            rows.push(self.fill("@1 & quad @2 space @3", "@1 & @2\\ @3", &parts));
            arguments = match &other.kind {
                Kind::Call(name, nested) if name == "if" => nested,
                _ => {
                    let parts = [&*self.expr(other), &self.quoted(&self.word("otherwise"))];
                    rows.push(self.fill("@1 & quad @2", "@1 & @2", &parts));
                    &[]
                }
            };
        }
        let rows = rows.join(self.pick(", ", " \\\\ "));
        // A brace has no right side, so it is bracketed in a product. In a sum it is closed by its height.
        Level::Sum.of(self.fill("cases(@1)", "\\begin{cases} @1 \\end{cases}", &[&rows]))
    }
}
