use crate::diagnostic::Failure;
use crate::study::figure::*;
use crate::study::load::from_text;

const MODEL: &str = r#"
[equations]
x = "r*x*(1 - x) - c*x*y"
y = "y*(c*x - a)"
[parameters]
r = 1
a = 0.5
c = 2
[equilibria]
E = { where = "y > 0" }
[scenarios.low]
set = { a = 0.1 }
[claims.theorem]
iff = "a < c"
then = "exists(E)"
[figures.f]
"#;

fn figure(table: &str) -> Result<FigureSpec, Failure> {
    from_text(&format!("{MODEL}{table}")).map(|study| study.figures["f"].clone())
}

#[test]
fn panels_take_the_keys_of_their_figure() {
    let spec = figure("scenario = 'low'\nfield = false\npanels = ['series', { kind = 'phase', scenario = 'default' }]")
        .unwrap();
    let scenarios: Vec<_> = spec.panels.iter().map(|panel| panel.cases[0].scenario.as_deref()).collect();
    assert_eq!(scenarios, [Some("low"), None]);
    assert_eq!(spec.panels[1].show.field, Some(false));
}

#[test]
fn lists_are_read_side_by_side() {
    let spec = figure("set = { a = [1, 2, 'r'], c = 3 }").unwrap();
    let values = |case: &Case| case.set.iter().map(|(_, term)| term.0.text.clone()).collect::<Vec<_>>().join(" ");
    assert_eq!(spec.panels[0].cases.iter().map(values).collect::<Vec<_>>(), ["1 3", "2 3", "r 3"]);
}

#[test]
fn only_what_changes_the_numbers_changes_the_fingerprint() {
    let print = |table: &str| figure(table).unwrap().fingerprint();
    let plain = print("y = ['x', 'y']\nhorizontal = 'a/c'");
    let dressed = "caption = 'Words'\nlabel = 'Figure 1'\nwidth = 0.5\ntitle = 'T'\nlegend = 'none'\nx = { label = 'days' }\n\
                   y = { of = [{ of = 'x', colour = 'red', label = 'prey' }, 'y'], label = 'density' }\n\
                   horizontal = { of = 'a/c', dash = 'dashed' }";
    assert_eq!(plain, print(dressed));
    for change in ["until = 3", "scenario = 'low'", "x = { log = true }", "starts = { x = 2 }", "split = 'y'"] {
        assert_ne!(plain, print(&format!("y = ['x', 'y']\nhorizontal = 'a/c'\n{change}")), "{change}");
    }
    assert!(print("kind = 'map'\nx = 'a'\ny = 'c'\nclaim = 'theorem'").contains("a < c"));
}

#[test]
fn a_mistake_is_told_once_with_its_place_and_a_hint() {
    let cases = [
        ("kind = 'phas'\nfield = true", "'phas'", "phase"),
        ("untill = 3", "untill", "until"),
        ("field = true", "field", "the keys here"),
        ("scenario = 'lwo'\npanels = ['series', 'phase']", "'lwo'", "low"),
        ("set = { a = [1, 2], c = [1, 2, 3] }", "1", "one for each"),
        ("x = 'y'", "'y'", "log = true"),
        ("y = { range = [2, 1] }", "[2, 1]", "lower end first"),
        ("y = { of = 'x', label = '$x' }", "'$x'", "close each"),
        ("title = 'a] #panic() [b'", "'a] #panic() [b'", "close each"),
        ("y = [{ of = 'x', colour = '#12' }]", "'#12'", "six digits"),
        ("kind = 'bifurcation'\nx = 'x'", "'x'", "r, a, c"),
        ("kind = 'map'\nx = 'a'\ny = 'a'", "'a'", "different"),
        ("kind = 'curves'\nx = 'x'\ny = { log = true }", "{ log = true }", "of ="),
        ("kind = 'flow'\narrows = ['x => y']", "'x => y'", "S -> I"),
        ("kind = 'flow'\narrows = ['x -> trap']", "'x -> trap'", "nodes.trap"),
        ("kind = 'schemes'\nschemes = ['eulr']", "'eulr'", "euler"),
        ("width = 3", "3", "0.2 to 1"),
    ];
    for (table, culprit, hint) in cases {
        let Failure(errors) = figure(table).expect_err(table);
        let [error] = &errors[..] else { panic!("{table}: {errors:?}") };
        let place = error.place.as_ref().unwrap();
        assert_eq!(&place.source.text[place.span.clone()], culprit, "{table}");
        assert!(error.hints.iter().any(|given| given.contains(hint)), "{table}: {:?}", error.hints);
    }
}

#[test]
fn arrows_name_their_ends_and_rates() {
    let spec = figure("kind = 'flow'\narrows = ['-> x: r*x', 'x ~> y', 'y ->: $mu$']").unwrap();
    let arrows = spec.panels[0].diagram.arrows.iter();
    let read: Vec<_> =
        arrows.map(|arrow| (arrow.from, arrow.to, arrow.dashed, arrow.rate.is_some(), arrow.label.is_some())).collect();
    assert_eq!(
        read,
        [
            (None, Some(0), false, true, false),
            (Some(0), Some(1), true, false, false),
            (Some(1), None, false, false, true)
        ]
    );
}
