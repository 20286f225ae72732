//! The report as one page, which needs no network and no script.

use std::collections::BTreeMap;

use super::canvas::Canvas;
use super::gantt;
use super::markup::escape;
use super::sections::{Section, details, summary};
use super::text::verdict;
use crate::model::Bill;
use crate::model::stepwise::{Model, Schedule, holdings};
use crate::solver::search::Solution;

const STYLE: &str = include_str!("page.css");
const USE_HEIGHT: f64 = 44.0;

pub(super) fn html(name: &str, model: &Model, solution: &Solution) -> String {
    let (name, verdict) = (escape(name), escape(&verdict(solution)));
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{name}: {verdict}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<p>{name}</p>\n<h1>{verdict}</h1>\n"
    );
    page.extend(solution.notes.iter().map(|note| format!("<p>Note: {}</p>\n", escape(note))));
    page.extend(summary(model, solution).iter().map(table));
    if let Some((schedule, purchase)) = solution.best.as_ref().filter(|_| !model.goals.is_empty()) {
        let (mut chart, mut usage) = (Canvas::new(model, schedule), Canvas::new(model, schedule));
        gantt::draw(&mut chart, model, schedule);
        draw_use(&mut usage, model, schedule, purchase);
        for (title, canvas) in [("Schedule", chart), ("Units held over time", usage)] {
            page += &format!("<h2>{title}</h2>\n<figure>\n{}</figure>\n", canvas.finish(title));
        }
    }
    page.extend(details(model, solution).iter().map(table));
    page + "</body>\n</html>\n"
}

fn table(section: &Section) -> String {
    let mut html = format!("<h2>{}</h2>\n<table>\n", escape(&section.title));
    for (index, row) in section.rows.iter().enumerate() {
        let tag = if section.has_header && index == 0 { "th" } else { "td" };
        let cell = |(cell, align): (&String, char)| {
            format!("<{tag}{}>{}</{tag}>", if align == '>' { " class=\"number\"" } else { "" }, escape(cell))
        };
        html += &format!("<tr>{}</tr>\n", row.iter().zip(section.alignment.chars()).map(cell).collect::<String>());
    }
    html + "</table>\n"
}

fn draw_use(canvas: &mut Canvas, model: &Model, schedule: &Schedule, purchase: &Bill) {
    canvas.axis("Pools");
    for holdings in holdings(model, schedule).chunk_by(|one, other| one.unit.pool == other.unit.pool) {
        let (name, bought) = (&model.pools[holdings[0].unit.pool].name, purchase.units[holdings[0].unit.pool]);
        let bottom = canvas.lane(&format!("{bought} {name}"), USE_HEIGHT) + USE_HEIGHT;
        let mut changes = BTreeMap::new();
        for (time, change) in holdings.iter().flat_map(|holding| [(holding.first, 1), (holding.last + 1, -1)]) {
            *changes.entry(time).or_insert(0_i64) += change;
        }
        changes.retain(|_, change| *change != 0);
        let mut held = 0;
        for ((&first, change), &end) in changes.iter().zip(changes.keys().skip(1)) {
            held += change;
            if held > 0 {
                let height = (USE_HEIGHT - 6.0) * held as f64 / bought as f64;
                let tip = format!("{held} of {bought} {name} held, {first}..={}", end - 1);
                canvas.bar("use", (first, end - 1), bottom - height, height, &tip);
            }
        }
    }
}
