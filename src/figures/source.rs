//! Writes a drawn figure as calls to the functions of `templates/figure.typ`.

use super::canvas::{Canvas, Label, Purpose};
use super::geometry::Spot;
use super::legend::{Entry, swatch};

pub struct Panel {
    pub canvas: Canvas,
    pub title: String,
    pub legend: Vec<Entry>,
    /// Where the legend goes if not underneath: its anchor, and the point.
    pub corner: Option<(Spot, Spot)>,
    /// The margins left and right of the frame, so that the title and legend are centred on the frame.
    pub margins: [f64; 2],
}

pub fn figure(library: &str, panels: &[Panel], columns: usize, legend: &[Entry]) -> String {
    let panels: String = panels.iter().map(panel).collect();
    format!("#import {library:?}: *\n#sheet(\n  columns: {columns},\n  legend: {},\n{panels})\n", entries(legend))
}

fn picture(canvas: &Canvas) -> String {
    let size = canvas.page.size();
    format!("picture({:.2}, {:.2}, \"{}\")", size.x, size.y, canvas.svg())
}

fn entries(legend: &[Entry]) -> String {
    let entry = |entry: &Entry| format!("({}, [{}]), ", picture(&swatch(entry.style)), entry.markup);
    format!("({})", legend.iter().map(entry).collect::<String>())
}

fn position(at: Spot, anchor: Spot) -> String {
    format!("{:.2}, {:.2}, {}, {}", at.x, at.y, anchor.x, anchor.y)
}

fn label(label: &Label, origin: Spot) -> String {
    let body = match label.purpose {
        Purpose::Tick => format!("tick[{}]", label.markup),
        Purpose::Title { upright, room } => format!("axis-title({upright}, {room:.0})[{}]", label.markup),
        Purpose::Name { backed } => format!("name({backed})[{}]", label.markup),
    };
    format!("      ({}, {body}),\n", position(label.at - origin, label.anchor))
}

fn panel(panel: &Panel) -> String {
    let origin = panel.canvas.page.min;
    let mut labels: String = panel.canvas.labels.iter().map(|each| label(each, origin)).collect();
    let mut below = entries(&panel.legend);
    if let Some((anchor, at)) = panel.corner {
        labels += &format!("      ({}, inner-legend({below})),\n", position(at - origin, anchor));
        below = entries(&[]);
    }
    let [left, right] = panel.margins;
    let title = if panel.title.is_empty() { "none".into() } else { format!("[{}]", panel.title) };
    format!(
        "  (\n    title: {title},\n    margins: ({left:.2}, {right:.2}),\n    picture: {},\n    \
         legend: {below},\n    labels: (\n{labels}    ),\n  ),\n",
        picture(&panel.canvas)
    )
}
