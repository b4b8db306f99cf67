//! A tree as a flat list of lines, each branch after the line that opens it. Readers of JSON limit its nesting.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::certificate::{End, Step, Tree};
use crate::algebra::exact::Polynomial;
use crate::proof::formula::Formula;
use crate::proof::signs::Signs;

/// No search goes deeper, and the stack could not follow a file that did.
const MAX_DEPTH: usize = 400;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Line {
    False,
    Cases(Formula),
    Split {
        on: Polynomial,
        signs: Vec<Signs>,
    },
    #[serde(untagged)]
    Step(Step),
}

fn write(tree: &Tree, lines: &mut Vec<Line>) {
    lines.extend(tree.steps.iter().cloned().map(Line::Step));
    match &tree.end {
        End::False => lines.push(Line::False),
        End::Cases { of, branches } => {
            lines.push(Line::Cases(of.clone()));
            branches.iter().for_each(|branch| write(branch, lines));
        }
        End::Split { on, branches } => {
            lines.push(Line::Split { on: on.clone(), signs: branches.iter().map(|(signs, _)| *signs).collect() });
            branches.iter().for_each(|(_, branch)| write(branch, lines));
        }
    }
}

fn read(lines: &mut impl Iterator<Item = Line>, depth: usize) -> Option<Tree> {
    let (mut steps, depth) = (Vec::new(), depth.checked_sub(1)?);
    let end = loop {
        match lines.next()? {
            Line::Step(step) => steps.push(step),
            Line::False => break End::False,
            Line::Cases(of) => {
                break End::Cases {
                    branches: of.disjuncts().iter().map(|_| read(lines, depth)).collect::<Option<_>>()?,
                    of,
                };
            }
            Line::Split { on, signs } => {
                break End::Split {
                    on,
                    branches: signs.into_iter().map(|it| Some((it, read(lines, depth)?))).collect::<Option<_>>()?,
                };
            }
        }
    };
    Some(Tree { steps, end })
}

impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut lines = Vec::new();
        write(self, &mut lines);
        lines.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Tree {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut lines = Vec::<Line>::deserialize(deserializer)?.into_iter();
        let tree = read(&mut lines, MAX_DEPTH).filter(|_| lines.next().is_none());
        tree.ok_or_else(|| de::Error::custom("the lines of a refutation do not form a tree"))
    }
}
