//! Reads a crate's modules as tokens, so that paths inside macros are seen too, and resolves their paths.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub type ModulePath = Vec<String>;

#[derive(Default)]
pub struct Crate(BTreeMap<ModulePath, Module>);

/// Without its tests.
#[derive(Default)]
struct Module {
    is_folder: bool,
    children: Vec<String>,
    /// The path behind each imported name.
    imports: BTreeMap<String, Vec<String>>,
    paths: Vec<Vec<String>>,
    /// The types that it gives methods of their own.
    extended: Vec<String>,
}

impl Crate {
    /// `read` gives the text of a file under `src`.
    pub fn read(read: &dyn Fn(&str) -> Option<String>) -> Self {
        let (mut all, mut pending) = (Self::default(), vec![ModulePath::new()]);
        while let Some(path) = pending.pop() {
            let stem = if path.is_empty() { "lib".into() } else { path.join("/") };
            let text = read(&format!("{stem}.rs")).or_else(|| read(&format!("{stem}/mod.rs"))).expect(&stem);
            let mut module = Module::default();
            module.scan(text.parse().unwrap(), true);
            module.is_folder = !module.children.is_empty();
            pending.extend(module.children.iter().map(|child| [&path[..], std::slice::from_ref(child)].concat()));
            all.0.insert(path, module);
        }
        all
    }

    pub fn modules(&self) -> impl Iterator<Item = &ModulePath> {
        self.0.keys()
    }

    /// The modules that define what this one names.
    pub fn used_by(&self, module: &ModulePath) -> BTreeSet<ModulePath> {
        self.0[module].paths.iter().map(|path| self.home(module, path)).collect()
    }

    /// Each type that this module gives methods, and the module that defines it.
    pub fn extended_by(&self, module: &ModulePath) -> Vec<(&String, ModulePath)> {
        self.0[module].extended.iter().map(|name| (name, self.home(module, std::slice::from_ref(name)))).collect()
    }

    pub fn folder_of<'a>(&self, module: &'a ModulePath) -> &'a [String] {
        &module[..module.len() - usize::from(!self.0[module].is_folder && module.len() > 1)]
    }

    /// Follows imports and exports. What another crate defines counts as the importing module's own.
    fn home(&self, from: &[String], path: &[String]) -> ModulePath {
        let Some((first, rest)) = path.split_first() else { return from.into() };
        let module = &self.0[from];
        let import = module.imports.get(first).filter(|target| target.len() > 1);
        match first.as_str() {
            "crate" => self.home(&[], rest),
            "super" => self.home(&from[..from.len() - 1], rest),
            "self" => self.home(from, rest),
            _ if module.children.contains(first) => self.home(&[from, &path[..1]].concat(), rest),
            // A function may have the name of the crate that it comes from, as in `csv::csv`.
            _ if let Some(target) = import.filter(|target| target[0] != *first) => {
                self.home(from, &[target, rest].concat())
            }
            _ => from.into(),
        }
    }
}

impl Module {
    fn scan(&mut self, stream: TokenStream, is_top: bool) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut rest = &tokens[..];
        while let [token, after @ ..] = rest {
            let end = || after.iter().position(|token| is(token, ";") || is_block(token)).unwrap_or(after.len());
            rest = after;
            match token {
                TokenTree::Group(group) if group.to_string().replace(' ', "") == "[cfg(test)]" => {
                    rest = after.get(end() + 1..).unwrap_or_default();
                }
                TokenTree::Group(group) => self.scan(group.stream(), false),
                _ if is(token, "mod") && after.get(1).is_some_and(|token| is(token, ";")) => {
                    self.children.push(after[0].to_string());
                }
                _ if is(token, "use")
                    && let Some(end) = after.iter().position(|token| is(token, ";")) =>
                {
                    self.import(Vec::new(), &after[..end]);
                    rest = &after[end..];
                }
                _ if is(token, "impl") && is_top => self.extended.extend(owner(&after[..end()])),
                TokenTree::Ident(first) => {
                    let mut path = vec![first.to_string()];
                    while let [a, b, TokenTree::Ident(next), after @ ..] = rest
                        && is(a, ":")
                        && is(b, ":")
                    {
                        path.push(next.to_string());
                        rest = after;
                    }
                    self.paths.extend((path.len() > 1).then_some(path));
                }
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }

    fn import(&mut self, mut path: Vec<String>, tree: &[TokenTree]) {
        for token in tree.iter().take_while(|token| !is(token, "as")) {
            match token {
                TokenTree::Group(group) => {
                    let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                    let branches = inner.split(|token| is(token, ",")).filter(|branch| !branch.is_empty());
                    return branches.for_each(|branch| self.import(path.clone(), branch));
                }
                TokenTree::Ident(name) if name != "self" || path.is_empty() => path.push(name.to_string()),
                _ => {}
            }
        }
        let alias = tree.iter().skip_while(|token| !is(token, "as")).nth(1).map(TokenTree::to_string);
        self.imports.extend(alias.or(path.last().cloned()).map(|name| (name, path.clone())));
        self.paths.push(path);
    }
}

/// The type in the head of an `impl` that implements no trait. An `impl Trait` in a signature has no such head.
fn owner(head: &[TokenTree]) -> Option<String> {
    let mut depth = 0;
    let outside = head.iter().filter(|token| {
        depth += i32::from(is(token, "<")) - i32::from(is(token, ">"));
        depth == 0 && !is(token, ">")
    });
    match outside.collect::<Vec<_>>()[..] {
        [TokenTree::Ident(name)] => Some(name.to_string()),
        _ => None,
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}
